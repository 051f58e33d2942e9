// The little that the link step needs to know about the symbols of C++.

/** How a name stands inside a mangled symbol. */
const mangledPart = (name: string): string => `${Buffer.byteLength(name)}${name}`;

/** Whether `symbol` is that of a function called `name`, with C or with C++ linkage. */
export function isSymbolOf(symbol: string, name: string): boolean {
  if (!symbol.startsWith("_Z")) return symbol === name;
  // A symbol that starts with `_ZZ` is that of something inside the function.
  return (
    /^_Z[N\d]/.test(symbol) && !symbol.startsWith("_ZNZ") && symbol.includes(mangledPart(name))
  );
}

/** The symbol of a function like that of `symbol`, but called `to` instead of `from`. */
export function renamedFunction(symbol: string, from: string, to: string): string {
  return symbol === from ? to : symbol.replace(mangledPart(from), () => mangledPart(to));
}

/** The symbol that a `static` function or variable would have if it were not `static`. */
export function externalSymbol(symbol: string): string {
  const [, length, rest = ""] = /^_ZL(\d+)(.*)/.exec(symbol) ?? [];
  if (length === undefined) return symbol.replace(/^(_ZN.*?)L(?=\d)/, "$1");
  // A variable outside any namespace is not mangled.
  return Buffer.byteLength(rest) === Number(length) ? rest : `_Z${length}${rest}`;
}

/** The name of a function or variable as its source spells it, with any namespaces and classes. */
export function nameInSource(symbol: string): string {
  const parts: string[] = [];
  let rest = symbol.replace(/^_Z(N[KRO]*)?/, "");
  const isNested = symbol.startsWith("_ZN");
  for (
    let digits = /^\d+/.exec(rest);
    digits && (isNested || parts.length === 0);
    digits = /^\d+/.exec(rest)
  ) {
    const end = digits[0].length + Number(digits[0]);
    parts.push(rest.slice(digits[0].length, end));
    rest = rest.slice(end);
  }
  // Constructors, operators and templates have codes of their own, and are left as they are.
  return parts.length > 0 && (!isNested || rest.startsWith("E")) ? parts.join("::") : symbol;
}
