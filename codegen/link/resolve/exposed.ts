// Lets test files reach the `static` functions and variables of exposed sources. Each one that a
// test file uses gets a global name that nothing else has, so the rest of the program is unchanged.
import type { ObjectSymbol } from "../../objects/model.ts";
import { UserError } from "../../support/diagnostic.ts";
import { groupBy } from "../../support/groups.ts";
import { type Input, withBytes } from "../gather/inputs.ts";
import { externalSymbol } from "../gather/mangling.ts";
import type { Mock } from "./mocks.ts";
import type { Aliases } from "./names.ts";

/** One file's use of a `static` name. */
export interface Exposure {
  readonly user: Input;
  /** The symbol by which that file knows it. */
  readonly declared: string;
  readonly source: Input;
  readonly symbol: ObjectSymbol;
  /** It is one source's copy of a `static inline` function that the file fakes. */
  readonly isInline: boolean;
}

export interface Exposed {
  readonly inputs: readonly Input[];
  readonly mocks: readonly Mock[];
  readonly aliases: Aliases;
  readonly exposures: readonly Exposure[];
}

const globalName = ({ symbol, source }: Exposure): string => `${symbol.name}.static${source.index}`;

function findExposures(inputs: readonly Input[], mocks: readonly Mock[]): Exposure[] {
  const statics = new Map<string, Pick<Exposure, "source" | "symbol">[]>();
  for (const source of inputs.filter(({ marks }) => marks.isExposed)) {
    for (const symbol of source.contents.open()?.locals() ?? []) {
      if (symbol.kind === "section" || symbol.section === undefined) continue;
      const name = externalSymbol(symbol.name);
      statics.set(name, [...(statics.get(name) ?? []), { source, symbol }]);
    }
  }
  if (statics.size === 0) return [];

  // A source that includes the header is test code, whether or not it has cases.
  const users = inputs.filter(({ marks }) => marks.sources.length > 0 && !marks.isExposed);
  const mocksByFile = groupBy(mocks, ({ file }) => file);
  return users.flatMap((user) => {
    const own = mocksByFile.get(user) ?? [];
    const inline = new Set(own.filter(({ isInline }) => isInline).map(({ declared }) => declared));
    const wanted = new Set([
      ...user.globals.filter(({ state }) => state === "undefined").map(({ name }) => name),
      ...own.map(({ declared }) => declared),
    ]);
    return [...wanted].flatMap((declared) => {
      const found = statics.get(declared) ?? [];
      const isInline = inline.has(declared);
      if (isInline || found.length < 2)
        return found.map((one) => ({ user, declared, isInline, ...one }));
      throw new UserError({
        message: `this file uses \`${declared}\`, which two exposed sources define as \`static\``,
        place: { file: user.label },
        notes: found.map(({ source }) => ({
          message: "one of them is here",
          place: { file: source.label },
        })),
        help: "expose only one of them in this suite, or rename one",
      });
    });
  });
}

export function exposeStatics(inputs: readonly Input[], mocks: readonly Mock[]): Exposed {
  const exposures = findExposures(inputs, mocks);
  const aliases = new Map<Input, Map<string, string>>();
  for (const exposure of exposures) {
    const known = aliases.get(exposure.user) ?? new Map<string, string>();
    aliases.set(exposure.user, known.set(exposure.declared, globalName(exposure)));
  }
  const withExports = (input: Input): Input => {
    const own = exposures.filter(({ source }) => source === input);
    if (own.length === 0) return input;
    const exports = new Map(own.map((one) => [one.symbol.name, globalName(one)]));
    return withBytes(
      input,
      input.contents.edited({ renames: new Map(), redirects: new Map(), exports }),
    );
  };
  const byUse = groupBy(exposures, ({ user, declared }) => `${user.index} ${declared}`);
  return {
    inputs: inputs.map(withExports),
    mocks: mocks.flatMap((mock) => {
      const copies = byUse.get(`${mock.file.index} ${mock.declared}`);
      return copies?.map((copy) => ({ ...mock, symbol: globalName(copy) })) ?? mock;
    }),
    aliases,
    exposures,
  };
}
