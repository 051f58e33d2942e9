// What the link step generates grows in proportion to the files and their mocks.
import { expect, test } from "vitest";
import { must } from "../support/shell.ts";
import { build, header } from "../support/suite.ts";

test("a mock costs at most two routes, however many files there are", async () => {
  const mock = (name) => `CESTER_MOCK_SIMPLE_FUNCTION(${name}(void), int, 1)\n`;
  const names = [..."abcdefghij"];
  const files = names.map((name) => [
    `${name}.c`,
    `${header}int everywhere(void);${mock(`dev_${name}`)}CESTER_CASE(c) { cester_assert_int_eq(2, dev_${name}() + everywhere()); }`,
  ]);
  const suite = await build({
    ...Object.fromEntries(files),
    "mocks.c": header + mock("everywhere"),
  });
  expect((await suite.json()).summary).toMatchObject({ verdict: "pass", passed: names.length });
  const { stdout } = await must("nm", ["--print-size", suite.binary]);
  const bytes = Number.parseInt(/^\w+ (\w+) \w routes\.\d+$/m.exec(stdout)[1], 16);
  const bytesOfRoute = 7 * 8;
  expect(bytes / bytesOfRoute).toBeLessThanOrEqual(2 * (names.length + 1));
});
