/* Why the last call to the platform failed. */
#ifndef CESTER__PLATFORM_ERRORS_H
#define CESTER__PLATFORM_ERRORS_H

#include "../base/config.h"

INTERNAL int platform_error_code(void);
INTERNAL const char *platform_error_text(int code);
INTERNAL const char *platform_last_error(void);
/* Sets `errno` as an allocator does when it fails. */
INTERNAL void platform_set_out_of_memory(void);
INTERNAL int platform_out_of_memory_code(void);
INTERNAL int platform_bad_argument_code(void);

#endif
