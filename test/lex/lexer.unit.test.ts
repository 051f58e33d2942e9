import fc from "fast-check";
import { expect, test } from "vitest";
import { Kind, Lexer, tokensIn } from "../../codegen/lex/lexer.ts";

test.each([
  ["a+++b->c<<=d", ["a", "++", "+", "b", "->", "c", "<<=", "d"]],
  ["1'000 0x1p-3 .5e+2f 1st", ["1'000", "0x1p-3", ".5e+2f", "1st"]],
  [String.raw`"a\"(" '\'' L'(' u8")"`, [String.raw`"a\"("`, String.raw`'\''`, "L'('", 'u8")"']],
  ['R"x(a)"\n)x" FOOR"(" b', ['R"x(a)"\n)x"', "FOOR", '"("', "b"]],
  ["a/* ' */b// \"\nc/*/ */d", ["a", "b", "c", "d"]],
  ["a <% %> %: %:%:", ["a", "{", "}", "#", "##"]],
  ["case'(':", ["case", "'('", ":"]],
  [String.raw`caf\u00e9 $x`, [String.raw`caf\u00e9`, "$x"]],
  ["a # b\n /**/ # if /*\n*/ c\nd", ["a", "#", "b", "# if /*\n*/ c", "d"]],
  ["%:error don't /*\na", ["%:error don't /*", "a"]],
  ["a\f\vb", ["a", "b"]],
])("splits %j", (text, spellings) => {
  expect(tokensIn(text, 0, text.length).map((token) => token.text)).toEqual(spellings);
});

test("a literal with no end takes its line, and a comment the file", () => {
  const text = "a 'b (\nc /* d";
  expect(tokensIn(text, 0, text.length).map(({ kind, start }) => [kind, start])).toEqual([
    [Kind.Word, 0],
    [Kind.OpenLiteral, 2],
    [Kind.Word, 7],
    [Kind.OpenComment, 9],
  ]);
});

test("passing over plain statements leaves the same tokens to come, and loses no bracket", () => {
  const pieces = [
    "a",
    "L",
    "R",
    "1",
    " ",
    "\n",
    ";",
    ";",
    ";",
    "(",
    ")",
    "f(x)",
    "f(x);",
    ",",
    "=",
  ];
  const rare = ['"', "'", "/*", "*/", "//", "#", "%:", "\\", "STOP"];
  const piece = fc.oneof(
    { arbitrary: fc.constantFrom(...pieces), weight: 12 },
    { arbitrary: fc.constantFrom(...rare), weight: 1 },
  );
  let moves = 0;
  const agrees = (parts) => {
    const text = `;${parts.join("")}`;
    const lexer = new Lexer(text);
    lexer.next();
    lexer.skipPlainStatements("STOP");
    const all = tokensIn(text, 0, text.length).slice(1);
    const passed = all.filter(({ start }) => start < lexer.end);
    const rest = [];
    while (lexer.next() !== Kind.End) rest.push(lexer.token());
    expect([...passed, ...rest]).toEqual(all);
    let depth = 0;
    for (const { kind, text: spelling } of passed) {
      expect([Kind.Word, Kind.Number, Kind.Punctuator]).toContain(kind);
      expect(spelling).not.toContain("STOP");
      depth += Number(spelling === "(") - Number(spelling === ")");
      expect(depth).toBeGreaterThanOrEqual(0);
    }
    expect(depth).toBe(0);
    if (passed.length > 0) moves++;
  };
  fc.assert(fc.property(fc.array(piece, { size: "medium" }), agrees), { seed: 1, numRuns: 1000 });
  expect(moves).toBeGreaterThan(100);
});
