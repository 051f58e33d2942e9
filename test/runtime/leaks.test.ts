// Which allocations the leak check sees, and what it says of where they were made.
import { expect, test } from "vitest";
import { must, scratch } from "../support/shell.ts";
import { build, buildIn, expectNamedVerdicts, header, library } from "../support/suite.ts";

test("the leak check sees the allocators in a test file, and names a library that it cannot see into", async () => {
  const folder = scratch({
    "hidden.c": "void hidden(void) {}",
    "t.c": `#define _GNU_SOURCE\n${header}void hidden(void); static void *volatile kept;
      CESTER_CASE(fail_aligned) { kept = aligned_alloc(64, 64); }
      CESTER_CASE(fail_posix) { void *p; if (!posix_memalign(&p, 64, 64)) kept = p; }
      CESTER_CASE(fail_printed) { char *p; if (asprintf(&p, "%d", 1) > 0) kept = p; }
      CESTER_CASE(pass_freed) { char *p; if (asprintf(&p, "%d", 1) > 0) free(p); free(aligned_alloc(64, 64)); hidden(); }
      CESTER_OPTIONS(if (getenv("ALL")) CESTER_MEMTEST_ALL();)`,
  });
  await must("gcc", ["-shared", "-fPIC", "hidden.c", "-o", "libhidden.so"], { cwd: folder });
  const suite = await buildIn(folder, ["t.c"], { LDFLAGS: `-L. -lhidden -Wl,-rpath,${folder}` });
  expectNamedVerdicts(await suite.json(), 4);
  const all = await suite.json([], { env: { ALL: "1" } });
  expectNamedVerdicts(all, 4);
  expect(all.notes.map(({ message }) => message.match(/lib\w+\.so/)[0])).toEqual(["libhidden.so"]);
});

const TRACKS_ALL = "CESTER_OPTIONS(CESTER_MEMTEST_ALL();)";

/** Each leaves a block of this size in `p`. A size of null depends on the machine. */
const ALLOCATORS = {
  realpath: ['p = realpath("/", NULL);', 2],
  wcsdup: ['p = wcsdup(L"ab");', 12],
  tempnam: ['p = tempnam(NULL, "x");', null],
  getline: ['f = fmemopen("a\\n", 2, "r"); check(getline(&p, &n, f) == 2); fclose(f);', null],
  symbols: ["void *frame = &n; p = backtrace_symbols(&frame, 1);", null],
  list: ['check(scandir("inc", &all, is_named, alphasort) == 1); free(all[0]); p = all;', 8],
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
}
void leaves_open(void) { static char *p; static size_t n; open_memstream(&p, &n); }`;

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
      "t.c": `${header}${TRACKS_ALL}\n${cases.join("\n")}
      void stores_nothing(void), leaves_open(void);
      CESTER_CASE(pass_nothing) { stores_nothing(); }
      CESTER_CASE(fail_open) { leaves_open(); }`,
    });
    const archive = await library(folder, ["code.c"], ["-g", "-w", ...flags.split(" ")], compiler);
    const report = await (
      await buildIn(folder, ["t.c", archive], { CC: compiler, LDFLAGS })
    ).json();
    expectNamedVerdicts(report, 2 * cases.length + 2);
    for (const [name, [, size]] of Object.entries(ALLOCATORS)) {
      const { result, message } = report.case[`fail_${name}`];
      expect([name, result]).toEqual([name, "memory_leak"]);
      expect(message.match(/Leaking '\d+'/g), name).toEqual([
        size === null ? expect.anything() : `Leaking '${size}'`,
      ]);
    }
  },
);

test("watching a variadic allocator does not bring its calls to a mock of its list form", async () => {
  const suite = await build(`#include <stdarg.h>
    int asprintf(char **, const char *, ...);
    ${TRACKS_ALL}
    CESTER_MOCK_SIMPLE_FUNCTION(vasprintf(char **out, const char *format, va_list list), int, -1)
    CESTER_MOCK_SIMPLE_FUNCTION(vsscanf(const char *text, const char *format, va_list list), int, -1)
    CESTER_CASE(pass_prints) { char *p; CESTER_REQUIRE(cester_assert_int_eq(1, asprintf(&p, "%d", 1))); free(p); }
    CESTER_CASE(pass_scans) { int n; cester_assert_int_eq(1, sscanf("5", "%d", &n)); }`);
  expectNamedVerdicts(await suite.json(), 2);
});

const wrapped = {
  "code.c": `#include <stdlib.h>
    void *checked(size_t size) { return malloc(size); }
    void *new_node(void) { return checked(16); }
    void *new_text(void) { return realloc(checked(1), 5); }`,
  "t.c": `${header}#include <pthread.h>
    void *new_node(void), *new_text(void);
    static void *helper(void *unused) { return malloc(3); }
    static void *churn(void *unused) { for (int i = 0; i < 2000; i++) free(new_node()); return unused; }
    CESTER_CASE(fail_twice) { new_node(); new_text(); }
    CESTER_CASE(fail_in_helper) { helper(NULL); }
    CESTER_CASE(pass_in_threads) {
      pthread_t threads[4];
      for (int i = 0; i < 4; i++) pthread_create(&threads[i], NULL, churn, NULL);
      for (int i = 0; i < 4; i++) pthread_join(threads[i], NULL);
    }
    ${TRACKS_ALL}`,
};

test.for(["gcc", "clang"])(
  "--cester-leakstacks shows who called an allocator, with %s",
  async (CC) => {
    const folder = scratch(wrapped);
    const archive = await library(folder, ["code.c"], ["-g"], CC);
    const suite = await buildIn(folder, ["t.c", archive], { CC, CFLAGS: "-g -pthread" });
    const contextOf = ({ message }) => message.match(/(?<=^ {2}).*/gm);

    const plain = await suite.json();
    expectNamedVerdicts(plain, 3);
    expect(contextOf(plain.case.fail_twice)).toEqual([
      "allocated in checked at code.c:2",
      "run with --cester-leakstacks to see its callers",
      "allocated in checked at code.c:2",
    ]);

    for (const more of [[], ["--cester-noisolation"]]) {
      const whole = await suite.json(["--cester-leakstacks", ...more]);
      expectNamedVerdicts(whole, 3);
      expect(contextOf(whole.case.fail_twice)).toEqual([
        "allocated in checked at code.c:2",
        "called from new_node at code.c:3",
        "called from fail_twice at t.c:6",
        "allocated in checked at code.c:2",
        "called from new_text at code.c:4",
        "called from fail_twice at t.c:6",
      ]);
      expect(contextOf(whole.case.fail_in_helper)).toEqual([
        "allocated in helper at t.c:4",
        "called from fail_in_helper at t.c:7",
      ]);
    }
  },
);
