/* POSIX: signals. One handler serves the runner and its children, so a fork has nothing to set up.
 */

#define SIGNAL_STACK_SIZE 0x20000

static const int handled_signals[] = {SIGSEGV, SIGBUS,  SIGFPE,  SIGILL, SIGABRT,
                                      SIGINT,  SIGTERM, SIGPIPE, SIGCHLD};

static struct {
  struct sigaction before[COUNT_OF(handled_signals)];
  sigset_t mask_before;
  int installed;
  pid_t runner;
  /* The process that is meant to be running cases. */
  pid_t owner;
  /* Null, or memory that is 1 in that process and 0 in its forks. */
  volatile int *owner_mark;
  volatile int *wiped_page;
  int wake[2];
  volatile sig_atomic_t interruption;
  volatile sig_atomic_t recover;
  volatile sig_atomic_t caught;
  sigjmp_buf way_out;
} signals;

static THREAD_LOCAL volatile int is_protected;

static void platform_wake_runner(void) {
  int cause = errno;
  /* A full pipe will wake the runner as well as one more byte would. */
  if (signals.installed && write(signals.wake[1], "", 1) < 0) errno = cause;
}

static int is_owner(void) { return !signals.installed || getpid() == signals.owner; }

static int platform_is_offspring(void) {
  return signals.owner_mark ? !*signals.owner_mark : !is_owner();
}

/* Not by the mark, which a child of `vfork` would share. */
static int platform_can_leave(void) { return is_protected && is_owner(); }

/* A host asks after every case whether it is still itself. The mark spares it a system call. */
static void prepare_owner_mark(void) {
#ifdef MADV_WIPEONFORK
  if (signals.wiped_page) return;
  if ((signals.wiped_page = (volatile int *)map_pages(sizeof(int), MAP_PRIVATE)) == NULL) return;
  madvise((void *)signals.wiped_page, sizeof(int), MADV_WIPEONFORK);
  *signals.wiped_page = 1;
#endif
}

/* An emulator may ignore the advice, so it is trusted only if it worked for this very fork. */
static void mark_owner(void) {
  if (!PLATFORM_HAS_ATOMICS || !signals.wiped_page) return;
  if (ATOMIC_SWAP(signals.wiped_page, 1) == 0) signals.owner_mark = signals.wiped_page;
}

static void platform_leave(void) { siglongjmp(signals.way_out, 1); }

static void on_signal(int number) {
  int from_outside = number == SIGINT || number == SIGTERM;
  if (number != SIGCHLD && signals.recover && platform_can_leave()) {
    signals.caught = number;
    platform_leave();
  }
  if (number == SIGCHLD || (getpid() == signals.runner && (from_outside || number == SIGPIPE))) {
    if (from_outside) signals.interruption = number;
    platform_wake_runner();
    return;
  }
  signal(number, SIG_DFL);
  raise(number);
}

static void handle(int number, void (*handler)(int), int flags, struct sigaction *before) {
  struct sigaction action;
  memset(&action, 0, sizeof action);
  action.sa_handler = handler;
  action.sa_flags = flags;
  sigemptyset(&action.sa_mask);
  sigaction(number, &action, before);
}

static void take_signals(void) {
  static stack_t stack;
  stack_t current;
  sigset_t ours;
  size_t index;
  signals.runner = signals.owner = getpid();
  signals.interruption = 0;
  if (!signals.wake[1] && open_pipe(signals.wake)) fcntl(signals.wake[1], F_SETFL, O_NONBLOCK);
  /* A handler for stack overflow needs a stack of its own. A sanitizer has set one already. */
  if (!stack.ss_sp && sigaltstack(NULL, &current) == 0 && (current.ss_flags & SS_DISABLE)) {
    stack.ss_size = SIGNAL_STACK_SIZE;
    stack.ss_sp = map_pages(stack.ss_size, MAP_PRIVATE);
    if (stack.ss_sp) sigaltstack(&stack, NULL);
  }
  sigemptyset(&ours);
  for (index = 0; index < COUNT_OF(handled_signals); index++) {
    /* Not deferred, because the handler may leave by a jump that does not restore the mask. */
    handle(handled_signals[index], on_signal, SA_ONSTACK | SA_NODEFER | SA_RESTART,
           &signals.before[index]);
    sigaddset(&ours, handled_signals[index]);
  }
  sigprocmask(SIG_UNBLOCK, &ours, &signals.mask_before);
  signals.installed = 1;
}

static void give_back_signals(void) {
  size_t index;
  for (index = 0; index < COUNT_OF(handled_signals); index++) {
    sigaction(handled_signals[index], &signals.before[index], NULL);
  }
  sigprocmask(SIG_SETMASK, &signals.mask_before, NULL);
  signals.installed = 0;
}

/* A case that ignores SIGPIPE or waits for SIGCHLD should find them as the program left them. */
static void become_owner(void) {
  const size_t last = COUNT_OF(handled_signals) - 1;
  signals.owner = getpid();
  sigaction(SIGCHLD, &signals.before[last], NULL);
  if (signals.before[last - 1].sa_handler == SIG_IGN) signal(SIGPIPE, SIG_IGN);
}

static int child_signals_are_plain(void) {
  const struct sigaction *child = &signals.before[COUNT_OF(handled_signals) - 1];
  return child->sa_handler == SIG_DFL && !(child->sa_flags & SA_NOCLDWAIT) &&
         !sigismember(&signals.mask_before, SIGURG);
}

static int platform_interruption(void) { return signals.interruption; }

static int platform_protect(cester__function body, int recover) {
  signals.caught = 0;
  if (sigsetjmp(signals.way_out, 0) == 0) {
    signals.recover = recover;
    is_protected = 1;
    body();
  }
  is_protected = 0;
  return signals.caught;
}
