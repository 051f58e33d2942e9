// To refresh the expected texts: npx vitest run test/dialect/errors.unit.test.ts --update
import { readdirSync, readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { expand } from "../../codegen/expand/expand.ts";
import { scanFile } from "../../codegen/scan/scan.ts";
import { scratch } from "../support/shell.ts";
import { expanded, header, names, refusal, scan } from "../support/sources.ts";

const bad = join(import.meta.dirname, "bad");

test.each(readdirSync(bad).filter((name) => name.endsWith(".c")))("%s", async (name) => {
  const path = join(bad, name);
  const message = refusal(() => expand(name, readFileSync(path)));
  await expect(message).toMatchFileSnapshot(path.replace(/c$/, "expected"));
  expect(refusal(() => scanFile(path)).replaceAll(path, name)).toBe(message);
});

test("a missing file is named", () => {
  expect(refusal(() => scanFile("no/such.c"))).toMatch(
    /^no\/such\.c: error: there is no such file/,
  );
});

test("a duplicate made by a macro in another file shows both places", () => {
  const files = { "b.c": "#define MAKE(n) CESTER_TEST(n, t,)\n  MAKE(same)" };
  const message = refusal(() => scan('CESTER_TEST(same, t,)\n#include "b.c"', files));
  expect(message).toMatch(/b\.c:2:3: error: `same` is defined twice\n[\s\S]*a\.c:1:1: note/);
});

describe("limits", () => {
  const one = "CESTER_TEST(a, t,)\n";
  const doubling = (levels) =>
    Array.from({ length: levels }, (_, n) => `#define M${n + 1} M${n} M${n}\n`).join("");
  const chain = (length, times) =>
    Object.fromEntries(
      Array.from({ length }, (_, n) => [`${n}.h`, `#include "${n + 1}.h"\n`.repeat(times)]),
    );

  test.each([
    ["10,000 levels of paren", () => expanded(`CESTER_TEST(a, t, ${"(".repeat(10_001)}`)],
    ["10,000 levels of paren", () => expanded(one + "#if A\n".repeat(10_001))],
    ["10,000 levels of paren", () => scan("#if A\n".repeat(10_001))],
    ["1,000,000 cases", () => scan("CESTER_RANGE_TEST(a, t, n, 0, 1000000,)")],
    ["256 levels of macro", () => scan(`#define F(x) x\n${"F(".repeat(300)}${")".repeat(300)}`)],
    ["10,000,000 tokens", () => scan(`#define M0 ${"; ".repeat(999)}\n${doubling(40)}M40`)],
    ["200 levels of `#include`", () => scan('#include "0.h"', chain(201, 1))],
    ["20,000 files", () => scan('#include "0.h"', chain(20, 2))],
  ])("refuses more than %s", (limit, work) => {
    expect(refusal(work)).toContain(`over the limit of ${limit}`);
  });

  test("refuses a file of more than 64 MiB", () => {
    const path = join(scratch({ "big.c": "" }), "big.c");
    truncateSync(path, 64 * 1024 * 1024 + 1);
    expect(refusal(() => scanFile(path))).toContain("over the limit of 67,108,864 bytes");
    expect(refusal(() => expand(path, readFileSync(path)))).toContain("67,108,864 bytes");
  });

  test("takes deep nesting and long chains of macros without recursion", () => {
    const deep = `${"(".repeat(9000)}1${")".repeat(9000)}`;
    const aliases = Array.from({ length: 20_000 }, (_, n) => `#define A${n + 1} A${n}\n`).join("");
    const text = `#define A0 CESTER_TEST\n${aliases}#if ${deep}\nA20000(b, t,)\n#endif\nCESTER_TEST(a, t, ${deep};)`;
    expect(names(text)).toBe("b a");
    expect(expanded(text)).toContain(`CESTER__TEST(a,t) ${deep};`);
  });

  test("takes 100,000 cases, even on one line", () => {
    const cases = Array.from({ length: 100_000 }, (_, n) => `CESTER_TEST(é${n}, t,)`).join(" ");
    const last = scan(header + cases).cases.at(-1);
    expect(last).toMatchObject({
      name: "é99999",
      place: { line: 2, column: cases.lastIndexOf("C") + 1 },
    });
    expect(expanded(header + cases).match(/CESTER__TEST/g)).toHaveLength(100_000);
  });
});
