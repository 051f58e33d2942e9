/* Fakes of the C library. Each case's name begins with the verdict that it must get. */
#define _GNU_SOURCE
#include <exotic/cester.h>

#include <errno.h>
#include <netinet/in.h>
#include <pthread.h>
#include <sys/socket.h>

CESTER_FAKE(getenv);
CESTER_FAKE(snprintf);
CESTER_FAKE(malloc);
CESTER_FAKE(accept);
CESTER_FAKE(getpid);
CESTER_FAKE(exit);

CESTER_CASE(pass_real) {
  setenv("COLOUR", "red", 1);
  cester_expect(getenv, "COLOUR")->calls = __real_getenv;
  cester_assert_eq("red", getenv("COLOUR"));
}

CESTER_CASE(pass_switched) {
  CESTER_MOCK_OFF(getpid);
  cester_assert_ne(7, getpid());
  CESTER_MOCK_ON(getpid);
  cester_expect(getpid)->returns = 7;
  cester_assert_eq(7, getpid());
}

CESTER_CASE(pass_real_variadic) {
  char text[32];
  cester_allow(snprintf)->calls = __real_snprintf;
  snprintf(text, sizeof text, "%s %d %.1Lf", "tea", 2, 4.5L);
  cester_assert_eq("tea 2 4.5", text);
}

CESTER_CASE(pass_no_memory) {
  cester_expect(malloc, 10);
  cester_assert_eq(NULL, malloc(10));
}

CESTER_CASE(pass_transparent_union) {
  struct sockaddr_in peer = {.sin_port = 80}, got = {0};
  socklen_t size = sizeof got;
  cester_expect(accept, 3, CESTER_OUT(&peer, sizeof peer), &size)->returns = 4;
  cester_expect(accept, 5, &got, CESTER_BYTES((socklen_t[]){sizeof got, 0}, sizeof size));
  cester_assert_eq(4, accept(3, &got, &size));
  cester_assert_eq(peer, got);
  accept(5, &got, &size);
}

static void *ask_often(void *unused) {
  for (int count = 0; count < 2000; count++) getpid();
  return unused;
}

CESTER_CASE(pass_threads) {
  pthread_t threads[4];
  cester_expect(getpid)->times = 8000;
  for (int index = 0; index < 4; index++) pthread_create(&threads[index], NULL, ask_often, NULL);
  for (int index = 0; index < 4; index++) pthread_join(threads[index], NULL);
}

static void *ask_once(void *unused) { return getpid() ? NULL : unused; }

CESTER_CASE(fail_on_another_thread) {
  pthread_t thread;
  pthread_create(&thread, NULL, ask_once, NULL);
  pthread_join(thread, NULL);
}

static jmp_buf after_exit;
__attribute__((noreturn)) static void jump_back(int status) { longjmp(after_exit, status); }

CESTER_CASE(pass_exit) {
  cester_expect(exit, 2)->calls = jump_back;
  if (!setjmp(after_exit)) exit(2);
}

CESTER_CASE(fail_exit_would_return) {
  cester_expect(exit, 2);
  exit(2);
}
