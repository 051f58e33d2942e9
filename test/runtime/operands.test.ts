// Assertions judge their operands rightly whatever their types, and whatever the user's flags.
import { expect, test } from "vitest";
import { build, header } from "../support/suite.ts";

/** Builds one case for each body, as C and as C++, and gives the report. */
async function report(bodies, flags, before = "", standard = "") {
  const text = `${header}${before}\n${bodies.map((body, at) => `CESTER_CASE(c${at}) { ${body}; }\n`).join("")}`;
  const env = { CFLAGS: flags, CXXFLAGS: `${flags} ${standard}` };
  return (await build({ "c.c": text, "cpp.cpp": text }, { env })).json();
}

const verdictsOf = (table) =>
  Object.fromEntries(
    ["c", "cpp"].flatMap((file) => table.map(([, verdict], at) => [`${file}.c${at}`, verdict])),
  );

// Each row has an assertion, its verdict, and how the failure names the conversion.
const conversions = [
  ["int_eq(0, 4294967296LL)", "fail", "int turns 4294967296 into 0"],
  ["uchar_eq(263, 7)", "fail", "uchar turns 263 into 7"],
  ["uchar_eq(-200, 56)", "fail", "uchar turns -200 into 56"],
  ["uint_eq(4294967295U, ~0ULL)", "fail", "uint turns 18446744073709551615 into 4294967295"],
  ["uint_gt(-1, 0)", "fail", "uint turns -1 into 4294967295"],
  ["ulong_ge(-1L, 1)", "fail", "ulong turns -1 into 18446744073709551615"],
  ["ulong_le(~0UL, -1L)", "fail", "ulong turns -1 into 18446744073709551615"],
  ["long_lt(~0UL, 0)", "fail", "long turns 18446744073709551615 into -1"],
  ["ushort_lt(65536, 1)", "fail", "ushort turns 65536 into 0"],
  ["short_ne(65536, 0)", "fail", "short turns 65536 into 0"],
  ["short_lt(1, 32768)", "fail", "short turns 32768 into -32768"],
  ["int_eq(1, 1.5)", "fail", "int turns 1.500000 into 1"],
  ["int_eq(0, 4294967296.0)", "fail", "int turns 4294967296 into 0"],
  ["uint_ge(-0.5f, 0)", "fail", "uint turns -0.500000 into 0"],
  ['int_eq(0, __builtin_nan(""))', "fail", "int cannot hold nan"],
  ["llong_eq(0, (__int128)1 << 64)", "fail", "llong cannot hold 18446744073709551616.000000"],
  ["int_ne(7, 7)", "fail"],
  ["llong_eq(-5, (__int128)-5)", "pass"],
  ["float_eq(16777216, 16777217)", "pass"],
  ["double_eq(0.1, 0.1)", "pass"],
  ["int_eq(4294967296LL, 4294967296LL)", "pass"],
  ["int_eq(3, 3.0)", "pass"],
  ["int_lt(2, 3.5)", "pass"],
  ["int_eq(-1, (size_t)-1)", "pass"],
  ["uchar_eq(0xe9, (signed char)-23)", "pass"],
  ["uint_eq(0xffff8000, -32768)", "pass"],
  ["uint_lt(-2, -1)", "pass"],
  ["ullong_gt(~0ULL, 0)", "pass"],
  ["ullong_eq(1e19, 10000000000000000000ULL)", "pass"],
  ["ulong_gt(&bits, 0)", "pass"],
  ["int_eq(1, bits.on)", "pass"],
  ["int_eq(0, bits.n++); cester_assert_int_eq(1, bits.n)", "pass"],
  ["str_ne((char *)0, (char *)0)", "fail"],
  ['str_ne("a", (char *)0)', "pass"],
];

test.for(["-std=gnu++17", "-std=gnu++98"])(
  "no assertion passes by what its conversion lost, in C or %s",
  async (standard) => {
    const bodies = conversions.map(([call]) => `cester_assert_${call}`);
    const bits = "static struct Bits { unsigned on : 1; int n; } bits = {1, 0};";
    const { byId, cases } = await report(bodies, "-w", bits, standard);
    expect(byId).toEqual(verdictsOf(conversions));
    const named = cases.map(({ message }) => message.match(/the conversion to (.*)/)?.[1]);
    expect(named).toEqual([...conversions, ...conversions].map(([, , words]) => words));
  },
);

