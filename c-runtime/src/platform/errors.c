/* Why the last call to the platform failed. */
#include "errors.h"

#if PLATFORM_IS_HOSTED
#include <errno.h>

void platform_set_out_of_memory(void) { errno = ENOMEM; }

int platform_out_of_memory_code(void) { return ENOMEM; }

int platform_bad_argument_code(void) { return EINVAL; }
#else
void platform_set_out_of_memory(void) {}

int platform_out_of_memory_code(void) { return 1; }

int platform_bad_argument_code(void) { return 2; }
#endif

#if PLATFORM_HAS_PROCESSES
int platform_error_code(void) { return errno; }

const char *platform_error_text(int code) { return strerror(code); }
#else
/* The table behind `strerror` would cost a board three kilobytes. */
int platform_error_code(void) { return 0; }

const char *platform_error_text(int code) { return (void)code, "this board cannot do that"; }
#endif

const char *platform_last_error(void) { return platform_error_text(platform_error_code()); }
