/* Windows: exceptions and the C library's signals, both told as signals. */

/* A process that a signal ends has this exit code, with the signal in its low byte. */
#define SIGNAL_EXIT 0xE0CE5700ul
#define KILLED 9

static const int handled_signals[] = {SIGSEGV, SIGFPE, SIGILL, SIGABRT, SIGINT, SIGTERM};

static struct {
  void (*before[COUNT_OF(handled_signals)])(int);
  LPTOP_LEVEL_EXCEPTION_FILTER filter_before;
  void *overflow_handler;
  UINT error_mode_before;
  int is_runner;
  HANDLE wake;
  volatile int interruption;
  volatile int recover;
  volatile int caught;
  /* The thread that is inside `platform_protect`, or 0. */
  volatile DWORD protected_thread;
  jmp_buf way_out;
} signals;

/* The signal that an exception or an exit code stands for, or 0. */
static int signal_of(DWORD code) {
  if ((code & ~0xFFul) == SIGNAL_EXIT) return (int)(code & 0xFF);
  switch (code) {
    case EXCEPTION_ACCESS_VIOLATION:
    case EXCEPTION_IN_PAGE_ERROR:
    case EXCEPTION_DATATYPE_MISALIGNMENT:
    case EXCEPTION_STACK_OVERFLOW: return SIGSEGV;
    case EXCEPTION_ILLEGAL_INSTRUCTION:
    case EXCEPTION_PRIV_INSTRUCTION:
    case EXCEPTION_BREAKPOINT: return SIGILL;
    case CONTROL_C_EXIT: return SIGINT;
    default: break;
  }
  if (code >= EXCEPTION_FLT_DENORMAL_OPERAND && code <= EXCEPTION_INT_OVERFLOW) return SIGFPE;
  /* The system's other errors, such as a broken heap or a smashed stack. */
  return code >> 16 == 0xC000 ? SIGABRT : 0;
}

static void ending_from(HANDLE process, struct ending *ending) {
  DWORD code = 1;
  GetExitCodeProcess(process, &code);
  ending->how = signal_of(code) ? SIGNALLED : EXITED;
  ending->code = signal_of(code) ? signal_of(code) : (int)code;
}

static void end_by_signal(HANDLE process, int number) {
  TerminateProcess(process, SIGNAL_EXIT | (DWORD)number);
}

static void platform_wake_runner(void) { SetEvent(signals.wake); }

static int platform_can_leave(void) { return signals.protected_thread == GetCurrentThreadId(); }

static void platform_leave(void) { longjmp(signals.way_out, 1); }

static void on_signal(int number) {
  /* The C library forgets a handler as it calls it. */
  signal(number, on_signal);
  if (signals.recover && platform_can_leave()) {
    signals.caught = number;
    platform_leave();
  }
  if (signals.is_runner && (number == SIGINT || number == SIGTERM)) {
    signals.interruption = number;
    platform_wake_runner();
  } else {
    end_by_signal(GetCurrentProcess(), number);
  }
}

/* Runs ahead of the search for a handler, which an overflowed stack has no room for. That stack has
 * also lost its guard page, so the process is of no further use. */
static LONG WINAPI on_overflow(EXCEPTION_POINTERS *about) {
  if (about->ExceptionRecord->ExceptionCode == EXCEPTION_STACK_OVERFLOW) {
    end_by_signal(GetCurrentProcess(), SIGSEGV);
  }
  return EXCEPTION_CONTINUE_SEARCH;
}

static LONG WINAPI on_exception(EXCEPTION_POINTERS *about) {
  DWORD code = about->ExceptionRecord->ExceptionCode;
  /* MinGW's own filter is what leads an uncaught C++ exception to `std::terminate`. */
  if (!signal_of(code) && signals.filter_before &&
      signals.filter_before(about) == EXCEPTION_CONTINUE_EXECUTION) {
    return EXCEPTION_CONTINUE_EXECUTION;
  }
  on_signal(signal_of(code) ? signal_of(code) : SIGABRT);
  return EXCEPTION_EXECUTE_HANDLER;
}

static void take_signals(void) {
  ULONG room_for_handler = 0x8000;
  size_t index;
  SetThreadStackGuarantee(&room_for_handler);
  signals.overflow_handler = AddVectoredExceptionHandler(1, on_overflow);
  for (index = 0; index < COUNT_OF(handled_signals); index++) {
    signals.before[index] = signal(handled_signals[index], on_signal);
  }
  signals.filter_before = SetUnhandledExceptionFilter(on_exception);
  /* A dialog box would wait for ever. */
  signals.error_mode_before = SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX);
  signals.interruption = 0;
}

static void give_back_signals(void) {
  size_t index;
  for (index = 0; index < COUNT_OF(handled_signals); index++) {
    signal(handled_signals[index], signals.before[index]);
  }
  SetUnhandledExceptionFilter(signals.filter_before);
  RemoveVectoredExceptionHandler(signals.overflow_handler);
  SetErrorMode(signals.error_mode_before);
}

static int platform_interruption(void) { return signals.interruption; }

static int platform_protect(cester__function body, int recover) {
  signals.caught = 0;
  if (setjmp(signals.way_out) == 0) {
    signals.recover = recover;
    signals.protected_thread = GetCurrentThreadId();
    body();
  }
  signals.protected_thread = 0;
  return signals.caught;
}
