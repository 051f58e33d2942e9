/* Saves and restores a thread's signal mask, where there is one. */
#include "signal_mask.h"

#include "../base/atomic.h"

#if PLATFORM_FORKS
#include <signal.h>

static THREAD_LOCAL sigset_t saved_signal_mask;

void platform_save_signal_mask(void) { sigprocmask(SIG_SETMASK, NULL, &saved_signal_mask); }

void platform_restore_signal_mask(void) { sigprocmask(SIG_SETMASK, &saved_signal_mask, NULL); }
#else
void platform_save_signal_mask(void) {}

void platform_restore_signal_mask(void) {}
#endif
