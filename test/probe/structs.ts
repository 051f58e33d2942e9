// Generates a suite of random struct types, with a case for each that changes its fields in turn.
import fc from "fast-check";
import { expect } from "vitest";

/** A declaration with `@` for the name, and two values. */
const scalars = [
  ["char @", "'a'", "'b'"],
  ["unsigned char @", "0", "128"],
  ["short @", "-1", "255"],
  ["int @", "1", "-1"],
  ["unsigned long long @", "1", "0x8000000000000001"],
  ["_Bool @", "0", "1"],
  ["float @", "1.5f", "-1.5f"],
  ["double @", "0.1", "0.1000000000000001"],
  ["long double @", "2", "3"],
  ["enum shade @", "DARK", "LIGHT"],
  ["void *@", "(void *)8", "0"],
  ["const char *@", '"tea"', '"ten"'],
].map(([declaration, first, second]) => ({ declaration, first, second }));

const bitField = fc
  .tuple(fc.constantFrom("unsigned", "int", "unsigned long long"), fc.integer({ min: 1, max: 32 }))
  .chain(([type, width]) =>
    fc.nat(width - 1).map((bit) => ({
      declaration: `${type} @ : ${width}`,
      first: "0",
      second: `1u << ${bit}`,
    })),
  );

/** An array of `char` is text, which is one field. */
const isNotChar = ({ declaration }) => declaration !== "char @";

const { record } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    { arbitrary: fc.constantFrom(...scalars), weight: 6 },
    { arbitrary: fc.constant({ declaration: "char @[6]", isText: true }), weight: 1 },
    {
      arbitrary: fc.record({
        element: tie("value").filter(isNotChar),
        count: fc.integer({ min: 1, max: 3 }),
      }),
      weight: 1,
    },
    { arbitrary: tie("record"), weight: 1 },
  ),
  record: fc.record({
    fields: fc.array(fc.oneof(tie("value"), tie("value"), bitField), {
      minLength: 1,
      maxLength: 7,
    }),
    attribute: fc.constantFrom("", "", "__attribute__((packed))", "__attribute__((aligned(32)))"),
    gap: fc.constantFrom("", "", "int : 3;", "int : 0;"),
  }),
}));

function declare(type, name) {
  if (type.element) return declare(type.element, `${name}[${type.count}]`);
  if (!type.fields) return type.declaration.replace("@", name);
  const fields = type.fields.map((field, index) => `${declare(field, `f${index}`)}; ${type.gap}`);
  return `struct ${type.attribute} { ${fields.join(" ")} } ${name}`;
}

/** Each innermost field, with the statements that give it its first and its second value. */
function leavesOf(type, path = "") {
  if (type.fields) return type.fields.flatMap((field, at) => leavesOf(field, `${path}.f${at}`));
  if (type.element) {
    return Array.from({ length: type.count }, (_, at) =>
      leavesOf(type.element, `${path}[${at}]`),
    ).flat();
  }
  const set = (value) =>
    type.isText ? `strcpy((*v)${path}, ${value});` : `(*v)${path} = ${value};`;
  return [{ path, first: set(type.first ?? '"tea"'), second: set(type.second ?? '"teas"') }];
}

/** `check` takes the suite's output, and gives the number of fields that it found reported. */
export function structSuite(seed, count) {
  const types = fc.sample(record, { seed, numRuns: count });
  const cases = types.map((type, index) => {
    const leaves = leavesOf(type);
    const changes = leaves.map(
      ({ first, second }) => `  ${second} cester_assert_eq(a, b); ${first}`,
    );
    return `typedef ${declare(type, `t${index}`)};
static void fill${index}(t${index} *v, int padding) {
  memset(v, padding, sizeof *v);
  ${leaves.map(({ first }) => first).join("\n  ")}
}
CESTER_CASE(c${index}) {
  t${index} a, b, *v = &b;
  fill${index}(&a, 0x00), fill${index}(&b, 0xFF);
  cester_assert_eq(a, b);
${changes.join("\n")}
}`;
  });
  function check(output) {
    const reported = output
      .split(/^AssertionError /m)
      .slice(1)
      .map((failure) => [
        /in '(\w+)'/.exec(failure)[1],
        ...[...failure.matchAll(/^ {2}(\.\S+): /gm)].map(([, path]) => path),
      ]);
    expect(reported).toEqual(
      types.flatMap((type, index) => leavesOf(type).map(({ path }) => [`c${index}`, path])),
    );
    return reported.length;
  }
  return { source: `enum shade { DARK, LIGHT };\n${cases.join("\n")}\n`, check };
}
