/* Optional: lets the board write files on the host, for `--cester-junit=PATH`. */
#include <errno.h>
#include <fcntl.h>

#include "board.h"

int _open(const char *path, int flags, ...) {
  int handle = flags & O_TRUNC ? host_open(path, HOST_FOR_WRITING) : -1;
  if (handle >= 0) return handle + FIRST_FILE;
  errno = EACCES;
  return -1;
}

int _close(int descriptor) {
  int handle = descriptor - FIRST_FILE;
  return handle < 0 ? 0 : host_call(HOST_CLOSE, &handle);
}
