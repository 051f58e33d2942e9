// Lists the header's definition macros, with the arguments that each takes and what it defines.

export interface Form {
  readonly macro: string;
  /** The arguments before the body, as the reference names them. */
  readonly head: readonly string[];
  /** What the remaining arguments are called. A brace form has none. */
  readonly tail: string | undefined;
  readonly shape:
    | "braces"
    | "function"
    | "todo"
    | "code"
    | "comment"
    | "mock"
    | "simple mock"
    | "row"
    | "snippet";
  /** The kind of thing that its `name` argument names. */
  readonly defines?: "test" | "skip" | "todo" | "range" | "table" | "row";
}

function form(usage: string, shape: Form["shape"], defines?: Form["defines"]): [string, Form] {
  const [name = "", ...head] = usage.split(" ");
  const tail = shape === "braces" ? undefined : head.pop();
  const macro = `CESTER_${name}`;
  return [macro, { macro, head, tail, shape, defines }];
}

export const forms: ReadonlyMap<string, Form> = new Map([
  form("CASE name", "braces", "test"),
  form("TABLE_CASE name type row", "braces", "table"),
  form("RANGE_CASE name value first last", "braces", "range"),
  form("TYPED_CASE name T", "braces", "table"),
  form("SWEEP name", "braces", "test"),
  form("PROPERTY name", "braces", "test"),
  form("SETUP", "braces"),
  form("TEARDOWN", "braces"),
  form("TEST name instance body", "function", "test"),
  form("SKIP_TEST name instance body", "function", "skip"),
  form("TODO_TEST name instance body", "todo", "todo"),
  form("TABLE_TEST name instance type row body", "function", "table"),
  form("RANGE_TEST name instance value first last body", "function", "range"),
  form("TYPED_TEST name instance T body", "function", "table"),
  form("ROW name label values", "row", "row"),
  form("TYPE name label type", "row", "row"),
  form("COMPILE_TEST name statements", "snippet", "test"),
  form("COMPILE_ERROR_TEST name message statements", "snippet", "test"),
  form("BEFORE_ALL instance body", "function"),
  form("AFTER_ALL instance body", "function"),
  form("BEFORE_EACH instance case_name index body", "function"),
  form("AFTER_EACH instance case_name index body", "function"),
  form("OPTIONS body", "function"),
  form("REPORTER event body", "function"),
  form("COMMENT text", "comment"),
  form("BODY code", "code"),
  form("MOCK_FUNCTION signature type body", "mock"),
  form("MOCK_SIMPLE_FUNCTION signature type value", "simple mock"),
]);

export function usage({ macro, head, tail }: Form): string {
  if (tail === undefined) return `${macro}(${head.join(", ")}) { ... }`;
  return `${macro}(${[...head, tail].join(", ")})`;
}

/** The name of every form starts with this. */
export const FORM_PREFIX = "CESTER_";

/**
 * Finds the form whose name runs from `start` to `end`. Most words are rejected without being
 * copied.
 */
export function formAt(text: string, start: number, end: number): Form | undefined {
  if (text.charCodeAt(start) !== 67 || !text.startsWith(FORM_PREFIX, start)) return undefined;
  return forms.get(text.slice(start, end));
}

/** The compiler never sees this body as it stands, so it need not be valid C. */
export function holdsProse({ shape }: Form): boolean {
  return shape === "todo" || shape === "comment" || shape === "snippet";
}
