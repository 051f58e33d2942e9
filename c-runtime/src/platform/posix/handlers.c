/* POSIX: signal handlers. One handler serves the supervisor and its workers, so that a new worker
 * has nothing to install. */
#include "handlers.h"

#include "../../base/atomic.h"
#include "../sanitizers.h"
#include "../stack.h"
#include "descriptors.h"
#include "family.h"
#include "stack.h"
#include "system.h"

#include <errno.h>
#include <fcntl.h>
#include <setjmp.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define SIGNAL_STACK_SIZE 0x20000

/* The macOS kernel takes the signal stack to be in use until it is told otherwise, and `siglongjmp`
 * tells it only when it restores the mask. Elsewhere, saving the mask would be a needless system
 * call. */
#ifdef __APPLE__
#define SAVES_MASK 1
#else
#define SAVES_MASK 0
#endif

/* In a strict C mode glibc hides `sa_sigaction`, which shares its place with `sa_handler`. */
#ifdef sa_sigaction
#define HANDLER_OF(action) (&(action)->sa_sigaction)
#else
#define HANDLER_OF(action) (&(action)->sa_handler)
#endif

/* The faults come first. `become_worker` relies on the order of the last two. */
#define FAULT_COUNT 5u
static const int handled_signals[] = {SIGSEGV,        SIGBUS, SIGFPE,  SIGILL,  SIGABRT,
                                      OVERDUE_SIGNAL, SIGINT, SIGTERM, SIGPIPE, SIGCHLD};

/* Everything that the handler must reach. */
static struct {
  struct sigaction before[COUNT_OF(handled_signals)];
  sigset_t mask_before;
  int installed;
  pid_t supervisor;
  /* The process that is meant to be running cases. */
  pid_t owner;
  /* A page that the kernel zeroes in each fork, or null. */
  volatile int *wiped_page;
  /* Set in a process where that page is known to work. */
  int trusts_wiped_page;
  int wake[2];
  struct fault_record *record;
  volatile sig_atomic_t interruption;
  volatile sig_atomic_t recover;
  volatile sig_atomic_t caught;
  sigjmp_buf exit_point;
} signals;

static THREAD_LOCAL volatile int is_protected;

int *wake_pipe(void) { return signals.wake; }

void write_wake_byte(void) {
  int cause = errno;
  /* A failure does no harm, because a full pipe wakes the supervisor too. */
  if (signals.installed && write(signals.wake[1], "", 1) < 0) errno = cause;
}

static int is_owner(void) { return !signals.installed || getpid() == signals.owner; }

int is_intended_process(void) {
  return signals.trusts_wiped_page ? *signals.wiped_page : is_owner();
}

/* This asks the kernel, because a child of `vfork` shares the wiped page with its parent. */
int is_in_protected_call(void) { return is_protected && is_owner(); }

/* A long-lived worker checks after every case that it is not a fork. The page saves a system call.
 */
void prepare_fork_detector(void) {
#ifdef MADV_WIPEONFORK
  if (signals.wiped_page) return;
  if ((signals.wiped_page = (volatile int *)map_pages(sizeof(int), MAP_PRIVATE)) == NULL) return;
  madvise((void *)signals.wiped_page, sizeof(int), MADV_WIPEONFORK);
  *signals.wiped_page = 1;
#endif
}

void leave_protected_call(void) { siglongjmp(signals.exit_point, 1); }

void set_fault_record(struct fault_record *record) { signals.record = record; }

/* AddressSanitizer's own handler prints a report and never returns. So it runs in a fork, and this
 * process can go on to the case's fixtures. */
static void let_sanitizer_report(const struct sigaction *its_action, siginfo_t *info,
                                 void *context) {
  signal_handler handler;
  pid_t id;
  if (!sanitizer_handles_faults() || !(its_action->sa_flags & SA_SIGINFO) || info->si_code <= 0)
    return;
  if ((id = fork()) == 0) {
    sanitizer_watch(NULL);
    memcpy(&handler, HANDLER_OF(its_action), sizeof handler);
    handler(info->si_signo, info, context);
    _exit(1);
  }
  while (id > 0 && waitpid(id, NULL, 0) < 0 && errno == EINTR) continue;
}

/* A signal that a program sent has no address. Nor has one with the code SI_KERNEL, which Linux
 * gives for an address that the processor cannot even look up. */
static int tells_address(const siginfo_t *info) {
  const int from_kernel = 0x80;
  return (info->si_signo == SIGSEGV || info->si_signo == SIGBUS) && info->si_code > 0 &&
         info->si_code < from_kernel;
}

static void record_fault(const void *handler_return, siginfo_t *info, void *context) {
  size_t index = 0;
  while (index < FAULT_COUNT && handled_signals[index] != info->si_signo) index++;
  if (index == FAULT_COUNT || !signals.record || !is_owner() || signals.record->signal) return;
  let_sanitizer_report(&signals.before[index], info, context);
  signals.record->has_address = tells_address(info);
  signals.record->address = (size_t)info->si_addr;
  signals.record->signal = info->si_signo;
  capture_interrupted_stack(&signals.record->stack, handler_return, info, context);
}

