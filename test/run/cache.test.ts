// The cache of `cester run` never serves an object that the compiler would now make differently.
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cester, scratch, write } from "../support/shell.ts";
import { header } from "../support/suite.ts";

const value = (number) => `#define VALUE ${number}\n`;
const sourceWith = (text) => `${header}${text}\nCESTER_TEST(a, _, printf("value=%d\\n", VALUE);)\n`;

async function valueIn(cwd, env) {
  const { output } = await cester(["run", "test/t.c"], { cwd, env });
  return output.match(/value=(\d+)/)?.[1] ?? output;
}

// In each row VALUE is 1 at first, and 2 after `edit` is written and `later` joins the environment.
test.for([
  {
    change: "a nested response file",
    files: { outer: "@inner", inner: "-DVALUE=1" },
    env: { CFLAGS: "@outer" },
    edit: { inner: "-DVALUE=2" },
  },
  {
    change: "a system header, under -MMD",
    text: "#include <v.h>",
    files: { "inc/v.h": value(1) },
    env: { CFLAGS: "-MMD -idirafter inc" },
    edit: { "inc/v.h": value(2) },
  },
  {
    change: "a new header in a folder that is searched earlier",
    text: "#include <sub/v.h>",
    files: { "late/sub/v.h": value(1), "early/sub/other.h": "" },
    env: { CFLAGS: "-Iearly -Ilate" },
    edit: { "early/sub/v.h": value(2) },
  },
  {
    change: "a new header beside the source",
    text: '#include "v.h"',
    files: { "inc/v.h": value(1) },
    env: { CFLAGS: "-Iinc" },
    edit: { "test/v.h": value(2) },
  },
  {
    change: "a header that was only tested for",
    text: `#if __has_include(<v.h>)\n${value(2)}#else\n${value(1)}#endif`,
    env: { CFLAGS: "-Iinc" },
    edit: { "inc/v.h": "" },
  },
  {
    change: "a search path in the environment",
    text: "#include <v.h>",
    files: { "one/v.h": value(1), "two/v.h": value(2) },
    env: { C_INCLUDE_PATH: "one" },
    later: { C_INCLUDE_PATH: "two" },
  },
  {
    change: "a file that the assembler reads",
    text: '__asm__(".data; data: .incbin \\"data\\"; .text"); extern char data[];\n#define VALUE *data',
    files: { data: "\x01" },
    edit: { data: "\x02" },
  },
  {
    change: "the clock",
    text: "#define VALUE (__TIME__[7] - '0')",
    env: { SOURCE_DATE_EPOCH: "1" },
    later: { SOURCE_DATE_EPOCH: "2" },
  },
])("$change", async ({ text = "", files = {}, env = {}, edit = {}, later = {} }) => {
  const cwd = scratch({ "test/t.c": sourceWith(text), ...files });
  expect(await valueIn(cwd, env)).toBe("1");
  write(cwd, edit);
  expect(await valueIn(cwd, { ...env, ...later })).toBe("2");
});

test("a wrapper's own flags, and a source whose path ccache rewrites", async () => {
  const cwd = scratch({
    "test/t.c": sourceWith(""),
    wrapper:
      '#!/bin/sh\ncase $* in *-idirafter*) set -- -DVALUE=$NUMBER "$@";; esac\nexec ccache gcc "$@"\n',
  });
  chmodSync(join(cwd, "wrapper"), 0o755);
  const env = {
    CC: "./wrapper",
    CESTER_CACHE: join(cwd, "cache"),
    CCACHE_DIR: join(cwd, "ccache"),
    CCACHE_BASEDIR: cwd,
  };
  expect(await valueIn(cwd, { ...env, NUMBER: "1" })).toBe("1");
  expect(await valueIn(cwd, { ...env, NUMBER: "2" })).toBe("2");
  write(cwd, { "test/t.c": sourceWith(`#undef VALUE\n${value(3)}`) });
  expect(await valueIn(cwd, { ...env, NUMBER: "2" })).toBe("3");
});
