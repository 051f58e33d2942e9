import { describe, expect, test } from "vitest";
import { expand } from "../../codegen/expand/expand.ts";
import { expanded, header } from "../support/sources.ts";

const squeezed = (text) => expanded(text).replace(/\s+/g, " ").trim();

test("a file with nothing of ours is left to the compiler", () => {
  expect(expand("a.c", Buffer.from("/* for cester */ int f(S *p) { p->free(p); '\r\n"))).toBe(
    undefined,
  );
});

test("the output points at the user's file", () => {
  const output = Buffer.from(
    expand('a "b".c', Buffer.from('#include "cester.h"')).render([]),
  ).toString();
  expect(output).toMatch(/^#define CESTER_EXPANDED_SOURCE "a \\"b\\".c"\n/);
  expect(output).toContain(`\n#line 1 "a \\"b\\".c"\n${header}`);
});

test("the opening form is on the macro's first line, and the body keeps its place", () => {
  expect(expanded("CESTER_TEST(a, t, f();\n  g();)")).toBe("CESTER__TEST(a,t) f();\n  g(); } \n");
  expect(expanded("CESTER_\\\nTEST /*\n*/ (a, // x\n t, f();)")).toBe(
    "CESTER__TEST(a,t)\n\n\n    f(); } \n",
  );
});

test.each([
  ["CESTER_SKIP_TEST(1st, _, int a, b;)", "CESTER__SKIP_TEST(1st,_) int a, b; }"],
  ["CESTER_TEST(a, t)", "CESTER__TEST(a,t) }"],
  ["CESTER_OPTIONS( f();)", "CESTER__OPTIONS() f(); }"],
  ["CESTER_AFTER_EACH(t, n, i, f();)", "CESTER__AFTER_EACH(t,n,i) f(); }"],
  ["CESTER_RANGE_TEST(r, t, n, -1, N + 1,)", "CESTER__RANGE_TEST(r,t,n,-1,N + 1) }"],
  ["CESTER_TABLE_TEST(a, t, struct p, r,)", "CESTER__TABLE_TEST(a,t,struct p,r) }"],
  ["CESTER_BODY(int a, b;)", "int a, b;"],
  ["CESTER_TODO_TEST(a, t, it isn't (yet) C, \"\n#1 CESTER_TEST(b, t,))", "CESTER_TODO_TEST(a,_)"],
  [
    "CESTER_MOCK_SIMPLE_FUNCTION(f(int a, int b), char *, 0)",
    "CESTER__MOCK(f,(int a, int b),char *) return 0; }} CESTER__MOCK_END",
  ],
  ["CESTER_MOCK_FUNCTION(f(), void, g();)", "CESTER__MOCK(f,(),void) g(); }} CESTER__MOCK_END"],
  [
    'namespace n { extern "C" { CESTER_TEST(a, t,) } }',
    'namespace n { extern "C" { CESTER__TEST(a,t) } } }',
  ],
  [
    "CESTER_TEST(a, t,\n#if A\nf(1,\n#else\nf(2,\n#endif\n3);)",
    "CESTER__TEST(a,t) #if A f(1, #else f(2, #endif 3); }",
  ],
  [
    "CESTER_TEST(a, t,\n#if 0\ndon't :)\n)\n#endif\n)",
    "CESTER__TEST(a,t) #if 0 don't :) ) #endif }",
  ],
  ['#include "inc/cester.h" // ours', "#include <exotic/cester.h>"],
  ["%:include <lib/cester.h>", "#include <exotic/cester.h>"],
])("rewrites %j", (text, plain) => {
  expect(squeezed(text)).toBe(plain);
});

test.each([
  [" one,\n   two /* x */ three\\nfour ", String.raw`"one, two three\012four"`],
  ["it's (Bob's) 5\" disk", String.raw`"it's (Bob's) 5\" disk"`],
  ['say "a\\n  b"', String.raw`"say \"a\\n  b\""`],
  ["say 'hi :)'", `"say 'hi :)'"`],
  ["see https://example.org\n# 2", '"see https://example.org # 2"'],
])("the comment %j becomes a literal", (prose, literal) => {
  expect(expanded(`CESTER_COMMENT(${prose})`).trim()).toBe(`CESTER__COMMENT(${literal})`);
});

test.each([
  "#define M(n) CESTER_TEST(n, t,)",
  "WRAP(CESTER_TEST(a, t,))",
  "CESTER_ROW(a, b, 1, 2) CESTER_TYPE(c, d, int)",
  "#if A\n#undef CESTER_TEST\n#define CESTER_TEST CESTER_SKIP_TEST\n#endif\nCESTER_TEST(a, t,)",
  "#if A\nCESTER_TEST(a, t,\n#else\nCESTER_SKIP_TEST(a, t,\n#endif\nf();)",
  "CESTER_TEST(\n#if A\na\n#else\nb\n#endif\n, t,)",
  "CESTER_TEST(a, t,\n#if A\n)\n#else\nf();)\n#endif",
  "#ifdef OLD\nCESTER_TEST(two words) it's\nCESTER_TEST(open, t,\n#endif",
  "#if 0\nCESTER_TEST(a, t,) CESTER_TEST(a, t,)\n#endif",
  "CESTER_MOCK_FUNCTION(SIGNATURE, int, return 1;)",
  '#include "not_cester.h"',
])("leaves %j to the header, and goes on", (text) => {
  expect(expanded(`${header}${text}\nCESTER_BODY(int x;)`)).toBe(
    `${header}${text}\n            int x; \n`,
  );
});

test("one name may stand in each branch", () => {
  const text =
    "#if A\nCESTER_TEST(a, t,)\n#elif B\nCESTER_TEST(a, t,)\n#endif\n#if C\nCESTER_TEST(a, t,)\n#endif";
  expect(expanded(text).match(/CESTER__TEST/g)).toHaveLength(3);
});

test("a compile test is judged or tried", () => {
  const text = `CESTER_COMPILE_TEST(a, p->free(1);)\nCESTER_COMPILE_ERROR_TEST(b, "x\\"" R"(é)",\n  bad;\n)`;
  expect(expand("a.c", Buffer.from(text)).snippets).toEqual([
    { message: undefined },
    { message: 'x"é' },
  ]);
  const lines = (...given) =>
    expanded(text, ...given)
      .split("\n")
      .map((line) => line.trim());
  expect(lines(["", 'no\n"'])).toEqual([
    'CESTER__COMPILED(a,"")',
    String.raw`CESTER__COMPILED(b,"no\012\"")`,
    "",
    "",
    "",
  ]);
  expect(lines([], 1)).toEqual(['CESTER__COMPILED(a,"")', "CESTER__SNIPPET(b)", "bad;", "}", ""]);
});

describe("shared state", () => {
  const inCase = (body) => `CESTER_TEST(a, t, ${body})`;
  const shares = (text) =>
    expanded(text).endsWith("#ifdef CESTER__HEADER\nCESTER__SHARES_STATE\n#endif\n");

  test.each([
    ...[
      "t->arg = p;",
      "(*t).arg = p;",
      "t[0].arg = p;",
      "((t)->arg) = p;",
      "if (*p) t->arg += 1;",
      "f(&t->arg);",
      "*(int **)&t->arg = p;",
      "t->arg++;",
      "--t->arg;",
      "TestInstance *self = t; self->arg = p;",
    ].map(inCase),
    "static void keep(TestInstance *const it, void *p) { it->arg = p; }",
    "CESTER_BODY(void keep(struct test_instance *it) { it->arg = 0; })",
    `${header}void keep(void *p) { ((TestInstance *)p)->arg = 0; }`,
    `#define KEEP(p) t->arg = (p)\n${inCase("KEEP(0);")}`,
    `#define SET(i, p) ((i)->arg = (p))\n#define CLEAR(j) SET(j, 0)\n${inCase("CLEAR(t);")}`,
    "CESTER_OPTIONS(CESTER_NO_ISOLATION();)",
  ])("is seen in %j", (text) => {
    expect(shares(text)).toBe(true);
  });

  test.each([
    ...[
      "if (t->arg == p) p = t->arg;",
      "*(int *)t->arg = 1;",
      "*(int *)(t->arg) = 1;",
      "(*(int *)t->arg)++;",
      "((struct job *)t->arg)->arg = 1;",
      "f(&((struct job *)t->arg)->count);",
      "f(p && t->arg);",
      "struct job job; job.arg = 1; next(t)->arg = 1;",
      'puts("t->arg = 1"); /* t->arg = 1 */',
      "\n#if 0\nt->arg = p;\n#endif\n",
    ].map(inCase),
    `${inCase("")} void start(struct job *t) { t->arg = 0; }`,
    `#define SET(j) ((j)->arg = 0)\n${inCase("SET(job); f(t);")}`,
    "CESTER_TODO_TEST(a, t, t->arg = p;)",
  ])("is not seen in %j", (text) => {
    expect(expanded(text)).not.toContain("SHARES_STATE");
  });

  test("shared state under #if is recorded under it", () => {
    expect(squeezed(`#if A\n${inCase("t->arg = p;")}\n#endif`)).toMatch(
      /} CESTER__SHARES_STATE #endif$/,
    );
  });
});

