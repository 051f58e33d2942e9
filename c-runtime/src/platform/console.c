/* Writing to the C library's streams, which is the same on every system. */
#include "console.h"

#include "../base/text.h"

#include <stdarg.h>
#include <stdio.h>

#if PLATFORM_HAS_SANITIZERS && !defined(__cplusplus)
/* libstdc++ is reached by its mangled names, so that C programs need not link it. libc++ keeps no
 * buffers of its own for these streams. */
#define CXX_NAME(name) __attribute__((__weakref__(name)))
static unsigned char cxx_sync_with_stdio(unsigned char on)
    CXX_NAME("_ZNSt8ios_base15sync_with_stdioEb");
static void *cxx_flush(void *stream) CXX_NAME("_ZNSo5flushEv");
static void *cxx_wide_flush(void *stream)
    CXX_NAME("_ZNSt13basic_ostreamIwSt11char_traitsIwEE5flushEv");
CXX_NAME("_ZSt4cout") static void *cxx_cout;
CXX_NAME("_ZSt4clog") static void *cxx_clog;
CXX_NAME("_ZSt5wcout") static void *cxx_wcout;

static void flush_iostream(void *(*flush)(void *), void **stream) {
  if (flush && stream) flush(stream);
}

/* Asking for synchronised streams changes nothing, and tells whether they are. */
void platform_flush_iostreams(void) {
  if (!cxx_sync_with_stdio || cxx_sync_with_stdio(1)) return;
  flush_iostream(cxx_flush, &cxx_cout);
  flush_iostream(cxx_flush, &cxx_clog);
  flush_iostream(cxx_wide_flush, &cxx_wcout);
}
#else
void platform_flush_iostreams(void) {}
#endif

#if PLATFORM_IS_HOSTED
int platform_write(FILE *stream, const char *bytes, size_t size) {
  return (size == 0 || fwrite(bytes, 1, size, stream) == size) && fflush(stream) == 0;
}

void platform_flush_all(void) {
  platform_flush_iostreams();
  /* picolibc's `fflush` does not take a null pointer. */
  if (!PLATFORM_HAS_PROCESSES) fflush(stderr);
  fflush(PLATFORM_HAS_PROCESSES ? NULL : stdout);
}

/* On a board no crash can lose buffered output, because the process survives it. */
void platform_unbuffer_stdout(void) {
  if (PLATFORM_HAS_PROCESSES) setvbuf(stdout, NULL, _IONBF, 0);
}
#else
/* A small C library often returns nothing useful from these calls, so their results are ignored. */
int platform_write(FILE *stream, const char *bytes, size_t size) {
  while (size-- > 0) fprintf(stream, "%c", *bytes++);
  fflush(stream);
  return 1;
}

void platform_flush_all(void) { fflush(stdout); }

void platform_unbuffer_stdout(void) {}
#endif

void print_error(const char *format, ...) {
  struct text text = EMPTY_TEXT;
  va_list values;
  text_put(&text, "cester: error: ");
  va_start(values, format);
  text_vformat(&text, format, values);
  va_end(values);
  text_char(&text, '\n');
  platform_write(stderr, text.data, text.size);
  text_free(&text);
}
