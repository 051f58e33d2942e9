// Finds the names that a file declares without defining them. The compiler then says what they are.
import { Kind } from "../lex/lexer.ts";
import type { Preprocessed } from "./preprocessed.ts";

export interface DeclaredName {
  readonly name: string;
  /** The index of its token. */
  readonly index: number;
}

/** Words whose parentheses hold something other than a declarator. */
const takesParentheses =
  /^(__attribute(__)?|(__)?(asm|typeof)(__)?|typeof_unqual|decltype|__declspec|_Alignas|alignas|_Atomic|_BitInt|_Static_assert|static_assert)$/;
const keyword =
  /^(void|char|short|int|long|float|double|signed|unsigned|bool|const|volatile|restrict|extern|inline|operator|register|noexcept|throw)$/;
/** Such a word is a keyword of the compiler's, unless it names a function as `__disable_irq` does. */
const reserved = /^_[A-Z_]/;
const afterDeclarator = /^([(;,[)]|__attribute(__)?|(__)?asm(__)?)$/;
const tagWord = /^(struct|union|enum|class)$/;

/** The names in one declaration, whose tokens run from `start` up to `end`. */
function namesIn(file: Preprocessed, start: number, end: number): DeclaredName[] {
  const names: DeclaredName[] = [];
  let [wantsName, wantsTag] = [true, false];
  for (let index = start; index < end; index++) {
    const [text, next] = [file.at(index), file.at(index + 1)];
    if (/^(typedef|static|template|using|=|::|__thread|_Thread_local|thread_local)$/.test(text))
      return [];
    if (text === ",") wantsName = true;
    // An attribute may stand between `struct` and its tag.
    if (takesParentheses.test(text) && next === "(") index = file.closing(index + 1);
    else if (text === "[") index = file.closing(index);
    else if (text === "{" || (text === "(" && !wantsName)) {
      [index, wantsTag] = [file.closing(index), false];
    } else if (wantsTag || tagWord.test(text)) wantsTag = tagWord.test(text);
    else if (wantsName && file.tokens[index]?.kind === Kind.Word && !keyword.test(text)) {
      // In `size_t (*f)(void)` and in `size_t (f)(void)`, the first word is a type.
      const isGrouped = file.at(index + 3) === ")" && file.at(index + 4) === "(";
      const isType = next === "(" && (file.at(index + 2) === "*" || isGrouped);
      if (isType || !afterDeclarator.test(next)) continue;
      if (reserved.test(text) && next !== "(") continue;
      names.push({ name: text, index });
      wantsName = false;
    }
  }
  return names;
}

/** Whether the brace at `open` is that of `struct __attribute__((packed)) {`. */
function followsAttributeOfTag(file: Preprocessed, start: number, open: number): boolean {
  let index = open - 1;
  while (index > start && !tagWord.test(file.at(index))) index--;
  if (!tagWord.test(file.at(index++))) return false;
  while (takesParentheses.test(file.at(index))) index = file.closing(index + 1) + 1;
  return index === open;
}

/** Gives each declaration of a name. Whatever in C++ does not have C linkage is left out. */
export function findDeclaredNames(file: Preprocessed): DeclaredName[] {
  const names: DeclaredName[] = [];
  const isCpp = file.compiler.language === "c++";
  const walk = (from: number, to: number, hasCLinkage: boolean): void => {
    for (let [start, index] = [from, from]; index < to; index++) {
      const text = file.at(index);
      if (text === ";") {
        const counts = hasCLinkage || file.at(start) === "extern";
        if (counts) names.push(...namesIn(file, start, index));
        start = index + 1;
      } else if (text === "{") {
        const [open, before] = [index, file.at(index - 1)];
        index = file.closing(open);
        if (before === '"C"') walk(open + 1, index, true);
        // The braces of a struct or an initialiser are in the middle of a declaration.
        const isBody = before === ")" && !followsAttributeOfTag(file, start, open);
        const endsHere = isBody || before.startsWith('"') || (isCpp && !hasCLinkage);
        if (endsHere) start = index + 1;
      }
    }
  };
  walk(0, file.tokens.length, !isCpp);
  return names.filter(({ name }) => !/^(cester|__real|__wrap)_/.test(name));
}
