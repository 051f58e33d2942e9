/* Watches how this process exits. */
#ifndef CESTER__PLATFORM_EXIT_H
#define CESTER__PLATFORM_EXIT_H

#include "../base/config.h"

typedef void (*exit_handler)(int status);
#define EXIT_STATUS_UNKNOWN (-1)

/* Has `exit` call the handler. Only glibc tells the status, and a freestanding C library makes no
 * call at all. */
INTERNAL void platform_at_exit(exit_handler handler);
/* Has `exit` call the handler after those that are registered later. */
INTERNAL void platform_add_exit_handler(cester__function handler);
/* Has `exit` call the handler after the program's other exit handlers and destructors, where the
 * compiler allows that. */
INTERNAL void platform_after_destructors(cester__function handler);
/* Ends the process through its exit handlers and destructors. */
INTERNAL void platform_exit_in_full(int status);

#endif
