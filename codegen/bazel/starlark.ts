// The one place where users' text becomes Starlark, or part of a target's name.

type Value = string | readonly Value[] | { readonly [key: string]: Value };

function text(value: string): string {
  // Bazel reads source as bytes, so UTF-8 passes as it is. It has no `\u` escape.
  const escaped = value.replace(/["\\]|[^ -~\x80-\uffff]/g, (letter) =>
    '"\\'.includes(letter)
      ? `\\${letter}`
      : `\\${letter.charCodeAt(0).toString(8).padStart(3, "0")}`,
  );
  return `"${escaped}"`;
}

export function starlark(value: Value): string {
  if (typeof value === "string") return text(value);
  if (Array.isArray(value)) return `[${value.map(starlark).join(", ")}]`;
  const entries = Object.entries(value).map(([key, each]) => `${text(key)}: ${starlark(each)}`);
  return `{${entries.join(", ")}}`;
}

/** Percent-encodes what a target's name may not hold, or what would need quoting in a query. */
export function targetSpelling(name: string): string {
  return name.replace(/[^\w./-]+/g, (run) =>
    Buffer.from(run).toString("hex").toUpperCase().replace(/../g, "%$&"),
  );
}
