import { expect, test } from "vitest";
import { ALL_FINDINGS, compareWithSanitizer } from "./heap-oracle.ts";

test.for(["-O0", "-O2"])(
  "generated programs get AddressSanitizer's verdicts at %s",
  async (level) => {
    const seeds = Array.from({ length: 24 }, (_, index) => index + 1);
    expect(new Set(await compareWithSanitizer(seeds, level))).toEqual(ALL_FINDINGS);
  },
);
