/* The clock, raw memory, and facts about this process. */
#ifndef CESTER__PLATFORM_SYSTEM_H
#define CESTER__PLATFORM_SYSTEM_H

#include "../base/config.h"

#include <stdio.h>

/* How long to sleep between two looks at something that another process is about to change. */
#define POLL_INTERVAL 0.00005

/* Seconds on a clock that all processes share and that never goes back. */
INTERNAL double platform_now(void);
/* Sleeps for less than a second. */
INTERNAL void platform_sleep(double seconds);
INTERNAL long platform_process_id(void);
INTERNAL unsigned platform_cores(void);
INTERNAL unsigned long platform_peak_kilobytes(void);
INTERNAL int platform_is_terminal(FILE *stream);
INTERNAL int platform_is_debugged(void);
/* This knows the answer only on Linux. Elsewhere it gives 1. */
INTERNAL unsigned platform_thread_count(void);
/* Resizes memory that no allocator or leak checker knows of. New bytes are zero. A new size of 0
 * releases the memory. */
INTERNAL void *platform_pages(void *pages, size_t size, size_t new_size);
/* Maps zeroed memory at a fixed address, and returns 0 if that is taken. The address and the size
 * must be multiples of the unit. */
INTERNAL size_t platform_mapping_unit(void);
INTERNAL int platform_map_at(size_t address, size_t size);
INTERNAL void platform_unmap(size_t address, size_t size);
/* Ends the process without running exit handlers. */
INTERNAL void platform_exit(int status);

#endif