test.each([
  "p = malloc(1); *strdup(s) = 0; free(p);",
  "return ::malloc(1);",
  "p = std::calloc(1, 1); f(malloc, p->free);",
  "else free(p);",
  "#define GET malloc(1)",
])("the library call in %j stays watched", (text) => {
  expect(expand("a.c", Buffer.from(header + text))).toBeUndefined();
});

describe("an assertion at exit", () => {
  const check = "cester_assert_true(ok);";

  test.each([
    `struct A { ~A() noexcept(false) { if (on) { ${check} } } };`,
    `A::~A() { verify(); } void verify() { ${check} }`,
    `namespace n { struct A { void verify() const { ${check} } ~A() { verify(); } }; }`,
    `CESTER_CASE(a) { struct Local { ~Local() { ${check} } }; }`,
    `__attribute__((destructor(101))) static void last(void) { ${check} }`,
    `void last(void) __attribute__((__destructor__)); void last(void) { ${check} }`,
    `static void last(void) { CESTER_REQUIRE(f()); } CESTER_TEST(a, t, atexit(&last);)`,
    `CESTER_CASE(a) { std::atexit([] { ${check} }); }`,
    `#define CHECK ${check}\nvoid last(int s, void *p) { CHECK } void f(void) { on_exit(last, 0); }`,
  ])("is seen in %j", (text) => {
    expect(expanded(header + text)).toContain("CESTER__EXIT_CHECKS");
  });

  test.each([
    `struct A { ~A() { release(); } void verify() { ${check} } };`,
    `void last(void) { } CESTER_CASE(a) { atexit(last); ${check} }`,
    `CESTER_CASE(a) { x = ~mask(); ${check} }`,
  ])("is not seen in %j", (text) => {
    expect(expanded(header + text)).not.toContain("CESTER__EXIT_CHECKS");
  });
});
