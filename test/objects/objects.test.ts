// The object reader against binutils, on libraries that this machine has and that we did not build.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readArchive, readArchiveIndex, writeArchive } from "../../codegen/objects/archive.ts";
import { readCompiled, readObject } from "../../codegen/objects/read.ts";
import { readSharedLibrary } from "../../codegen/objects/shared-library.ts";
import { UserError } from "../../codegen/support/diagnostic.ts";
import { must, scratch } from "../support/shell.ts";
import { describeSymbols, listedByNm, matchesBinutils } from "./binutils.ts";

const pathOf = async (name) => (await must("gcc", [`-print-file-name=${name}`])).stdout.trim();

test.for(["libc.a", "libstdc++.a", "libgcc.a"])("%s has the symbols that nm lists", async (name) =>
  matchesBinutils("nm", await pathOf(name)),
);

test("the relocations of libgcc.a are those that objdump lists", async () => {
  const path = await pathOf("libgcc.a");
  const { stdout } = await must("objdump", ["-r", path]);
  const listed = [...stdout.matchAll(/^([\da-f]{16}) R_\S+ +([^\s+-]+)/gm)].map(
    ([, offset, name]) => `${Number.parseInt(offset, 16)} ${name}`,
  );
  const read = readArchive(readFileSync(path), path).flatMap(({ name, bytes }) =>
    readObject(bytes, name).sections.flatMap((section) =>
      section
        .relocations()
        .map(({ offset, symbol }) => `${offset} ${symbol.name || symbol.section.name}`),
    ),
  );
  expect(listed.length).toBeGreaterThan(1000);
  expect(read).toEqual(listed);
});

test("the shared C library and the static one's index have the names that nm lists", async () => {
  const [shared, archive] = [await pathOf("libc.so.6"), await pathOf("libc.a")];
  const { globals } = readSharedLibrary(readFileSync(shared), shared);
  expect(describeSymbols(globals).sort()).toEqual((await listedByNm("nm", shared, ["-D"])).sort());
  const defined = await listedByNm("nm", archive, ["--defined-only"]);
  expect(new Set(readArchiveIndex(readFileSync(archive), archive).filter(Boolean))).toEqual(
    new Set(defined.map((line) => line.split(" ")[0])),
  );
});

const source = `int data = 1, tentative; extern int other; int away(void);
  __attribute__((weak)) int spare(void) { return 1; }
  static int quiet(void) { return away(); }
  int inner(void) { return other; } int outer(void) { return inner() + quiet(); }`;

test.for(["gcc", "clang"])(
  "%s's intermediate code has the symbols of its machine code",
  async (compiler) => {
    const cwd = scratch({ "code.c": source });
    const symbols = async (flag) => {
      await must(compiler, [flag, "-fcommon", "-c", "code.c"], { cwd });
      const { globals } = readCompiled(readFileSync(join(cwd, "code.o")), "code.o");
      const kinds = globals
        .filter(({ state }) => state !== "undefined")
        .map(({ name, kind }) => `${name} ${kind}`);
      return [...describeSymbols(globals), ...kinds].filter((line) => !line.startsWith("_")).sort();
    };
    expect(await symbols("-flto")).toEqual(await symbols("-fno-lto"));
  },
);

test("an object with more sections than its header can count is edited, and binutils agree", async () => {
  const filler = Array.from({ length: 66_000 }, (_, n) => `.section .text.f${n},"ax"\n`).join("");
  const cwd = scratch({
    "many.s": `${filler}.globl last\n.type quiet,@function\nquiet: last: call last\n`,
  });
  await must("gcc", ["-c", "many.s"], { cwd });
  const edited = readObject(readFileSync(join(cwd, "many.o")), "many.o").edit({
    renames: new Map([["last", "renamed"]]),
    redirects: new Map([["last", "elsewhere"]]),
    exports: new Map([["quiet", "loud"]]),
  });
  writeFileSync(
    join(cwd, "lib.a"),
    writeArchive([{ name: "a rather long name.o", bytes: edited }]),
  );
  const { stdout } = await must("objdump", ["-rt", "lib.a"], { cwd });
  expect(stdout).toMatch(/^a rather long name.o:/m);
  expect(stdout).toMatch(/g +F \.text\.f65999\s+0+ loud/);
  expect(stdout).toMatch(/g +\.text\.f65999\s+0+ renamed/);
  expect(stdout).toMatch(/R_\S+ +elsewhere/);
});

test("an object or archive that is cut short anywhere gives one kind of error", async () => {
  const cwd = scratch({ "code.c": source });
  await must("gcc", ["-c", "code.c"], { cwd });
  const object = readFileSync(join(cwd, "code.o"));
  const archive = writeArchive([{ name: "code.o", bytes: object }]);
  for (let size = 0; size < object.length; size++) {
    expect(() => readObject(object.subarray(0, size), "code.o")).toThrow(UserError);
    expect(() => readArchive(archive.subarray(0, -1 - size), "lib.a")).toThrow(UserError);
  }
});
