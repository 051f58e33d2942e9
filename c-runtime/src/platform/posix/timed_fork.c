/* POSIX: the forks in which a sweep or a property runs its body. */
#include "../fork.h"
#include "../process.h"
#include "../stack.h"
#include "../system.h"
#include "handlers.h"
#include "process.h"

#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

/* Descriptors are given out lowest first, so none is looked for past a gap of this many. */
#define WIDEST_GAP 16

static void on_alarm(int number, siginfo_t *info, void *context) {
  (void)number, (void)info, (void)context;
}

/* The timer only interrupts the wait. It repeats, in case it comes just before the wait begins. */
int platform_run_timed_fork(void (*body)(void *), void *argument, double limit,
                            struct fault_record *fault, struct process_end *end) {
  struct itimerval timer, timer_before;
  struct sigaction before;
  struct process copy;
  double deadline = platform_now() + limit;
  memset(&copy, 0, sizeof copy);
  if ((copy.id = fork()) < 0) return 0;
  if (copy.id == 0) {
    become_case_fork();
    body(argument);
  }
  memset(&timer, 0, sizeof timer);
  timer.it_value.tv_sec = (time_t)limit;
  timer.it_value.tv_usec = (int)((limit - (double)timer.it_value.tv_sec) * 1e6);
  timer.it_interval.tv_usec = limit > 0 ? 100000 : 0;
  handle_signal(SIGALRM, on_alarm, 0, &before);
  setitimer(ITIMER_REAL, &timer, &timer_before);
  while (!follow_child(&copy, 1, end)) {
    if (limit <= 0 || platform_now() < deadline) continue;
    /* The fork gets a second in which to record its stack. */
    deadline += 1;
    if (fault->is_overdue) {
      kill(copy.id, SIGKILL);
    } else {
      fault->is_overdue = 1;
      kill(copy.id, native_signal(SIGNAL_OVERDUE));
    }
  }
  setitimer(ITIMER_REAL, &timer_before, NULL);
  sigaction(SIGALRM, &before, NULL);
  return 1;
}

void platform_discard_output(void) {
  int sink = open("/dev/null", O_WRONLY);
  dup2(sink, 1);
  dup2(sink, 2);
  close(sink);
}

unsigned platform_descriptor_count(void) {
  unsigned count = 0;
  int descriptor, gap = 0;
  for (descriptor = 0; gap < WIDEST_GAP; descriptor++) {
    gap = fcntl(descriptor, F_GETFD) < 0 ? gap + 1 : 0;
    count += gap == 0;
  }
  return count;
}
