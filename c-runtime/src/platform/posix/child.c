/* POSIX: a child process, from the inside. */
#include "child.h"

#include "descriptors.h"
#include "handlers.h"

#include <fcntl.h>
#include <unistd.h>

static struct {
  const struct child_link *link;
  int null_device;
  int original_streams[3];
  int streams_are_lost;
} this_child;

void keep_standard_streams(void) {
  int stream;
  this_child.link = NULL;
  if (this_child.null_device) return;
  this_child.null_device = move_aside(open("/dev/null", O_RDONLY));
  for (stream = 0; stream < 3; stream++) this_child.original_streams[stream] = copy_aside(stream);
}

static void attach_stream(int stream) {
  dup2(stream == 0 ? this_child.null_device : this_child.link->pipes[stream - 1][1], stream);
}

void attach_to_parent(const struct child_link *link) {
  int stream;
  this_child.link = link;
  for (stream = 0; stream < 3; stream++) attach_stream(stream);
}

const struct child_link *link_to_parent(void) { return this_child.link; }

void set_poll_item(struct pollfd *item, int descriptor, int events) {
  item->fd = descriptor;
  item->events = (short)events;
  item->revents = 0;
}

int *original_streams(void) { return this_child.original_streams; }

void platform_wake_supervisor(void) { write_wake_byte(); }

/* macOS's `poll` ignores a descriptor for which no event is asked, and calls some devices invalid.
 */
static int is_closed(const struct pollfd *item) {
#ifdef __APPLE__
  return fcntl(item->fd, F_GETFD) < 0;
#else
  return (item->revents & POLLNVAL) != 0;
#endif
}

int platform_output_pending(void) {
  struct pollfd items[5];
  int stream;
  if (!this_child.link) return 0;
  for (stream = 0; stream < 3; stream++) set_poll_item(&items[stream], stream, 0);
  set_poll_item(&items[3], this_child.link->pipes[0][0], POLLIN);
  set_poll_item(&items[4], this_child.link->pipes[1][0], POLLIN);
  if (poll(items, 5, 0) < 0) return 0;
  if (is_closed(&items[3])) this_child.streams_are_lost = 1;
  for (stream = 0; stream < 3; stream++) {
    if (is_closed(&items[stream])) attach_stream(stream);
  }
  return (items[3].revents | items[4].revents) & POLLIN;
}

int platform_streams_are_lost(void) { return this_child.streams_are_lost; }

void platform_restore_streams(void) {
  int stream;
  for (stream = 0; stream < 3; stream++) dup2(this_child.original_streams[stream], stream);
}
