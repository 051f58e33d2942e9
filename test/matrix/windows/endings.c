/* Every case passes but `exits_with_zero` and `hangs`. */
#include <exotic/cester.h>
#include <io.h>
#include <windows.h>

static int *volatile nowhere;
static volatile int zero, signalled;

static int dig(volatile int depth) { return zero ? 0 : dig(depth + 1) + depth; }
static void note(int number) { signalled = number; }
static DWORD WINAPI crash(void *unused) { return *nowhere = unused != NULL; }

/* clang-format off */
CESTER_TEST(writes_through_null, _, *nowhere = 1;)
CESTER_TEST(overflows, _, dig(0);)
CESTER_TEST(divides_by_zero, _, zero = 7 / zero;)
CESTER_TEST(runs_nonsense, _, __asm__("ud2");)
CESTER_TEST(aborts, _, abort();)
CESTER_TEST(crashes_on_a_thread, _,
  WaitForSingleObject(CreateThread(NULL, 0, crash, NULL, 0, NULL), INFINITE);
)
CESTER_TEST(exits_with_seven, _, ExitProcess(7);)
CESTER_TEST(ends_its_thread, _, ExitThread(0);)
CESTER_TEST(exits_with_zero, _, exit(0);)
CESTER_TEST(hangs, _, Sleep(INFINITE);)
CESTER_TEST(gets_a_signal, _,
  signal(SIGINT, note);
  while (!signalled) Sleep(1);
  cester_assert_int_eq(SIGINT, signalled);
)
CESTER_TEST(floods, _,
  static char line[50000];
  int count;
  memset(line, 'x', sizeof line);
  for (count = 0; count < 100; count++) fwrite(line, 1, sizeof line, stdout);
)
CESTER_TEST(fails_with_its_streams_closed, _,
  _close(1);
  _close(2);
  cester_assert_true(0);
)
CESTER_TEST(prints, _, puts("one\ntwo");)

CESTER_OPTIONS(
  CESTER_TEST_SHOULD_SEGFAULT(writes_through_null);
  CESTER_TEST_SHOULD_SEGFAULT(overflows);
  CESTER_TEST_SHOULD_SIGNAL(divides_by_zero, SIGFPE);
  CESTER_TEST_SHOULD_SIGNAL(runs_nonsense, SIGILL);
  CESTER_TEST_SHOULD_SIGNAL(aborts, SIGABRT);
  CESTER_TEST_SHOULD_SEGFAULT(crashes_on_a_thread);
  CESTER_TEST_SHOULD_EXIT(exits_with_seven, 7);
  CESTER_TEST_SHOULD_BE_TERMINATED(ends_its_thread);
  CESTER_TEST_TIMEOUT(hangs, 1);
  CESTER_TEST_SEND_SIGNAL(gets_a_signal, SIGINT, 1);
  CESTER_TEST_SHOULD_FAIL(fails_with_its_streams_closed);
)
/* clang-format on */
