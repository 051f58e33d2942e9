/* zlib's gzip files, on a descriptor that exists only in these fakes. */
#include <errno.h>
#include <exotic/cester.h>
#include <unistd.h>
#include <zlib.h>

enum { DESCRIPTOR = 77 };

CESTER_FAKE(read);
CESTER_FAKE(write);
CESTER_FAKE(close);

/* Whatever goes wrong, zlib must close the descriptor exactly once. */
CESTER_SETUP() { cester_expect(close, DESCRIPTOR); }

static unsigned char pipe_bytes[256];
static size_t bytes_written, bytes_read;

static ssize_t write_one_byte(int descriptor, const void *bytes, size_t size) {
  if (size == 0 || bytes_written == sizeof pipe_bytes) return 0;
  cester_assert_eq(DESCRIPTOR, descriptor);
  pipe_bytes[bytes_written++] = *(const unsigned char *)bytes;
  return 1;
}

static ssize_t read_one_byte(int descriptor, void *bytes, size_t size) {
  if (size == 0 || bytes_read == bytes_written) return 0;
  cester_assert_eq(DESCRIPTOR, descriptor);
  *(unsigned char *)bytes = pipe_bytes[bytes_read++];
  return 1;
}

CESTER_CASE(copes_with_a_pipe_that_moves_one_byte_at_a_time) {
  char line[16];
  gzFile file = gzdopen(DESCRIPTOR, "wb");
  cester_allow(write)->calls = write_one_byte;
  gzputs(file, "hello\n");
  cester_assert_eq(Z_OK, gzclose(file));

  file = gzdopen(DESCRIPTOR, "rb");
  cester_allow(read)->calls = read_one_byte;
  cester_expect(close, DESCRIPTOR);
  cester_assert_str_eq("hello\n", gzgets(file, line, sizeof line));
  cester_assert_eq(Z_OK, gzclose(file));
}

CESTER_CASE(reports_a_full_disk) {
  gzFile file = gzdopen(DESCRIPTOR, "wb");
  CESTER_EXPECTATION(write) *full = cester_expect(write, DESCRIPTOR, CESTER_ANY, CESTER_ANY);
  full->returns = -1;
  full->sets_errno = ENOSPC;

  gzputs(file, "hello\n");
  cester_assert_eq(Z_ERRNO, gzflush(file, Z_SYNC_FLUSH));
  cester_assert_not_null(strstr(gzerror(file, NULL), strerror(ENOSPC)));

  /* Closing tries to write again. */
  cester_allow(write)->returns = -1;
  cester_assert_eq(Z_ERRNO, gzclose(file));
}

CESTER_CASE(reports_a_file_that_ends_in_its_header) {
  char byte;
  int error;
  gzFile file = gzdopen(DESCRIPTOR, "rb");
  cester_expect(read, DESCRIPTOR, CESTER_OUT("\x1f\x8b\x08", 3), CESTER_ANY)->returns = 3;
  cester_allow(read)->returns = 0;

  cester_assert_eq(0, gzread(file, &byte, 1));
  gzerror(file, &error);
  cester_assert_eq(Z_BUF_ERROR, error);
  gzclose(file);
}
