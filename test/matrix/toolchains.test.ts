import { describe, expect, test } from "vitest";
import { dialect, suites } from "../support/conformance.ts";
import { conforms } from "../support/suite.ts";

const linked = [
  ...suites.filter(({ name }) => name !== "misbehaving"),
  ...dialect.filter(({ name }) => name === "mocks_same_file"),
];
const builds = ["gcc", "clang"].flatMap((compiler) =>
  ["-O0", "-O2"].map((level) => [compiler, level]),
);

describe.for(builds)("%s %s", ([compiler, level]) => {
  const env = { CC: compiler, CFLAGS: level, CXXFLAGS: level };

  test.for(dialect)("$name", async (input) => {
    await conforms(input, env);
  });

  describe.for(["bfd", "gold", "lld", "mold"])("on %s", (linker) => {
    test.for(linked)("$name", async (input) => {
      const suite = await conforms(input, { ...env, LDFLAGS: `-fuse-ld=${linker}` });
      expect(suite.warnings).not.toContain("mock");
    });
  });
});

describe("as C89", () => {
  test.for(dialect)("$name", async (input) => {
    await conforms(input, { CFLAGS: "-std=c89" });
  });
});