/* The signal is stale if the case that it was sent for has ended in the meantime. */
static void end_if_overdue(const void *handler_return, const siginfo_t *info, void *context) {
  if (!signals.record || !signals.record->is_overdue) return;
  capture_interrupted_stack(&signals.record->stack, handler_return, info, context);
  raise(SIGKILL);
}

static void on_signal(int number, siginfo_t *info, void *context) {
  int from_outside = number == SIGINT || number == SIGTERM;
  if (number == OVERDUE_SIGNAL) {
    end_if_overdue(RETURN_ADDRESS(), info, context);
    return;
  }
  if (!from_outside && number != SIGCHLD) leave_failed_capture();
  record_fault(RETURN_ADDRESS(), info, context);
  if (number != SIGCHLD && signals.recover && is_in_protected_call()) {
    signals.caught = number;
    leave_protected_call();
  }
  if (number == SIGCHLD ||
      (getpid() == signals.supervisor && (from_outside || number == SIGPIPE))) {
    if (from_outside) signals.interruption = number;
    write_wake_byte();
    return;
  }
  signal(number, SIG_DFL);
  raise(number);
}

void handle_signal(int number, signal_handler handler, int flags, struct sigaction *before) {
  struct sigaction action;
  memset(&action, 0, sizeof action);
  memcpy(HANDLER_OF(&action), &handler, sizeof handler);
  action.sa_flags = flags | SA_SIGINFO;
  sigemptyset(&action.sa_mask);
  sigaction(number, &action, before);
}

/* A handler for stack overflow needs a stack of its own. A sanitizer may have set one already. */
static void use_signal_stack(void) {
  static stack_t stack;
  stack_t current;
  if (sigaltstack(NULL, &current) != 0 || !(current.ss_flags & SS_DISABLE)) return;
  stack.ss_size = SIGNAL_STACK_SIZE;
  if (!stack.ss_sp) stack.ss_sp = map_pages(stack.ss_size, MAP_PRIVATE);
  if (stack.ss_sp) sigaltstack(&stack, NULL);
}

/* Only Linux is known to give a fork its parent's signal stack. */
static void keep_signal_stack(void) {
#ifndef __linux__
  use_signal_stack();
#endif
}

void take_signals(void) {
  sigset_t ours;
  size_t index;
  signals.supervisor = signals.owner = getpid();
  signals.interruption = 0;
  if (!signals.wake[1] && open_pipe(signals.wake)) fcntl(signals.wake[1], F_SETFL, O_NONBLOCK);
  use_signal_stack();
  sigemptyset(&ours);
  for (index = 0; index < COUNT_OF(handled_signals); index++) {
    /* SA_NODEFER is needed because the handler may leave by a jump that keeps the signal mask. */
    handle_signal(handled_signals[index], on_signal, SA_ONSTACK | SA_NODEFER | SA_RESTART,
                  &signals.before[index]);
    sigaddset(&ours, handled_signals[index]);
  }
  sigprocmask(SIG_UNBLOCK, &ours, &signals.mask_before);
  signals.installed = 1;
}

void give_back_signals(void) {
  size_t index;
  for (index = 0; index < COUNT_OF(handled_signals); index++) {
    sigaction(handled_signals[index], &signals.before[index], NULL);
  }
  sigprocmask(SIG_SETMASK, &signals.mask_before, NULL);
  signals.installed = 0;
}

void become_worker(int long_lived) {
  const size_t last = COUNT_OF(handled_signals) - 1;
  die_with_parent(signals.supervisor);
  keep_signal_stack();
  signals.owner = getpid();
  /* A case that ignores SIGPIPE or waits for SIGCHLD should find them as the program left them. */
  sigaction(SIGCHLD, &signals.before[last], NULL);
  if (signals.before[last - 1].sa_handler == SIG_IGN) signal(SIGPIPE, SIG_IGN);
  /* An emulator may ignore MADV_WIPEONFORK, so the page is trusted only if this fork wiped it. */
  if (long_lived && PLATFORM_HAS_ATOMICS && signals.wiped_page) {
    signals.trusts_wiped_page = ATOMIC_SWAP(signals.wiped_page, 1) == 0;
  }
}

void take_signals_as_worker(void) {
  take_signals();
  signals.supervisor = getppid();
  become_worker(0);
}

void become_case_fork(void) {
  die_with_parent(signals.owner);
  keep_signal_stack();
  signals.owner = getpid();
  signals.trusts_wiped_page = 0;
}

int child_signals_are_plain(void) {
  const struct sigaction *child = &signals.before[COUNT_OF(handled_signals) - 1];
  return child->sa_handler == SIG_DFL && !(child->sa_flags & SA_NOCLDWAIT) &&
         !sigismember(&signals.mask_before, SIGURG);
}

int interrupting_signal(void) { return signals.interruption; }

int call_protected(cester__function body, int recover) {
  signals.caught = 0;
  if (sigsetjmp(signals.exit_point, SAVES_MASK) == 0) {
    signals.recover = recover;
    is_protected = 1;
    body();
  }
  is_protected = 0;
  return signals.caught;
}
