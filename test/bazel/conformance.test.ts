import { beforeAll, describe, expect, test } from "vitest";
import { conformanceProject, expectPerCase, expectSharded, inputs } from "./conformance-project.ts";

const { bazel, arrange } = conformanceProject();
let result = null;

describe("with a target for each case", () => {
  beforeAll(async () => {
    arrange("");
    result = await bazel.test("//...");
  });

  test.each(inputs)("$name", (input) => expectPerCase(bazel, result, input));

  test("a query lists every case", async () => {
    const cases = inputs.flatMap(({ name, verdicts }) =>
      Object.keys(verdicts).map((id) => `//${name}:suite.${id}`),
    );
    expect(await bazel.query("tests(//...)")).toEqual(expect.arrayContaining(cases));
  });

  test("the suite's own target runs every case", async () => {
    const { verdicts } = inputs.find(({ name }) => name === "shared_state");
    await bazel.test("//shared_state:suite");
    expect(await bazel.verdicts("//shared_state:suite")).toEqual(verdicts);
  });
});

describe("in three shards", () => {
  beforeAll(async () => {
    arrange("shard_count = 3");
    result = await bazel.test("//...");
  });

  test.each(inputs)("$name", (input) => expectSharded(bazel, result, input));

  test("a case can still be run alone", async () => {
    const { verdicts } = inputs.find(({ name }) => name === "mocks_per_file");
    const id = Object.keys(verdicts).at(-1);
    const label = `//mocks_per_file:suite.${id}`;
    expect((await bazel.test(label)).targets).toEqual({ [label]: "PASSED" });
    expect(await bazel.verdicts(label)).toEqual({ [id]: "pass" });
  });
});