test("a stream assertion fails on a stream that is not captured", async () => {
  const captured = 'CESTER_CAPTURE_STDOUT(); puts("secret"); CESTER_RELEASE_STDOUT();';
  const table = [
    ['cester_assert_printf_not_contain("secret")', "fail"],
    ['cester_assert_printf_equal("")', "fail"],
    [`${captured} cester_assert_stderr_stream_content_equal("")`, "fail"],
    [`${captured} cester_assert_printf_not_contain("secret")`, "fail"],
    [`${captured} cester_assert_printf_equal("")`, "pass"],
    ["cester_assert_uint_eq(0xA8000800, 32)", "fail"],
  ];
  const { byId, cases } = await report(
    table.map(([body]) => body),
    "",
  );
  expect(byId).toEqual(verdictsOf(table));
  expect(cases[0].message).toContain("the stream is not captured");
  expect(cases[5].message).toContain("in hexadecimal: 0xa8000800 and 0x20");
});

test("operators that are not relations, and optimiser flags, leave the verdicts right", async () => {
  const before =
    "static double real(const char *text) { return strtod(text, 0); } static int calls; " +
    "CESTER_MOCK_FUNCTION(unlink(const char *path), int, return ++calls;) " +
    "CESTER_MOCK_FUNCTION(strverscmp(const char *a, const char *b), int, return ++calls;)";
  const table = [
    ["int a = 0, b = 1; cester_assert_cmp(a, ||, b)", "pass"],
    ["int a = 0, b = 1; cester_assert_cmp(a, &&, b)", "fail"],
    ["int a = 5; cester_assert_cmp(a, &, 2)", "fail"],
    ["long long a = 1LL << 40; cester_assert_cmp(a, &, a)", "pass"],
    ['long long a = 1LL << 40; cester_assert_cmp_llong(a, &, a, "")', "pass"],
    ['cester_assert_equal(real("nan"), real("1"))', "fail"],
    ['cester_assert_not_equal(real("nan"), real("nan"))', "pass"],
    ['cester_assert_cmp(real("nan"), <=, 1.0)', "fail"],
    ['cester_assert_cmp(real("2"), >=, 1.0)', "pass"],
    ['cester_assert_cmp_double(real("nan"), ==, 1.0, "")', "fail"],
    ['cester_assert_double_eq(real("nan"), real("nan"))', "fail"],
    ["cester_assert_char_gt('\\xff', 0)", "pass"],
    ['calls = 0; unlink("x"); cester_assert_int_eq(0, calls)', "fail"],
    ['calls = 0; unlink("x"); if (calls == 0) abort()', "pass"],
    ['calls = 0; int got = strverscmp("a", "b"); cester_assert_int_eq(got, calls)', "pass"],
  ];
  const flags = "-O2 -ffast-math -funsigned-char -D_GNU_SOURCE=";
  const { byId } = await report(
    table.map(([body]) => body),
    flags,
    before,
  );
  expect(byId).toEqual(verdictsOf(table));
});

test("-fpack-struct does not change what the runtime and a test file share", async () => {
  const text = `${header}CESTER_TEST(arguments, t, cester_assert_not_null(strstr(t->argv[0], "suite"));)
    CESTER_CASE(exception) { throw 1; }`;
  const suite = await build({ "t.cpp": text }, { env: { CXXFLAGS: "-fpack-struct" } });
  const report = await suite.json();
  expect(report.verdicts).toEqual({ arguments: "pass", exception: "fail" });
  expect(report.case.exception.result).toBe("failure");
});

test("C++ objects and enums are converted as a cast would", async () => {
  const text = `${header}#include <atomic>
    enum class State { open = 2 };
    struct Limits { static const int most = 7; static const State first = State::open; };
    struct Meters { explicit operator int() { return 3; } operator bool() const { return true; } };
    CESTER_CASE(converts) {
      std::atomic<long> count(5);
      Meters meters;
      cester_assert_long_eq(5, count);
      cester_assert_int_eq(3, meters);
      cester_assert_int_eq(7, Limits::most);
      cester_assert_int_eq(2, Limits::first);
      cester_assert_double_eq(4, [] { return 4; }());
      cester_assert_str_ne("a", nullptr);
    }
    CESTER_CASE(narrows) { std::atomic<long long> size(1LL << 32); cester_assert_int_eq(0, size); }`;
  expect((await (await build({ "t.cpp": text })).json()).verdicts).toEqual({
    converts: "pass",
    narrows: "fail",
  });
});
