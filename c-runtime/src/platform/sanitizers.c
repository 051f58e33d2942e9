/* Reaches the sanitizers through weak references, so one build of the runtime serves every suite.
 */
#include "sanitizers.h"

#include "../base/atomic.h"

#if PLATFORM_HAS_SANITIZERS
CESTER__EXTERN int __lsan_do_recoverable_leak_check(void) __attribute__((__weak__));
CESTER__EXTERN void __lsan_disable(void) __attribute__((__weak__));
CESTER__EXTERN void __lsan_enable(void) __attribute__((__weak__));
CESTER__EXTERN void __sanitizer_set_death_callback(void (*callback)(void))
    __attribute__((__weak__));

CESTER__EXTERN int __sanitizer_install_malloc_and_free_hooks(
    void (*on_malloc)(const volatile void *, size_t), void (*on_free)(const volatile void *))
    __attribute__((__weak__));
CESTER__EXTERN void __asan_init(void) __attribute__((__weak__));
CESTER__EXTERN void __tsan_init(void) __attribute__((__weak__));

/* Everything that a sanitizer's callback must reach. */
static struct {
  cester__function on_report;
  volatile unsigned count;
} sanitizer_reports;

UNINSTRUMENTED static void note_sanitizer_report(void) {
  sanitizer_reports.count = sanitizer_reports.count + 1;
  if (sanitizer_reports.on_report) sanitizer_reports.on_report();
}

/* Each sanitizer calls one of these for a report, and has a weak definition that does nothing. */
#define SANITIZER_HOOK CESTER__API __attribute__((__visibility__("default")))
SANITIZER_HOOK void __asan_on_error(void);
SANITIZER_HOOK void __ubsan_on_report(void);
SANITIZER_HOOK void __tsan_on_report(const void *report);

/* If the suite defines one of them too, the link step points one of these at its definition. */
CESTER__EXTERN void cester__chained__asan_on_error(void) __attribute__((__weak__));
CESTER__EXTERN void cester__chained__ubsan_on_report(void) __attribute__((__weak__));
CESTER__EXTERN void cester__chained__tsan_on_report(const void *report) __attribute__((__weak__));

UNINSTRUMENTED void __asan_on_error(void) {
  note_sanitizer_report();
  if (cester__chained__asan_on_error) cester__chained__asan_on_error();
}

UNINSTRUMENTED void __ubsan_on_report(void) {
  note_sanitizer_report();
  if (cester__chained__ubsan_on_report) cester__chained__ubsan_on_report();
}

UNINSTRUMENTED void __tsan_on_report(const void *report) {
  note_sanitizer_report();
  if (cester__chained__tsan_on_report) cester__chained__tsan_on_report(report);
}

void sanitizer_watch(cester__function on_report) {
  sanitizer_reports.on_report = on_report;
  if (__sanitizer_set_death_callback) __sanitizer_set_death_callback(on_report);
}

enum valgrind_request {
  ASK_IF_RUNNING = 0x1001,
  ASK_ERROR_COUNT = 0x1201,
  ASK_FOR_SILENCE = 0x1801,
  ASK_FOR_LEAK_SEARCH = 0x4D430006,
  ASK_LEAK_COUNTS = 0x4D430007
};

/* Makes one of valgrind's client requests. On a real processor the instructions change nothing, and
 * the answer is 0. */
static size_t ask_valgrind(enum valgrind_request request, size_t first, size_t others) {
  size_t answer = 0;
#if defined(__x86_64__) && defined(__LP64__)
  volatile size_t words[6];
  words[0] = request;
  words[1] = first;
  words[2] = others;
  words[3] = others;
  words[4] = others;
  words[5] = others;
  __asm__ __volatile__(
      "rolq $3, %%rdi; rolq $13, %%rdi; rolq $61, %%rdi; rolq $51, %%rdi; xchgq %%rbx, %%rbx"
      : "+d"(answer)
      : "a"(words)
      : "cc", "memory");
#else
  (void)request, (void)first, (void)others;
#endif
  return answer;
}

int is_under_valgrind(void) { return ask_valgrind(ASK_IF_RUNNING, 0, 0) != 0; }

int is_memory_watched(void) { return __sanitizer_set_death_callback || is_under_valgrind(); }

void silence_valgrind(int on) { ask_valgrind(ASK_FOR_SILENCE, on ? 1 : (size_t)-1, 0); }

/* The search is the quick kind, which adds nothing to valgrind's count of errors. */
size_t valgrind_lost_bytes(void) {
  size_t lost = 0, unused = 0;
  ask_valgrind(ASK_FOR_LEAK_SEARCH, 1, 0);
  ask_valgrind(ASK_LEAK_COUNTS, (size_t)&lost, (size_t)&unused);
  return lost;
}

unsigned sanitizer_report_count(void) {
  return sanitizer_reports.count + (unsigned)ask_valgrind(ASK_ERROR_COUNT, 0, 0);
}

static void ignore_allocation(const volatile void *block, size_t size) { (void)block, (void)size; }

void sanitizer_watch_frees(void (*on_free)(const volatile void *block)) {
  if (__sanitizer_install_malloc_and_free_hooks)
    __sanitizer_install_malloc_and_free_hooks(ignore_allocation, on_free);
}

int sanitizer_handles_faults(void) { return __asan_init != NULL; }

unsigned sanitizer_thread_count(void) { return __tsan_init != NULL; }

void sanitizer_exempt(int on) {
  static THREAD_LOCAL int exempt;
  if (!__lsan_disable || on == exempt) return;
  exempt = on;
  (on ? __lsan_disable : __lsan_enable)();
}

/* A dead stack frame that still holds a block's address would hide the leak. */
__attribute__((__noinline__, __no_sanitize_address__)) static void wipe_stack(void) {
  volatile size_t words[4096];
  size_t index;
  for (index = 0; index < COUNT_OF(words); index++) words[index] = 0;
}

int sanitizer_found_leaks(void) {
  if (!__lsan_do_recoverable_leak_check) return 0;
  wipe_stack();
  return __lsan_do_recoverable_leak_check();
}
#else
void sanitizer_watch(cester__function on_report) { (void)on_report; }
unsigned sanitizer_report_count(void) { return 0; }
void sanitizer_watch_frees(void (*on_free)(const volatile void *block)) { (void)on_free; }
int sanitizer_handles_faults(void) { return 0; }
unsigned sanitizer_thread_count(void) { return 0; }
int is_under_valgrind(void) { return 0; }
int is_memory_watched(void) { return 0; }
void silence_valgrind(int on) { (void)on; }
size_t valgrind_lost_bytes(void) { return 0; }
void sanitizer_exempt(int on) { (void)on; }
int sanitizer_found_leaks(void) { return 0; }
#endif
