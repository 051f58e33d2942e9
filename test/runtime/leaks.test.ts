// The leak check sees the blocks of every allocator of the C library.
import { expect, test } from "vitest";
import { scratch } from "../support/shell.ts";
import { build, buildIn, expectNamedVerdicts, header, library } from "../support/suite.ts";

test("a test file must free what any allocator gave it, even if it keeps a pointer", async () => {
  const suite = await build({
    "t.c": `#define _GNU_SOURCE\n${header}static void *volatile kept;
      CESTER_CASE(fail_aligned) { kept = aligned_alloc(64, 64); }
      CESTER_CASE(fail_posix) { void *p; if (!posix_memalign(&p, 64, 64)) kept = p; }
      CESTER_CASE(fail_printed) { char *p; if (asprintf(&p, "%d", 1) > 0) kept = p; }
      CESTER_CASE(pass_freed) { char *p; if (asprintf(&p, "%d", 1) > 0) free(p); free(aligned_alloc(64, 64)); }`,
  });
  expectNamedVerdicts(await suite.json(), 4);
});

/** Each leaves a block of this size in `p`. A size of null depends on the machine. */
const ALLOCATORS = {
  realpath: ['p = realpath("/", NULL);', 2],
  wcsdup: ['p = wcsdup(L"ab");', 12],
  tempnam: ['p = tempnam(NULL, "x");', null],
  getline: ['f = fmemopen("a\\n", 2, "r"); check(getline(&p, &n, f) == 2); fclose(f);', null],
  symbols: ["void *frame = &n; p = backtrace_symbols(&frame, 1);", null],
  list: ['check(scandir("inc", &all, is_named, alphasort) == 1); free(all[0]); p = all;', null],
  entry: ['check(scandir("inc", &all, is_named, NULL) == 1); p = all[0]; free(all);', 32],
  entry_at: ['check(scandirat(AT_FDCWD, "inc", &all, is_named, 0) == 1); p = *all; free(all);', 32],
  stream: ['f = open_memstream(&p, &n); fprintf(f, "%20000d", 1); fclose(f);', 20001],
  wide_stream: ['f = open_wmemstream(&p, &n); fputws(L"ab", f); fclose(f);', 12],
  word: ['check(sscanf("7 % x abc", "%d %% %*ms%n %ms", &i, &i, &p) == 2);', 4],
  set: ['check(sscanf("]%] 5 abc", "%*[]%m] %d %m[^%]", &i, &p) == 2);', 4],
  letters: ['check(sscanf("abcdef", "%5mc", &p) == 1);', 5],
  wide_word: ['check(sscanf("ab", "%mls", &p) == 1);', 12],
  from_file: ['f = fmemopen("abc", 3, "r"); check(fscanf(f, "%ms", &p) == 1); fclose(f);', 4],
  from_list: ['check(scan("abc def", "%ms %d", &p, &i) == 1);', 4],
};

const allocatingLibrary = `#define _GNU_SOURCE
${"dirent execinfo fcntl stdarg stdio stdlib wchar".replace(/(\w+) ?/g, "#include <$1.h>\n")}
static void check(int holds) { if (!holds) abort(); }
static int is_named(const struct dirent *entry) { return entry->d_name[0] != '.'; }
static int scan(const char *text, const char *format, ...) {
  va_list list; va_start(list, format); int count = vsscanf(text, format, list); va_end(list); return count;
}
${Object.entries(ALLOCATORS)
  .map(
    ([name, [code]]) => `void *by_${name}(void) {
  void *p = NULL; size_t n = 0; int i; FILE *f; struct dirent **all; ${code.replace("(&p,", "((void *)&p,")} return p; }`,
  )
  .join("\n")}
void stores_nothing(void) {
  char *untouched = "static"; struct dirent **all; int i;
  check(sscanf("x", "%d %ms", &i, &untouched) == 0 && sscanf("", "%ms", &untouched) == EOF);
  check(scandir("absent", &all, NULL, NULL) == -1);
}`;

test.for([
  ["gcc", "-O0", ""],
  ["gcc", "-O1", "-static"],
  ["clang", "-O2 -D_FILE_OFFSET_BITS=64 -D_FORTIFY_SOURCE=2", ""],
])(
  "every allocator is followed in a library, with %s %s %s",
  async ([compiler, flags, LDFLAGS]) => {
    const cases = Object.keys(ALLOCATORS).map(
      (name) => `void *by_${name}(void);
      CESTER_CASE(fail_${name}) { cester_assert_not_null(by_${name}()); }
      CESTER_CASE(pass_${name}) { free(by_${name}()); }`,
    );
    const folder = scratch({
      "inc/a_name": "",
      "code.c": allocatingLibrary,
      "t.c": `${header}${cases.join("\n")}
      void stores_nothing(void);
      CESTER_CASE(pass_nothing) { stores_nothing(); }`,
    });
    const archive = await library(folder, ["code.c"], ["-g", "-w", ...flags.split(" ")], compiler);
    const report = await (
      await buildIn(folder, ["t.c", archive], { CC: compiler, LDFLAGS })
    ).json();
    expectNamedVerdicts(report, 2 * cases.length + 1);
    for (const [name, [, size]] of Object.entries(ALLOCATORS)) {
      const { result, message } = report.case[`fail_${name}`];
      expect([name, result]).toEqual([name, "memory_leak"]);
      expect(message.match(/(?<=^MemoryLeakError.*)Leaking '\d+'/gm), name).toEqual([
        size === null ? expect.anything() : `Leaking '${size}'`,
      ]);
    }
  },
);

test("where libcester's forms have a plain heap, --cester-leakstacks shows who allocated", async () => {
  const suite = await build(`static void *helper(void) { return malloc(3); }
    CESTER_TEST(fail_in_helper, _, helper();)`);
  const contextOf = ({ cases }) => cases[0].message.match(/(?<=^ {2}).*/gm);
  expect(contextOf(await suite.json())).toBeNull();
  expect(contextOf(await suite.json(["--cester-leakstacks"]))).toEqual([
    "allocated in helper at t.c:2",
    "called from fail_in_helper at t.c:3",
  ]);
});
