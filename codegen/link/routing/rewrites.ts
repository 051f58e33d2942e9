// Lists how a call of the C library may be lost in a library, where the compile step's flags are not used.
import { copyingBuiltins, foldableBuiltins } from "../../support/builtins.ts";

/**
 * A "compiler" rewrites the call even at -O0, unless it is given `-fno-builtin`, and an "optimiser"
 * only when it optimises. The C library's "header" has an inline form for optimised code, and
 * "fortification" calls a builtin by name, so `-fno-builtin` stops neither of those. A "macro" of
 * glibc's replaces the call under any flags.
 */
export type Rewriter = "compiler" | "optimiser" | "header" | "fortification" | "macro";

export interface Rewrite {
  readonly by: Rewriter;
  /** The function that is called instead. If there is none, the call becomes code and leaves no trace. */
  readonly into?: string;
}

const asCalls: readonly (readonly [Rewriter, Readonly<Record<string, readonly string[]>>])[] = [
  [
    "compiler",
    {
      printf: ["puts", "putchar"],
      vprintf: ["puts", "putchar"],
      fprintf: ["fwrite", "fputs", "fputc"],
      vfprintf: ["fwrite", "fputc"],
      fputs: ["fwrite", "fputc"],
      sprintf: ["strcpy"],
    },
  ],
  [
    "optimiser",
    {
      malloc: ["calloc"],
      sprintf: ["stpcpy"],
      snprintf: ["strcpy"],
      strndup: ["strdup"],
      puts: ["putchar"],
      fwrite: ["fputc"],
    },
  ],
  [
    "header",
    {
      atoi: ["strtol"],
      atol: ["strtol"],
      atoll: ["strtoll"],
      atof: ["strtod"],
      putchar: ["putc"],
      getchar: ["getc"],
      vprintf: ["vfprintf"],
      getline: ["__getdelim"],
    },
  ],
];

const asCode: readonly (readonly [Rewriter, (name: string) => boolean])[] = [
  ["compiler", (name) => copyingBuiltins.includes(name)],
  ["compiler", (name) => /^(l*abs|(fabs|copysign|fmin|fmax)[fl]?|(strn?|mem)cmp)$/.test(name)],
  ["optimiser", (name) => foldableBuiltins.includes(name)],
  ["header", (name) => /^(bsearch|to(low|upp)er|f?(get|put)c(har)?_unlocked)$/.test(name)],
  ["fortification", (name) => copyingBuiltins.includes(name)],
];

const characterTests = /^is(alnum|alpha|blank|cntrl|x?digit|graph|lower|print|punct|space|upper)$/;

export function rewritesOf(name: string): Rewrite[] {
  return [
    ...asCalls.flatMap(([by, table]) =>
      Object.hasOwn(table, name) ? (table[name] ?? []).map((into) => ({ by, into })) : [],
    ),
    ...(characterTests.test(name) ? [{ by: "macro", into: "__ctype_b_loc" } as const] : []),
    ...asCode.filter(([, affects]) => affects(name)).map(([by]) => ({ by })),
  ];
}
