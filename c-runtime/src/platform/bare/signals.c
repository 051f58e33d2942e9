/* A board: `raise` is an ordinary call here. `abort` makes it, and so may a fault handler. */
#include "../signals.h"

#include "../stack.h"

#include <stdlib.h>

#if !PLATFORM_HAS_SIGNALS && defined(__clang__)
#if !__has_include(<setjmp.h>)
#define CAN_JUMP 0
#endif
#endif
#ifndef CAN_JUMP
#define CAN_JUMP 1
#endif

/* A C library with no signals may have no `setjmp` either, and gcc has its own for every processor.
 */
#if !PLATFORM_HAS_SIGNALS && defined(__GNUC__) && !defined(__clang__)
typedef void *jump_target[5];
#define SET_JUMP(target) __builtin_setjmp(target)
#define LONG_JUMP(target) __builtin_longjmp(target, 1)
/* Compilers assume that a MIPS I has a floating-point unit, which consoles lack. These declarations
 * keep the jump from saving that unit's registers. */
#if defined(__mips_hard_float) && __mips == 1
register double cester__f20 __asm__("$f20"), cester__f22 __asm__("$f22"),
    cester__f24 __asm__("$f24"), cester__f26 __asm__("$f26"), cester__f28 __asm__("$f28"),
    cester__f30 __asm__("$f30");
#endif
#elif !CAN_JUMP
typedef char jump_target;
#define SET_JUMP(target) 0
#define LONG_JUMP(target) GIVE_UP()
#else
#include <setjmp.h>
typedef jmp_buf jump_target;
#define SET_JUMP(target) setjmp(target)
#define LONG_JUMP(target) longjmp(target, 1)
#endif

static struct {
  volatile int is_protected;
  volatile int recover;
  volatile int caught;
  jump_target exit_point;
} protection;

int platform_can_leave(void) { return CAN_JUMP && protection.is_protected; }

RARELY_CALLED void platform_leave(void) { LONG_JUMP(protection.exit_point); }

#if PLATFORM_HAS_SIGNALS
#include <signal.h>

static const int fault_signals[] = {SIGSEGV, SIGABRT, SIGFPE, SIGILL, SIGINT, SIGTERM};

static void on_fault(int number) {
  /* The exit handler reports the run as broken. A second fault meets the default action. */
  if (!protection.is_protected || !protection.recover) exit(1);
  signal(number, on_fault);
  protection.caught = number;
  platform_leave();
}

static void handle_faults(void (*handler)(int)) {
  size_t index;
  for (index = 0; index < COUNT_OF(fault_signals); index++) signal(fault_signals[index], handler);
}

void platform_begin_run(void) { handle_faults(on_fault); }

void platform_end_run(void) { handle_faults(SIG_DFL); }

#else
void platform_begin_run(void) {}
void platform_end_run(void) {}
#endif

int platform_interruption(void) { return 0; }

int platform_protect(cester__function body, int recover) {
  protection.caught = 0;
  if (SET_JUMP(protection.exit_point) == 0) {
    protection.recover = recover;
    protection.is_protected = 1;
    body();
  }
  protection.is_protected = 0;
  return protection.caught;
}

void platform_record_faults(struct fault_record *record) { (void)record; }
