/* Works with the sanitizers that the binary was linked with, and with valgrind. */
#ifndef CESTER__PLATFORM_SANITIZERS_H
#define CESTER__PLATFORM_SANITIZERS_H

#include "../base/config.h"

/* Has a sanitizer call `on_report` when it reports an error or is about to end the process. The
 * call may come on any thread and must not allocate. Null ends that. */
INTERNAL void sanitizer_watch(cester__function on_report);
/* The errors that sanitizers and valgrind have reported in this process and before it was forked.
 */
INTERNAL unsigned sanitizer_report_count(void);
/* Has a sanitizer that replaces the allocator call `on_free` for each block that is freed. */
INTERNAL void sanitizer_watch_frees(void (*on_free)(const volatile void *block));
/* Whether a sanitizer has its own report for a fault such as SIGSEGV. */
INTERNAL int sanitizer_handles_faults(void);
/* The threads that a sanitizer starts for itself. */
INTERNAL unsigned sanitizer_thread_count(void);
/* While this is on, LeakSanitizer ignores what the thread allocates. */
INTERNAL void sanitizer_exempt(int on);
INTERNAL int sanitizer_found_leaks(void);

/* Whether a sanitizer or valgrind keeps its own account of the process's memory. */
INTERNAL int is_memory_watched(void);
INTERNAL int is_under_valgrind(void);
/* While this is on, valgrind reports no errors of the thread. Calls must come in pairs. */
INTERNAL void silence_valgrind(int on);
/* The size of the blocks that valgrind is sure are lost, or 0 if it is not running. */
INTERNAL size_t valgrind_lost_bytes(void);

#endif
