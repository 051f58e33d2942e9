/* POSIX: the record of a child process, which this port's other files use too. */
#ifndef CESTER__PLATFORM_POSIX_PROCESS_H
#define CESTER__PLATFORM_POSIX_PROCESS_H

#include "../../base/config.h"
#include "../process.h"
#include "child.h"

#include <sys/types.h>

struct process {
  struct process *next;
  /* Zero while no child is running. */
  pid_t id;
  struct child_link link;
  size_t mapped_size;
  /* The descriptor of the shared memory if the child is spawned, and otherwise 0. */
  int memory_file;
  /* The signal that stopped the child, or 0, and when that happened. */
  int stopped_by;
  double stopped_since;
};

/* Notes the children that the program already has, and starts to adopt orphans. */
INTERNAL void begin_parenting(void);
INTERNAL int can_adopt_orphans(void);
INTERNAL void decode_status(int status, struct process_end *end);
/* Returns 1 once the child is over. It ends a child that has stopped and is not continued. */
INTERNAL int follow_child(struct process *process, int blocking, struct process_end *end);
INTERNAL int native_signal(int number);

#endif
