/* How a case ends, and calls from outside its own flow. Each case's name begins with the verdict
 * that it must get. */
#define _GNU_SOURCE
#include <exotic/cester.h>

#include <pthread.h>
#include <signal.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

int is_ready(void);
void delay(int ticks);
void tick(void);
__attribute__((noreturn)) void panic(int code);

CESTER_FAKE(is_ready);
CESTER_FAKE(delay);
CESTER_FAKE(tick);
CESTER_FAKE(panic);

static int turns, says_teardown;

static void task(void) {
  for (;; turns++) delay(10);
}

static void *wait_until_ready(void *unused) {
  while (!is_ready()) continue;
  return unused;
}

static void say(const char *text) { puts(text); }

CESTER_TEARDOWN() {
  if (says_teardown) say("third, the teardown");
}

CESTER_CASE(fail_ends_at_an_unexpected_call) {
  says_teardown = 1;
  CESTER_DEFER(say, "second, the earlier deferred call");
  CESTER_DEFER(say, "first, the later deferred call");
  cester_expect(is_ready);
  cester_expect(tick);
  wait_until_ready(NULL);
  say("too far");
}

CESTER_CASE(fail_loop_on_another_thread) {
  pthread_t thread;
  pthread_create(&thread, NULL, wait_until_ready, NULL);
  pthread_join(thread, NULL);
}

CESTER_CASE(pass_deferred_free) { CESTER_DEFER(free, malloc(8)); }

CESTER_CASE(skip_deferred_free) {
  CESTER_DEFER(free, malloc(8));
  CESTER_SKIP("the block is freed all the same");
}

CESTER_CASE(fail_deferred_with_a_local) {
  char text[] = "gone";
  CESTER_DEFER(say, text);
}

CESTER_CASE(pass_leaves_a_task_loop) {
  cester_expect(delay, 10)->times = 2;
  cester_expect(delay, 10)->jumps_out = 1;
  CESTER_CATCH(task());
  cester_assert_eq(2, turns);
}

CESTER_CASE(pass_leaves_the_innermost_catch) {
  cester_expect(panic, 1);
  cester_expect(panic, 2);
  CESTER_CATCH(CESTER_CATCH(panic(1)); panic(2));
}

CESTER_CASE(fail_catch_without_the_call) {
  cester_expect(panic, 1);
  CESTER_CATCH(turns++);
}

CESTER_CASE(fail_catch_of_an_unexpected_call) { CESTER_CATCH(panic(1)); }

CESTER_CASE(fail_jump_without_a_catch) {
  cester_expect(delay, 10)->jumps_out = 1;
  task();
}

static void tick_in_a_child(void) {
  pid_t child = fork();
  if (child == 0) {
    tick();
    _exit(0);
  }
  waitpid(child, NULL, 0);
}

CESTER_CASE(pass_call_in_a_child) {
  cester_expect(tick);
  tick_in_a_child();
}

CESTER_CASE(fail_one_call_more_in_a_child) {
  cester_expect(tick);
  tick_in_a_child();
  tick();
}

static volatile sig_atomic_t alarms;

static void on_alarm(int number) {
  (void)number;
  tick();
  alarms = alarms + 1;
}

/* The handler interrupts both the making of expectations and the answering of calls. */
CESTER_CASE(pass_calls_in_a_signal_handler) {
  struct itimerval often = {{0, 500}, {0, 500}}, never = {{0, 0}, {0, 0}};
  cester_allow(tick);
  signal(SIGALRM, on_alarm);
  setitimer(ITIMER_REAL, &often, NULL);
  for (int count = 0; alarms < 50; count++) {
    cester_expect(delay, count);
    delay(count);
  }
  setitimer(ITIMER_REAL, &never, NULL);
  cester_assert_eq(alarms, CESTER_MOCK_CALLS(tick));
}

/* A search through all the expectations for each call would run into the time limit. */
CESTER_CASE(pass_many_expectations) {
  for (int count = 0; count < 50000; count++) cester_expect(delay, count);
  for (int count = 50000; count-- > 0;) delay(count);
}

CESTER_CASE(fail_forbidden_before_the_meant_exit) {
  cester_allow(tick);
  cester_expect(tick)->times = 0;
  tick();
  exit(3);
}

CESTER_CASE(pass_not_called_before_the_meant_exit) {
  cester_expect(tick)->times = 0;
  exit(3);
}

CESTER_OPTIONS(CESTER_TEST_SHOULD_EXIT(fail_forbidden_before_the_meant_exit, 3);
               CESTER_TEST_SHOULD_EXIT(pass_not_called_before_the_meant_exit, 3);)
