/* Writing to the C library's streams. */
#ifndef CESTER__PLATFORM_CONSOLE_H
#define CESTER__PLATFORM_CONSOLE_H

#include "../base/config.h"

#include <stdio.h>

/* Writes and flushes. Returns 0 on failure. */
INTERNAL int platform_write(FILE *stream, const char *bytes, size_t size);
/* Flushes the C++ library's standard streams, if they have buffers of their own. */
INTERNAL void platform_flush_iostreams(void);
/* Flushes those, and every stream of the C library, or on a board its standard streams. */
INTERNAL void platform_flush_all(void);
INTERNAL void platform_unbuffer_stdout(void);
/* Prints `cester: error: ` and a line to stderr. The format is that of `text_format`. */
INTERNAL void print_error(const char *format, ...);

#endif
