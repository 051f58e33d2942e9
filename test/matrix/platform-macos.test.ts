// Suites for macOS are built and inspected, and never run.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { matchesBinutils } from "../objects/binutils.ts";
import { cmakeIn, copyOfExample } from "../support/cmake.ts";
import { cester, scratch } from "../support/shell.ts";
import { header } from "../support/suite.ts";
import { inspect, macosPlatform } from "./macos.ts";
import { buildFor, buildInputFor, inputsBut } from "./platforms.ts";

// The headers that are at hand include none of C++'s.
const inputs = inputsBut(["mixed_languages"]);

/** Every mock of an input's own sources has a route, and nothing calls past the route's slot. */
function expectMocksRouted({ folder, sources }, { calls, routes }) {
  for (const source of sources) {
    const text = readFileSync(join(folder, source), "utf8");
    if (/^#\s*(if|define CESTER_NO_MOCK)/m.test(text)) continue;
    for (const [, name] of text.matchAll(/^CESTER_MOCK(?:_SIMPLE)?_FUNCTION\((\w+)/gm)) {
      const route = routes.find((one) => one.source === source && one.name === name);
      expect(route?.mock, `${name} in ${source}`).toMatch(`__wrap_${name}`);
      const callers = Object.keys(calls).filter((caller) => caller.startsWith("cester__case_"));
      const called = new Set(callers.flatMap((caller) => calls[caller]));
      const isReal = (symbol) => symbol === name || symbol === route.real;
      if (!text.includes(`__real_${name}`)) expect([...called].filter(isReal)).toEqual([]);
    }
  }
}

describe.for(["arm64", "x86_64"])("macOS on %s", (processor) => {
  const platform = macosPlatform(processor);

  test.for(inputs)("$name builds, with a route for each mock", async (input) => {
    const { binary } = await buildInputFor(platform, input);
    expectMocksRouted(input, await inspect(binary));
  });

  test.for(["-O0", "-O2"])(
    "at %s, calls go through the slots of mocks, stubs and fakes",
    async (level) => {
      const files = {
        "code.c": `#include <stdio.h>
        int pin(void); int rate(void) { return 1; }
        int cost(void) { return 10 * rate() + pin() + (fopen("log", "r") != NULL); }`,
        "parser.c": "static int digit(void) { return 3; }\nint parse(void) { return digit() + 1; }",
        "a.c": `${header}int pin(void) { return 1; } int cost(void), parse(void), digit(void);
        CESTER_MOCK_SIMPLE_FUNCTION(rate(void), int, 5)
        CESTER_MOCK_SIMPLE_FUNCTION(digit(void), int, 5)
        CESTER_CASE(a) { cester_assert_int_eq(51, cost()); cester_assert_int_eq(6, parse()); }`,
        "b.c": `${header}int pin(void) { return 2; } int cost(void);
        CESTER_FAKE(fopen);
        CESTER_CASE(b) { cester_allow(fopen); cester_assert_int_eq(12, cost()); }`,
      };
      const words = ["code.c", "a.c", "b.c", "--expose", "parser.c"];
      const env = { CFLAGS: `${platform.env.CFLAGS} ${level}` };
      const suite = await buildFor(platform, scratch(files), words, env);
      expect(suite.warnings).toBe("");
      const { calls, routes } = await inspect(suite.binary);
      const route = (source, name) =>
        routes.find((one) => one.source === source && one.name === name);
      const [rate, digit] = [route("a.c", "rate"), route("a.c", "digit")];
      const [pin, fopen] = [route("b.c", "pin"), route("b.c", "fopen")];
      expect(calls.cost).toEqual([rate.slot, pin.slot, fopen.slot]);
      expect(calls.parse).toEqual([digit.slot]);
      expect([rate.mock, digit.mock, fopen.mock]).toEqual([
        "__wrap_rate",
        "__wrap_digit",
        "__wrap_fopen",
      ]);
      expect([rate.real, pin.real]).toEqual([
        expect.stringMatching(/^rate\./),
        expect.stringMatching(/^pin\./),
      ]);
    },
  );

  test("a call that Apple's headers would fortify goes through the slot of its mock", async () => {
    const files = {
      "code.c": `#include <string.h>
      char name[8]; void copy(const char *text) { strcpy(name, text); }`,
      "a.c": `${header}void copy(const char *);
      CESTER_MOCK_SIMPLE_FUNCTION(strcpy(char *to, const char *from), char *, to)
      CESTER_CASE(a) { copy("a"); }`,
    };
    const env = { CFLAGS: `${platform.env.CFLAGS} -O2` };
    const suite = await buildFor(platform, scratch(files), ["code.c", "a.c"], env);
    // The call is made through a pointer, so that clang cannot replace it with code.
    const { calls, pointers, routes } = await inspect(suite.binary);
    const mocks = pointers.copy.map((slot) => routes.find((one) => one.slot === slot).mock);
    expect([calls.copy, mocks]).toEqual([[], ["__wrap_strcpy"]]);
  });

  test("the example builds through CMake, and ctest lists its cases", async () => {
    const source = copyOfExample();
    expect((await cester(["init", "--cmake"], { cwd: source })).status).toBe(0);
    const project = cmakeIn(source);
    await project.configure(...platform.cmakeWords);
    await project.build();
    expect(Object.keys(await project.list())).toContain("shop.cart_test.starts_empty");
    const { calls, routes } = await inspect(join(project.folder, "shop"));
    const { slot, mock } = routes.find(
      ({ source, name }) => source === "checkout_test.c" && name === "carrier_quote",
    );
    expect(calls.checkout_total).toContain(slot);
    expect(mock).toMatch(/^__wrap_carrier_quote/);
    await matchesBinutils("llvm-nm", join(project.folder, "libshop_core.a"), "_");
  });
});
