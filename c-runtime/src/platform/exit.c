/* Watches how this process exits. */
#include "exit.h"

#include <stdlib.h>

#if PLATFORM_IS_HOSTED
static exit_handler registered_handler;

void platform_add_exit_handler(cester__function handler) { atexit(handler); }

#ifdef __GLIBC__
static void on_known_exit(int status, void *unused) {
  (void)unused;
  registered_handler(status & 0xFF);
}

void platform_at_exit(exit_handler handler) {
  registered_handler = handler;
  on_exit(on_known_exit, NULL);
}
#else
static void on_any_exit(void) { registered_handler(EXIT_STATUS_UNKNOWN); }

void platform_at_exit(exit_handler handler) {
  registered_handler = handler;
  atexit(on_any_exit);
}
#endif
#else
void platform_at_exit(exit_handler handler) { (void)handler; }
void platform_add_exit_handler(cester__function handler) { (void)handler; }
#endif

#if PLATFORM_HAS_SANITIZERS
static cester__function last_handler;

/* Of the priorities that a program may use, this one runs last. */
__attribute__((__destructor__(101))) static void on_last_destructor(void) {
  if (last_handler) last_handler();
}

void platform_after_destructors(cester__function handler) { last_handler = handler; }
#else
void platform_after_destructors(cester__function handler) { (void)handler; }
#endif

void platform_exit_in_full(int status) { exit(status); }
