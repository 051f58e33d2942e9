// What the link step may ask about an object's code and data. Each answer is noted, because a routing
// can be used again for a new version of the object if that version gives the same answers.
import { boundCallers, endOf } from "../../objects/bound-calls.ts";
import {
  type DebugFunction,
  debugFunctions,
  mayShowInlining,
} from "../../objects/debug-functions.ts";
import { Cursor } from "../../objects/dwarf/cursor.ts";
import type { Edits, ObjectFile, ObjectSymbol } from "../../objects/model.ts";
import { usesOf } from "../../objects/uses.ts";
import { externalSymbol, nameInSource } from "./mangling.ts";

const knownUses = new WeakMap<ObjectFile, Record<"called" | "kept", Set<string>>>();

/** The global symbols that an object calls, and those whose addresses it keeps. */
function globalUses(object: ObjectFile): Record<"called" | "kept", ReadonlySet<string>> {
  let uses = knownUses.get(object);
  if (uses) return uses;
  uses = { called: new Set(), kept: new Set() };
  for (const { symbol, relocation } of usesOf(object)) {
    if (symbol.binding !== "local") uses[relocation.isCall ? "called" : "kept"].add(symbol.name);
  }
  knownUses.set(object, uses);
  return uses;
}

const definitionIn = (object: ObjectFile, name: string): ObjectSymbol | undefined =>
  object.globals.find((symbol) => symbol.name === name && symbol.state === "defined");

const isClangs = ({ format, sections }: ObjectFile): boolean =>
  format === "macho" ||
  sections.some(
    ({ name, bytes }) =>
      name === ".llvm_addrsig" || (name === ".comment" && bytes.includes("clang")),
  );

/** It is 0 for another compiler's object. */
function gccVersionOf({ sections }: ObjectFile): number {
  const comment = sections.find(({ name }) => name === ".comment")?.bytes.toString() ?? "";
  return Number(/GCC: .*?\) (\d+)\./.exec(comment)?.[1] ?? 0);
}

/** The size of a function's code, and the places in it that the linker fills in. */
function bodyOf(object: ObjectFile, symbol: ObjectSymbol) {
  const end = endOf(object, symbol);
  const relocations = (symbol.section?.relocations() ?? []).filter(
    ({ offset }) => offset >= symbol.offset && offset < end,
  );
  return { size: end - symbol.offset, relocations };
}

/** A function this short that refers to nothing may have no effect but its result. */
function isTrivial(object: ObjectFile, symbol: ObjectSymbol): boolean {
  const longest = 32;
  const { size, relocations } = bodyOf(object, symbol);
  return size <= longest && relocations.length === 0;
}

