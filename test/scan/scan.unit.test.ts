import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scanFile } from "../../codegen/scan/scan.ts";
import { dialect, suites } from "../support/conformance.ts";
import { scratch, write } from "../support/shell.ts";
import { names, scan } from "../support/sources.ts";

const one = (name) => `CESTER_TEST(${name}, t,)\n`;

test.each([...dialect, ...suites])("finds the cases of $name", ({ folder, sources }) => {
  for (const source of sources) {
    const path = join(folder, source);
    const expected = [...readFileSync(path, "utf8").matchAll(/expect: (\S+)/g)].map(
      (match) => match[1],
    );
    const found = scanFile(path).cases.filter(
      ({ name, conditional }) => !conditional || expected.includes(name),
    );
    expect(found.map(({ name }) => name)).toEqual(expected);
  }
});

test("a case has its kind and the place of the outermost macro", () => {
  const text =
    "#define A(n) B(n)\n#define B(n) CESTER_SKIP_TEST(n, t,)\n  A(\nx)\nCESTER_TODO_TEST(y, t, don't)";
  const { cases, path } = scan(text);
  expect(cases).toEqual([
    { name: "x", kind: "skip", conditional: false, place: { file: path, line: 3, column: 3 } },
    { name: "y", kind: "todo", conditional: false, place: { file: path, line: 5, column: 1 } },
  ]);
});

test("rows, types, ranges and compile tests are cases", () => {
  const text = `#define LAST (1)
    CESTER_TABLE_TEST(sum, t, int, row,) CESTER_ROW(sum, small, 1, 2)
    CESTER_TYPED_TEST(box, t, T,) CESTER_TYPE(box, map, std::map<int, int>)
    CESTER_RANGE_TEST(n, t, i, -1, LAST,) CESTER_RANGE_TEST(hidden, t, i, 0, FROM_A_FLAG,)
    CESTER_COMPILE_ERROR_TEST(refused, "x", x;)`;
  expect(names(text)).toBe("sum.small box.map n.-1 n.0 n.1 refused");
});

test.each([
  ["#define T CESTER_TEST\nT(a, t,)", "a"],
  [`#define N other\n${one("N")}`, "N"],
  [`#define N other\n#define M(n) ${one("n")}M(N)`, "other"],
  [`#define M(a, b) ${one("a##_##b")}M(x, 1) M(, y)`, "x_1 _y"],
  [`#define ALL(X) X(a) X(b)\n#define M(n) ${one("n")}ALL(M)`, "a b"],
  ["#define M(...) CESTER_TEST(__VA_ARGS__)\nM(a, t, int x, y;)", "a"],
  ["#define M(n, rest...) CESTER_TEST(n, ## rest)\nM(a, t,)", "a"],
  [`#define M(n, ...) __VA_OPT__(CESTER_TEST(n, t,))\nM(a) M(b, 1)`, "b"],
  ["#define M(kind, n) CESTER_##kind(n, t,)\nM(TEST, a) M(TODO_TEST, b)", "a b"],
  [`#define KEEP(x) x\n#define DROP(x) #x\nKEEP(${one("a")}) DROP(${one("b")})`, "a"],
  [`#define A B ${one("a")}#define B A\nA`, "a"],
  [`#define M(n) ${one("n")}CESTER_BODY(M(a))\n#undef M\nM(b)`, "a"],
  [`#define M(n) ${one("n")}namespace n { void f() { if (x) { } } M(a) }`, "a"],
  [`#define M(n) ${one("n")}#if A\nvoid f() {\n#else\nint f() {\n#endif\n} M(a)`, "a"],
  [`UNSEEN(${one("a")})`, "a?"],
  [`#if A\n#define M(n) ${one("n")}#else\n#define M(n)\n#endif\nM(a)`, "a?"],
  [`#if A\n#undef CESTER_TEST\n#define CESTER_TEST(...)\n#endif\n${one("a")}`, "a?"],
  [`#undef CESTER_TEST\n#define CESTER_TEST(...)\n${one("a")}`, ""],
  ["#if A\nCESTER_TEST(a, t,\n#else\nCESTER_TEST(b, t,\n#endif\n)", "a? b?"],
  ["#ifndef N\n#define N 2\n#endif\nCESTER_RANGE_TEST(r, t, i, 1, N,)", "r.1? r.2?"],
])("expands %j", (text, expected) => {
  expect(names(text)).toBe(expected);
});

test.each([
  ["#if 0", "no"],
  ["#if TWO * 3 == 6 && defined(TWO) && !defined GONE && !GONE", "yes"],
  ["#if TWO > 2 ? 1 : 010 - 0x8", "no"],
  ["#ifndef TWO", "no"],
  ["#if FLAG && 0", "no"],
  ["#if __has_include(<x.h>) || TWO", "yes"],
  ["#if 0\n#elif 1", "yes"],
  ["#if FLAG\n#elif 1", "yes?"],
  ["#ifdef FLAG", "yes? no?"],
  ["#if -1 < 0u", "yes? no?"],
  ["#if 1 / 0", "yes? no?"],
  ["#if FLAG\n#undef TWO\n#endif\n#if TWO", "yes? no?"],
])("decides %j as far as it can", (condition, expected) => {
  const text = `#define TWO 2\n#undef GONE\n${condition}\n${one("yes")}#else\n${one("no")}#endif`;
  expect(names(text)).toBe(expected);
});

test("follows quoted includes, but never a cester.h", () => {
  const files = {
    "sub/b.c": `${one("b")}#include "near.h"\n#include "far.h"`,
    "sub/near.h": one("near"),
    "dir/near.h": one("hidden"),
    "dir/far.h": one("far"),
    "dir/system.h": one("system"),
    "cester.h": "#define CESTER_TEST(...)",
  };
  const text =
    '#include "cester.h"\n#include <system.h>\n#include "gone.h"\n#define B "sub/b.c"\n#include B';
  const { cases, includes, folder } = scan(text, files);
  expect(cases.map(({ name }) => name)).toEqual(["b", "near", "far"]);
  expect(includes).toEqual(
    ["sub/b.c", "sub/near.h", "dir/far.h"].map((path) => join(folder, path)),
  );
  expect(cases.map(({ place }) => place.file)).toEqual(includes);
});

test.each([
  `#ifndef B\n#define B\n#include "b.h"\n${one("b")}#endif`,
  `/* b */\n#if !defined(B)\n#define B 1\n${one("b")}#endif`,
  `#pragma once\n#include "./b.h"\n${one("b")}`,
])("reads %j once, and without doubt", (guarded) => {
  const include = '#include "b.h"\n';
  expect(names(include + include, { "b.h": guarded })).toBe("b");
  expect(names(`#if A\n${include}#endif`, { "b.h": guarded })).toBe("b?");
  expect(names(`#if A\n${include}#endif\n${include}`, { "b.h": guarded })).toBe("b");
});

test("reads a list file as often as it is included, and ends a cycle", () => {
  const pass = (prefix) => `#define X(n) ${one(`${prefix}##n`)}#include "list.h"\n#undef X\n`;
  expect(names(pass("a") + pass("b"), { "list.h": 'X(1) X(2)\n#include "list.h"' })).toBe(
    "a1 a2 b1 b2",
  );
});

test("a shared cache reads an included file once", () => {
  const folder = scratch({ "a.c": '#include "b.h"', "b.h": one("old") });
  const first = (options) => scanFile(join(folder, "a.c"), options).cases[0].name;
  const cache = new Map();
  expect(first({ cache })).toBe("old");
  write(folder, { "b.h": one("new") });
  expect([first({ cache }), first({})]).toEqual(["old", "new"]);
});
