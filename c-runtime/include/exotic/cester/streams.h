/* Stream capture and its assertions. */
#ifndef CESTER__STREAMS_H
#define CESTER__STREAMS_H

#include "operands.h"

CESTER__API void cester__capture(CESTER__FILE *stream, const char *site);
CESTER__API void cester__reset(CESTER__FILE *stream, const char *site);
CESTER__API void cester__release(CESTER__FILE *stream, const char *site);
CESTER__API char *cester__content(CESTER__FILE *stream);
CESTER__API void cester__capture_folder(const char *path);
CESTER__API void cester__check_stream(CESTER__FILE *stream, const char *text, const char *site);
CESTER__API void cester__check_nothing(void);

#ifdef CESTER_NO_STREAM_CAPTURE
#define CESTER_CAPTURE_STREAM(stream) ((void)0)
#define CESTER_RESET_STREAM(stream) ((void)0)
#define CESTER_RELEASE_STREAM(stream) ((void)0)
#define CESTER_STREAM_CONTENT(stream) ((void)0)
#define CESTER__STREAM(stream, text, code, name, a, b, content) cester__check_nothing()
#else
#define CESTER_CAPTURE_STREAM(stream) cester__capture(stream, CESTER__HERE("CESTER_CAPTURE_STREAM"))
#define CESTER_RESET_STREAM(stream) cester__reset(stream, CESTER__HERE("CESTER_RESET_STREAM"))
#define CESTER_RELEASE_STREAM(stream) cester__release(stream, CESTER__HERE("CESTER_RELEASE_STREAM"))
#define CESTER_STREAM_CONTENT(stream) cester__content(stream)
#define CESTER_CHANGE_STREAM_CAPTURE_TM_FOLDER(path) cester__capture_folder(path)
/* The first code character is "2" if the text must match and "=" if it must not. The second is "e"
 * if it must equal the whole content, and "c" if the content need only contain it. */
#define CESTER__STREAM(stream, text, code, name, a, b, content)        \
  CESTER__ASSERT(cester__check_stream(stream, CESTER__AS_STRING(text), \
                                      CESTER__SITE(code, name, a, b, "") "\0" content))
#endif

/* clang-format off */
#define CESTER_CAPTURE_STDOUT() CESTER_CAPTURE_STREAM(stdout)
#define CESTER_RESET_STDOUT() CESTER_RESET_STREAM(stdout)
#define CESTER_RELEASE_STDOUT() CESTER_RELEASE_STREAM(stdout)
#define CESTER_STDOUT_CONTENT() CESTER_STREAM_CONTENT(stdout)

#define CESTER_CAPTURE_STDERR() CESTER_CAPTURE_STREAM(stderr)
#define CESTER_RESET_STDERR() CESTER_RESET_STREAM(stderr)
#define CESTER_RELEASE_STDERR() CESTER_RELEASE_STREAM(stderr)
#define CESTER_STDERR_CONTENT() CESTER_STREAM_CONTENT(stderr)

#define CESTER_CAPTURE_STDIN() CESTER_CAPTURE_STREAM(stdin)
#define CESTER_RESET_STDIN() CESTER_RESET_STREAM(stdin)
#define CESTER_RELEASE_STDIN() CESTER_RELEASE_STREAM(stdin)
#define CESTER_STDIN_CONTENT() CESTER_STREAM_CONTENT(stdin)

#define cester_assert_stream_content_equal(stream, text) CESTER__STREAM(stream, text, "2e", "stream_content_equal", #stream, #text, "CESTER_STREAM_CONTENT(" #stream ")")
#define cester_assert_stream_content_not_equal(stream, text) CESTER__STREAM(stream, text, "=e", "stream_content_not_equal", #stream, #text, "CESTER_STREAM_CONTENT(" #stream ")")
#define cester_assert_stream_content_contain(stream, text) CESTER__STREAM(stream, text, "2c", "stream_content_contain", #stream, #text, "CESTER_STREAM_CONTENT(" #stream ")")
#define cester_assert_stream_content_not_contain(stream, text) CESTER__STREAM(stream, text, "=c", "stream_content_not_contain", #stream, #text, "CESTER_STREAM_CONTENT(" #stream ")")

#define cester_assert_stdout_stream_content_equal(text) CESTER__STREAM(stdout, text, "2e", "stdout_stream_content_equal", "", #text, "CESTER_STDOUT_CONTENT()")
#define cester_assert_stdout_stream_content_not_equal(text) CESTER__STREAM(stdout, text, "=e", "stdout_stream_content_not_equal", "", #text, "CESTER_STDOUT_CONTENT()")
#define cester_assert_stdout_stream_content_contain(text) CESTER__STREAM(stdout, text, "2c", "stdout_stream_content_contain", "", #text, "CESTER_STDOUT_CONTENT()")
#define cester_assert_stdout_stream_content_not_contain(text) CESTER__STREAM(stdout, text, "=c", "stdout_stream_content_not_contain", "", #text, "CESTER_STDOUT_CONTENT()")

#define cester_assert_stderr_stream_content_equal(text) CESTER__STREAM(stderr, text, "2e", "stderr_stream_content_equal", "", #text, "CESTER_STDERR_CONTENT()")
#define cester_assert_stderr_stream_content_not_equal(text) CESTER__STREAM(stderr, text, "=e", "stderr_stream_content_not_equal", "", #text, "CESTER_STDERR_CONTENT()")
#define cester_assert_stderr_stream_content_contain(text) CESTER__STREAM(stderr, text, "2c", "stderr_stream_content_contain", "", #text, "CESTER_STDERR_CONTENT()")
#define cester_assert_stderr_stream_content_not_contain(text) CESTER__STREAM(stderr, text, "=c", "stderr_stream_content_not_contain", "", #text, "CESTER_STDERR_CONTENT()")

#define cester_assert_stdin_stream_content_equal(text) CESTER__STREAM(stdin, text, "2e", "stdin_stream_content_equal", "", #text, "CESTER_STDIN_CONTENT()")
#define cester_assert_stdin_stream_content_not_equal(text) CESTER__STREAM(stdin, text, "=e", "stdin_stream_content_not_equal", "", #text, "CESTER_STDIN_CONTENT()")
#define cester_assert_stdin_stream_content_contain(text) CESTER__STREAM(stdin, text, "2c", "stdin_stream_content_contain", "", #text, "CESTER_STDIN_CONTENT()")
#define cester_assert_stdin_stream_content_not_contain(text) CESTER__STREAM(stdin, text, "=c", "stdin_stream_content_not_contain", "", #text, "CESTER_STDIN_CONTENT()")

#define cester_assert_printf_equal(text) CESTER__STREAM(stdout, text, "2e", "printf_equal", "", #text, "CESTER_STDOUT_CONTENT()")
#define cester_assert_printf_not_equal(text) CESTER__STREAM(stdout, text, "=e", "printf_not_equal", "", #text, "CESTER_STDOUT_CONTENT()")
#define cester_assert_printf_contain(text) CESTER__STREAM(stdout, text, "2c", "printf_contain", "", #text, "CESTER_STDOUT_CONTENT()")
#define cester_assert_printf_not_contain(text) CESTER__STREAM(stdout, text, "=c", "printf_not_contain", "", #text, "CESTER_STDOUT_CONTENT()")
/* clang-format on */

#endif
