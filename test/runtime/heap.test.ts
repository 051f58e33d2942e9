// What the checked heap finds with no option, and what it says.
import { beforeAll, describe, expect, test } from "vitest";
import { builtProject, preamble } from "../support/cmake.ts";
import { must, run, scratch } from "../support/shell.ts";
import { build, buildIn, expectNamedVerdicts, header, library } from "../support/suite.ts";
import { heapCaseCount, heapFiles, heapVerdicts } from "./heap-inputs.ts";

const contextOf = ({ message }) =>
  message.match(/(?<=^ {2}).*/gm).map((line) => line.replace(/ at \S+$/, ""));

describe("a static library", () => {
  let suite = null;
  let report = null;
  beforeAll(async () => {
    const folder = scratch(heapFiles);
    const archive = await library(folder, ["lib/code.c"], ["-O0", "-w"]);
    suite = await buildIn(folder, ["t.c", archive], { CFLAGS: "-pthread" });
    report = await suite.json();
  });

  test("fails the cases that harm the heap, and only those", () => {
    expectNamedVerdicts(report, heapCaseCount);
  });

  test.for([
    ["overrun", "a write past the end of a block of 10 bytes, at offset 10"],
    ["overrun_kept", "a write past the end of a block of 10 bytes, at offset 13"],
    ["underrun", "a write before the start of a block of 10 bytes, at offset -1"],
    ["write_freed", "a write after the free of a block of 10 bytes, at offset 4"],
    ["second_free", "a second free of a block of 10 bytes"],
    ["inner_free", "a free of an address that is not the start of a block of 40 bytes"],
    ["free_of_local", "a free of an address that was never allocated"],
    ["lost", "Leaking '24' Bytes"],
  ])("the report of %s says what happened", ([name, text]) => {
    expect(report.case[`fail_${name}`].message).toContain(text);
  });

  test("a report starts at the user's frames, even behind the C library", () => {
    expect(contextOf(report.case.fail_lost_copy)).toEqual([
      "allocated in fail_lost_copy",
      "called from fail_lost_copy",
    ]);
    expect(report.case.fail_write_freed.message).toMatch(
      /allocated in fail_write_freed at lib\/code.c:\d+\n.*\n {2}freed in fail_write_freed/,
    );
  });

  test("a lost list is one failure", () => {
    const { message } = report.case.fail_lost_list;
    expect(message.match(/^MemoryLeakError.*/gm)).toEqual([
      expect.stringContaining("'16000' Bytes"),
    ]);
    expect(message).toContain("1000 blocks were lost together");
  });

  test("the verdicts are the same when all cases share a process", async () => {
    expectNamedVerdicts(await suite.json(["--cester-noisolation"]), heapCaseCount);
  });
});

test("an optimised shared library gets the same verdicts, through CTest", async () => {
  const project = await builtProject(
    {
      ...heapFiles,
      "CMakeLists.txt": `${preamble()}add_library(code SHARED lib/code.c)
        target_compile_options(code PRIVATE -w)
        cester_test(heap SOURCES t.c LIBRARIES code)`,
    },
    { words: ["-DCMAKE_BUILD_TYPE=Release"] },
  );
  expect((await project.ctest("-j2", "-E", "unlisted")).verdicts).toEqual(heapVerdicts("heap.t."));
});

const leaky = `#include <stdlib.h>
  static void *volatile last;
  void *checked(size_t size) { void *block = malloc(size); if (!block) abort(); return block; }
  void *new_node(void) { return checked(16); }
  void lose(void) { last = new_node(); last = NULL; }
  void overrun(void) { char *block = last = malloc(3); block[3] = 0; free(block); }
  int copes(void) { void *block = last = malloc(3); free(block); return block ? 0 : -1; }
  int is_filled(void) { unsigned char *block = last = malloc(4000); int byte = block[3999]; free(block); return byte == 0xBE; }`;
const declared = `${header}void *new_node(void), lose(void), overrun(void); int copes(void), is_filled(void);\n`;

test("which cases are checked, and which allocations can be made to fail", async () => {
  const folder = scratch({
    "lib/code.c": leaky,
    "braces.c": `${declared}static void *fixture, *cache;
      CESTER_SETUP() { fixture = new_node(); }
      CESTER_TEARDOWN() { free(fixture); fixture = NULL; }
      CESTER_CASE(fail_wrapped) { lose(); }
      CESTER_CASE(fail_own_block_is_kept) { cache = malloc(1); }
      CESTER_CASE(pass_library_block_is_kept) { cache = new_node(); }
      CESTER_CASE(pass_filled) { cester_assert_true(is_filled()); }
      CESTER_CASE(pass_switched_off) { CESTER_NO_MEMTEST(); lose(); overrun(); }
      CESTER_CASE(fail_stopped_early) { void *node = new_node(); CESTER_REQUIRE(cester_assert_null(node)); free(node); }
      CESTER_CASE(fail_whatever_is_expected) { overrun(); }
      CESTER_CASE(pass_out_of_memory) { CESTER_FAIL_ALLOCATION(2); printf("a buffer\\n"); cester_assert_eq(0, copes()); cester_assert_eq(-1, copes()); }
      CESTER_CASE(fail_out_of_memory) { CESTER_FAIL_ALLOCATION(1); free(new_node()); }
      CESTER_CASE(fail_never_out_of_memory) { CESTER_FAIL_ALLOCATION(2); copes(); }
      CESTER_OPTIONS(CESTER_TEST_SHOULD_FAIL(fail_whatever_is_expected);)`,
    "plain.c": `${declared}CESTER_TEST(pass_libcester_form, _, lose(); overrun(); cester_assert_false(is_filled());)
      CESTER_TEST(pass_reaches_the_library, _, CESTER_FAIL_ALLOCATION(1); cester_assert_int_eq(-1, copes());)`,
    "all.c": `${declared}CESTER_TEST(fail_all_lost, _, lose();) CESTER_TEST(fail_all_overrun, _, overrun();)
      CESTER_TEST(pass_all_sound, _, copes();)
      CESTER_OPTIONS(CESTER_MEMTEST_ALL();)`,
  });
  const archive = await library(folder, ["lib/code.c"], ["-O0", "-w"]);
  const report = await (await buildIn(folder, ["braces.c", "plain.c", "all.c", archive])).json();
  expectNamedVerdicts(report, 15);
  expect(contextOf(report.case.fail_wrapped)).toEqual([
    "allocated in checked",
    "called from new_node",
    "called from lose",
    "called from fail_wrapped",
  ]);
  expect(report.case.fail_stopped_early.message).not.toContain("Leak");
  expect(report.case.fail_never_out_of_memory.message).toContain("no allocation failed");
});

