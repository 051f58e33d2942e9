/* The memory that a worker shares with the supervisor: its job, its progress, and a ring of
 * messages. Because it is memory, a case may close every descriptor or print a forged verdict
 * without changing what is reported. */
#ifndef CESTER__PROTOCOL_CHANNEL_H
#define CESTER__PROTOCOL_CHANNEL_H

#include "../base/config.h"
#include "../base/text.h"
#include "messages.h"
#include "progress.h"
#include "settings.h"

enum job_kind {
  /* Run one isolated case. */
  JOB_CASE,
  /* Fork one isolated case after another, from a queue that other workers share. */
  JOB_BATCH,
  /* Run a file's options, its ALL fixtures, and its cases unless they are isolated. */
  JOB_FILE
};

/* How a worker is to treat one case, as bits. The middle ones record what happened to an earlier
 * worker, whose successor replays the file to rebuild its state. */
enum case_flag {
  /* The case still needs its verdict. */
  CASE_IS_WANTED = 1,
  /* Its body ended a worker, so only its EACH fixtures are replayed. */
  CASE_WITHOUT_BODY = 2,
  /* Nothing of it is replayed. */
  CASE_LEFT_OUT = 4,
  CASE_PASSED = 8,
  /* It leaked, so LeakSanitizer must ignore it in a replay. */
  CASE_LEAKS = 16,
  /* libFuzzer is running it, and calls LeakSanitizer itself when that is worth the time. */
  CASE_IS_FUZZED = 32
};

struct job {
  enum job_kind kind;
  /* The index of the file in the plan, and of the first or only case in that file. */
  unsigned file_index;
  unsigned position;
  /* For a batch, the next place in the file's queue. It may pass the end. */
  volatile unsigned *next_place;
  /* Run the cases after the last wanted one too. */
  int replays_all;
  /* The file has the user's `main`, which may read what the fixtures did. */
  int returns_to_main;
  struct settings settings;
  double default_limit;
  /* The worker starts the program again, perhaps at another address than the supervisor's. */
  int is_spawned;
  const char *supervisor_anchor;
  /* A spawned worker makes the plan again, and needs these to get the same one. */
  unsigned long seed;
  unsigned run_number;
  unsigned case_count;
  /* The size of the environment that waits for a spawned worker at the start of the ring. */
  unsigned environment_size;
};

#ifdef CESTER__BARE
#define RING_SIZE 1u
#else
#define RING_SIZE 0x40000u
#endif

struct channel {
  struct progress progress;
  /* The supervisor holds output that it has not yet given to a case. */
  volatile int reading;
  /* The supervisor wants no more cases to start. */
  volatile int stop;
  /* The supervisor has read the final worker's last message, and now writes to the ring itself. */
  volatile int reversed;
  struct job job;
  volatile int lock;
  volatile unsigned written;
  volatile unsigned read;
  /* The value of `written` at which the first byte of the ring is used. */
  volatile unsigned origin;
  char ring[RING_SIZE];
  /* The `enum case_flag` bits of each case of the file. The memory goes on past the struct. */
  unsigned char case_flags[1];
};

/* Prepares the channel for a new worker. */
INTERNAL void channel_reset(struct channel *channel);
INTERNAL void channel_write(struct channel *channel, const struct message *message,
                            const char *text);
/* Returns 1 for a message, 0 for none, and -1 if the channel has been overwritten. */
INTERNAL int channel_read(struct channel *channel, struct message *message, struct text *text);

#endif
