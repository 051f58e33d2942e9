/* Windows: catches exceptions and the C library's signals, and reports both as signals. */
#include "signals.h"

#include "../process.h"
#include "../stack.h"
#include "system.h"

#include <setjmp.h>
#include <signal.h>

/* A process that a signal ends has this exit code, with the signal in its low byte. */
#define SIGNAL_EXIT 0xE0CE5700ul

static const int handled_signals[] = {SIGSEGV, SIGFPE, SIGILL, SIGABRT, SIGINT, SIGTERM};

/* Everything that the handlers must reach. */
static struct {
  void (*before[COUNT_OF(handled_signals)])(int);
  LPTOP_LEVEL_EXCEPTION_FILTER filter_before;
  void *overflow_handler;
  UINT error_mode_before;
  int is_supervisor;
  int is_child;
  HANDLE wake;
  struct fault_record *record;
  volatile int interruption;
  volatile int recover;
  volatile int caught;
  /* The thread that is inside `platform_protect`, or 0. */
  volatile DWORD protected_thread;
  jmp_buf exit_point;
} signals;

/* Returns the signal that an exception or an exit code stands for, or 0. */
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
  /* The system's other errors, such as a corrupt heap or stack, count as an abort. */
  return code >> 16 == 0xC000 ? SIGABRT : 0;
}

void decode_status(HANDLE process, struct process_end *end) {
  DWORD code = 1;
  GetExitCodeProcess(process, &code);
  end->how = signal_of(code) ? PROCESS_SIGNALLED : PROCESS_EXITED;
  end->code = signal_of(code) ? signal_of(code) : (int)code;
}

void end_by_signal(HANDLE process, int number) {
  TerminateProcess(process, SIGNAL_EXIT | (DWORD)number);
}

HANDLE wake_event(void) {
  if (!signals.wake) signals.wake = CreateEventA(inheritable(), FALSE, FALSE, NULL);
  return signals.wake;
}

int platform_can_leave(void) { return signals.protected_thread == GetCurrentThreadId(); }

void platform_leave(void) { longjmp(signals.exit_point, 1); }

static void on_signal(int number) {
  /* The C library forgets a handler as it calls it. */
  signal(number, on_signal);
  if (signals.recover && platform_can_leave()) {
    signals.caught = number;
    platform_leave();
  }
  if (signals.is_supervisor && (number == SIGINT || number == SIGTERM)) {
    signals.interruption = number;
    SetEvent(signals.wake);
  } else {
    end_by_signal(GetCurrentProcess(), number);
  }
}

/* This runs before the search for a handler, for which an overflowed stack has no room. That stack
 * has also lost its guard page, so the process cannot go on. */
static LONG WINAPI on_overflow(EXCEPTION_POINTERS *about) {
  if (about->ExceptionRecord->ExceptionCode == EXCEPTION_STACK_OVERFLOW) {
    end_by_signal(GetCurrentProcess(), SIGSEGV);
  }
  return EXCEPTION_CONTINUE_SEARCH;
}

static LONG WINAPI on_exception(EXCEPTION_POINTERS *about) {
  DWORD code = about->ExceptionRecord->ExceptionCode;
  if (code == EXCEPTION_ACCESS_VIOLATION && signals.record && !signals.record->has_address) {
    signals.record->has_address = 1;
    signals.record->address = (size_t)about->ExceptionRecord->ExceptionInformation[1];
  }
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

void take_signals_as_child(HANDLE wake) {
  signals.wake = wake;
  signals.is_child = 1;
  take_signals();
}

int is_working_child(void) { return signals.is_child; }

void platform_begin_run(void) {
  wake_event();
  signals.is_supervisor = 1;
  take_signals();
}

void platform_end_run(void) {
  size_t index;
  signals.is_child = 0;
  for (index = 0; index < COUNT_OF(handled_signals); index++) {
    signal(handled_signals[index], signals.before[index]);
  }
  SetUnhandledExceptionFilter(signals.filter_before);
  RemoveVectoredExceptionHandler(signals.overflow_handler);
  SetErrorMode(signals.error_mode_before);
}

int platform_interruption(void) { return signals.interruption; }

int platform_protect(cester__function body, int recover) {
  signals.caught = 0;
  if (setjmp(signals.exit_point) == 0) {
    signals.recover = recover;
    signals.protected_thread = GetCurrentThreadId();
    body();
  }
  signals.protected_thread = 0;
  return signals.caught;
}

void platform_record_faults(struct fault_record *record) { signals.record = record; }
