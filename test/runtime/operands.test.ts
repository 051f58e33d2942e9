// Assertions judge their operands rightly whatever their types, and whatever the user's flags.
import { expect, test } from "vitest";
import { build, header } from "../support/suite.ts";

/** Builds one case for each body, as C and as C++, and gives the report. */
async function report(bodies, flags, before = "") {
  const text = `${header}${before}\n${bodies.map((body, at) => `CESTER_CASE(c${at}) { ${body}; }\n`).join("")}`;
  const env = { CFLAGS: flags, CXXFLAGS: flags };
  return (await build({ "c.c": text, "cpp.cpp": text }, { env })).json();
}

const verdictsOf = (table) =>
  Object.fromEntries(
    ["c", "cpp"].flatMap((file) => table.map(([, verdict], at) => [`${file}.c${at}`, verdict])),
  );

test("a conversion that changes the answer keeps libcester's verdict, and draws a warning", async () => {
  const table = [
    ["cester_assert_int_eq(0, 4294967296LL)", "pass", "0 and 4294967296"],
    ["cester_assert_uchar_eq(263, 7)", "pass", "263 and 7"],
    ["cester_assert_uint_gt(-1, 0)", "pass", "-1 and 0"],
    ["cester_assert_short_ne(65536, 0)", "fail", "65536 and 0"],
    ["cester_assert_int_eq(1, 1.5)", "pass", "1.000000 and 1.500000"],
    ["cester_assert_float_eq(16777216, 16777217)", "pass", "16777216.000000 and 16777217.000000"],
    ["int n; for (n = 0; n < 9; n++) cester_assert_char_eq(256, 0)", "pass", "256 and 0"],
    ["cester_assert_int_eq(4294967296LL, 4294967296LL)", "pass"],
    ["cester_assert_int_eq(3, 3.0)", "pass"],
    ["cester_assert_int_eq(-1, (size_t)-1)", "pass"],
    ["cester_assert_ullong_gt(~0ULL, 0)", "pass"],
    ["cester_assert_ullong_eq(1e19, 10000000000000000000ULL)", "pass"],
    ["cester_assert_ushort_lt(65536, 1)", "pass", "65536 and 1"],
    ["cester_assert_uint_lt(4294967296LL, 1)", "pass", "4294967296 and 1"],
    ["cester_assert_char_lt(1, 256)", "fail", "1 and 256"],
    ["cester_assert_short_lt(1, 32768)", "fail", "1 and 32768"],
    ["cester_assert_int_lt(1, 2147483648LL)", "fail", "1 and 2147483648"],
    ["cester_assert_ulong_gt(~0UL, 0)", "pass"],
    ["cester_assert_long_lt(~0UL, 0)", "pass"],
    ["cester_assert_llong_gt(~0ULL, 0)", "fail"],
    ["cester_assert_int_ne(7, 7)", "fail"],
    ["cester_assert_double_eq(0.1, 0.1)", "pass"],
    ["struct { unsigned on : 1; } bits = {1}; cester_assert_int_eq(1, bits.on)", "pass"],
    ["int n = 0; cester_assert_int_eq(0, n++); cester_assert_int_eq(1, n)", "pass"],
  ];
  const { byId, notes } = await report(
    table.map(([body]) => body),
    "-w",
  );
  expect(byId).toEqual(verdictsOf(table));
  const warned = JSON.stringify(notes).matchAll(/(\w+)\.c\w*:(\d+): \w+ converts (.*?) to its/g);
  expect([...warned].map(([, file, line, values]) => `${file} ${line - 3} ${values}`)).toEqual(
    ["c", "cpp"].flatMap((file) =>
      table.flatMap(([, , values], at) => (values ? `${file} ${at} ${values}` : [])),
    ),
  );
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
    }`;
  expect((await (await build({ "t.cpp": text })).json()).verdicts).toEqual({ converts: "pass" });
});
