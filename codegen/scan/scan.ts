// Lists the cases of a source without a compiler. It acts as a preprocessor that knows no flags and
// no system headers. A case that depends on those is kept and marked as conditional.
import { readCall } from "../dialect/call.ts";
import { findError, unclosedToken } from "../dialect/errors.ts";
import { type Form, formAt } from "../dialect/forms.ts";
import type { ScannedFile } from "../dialect/model.ts";
import { Nesting } from "../dialect/nesting.ts";
import { evaluate } from "../lex/arithmetic.ts";
import { type Directive, directiveAt } from "../lex/directives.ts";
import { readIncluded, type ScanCache } from "../lex/includes.ts";
import { Code, Kind, type Token } from "../lex/lexer.ts";
import type { Place } from "../support/diagnostic.ts";
import { CaseList, type MacroUse } from "./case-list.ts";
import type { Continuation } from "./macros.ts";
import { type OpenFile, Preprocessor } from "./preprocessor.ts";

export interface ScanOptions {
  /** Where a quoted `#include` is looked for after the folder of the file that holds it. */
  readonly includeDirs?: readonly string[];
  /** Pass one `new Map()` to many calls, and they read each included file once. */
  readonly cache?: ScanCache;
}

class Scanner {
  readonly cases = new CaseList();
  private readonly preprocessor: Preprocessor;
  /** Tracks function bodies. No macro can make a case inside one, so none is expanded there. */
  private readonly braces = new Nesting();
  /** Tracks the arguments of macros that the scanner cannot see, which may discard a definition. */
  private readonly parentheses = new Nesting();

  constructor(preprocessor: Preprocessor) {
    this.preprocessor = preprocessor;
  }

  run(): void {
    const { preprocessor, braces, parentheses } = this;
    const { files, branches } = preprocessor;
    let previous = 0;
    for (let file = files.at(-1); file; file = files.at(-1)) {
      const { lexer } = file;
      const kind = lexer.next();
      const { code } = lexer;
      if (kind === Kind.End) preprocessor.close();
      else if (kind === Kind.Directive)
        this.handleDirective(file, directiveAt(lexer.text, lexer), true);
      else if (kind >= Kind.OpenLiteral) this.unclosed(file);
      else if (!branches.live) continue;
      else if (kind === Kind.Word) this.word(file);
      else if (code === Code.Open) parentheses.depth++;
      else if (code === Code.Close) parentheses.close();
      else if (code === Code.CloseBrace) braces.close();
      else if (code === Code.OpenBrace && (braces.depth > 0 || previous === Code.Close))
        braces.depth++;
      // A macro call has moved the lexer on to its `)`.
      previous = lexer.code;
    }
  }

  private handleDirective(file: OpenFile, directive: Directive, follows: boolean): void {
    this.braces.follow(directive);
    this.parentheses.follow(directive);
    this.preprocessor.handleDirective(file, directive, follows && this.braces.depth === 0);
  }

  /** An unclosed literal or comment may hide cases, so a file that could have any is refused. */
  private unclosed({ source, lexer }: OpenFile): void {
    const { live, undecided } = this.preprocessor.branches;
    const certain = lexer.kind === Kind.OpenComment || (live && undecided === undefined);
    if (certain && this.parentheses.depth === 0 && source.mentionsCester) {
      throw unclosedToken(source, lexer.token());
    }
  }

  private word(file: OpenFile): void {
    const { lexer } = file;
    const { table } = this.preprocessor;
    const form = formAt(lexer.text, lexer.start, lexer.end);
    if (form === undefined && this.braces.depth > 0) return;
    if (table.get(lexer.spelling()) !== undefined) this.userMacro(file);
    else if (form) this.written(file, form);
  }

  private isConditional(): boolean {
    return this.preprocessor.branches.undecided !== undefined || this.parentheses.depth > 0;
  }

  private written(file: OpenFile, form: Form): void {
    const { source, lexer } = file;
    if (form.shape === "code" && lexer.start < file.bodyEnd) return;
    const call = readCall(source, lexer, form);
    if (call === undefined) return;
    const conditional = this.isConditional() || this.preprocessor.table.isUncertain(form.macro);
    const error = findError(source, call);
    if (error && !conditional) throw error();
    this.braces.depth = 0;
    if (form.shape === "code" && !error && !call.split && call.close !== undefined) {
      // Its text is file-scope code like any other.
      file.bodyEnd = call.close;
      lexer.seek(call.bodyStart);
      return;
    }
    if (!error) this.add({ form, head: call.head, source, start: call.start, conditional });
    for (const directive of call.directives) this.handleDirective(file, directive, false);
  }

  private userMacro(file: OpenFile): void {
    const { source, lexer } = file;
    const { start } = lexer;
    const wasConditional = this.isConditional();
    const place = (): Place => source.place(start);
    const use = this.preprocessor.expander.expand([lexer.token()], place, this.continuation(file));
    const conditional = wasConditional || use.uncertain;
    let depth = 0;
    for (const { text, call } of use.tokens) {
      if (call) this.add({ ...call, source, start, conditional: conditional || depth > 0 });
      depth += Number(text === "(") - Number(text === ")");
    }
  }

  private continuation(file: OpenFile): Continuation {
    const { lexer } = file;
    const { branches } = this.preprocessor;
    return {
      takeOpen: (): boolean => {
        if (lexer.next() === Kind.Punctuator && lexer.code === Code.Open) return true;
        lexer.back();
        return false;
      },
      read: (): Token | undefined => {
        for (let kind = lexer.next(); kind !== Kind.End; kind = lexer.next()) {
          if (kind === Kind.Directive)
            this.handleDirective(file, directiveAt(lexer.text, lexer), false);
          else if (branches.live) return lexer.token();
        }
        return undefined;
      },
    };
  }

  private add(use: MacroUse): void {
    if (use.form.defines !== "range") {
      this.cases.add(use);
      return;
    }
    const { form, head, source, start } = use;
    const [first, last] = ["first", "last"].map((role) =>
      this.preprocessor.expander.expand(head[form.head.indexOf(role)] ?? [], () =>
        source.place(start),
      ),
    );
    if (first === undefined || last === undefined) return;
    const conditional = use.conditional || first.uncertain || last.uncertain;
    this.cases.addRange({ ...use, conditional }, evaluate(first.tokens), evaluate(last.tokens));
  }
}

export function scanFile(path: string, options: ScanOptions = {}): ScannedFile {
  const preprocessor = new Preprocessor(options.includeDirs ?? [], options.cache ?? new Map());
  preprocessor.open(readIncluded(path));
  const scanner = new Scanner(preprocessor);
  scanner.run();
  const includes = [...preprocessor.included.values()];
  return { path, cases: scanner.cases.toArray(), includes };
}
