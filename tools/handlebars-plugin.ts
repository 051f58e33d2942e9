import Handlebars from "handlebars";

/** Compiles a template to a module, so that no build step loads the Handlebars compiler. */
export function templateModule(text: string): string {
  // Only HTML wants Handlebars' escaping. Other templates are given text that is already quoted.
  const compiled = Handlebars.precompile(text, {
    strict: true,
    noEscape: !text.startsWith("<!doctype html>"),
  });
  return [
    'import runtime from "handlebars/runtime.js";',
    `export default runtime.template(${String(compiled)});`,
  ].join("\n");
}
