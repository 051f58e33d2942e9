// A source gives the same cases and verdicts however it was saved.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expand } from "../../codegen/expand/expand.ts";
import { scanFile } from "../../codegen/scan/scan.ts";
import { cester, scratch } from "../support/shell.ts";
import { header, refusal, runSuite } from "../support/sources.ts";

const clean = `${header}/* déjà vu */
#if 0
It's "off
#error don't
#endif
CESTER_COMMENT(It's café time)
CESTER_TEST(café, t, {
  cester_assert_int_eq(__LINE__, 9);
})
CESTER_TEST(fails, t, cester_assert_true(0);)
CESTER_TODO_TEST(later, t, isn't written)
`;
const latin1 = (text) => Buffer.from(text, "latin1");
const utf16 = (text) => Buffer.from(text, "utf16le");
const saved = {
  clean,
  crlf: clean.replaceAll("\n", "\r\n"),
  cr: clean.replaceAll("\n", "\r"),
  mark: `\ufeff${clean}`,
  no_newline: clean.trimEnd(),
  ctrl_z: `${clean}\x1a`,
  form_feeds: clean.replaceAll("\nCESTER", "\n\fCESTER"),
  continued: clean.replace("/* déjà vu */\n", "").replace("CESTER_COMMENT", "CESTER_COM\\\r\nMENT"),
  digraphs: clean.replaceAll("#", "%:").replace("{", "<%").replace("}", "%>"),
  utf16le: utf16(`\ufeff${clean}`),
  utf16be: utf16(`\ufeff${clean}`).swap16(),
};
const expected = [
  ["café", 8, "pass"],
  ["fails", 11, "fail"],
  ["later", 12, "skip"],
];

const western = latin1(
  `${header}CESTER_TEST(a, t, cester_assert_str_equal("\xe9\\n\x94\\t", "\\xe9\\n\\x94\\t");)\n`,
);

const inputs = Object.entries({ ...saved, western });
const folder = scratch(
  Object.fromEntries(inputs.map(([name, bytes]) => [`dossier é/${name}.c`, bytes])),
);
const expectedOf = (file) => (file === "western" ? [["a", 2, "pass"]] : expected);

test.each(inputs)("the scanner reads %s", (file) => {
  const { cases } = scanFile(join(folder, `dossier é/${file}.c`));
  expect(cases.map(({ name, place }) => [name, place.line])).toEqual(
    expectedOf(file).map(([name, line]) => [name, line]),
  );
});

test("each gives the same verdicts on the same lines", async () => {
  const cases = await runSuite(folder, ["dossier é/*.c"]);
  for (const [file] of inputs) {
    const own = cases.filter(({ id }) => id.startsWith(`${file}.`));
    expect(
      own.map(({ name, line, verdict }) => [name, line, verdict]),
      file,
    ).toEqual(expectedOf(file));
  }
});

test("with -finput-charset, a character that ends in a backslash is one character", async () => {
  // In Shift-JIS, 0x83 0x5C is ソ, 0x83 0x7B is ボ and 0x95 0x5C is 表.
  const text = String.raw`${header}// @83\
CESTER_TEST(a, t, cester_assert_str_equal("@95\", "\u8868"); // @95\
  cester_assert_str_equal("@95\\n@82@a0\t", "\u8868\n\u3042\t");
  cester_assert_str_equal(R"(@83\)", "\u30bd");)
CESTER_TEST(@83\@83{, t, cester_assert_str_equal("@83\", "@95\");)
`.replace(/@(..)/g, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
  const { stdout, output } = await cester(["run", "a.c", "--", "--cester-output=json"], {
    cwd: scratch({ "a.c": latin1(text) }),
    env: { CC: "gcc", CFLAGS: "-finput-charset=CP932" },
  });
  expect(stdout, output).not.toBe("");
  expect(JSON.parse(stdout).cases.map(({ name, verdict }) => [name, verdict])).toEqual([
    ["a", "pass"],
    ["ソボ", "fail"],
  ]);
});

test("code under test is repaired too", () => {
  const output = expand("a.c", utf16("\ufeffint é;\n")).render([]);
  expect(Buffer.from(output).toString()).toMatch(/#line 1 "a.c"\nint é;\n$/);
});

test.each([
  ["UTF-32", Buffer.from([0xff, 0xfe, 0, 0, 0x61, 0, 0, 0])],
  ["UTF-16, and damaged", utf16("\ufeffint a;").subarray(0, -1)],
])("a file in %s is refused by name", (what, bytes) => {
  const path = join(folder, "refused.txt");
  writeFileSync(path, bytes);
  expect(refusal(() => scanFile(path))).toBe(
    `${path}: error: the file is in ${what}\n  help: save it as UTF-8\n`,
  );
});
