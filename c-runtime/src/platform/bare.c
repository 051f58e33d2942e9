/* A board: one process, no clock, and whatever its C library offers. */
#include "bare_system.c"

#include "bare_capture.c"
#include "bare_process.c"
#include "no_fork.c"
