/* Works with AddressSanitizer and LeakSanitizer when the binary has them. */

#if defined(__ELF__) && defined(__GNUC__) && !defined(__TINYC__) && !defined(CESTER__BARE)
CESTER__EXTERN int __lsan_do_recoverable_leak_check(void) __attribute__((__weak__));
CESTER__EXTERN void __lsan_disable(void) __attribute__((__weak__));
CESTER__EXTERN void __lsan_ignore_object(const void *block) __attribute__((__weak__));
CESTER__EXTERN void __lsan_enable(void) __attribute__((__weak__));
CESTER__EXTERN void __asan_init(void) __attribute__((__weak__));
CESTER__EXTERN size_t __sanitizer_get_allocated_size(const volatile void *block)
    __attribute__((__weak__));
CESTER__EXTERN void __sanitizer_set_death_callback(void (*callback)(void))
    __attribute__((__weak__));

static void on_sanitizer_death(void) { ATOMIC_OR(&live.channel->faults, FAULT_SANITIZER); }

static void sanitizer_watch(void) {
  if (__sanitizer_set_death_callback) __sanitizer_set_death_callback(on_sanitizer_death);
}

static void sanitizer_exempt(int on) {
  static THREAD_LOCAL int exempt;
  if (!__lsan_disable || on == exempt) return;
  exempt = on;
  (on ? __lsan_disable : __lsan_enable)();
}

static void sanitizer_ignore(const void *block) {
  if (__lsan_ignore_object) __lsan_ignore_object(block);
}

/* LeakSanitizer alone hands a freed address out again at once. An old copy of it in one of our
 * frames would then hide a case's leak, so up to this many bytes of ours are never freed. */
#define MOST_RETIRED 0x4000000ul
static size_t retired_bytes;

static size_t sanitizer_keeps(const void *block) {
  int is_alone = __lsan_ignore_object && __sanitizer_get_allocated_size && !__asan_init;
  return is_alone && block && retired_bytes < MOST_RETIRED ? __sanitizer_get_allocated_size(block)
                                                           : 0;
}

static void sanitizer_retire(void *block, size_t size) {
  retired_bytes += size;
  memset(block, 0, size);
  sanitizer_ignore(block);
}

/* A dead frame that still holds a block's address would hide the leak. */
__attribute__((__noinline__, __no_sanitize_address__)) static void wipe_stack(void) {
  volatile size_t words[4096];
  size_t index;
  for (index = 0; index < COUNT_OF(words); index++) words[index] = 0;
}

static int sanitizer_found_leaks(void) {
  /* The check stops the process with ptrace, which a debugger already holds. */
  if (!__lsan_do_recoverable_leak_check || live.direct) return 0;
  wipe_stack();
  return __lsan_do_recoverable_leak_check();
}
#else
static void sanitizer_watch(void) {}
static void sanitizer_exempt(int on) { (void)on; }
static void sanitizer_ignore(const void *block) { (void)block; }
static size_t sanitizer_keeps(const void *block) { return (void)block, 0; }
static void sanitizer_retire(void *block, size_t size) { (void)block, (void)size; }
static int sanitizer_found_leaks(void) { return 0; }
#endif
