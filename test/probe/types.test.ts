// Types are read from the real object, so no flag, pragma or unusual operand can misdescribe them.
import { expect, test } from "vitest";
import { builtProject, preamble } from "../support/cmake.ts";
import { build, expectNamedVerdicts, header, refusal } from "../support/suite.ts";

const packed = `struct point { char tag; int x, y; };
long move(struct point);
CESTER_FAKE(move);
static struct point a = {0, 1, 2}, b = {0, 1, 3};
CESTER_CASE(fail_differ) { cester_assert_eq(a, b); }
CESTER_CASE(fail_wrong_call) { cester_allow(move, a); move(b); }
CESTER_CASE(pass_result) { cester_expect(move, a)->returns = 5; cester_assert_eq(5, move(a)); }`;

test.for([
  ["#pragma pack(1)", ""],
  ["", "-fpack-struct -fshort-enums"],
  ["", "-O2 -gdwarf-4 -gsplit-dwarf -Wa,--compress-debug-sections"],
])("structs and fakes keep their verdicts under %s %s", async ([pragma, CFLAGS]) => {
  const suite = await build(`${pragma}\n${packed}`, { env: { CC: "gcc", CFLAGS } });
  const report = await suite.json();
  expectNamedVerdicts(report, 3);
  expect(report.case.fail_differ.message).toContain(".y: 2 != 3");
});

test.for([
  ["gcc", "g++"],
  ["clang", "clang++"],
])("%s compares unusual operands", async ([CC, CXX]) => {
  const files = {
    "t.c": `${header}struct tag { char name[6]; };
      static struct { char pixels[3000][3000]; } left, right;
      static int checked(int x) { cester_assert_eq(1, x); return x; }
      CESTER_CASE(pass_nested) { cester_assert_eq(1, checked(1)); }
      CESTER_CASE(pass_larger_than_the_stack) { cester_assert_eq(left, right); }
      CESTER_CASE(pass_ends_with_its_array) { int n = 4; char tags[2][n]; memcpy(tags, "RIFFWAVE", 8); cester_assert_eq("RIFF", tags[0]); }
      CESTER_CASE(pass_leftovers_after_text) { struct tag a = {"tea"}, b = {"tea\\0x"}; cester_assert_eq(a, b); }
      CESTER_CASE(fail_bytes_after_a_zero) { struct tag a = {{0, 7}}, b = {{0, 8}}; cester_assert_eq(a, b); }
      CESTER_CASE(fail_bytes_after_control_bytes) { char a[4] = {1, 2}, b[4] = {1, 2, 0, 9}; cester_assert_eq(a, b); }`,
    "u.cpp": `${header}struct retry { int times; };
      constexpr int slots(retry r) { return r.times + 1; }
      static_assert(slots({1}) == 2, "");
      extern "C" int reserve(int);
      CESTER_FAKE(reserve);
      static volatile int flag = 1;
      CESTER_CASE(pass_field_named_like_ours) { cester_expect(reserve, slots({3})); reserve(4); }
      CESTER_CASE(pass_volatile) { cester_assert_eq(1, flag); }`,
  };
  const report = await (await build(files, { env: { CC, CXX } })).json();
  expectNamedVerdicts(report, 8);
  expect(report.case.fail_bytes_after_a_zero.message).toContain("every byte counts");
});

test.for([
  ["gcc", "g++"],
  ["clang", "clang++"],
])("with %s, a fake returns a struct that has a const member", async ([CC, CXX]) => {
  const text = `${header}struct ticket { const int number; int uses; };
    #ifdef __cplusplus
    extern "C"
    #endif
    struct ticket issue(void);
    CESTER_FAKE(issue);
    CESTER_FAKE(rand);
    CESTER_CASE(pass_returns) {
      struct ticket first = {7, 1};
      if (first.uses) cester_expect(issue)->returns = first;
      CESTER_EXPECTATION(issue) *second = cester_expect(issue);
      second->returns = (struct ticket){8, 2};
      cester_expect(rand)->returns = 'a';
      cester_assert_eq(7, issue().number);
      cester_assert_eq(2, issue().uses);
      cester_assert_eq(97, rand());
    }`;
  const env = { CC, CXX, CFLAGS: "-Wall -Wextra -Werror", CXXFLAGS: "-Wall -Wextra -Werror" };
  expectNamedVerdicts(await (await build({ "t.c": text, "u.cpp": text }, { env })).json(), 2);
});

test("a type that is nested too deeply is refused at its line", async () => {
  const structs = Array.from({ length: 300 }, (_, at) => `struct s${at + 1} { struct s${at} a; };`);
  const text = `struct s0 { int a; }; ${structs.join(" ")} struct s300 x; CESTER_CASE(c) { cester_assert_eq(x, x); }`;
  expect(await refusal(text)).toMatch(/^t\.c:2:.*nested more than 200 deep/);
});

test.for(["gcc", "clang"])("with %s, a precompiled header's types are followed", async (CC) => {
  const api = (fields) => `#pragma once
    struct packet { ${fields} }; int send_packet(struct packet);
    #define SAME(a, b) cester_assert_eq(a, b)\n`;
  const files = {
    "CMakeLists.txt": `${preamble()}cester_test(s SOURCES t.c)\ntarget_precompile_headers(s PRIVATE api.h)`,
    "api.h": api("int id;"),
    "t.c": `${header}CESTER_FAKE(send_packet);
      CESTER_CASE(c) {
        struct packet wanted = {1}, sent;
        memset(&sent, 0xFF, sizeof sent);
        sent.id = 1;
        cester_expect(send_packet, wanted);
        SAME(0, send_packet(sent));
      }`,
  };
  const project = await builtProject(files, { words: [`-DCMAKE_C_COMPILER=${CC}`] });
  expect((await project.ctest()).verdicts).toEqual({ "s.t.c": "pass" });
  project.write({ "api.h": api("int id, flags;") });
  await project.build();
  expect((await project.ctest()).stdout).toContain(".flags: 0 != -1");
});
