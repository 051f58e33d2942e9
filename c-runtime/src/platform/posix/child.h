/* POSIX: what a child needs to know of the pipes and the memory that its parent made for it. */
#ifndef CESTER__PLATFORM_POSIX_CHILD_H
#define CESTER__PLATFORM_POSIX_CHILD_H

#include "../../base/config.h"
#include "../child.h"

#include <poll.h>

/* The caller's part of the shared memory starts after the relay word, at this aligned offset. */
#define RELAY_SIZE 16

struct child_link {
  /* For standard output and standard error: the end to read, then the end to write. */
  int pipes[2][2];
  /* The first word of the shared memory. It holds a fork's tag, and in its low byte a signal. */
  volatile unsigned *relay;
};

/* Saves the standard streams of the run, before any child is started. */
INTERNAL void keep_standard_streams(void);
/* The three descriptors that it saved. */
INTERNAL int *original_streams(void);
/* Connects the standard streams of a new child to its pipes. */
INTERNAL void attach_to_parent(const struct child_link *link);
/* Null in the supervisor. */
INTERNAL const struct child_link *link_to_parent(void);
INTERNAL void set_poll_item(struct pollfd *item, int descriptor, int events);

#endif
