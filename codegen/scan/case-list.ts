// Collects the cases that a file's definition macros make, and refuses a name that comes twice.

import { duplicate, isName } from "../dialect/errors.ts";
import type { Form } from "../dialect/forms.ts";
import type { ScannedCase } from "../dialect/model.ts";
import type { Value } from "../lex/arithmetic.ts";
import { spell, type Token } from "../lex/lexer.ts";
import { limits, overLimit } from "../lex/limits.ts";
import { nameValue } from "../lex/literals.ts";
import type { Source } from "../lex/source.ts";

export interface MacroUse {
  readonly form: Form;
  readonly head: readonly (readonly Token[])[];
  readonly source: Source;
  /** Where the outermost macro is written. */
  readonly start: number;
  readonly conditional: boolean;
}

export class CaseList {
  private readonly byName = new Map<string, ScannedCase>();

  toArray(): ScannedCase[] {
    return [...this.byName.values()];
  }

  add(use: MacroUse): void {
    const { form, head } = use;
    const [name = [], label = []] = head;
    if (form.defines === undefined || form.defines === "table" || form.defines === "range") return;
    if (!isName(name) || (form.defines === "row" && !isName(label))) return;
    if (form.defines === "row") this.put(`${spell(name)}.${spell(label)}`, "test", use);
    else this.put(spell(name), form.defines, use);
  }

  /** A range includes both its bounds. If either is unknown, only the binary can list the cases. */
  addRange(use: MacroUse, first: Value, last: Value): void {
    const [name = []] = use.head;
    if (first === undefined || last === undefined || !isName(name)) return;
    if (last - first >= limits.cases.most) {
      throw overLimit(limits.cases, use.source.place(use.start));
    }
    for (let value = first; value <= last; value++) {
      this.put(`${spell(name)}.${value}`, "test", use);
    }
  }

  private put(spelling: string, kind: ScannedCase["kind"], use: MacroUse): void {
    const { source, start, conditional } = use;
    const name = nameValue(spelling);
    const first = this.byName.get(name);
    if (first && conditional) return;
    if (first && !first.conditional) throw duplicate(source, start, name, first.place);
    if (first) this.byName.delete(name);
    const place = source.place(start);
    this.byName.set(name, { name, kind, place, conditional });
    if (this.byName.size > limits.cases.most) throw overLimit(limits.cases, place);
  }
}
