import { describe, expect, test } from "vitest";
import { dialect, suites } from "../support/conformance.ts";
import { conforms, verdictsOf } from "../support/suite.ts";

describe("with gcc at -O0", () => {
  test.for([...dialect, ...suites])("$name has one verdict for each case", async (input) => {
    const suite = await conforms(input, { CC: "gcc" });
    expect(suite.warnings).not.toContain("mock");
    const ids = Object.keys(input.verdicts);
    // The assertion grids are long and hold no state, so a few of their cases do for all.
    for (const id of input.name.startsWith("assert_") ? ids.slice(0, 3) : ids) {
      const alone = await verdictsOf(suite, [`--cester-case=${id}`]);
      expect(alone.verdicts, alone.output).toEqual({ [id]: input.verdicts[id] });
      // Where a whole run passes, each target does, even if `main` checks the run's totals.
      if (!input.fails) expect(alone.status, alone.output).toBe(0);
    }
  });
});