test("forks and signal handlers can allocate while threads do", async () => {
  const suite = await build(
    `#include <dlfcn.h>
    #include <pthread.h>
    #include <signal.h>
    #include <sys/time.h>
    #include <sys/wait.h>
    #include <unistd.h>
    static volatile int stops, signals, holds;
    static void *hold(void *unused) { void *volatile block = (malloc)(9); holds = 1; pause(); return block ? unused : NULL; }
    static void use(size_t size) { char *volatile block = malloc(size); memset(block, 1, size); free(block); }
    static void *churn(void *unused) { while (!stops) use(100); return unused; }
    static void on_alarm(int signal) { use((size_t)signal); signals++; }
    CESTER_CASE(pass_forks) {
      pthread_t thread;
      pthread_create(&thread, NULL, churn, NULL);
      for (int i = 0; i < 30; i++) {
        int status;
        if (fork() == 0) { use(100); _exit(0); }
        wait(&status);
        cester_assert_eq(0, status);
      }
      stops = 1;
      pthread_join(thread, NULL);
    }
    CESTER_CASE(pass_signals) {
      struct itimerval often = {{0, 100}, {0, 100}}, never = {{0, 0}, {0, 0}};
      signal(SIGALRM, on_alarm);
      setitimer(ITIMER_REAL, &often, NULL);
      while (signals < 300) use(100);
      setitimer(ITIMER_REAL, &never, NULL);
    }
    CESTER_CASE(pass_thread_still_runs) { pthread_t thread; pthread_create(&thread, NULL, hold, NULL); while (!holds) {} }
    CESTER_CASE(pass_one_address) { cester_assert_eq(dlsym(NULL, "free"), (void *)&free); }`,
    { env: { CFLAGS: "-pthread" } },
  );
  expectNamedVerdicts(await suite.json(), 4);
});

test("a program's own allocator stays in charge", async () => {
  const suite = await build({
    "pool.c": `#include <stddef.h>
      #include <string.h>
      static _Alignas(16) char pool[1 << 24]; static size_t used;
      void *malloc(size_t size) { used += (size + 31) / 16 * 16; return pool + used - (size + 15) / 16 * 16; }
      void *calloc(size_t count, size_t size) { return malloc(count * size); }
      void *realloc(void *old, size_t size) { return old ? memmove(malloc(size), old, size) : malloc(size); }
      void free(void *block) { (void)block; }
      int is_pooled(const char *block) { return block >= pool && block < pool + sizeof pool; }`,
    "t.c": `${header}int is_pooled(const char *);
      CESTER_CASE(pass_pooled) { char *copy = strdup("a"); cester_assert_true(is_pooled(copy)); free(copy); }
      CESTER_CASE(fail_own_leak) { cester_assert_not_null(malloc(1)); }`,
  });
  expectNamedVerdicts(await suite.json(), 2);
});

describe("a tool with a heap of its own stays in charge", () => {
  const files = {
    "code.c": leaky,
    "t.c": `${declared}CESTER_CASE(fail_overrun) { overrun(); }
      CESTER_CASE(fail_lost) { lose(); }
      CESTER_CASE(pass_out_of_memory) { CESTER_FAIL_ALLOCATION(1); cester_assert_eq(-1, copes()); }`,
  };

  test("AddressSanitizer", async () => {
    const suite = await build(files, { env: { CFLAGS: "-w -fsanitize=address" } });
    const report = await suite.json();
    expectNamedVerdicts(report, 3);
    expect(report.output).toContain("heap-buffer-overflow");
  });

  test("valgrind", async () => {
    const { binary } = await build(files, { env: { CFLAGS: "-w" } });
    const { stdout, stderr } = await run("valgrind", ["-q", binary, "--cester-output=json"]);
    expectNamedVerdicts(JSON.parse(stdout), 3);
    expect(stderr).toContain("Invalid write of size 1");
  });
});

test("a shared library that a case loads is checked too", async () => {
  const folder = scratch({
    "lib/code.c": leaky,
    "t.c": `${header}#include <dlfcn.h>
      static void call(const char *name) { void *code = dlopen("./code.so", RTLD_NOW); ((void (*)(void))dlsym(code, name))(); }
      CESTER_CASE(fail_lost) { call("lose"); }
      CESTER_CASE(pass_sound) { call("copes"); }`,
  });
  await must("gcc", ["-w", "-shared", "-fPIC", "lib/code.c", "-o", "code.so"], { cwd: folder });
  expectNamedVerdicts(await (await buildIn(folder, ["t.c"])).json(), 2);
});