/** Each is about a name, or about the whole object. That is undefined if it holds only intermediate code. */
const questions = {
  /** "address" means that the symbol's address is kept. Intermediate code does not show its uses. */
  use(object, name): "none" | "call" | "address" {
    if (object === undefined || globalUses(object).kept.has(name)) return "address";
    return globalUses(object).called.has(name) ? "call" : "none";
  },

  /** An undefined symbol has no type, so only a call or a declaration shows that it is a function. */
  takesForFunction: (object, name): boolean =>
    object !== undefined &&
    (globalUses(object).called.has(name) ||
      debugFunctions(object).functions.some(({ symbol }) => symbol === name)),

  hasSection: (object, name): boolean =>
    object?.sections.some((section) => section.name === name) ?? false,

  startTables: (object): readonly string[] => object?.startTables() ?? [],

  /** Of several names with spaces between them: those of its `static` functions, and those that it has inlined. */
  copies(object, list): Record<"statics" | "inlinedStatics" | "inlined", string[]> {
    const names = new Set(list.split(" "));
    const isWorthReading =
      object && mayShowInlining(object) && [...names].some((name) => object.bytes.includes(name));
    const inlined = (isWorthReading ? debugFunctions(object).functions : []).filter(
      (one) => one.isInlined,
    );
    // gcc's specialised copies of a function are local symbols, even if the function is global.
    const globals = new Set(object?.globals.map(({ name }) => name));
    const locals = (object?.locals() ?? [])
      .filter(({ kind }) => kind === "function")
      .map(({ name }) => name.replace(/\.(\d|constprop|isra|part|lto_priv|llvm).*/, ""));
    const statics = locals.filter((name) => !globals.has(name));
    const among = (all: string[]): string[] => [...new Set(all)].filter((one) => names.has(one));
    return {
      statics: among(statics.map((symbol) => nameInSource(externalSymbol(symbol)))),
      inlinedStatics: among(inlined.filter(({ isStatic }) => isStatic).map(({ name }) => name)),
      inlined: among([
        ...inlined.filter(({ isStatic }) => !isStatic).map(({ symbol }) => symbol),
        ...locals.filter((name) => globals.has(name)),
      ]),
    };
  },

  /** When gcc optimises, it declares `__builtin_f` if it has made a call of `f` that the source lacks. */
  mayHaveMadeCall(object, name): boolean {
    if (object === undefined || isClangs(object)) return true;
    const { functions, flags } = debugFunctions(object);
    const isTraced =
      flags.length > 0 &&
      flags.every((some) => /^-O[23s]/.test(some.findLast((flag) => flag.startsWith("-O")) ?? ""));
    return !isTraced || functions.some((one) => one.name === `__builtin_${name}`);
  },

  boundCallers(object, name): ReturnType<typeof boundCallers> {
    const symbol = object && definitionIn(object, name);
    return object && symbol ? boundCallers(object, symbol) : "none";
  },

  isClangs: (object): boolean => object !== undefined && isClangs(object),

  /** Only when it does not optimise does clang say that it needs the address of a function which it just calls. */
  isUnoptimisedCallee(object, name): boolean {
    const symbol = object && definitionIn(object, name);
    if (!object || !symbol) return false;
    const table = new Cursor(object, "llvm_addrsig", "");
    const listed: number[] = [];
    while (table.at < table.size) listed.push(table.varying());
    if (!listed.includes(symbol.index)) return false;
    const { called, kept } = globalUses(object);
    return called.has(name) && !kept.has(name);
  },

  /** The flags of each source, as far as DWARF records them. */
  flags: (object): readonly (readonly string[])[] => (object ? debugFunctions(object).flags : []),

  /** Whether its DWARF would show any inlining of a function. clang leaves no trace of a call that it has folded away. */
  tracesInlining(object, name): boolean {
    const symbol = object && definitionIn(object, name);
    if (!object || !symbol || (isClangs(object) && isTrivial(object, symbol))) return false;
    return debugFunctions(object).functions.some((one) => one.isDefined && one.symbol === name);
  },

  /**
   * Whether the object's own calls of a function may work only with the real one. clang uses a constant
   * result without looking at it, and gcc 14 does so with the range of a result. When gcc has seen all that a function does, its callers keep values
   * in the registers that it leaves alone, and do not align the stack for it.
   */
  reliesOnBody(object, name): boolean {
    const symbol = object && definitionIn(object, name);
    if (!object || !symbol || !globalUses(object).called.has(name)) return false;
    if (isClangs(object)) return true;
    const hasResult = (one: DebugFunction): boolean => one.symbol === name && one.hasResult;
    if (gccVersionOf(object) >= 14 && debugFunctions(object).functions.some(hasResult)) return true;
    return !bodyOf(object, symbol).relocations.some(
      (one) => one.isCall && one.symbol?.state === "undefined",
    );
  },

  /** Whether _FORTIFY_SOURCE wrapped a function. gcc shows that in DWARF, and clang in a symbol. */
  hasWrapper(object, name): boolean {
    if (object === undefined) return false;
    return isClangs(object)
      ? object
          .locals()
          .some(
            (one) =>
              /pass_\w*object_size/.test(one.name) &&
              nameInSource(externalSymbol(one.name)) === name,
          )
      : debugFunctions(object).functions.some((one) => one.isWrapper && one.name === name);
  },
} satisfies Record<string, (object: ObjectFile | undefined, name: string) => unknown>;

type Question = keyof typeof questions;
type AnswerTo<Asked extends Question> = ReturnType<(typeof questions)[Asked]>;

export type Answer = readonly [question: Question, name: string, answer: AnswerTo<Question>];

export class Contents {
  /** These are for copying and for digests. A routing must not depend on them. */
  readonly bytes: Buffer;
  private readonly object: ObjectFile | undefined;
  private readonly given = new Map<string, Answer>();
  private isOpened = false;

  constructor(bytes: Buffer, object: ObjectFile | undefined) {
    this.bytes = bytes;
    this.object = object;
  }

  ask<Asked extends Question>(question: Asked, name = ""): AnswerTo<Asked> {
    const answer = questions[question](this.object, name) as AnswerTo<Asked>;
    this.given.set(`${question} ${name}`, [question, name, answer]);
    return answer;
  }

  /** Gives the whole object, for what no question covers. Any change to it then needs a new routing. */
  open(): ObjectFile | undefined {
    this.isOpened = true;
    return this.object;
  }

  /** What has been learned about the object, or undefined if that might be anything. */
  answers(): Answer[] | undefined {
    return this.isOpened ? undefined : [...this.given.values()];
  }

  /** Whether this object gives an answer that an earlier version of it gave. */
  gives([question, name, answer]: Answer): boolean {
    return JSON.stringify(this.ask(question, name)) === JSON.stringify(answer);
  }

  /** The bytes of a copy to link. */
  edited(edits: Edits | undefined): Buffer {
    return (edits && this.object?.edit(edits)) ?? this.bytes;
  }
}
