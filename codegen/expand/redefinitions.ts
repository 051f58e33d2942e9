// The expander reads one file, so it cannot see a header that gives one of our macros a new meaning,
// and its rewriting would silently drop that meaning. So the compiler is made to check.

import type { Call } from "../dialect/call.ts";
import { FORM_PREFIX } from "../dialect/forms.ts";
import type { Source } from "../lex/source.ts";
import type { Outline } from "./outline.ts";

/** Only our own definition starts with CESTER__FORM and the macro's name. */
function check(source: Source, { form, start }: Call): string[] {
  const { macro, head } = form;
  const answer = `CESTER__FORM_IS_${macro.slice(FORM_PREFIX.length)}`;
  return [
    `#ifdef ${macro}`,
    `#define ${answer} 1`,
    `#if CESTER__PICK(${macro}(${[...head, "body"].map(() => "a")}), 0, ~)`,
    "#else",
    `#line ${source.place(start).line}`,
    `#error "a header redefines ${macro}; redefine it in this file, or use another name"`,
    "#endif",
    `#undef ${answer}`,
    "#endif",
  ];
}

/** Gives directives for the end of the expanded file. */
export function redefinitionChecks(source: Source, outline: Outline): string[] {
  const firstUses = new Map<string, Call>();
  for (const { call } of outline.definitions) {
    const { macro, shape } = call.form;
    const needsCheck = shape !== "todo" && !outline.redefined.has(macro);
    if (needsCheck && !firstUses.has(macro)) firstUses.set(macro, call);
  }
  if (firstUses.size === 0) return [];
  return [
    '#pragma push_macro("CESTER__FORM")',
    "#undef CESTER__FORM",
    "#define CESTER__FORM(name) ~, CESTER__FORM_IS_##name,",
    ...[...firstUses.values()].flatMap((call) => check(source, call)),
    '#pragma pop_macro("CESTER__FORM")',
  ];
}
