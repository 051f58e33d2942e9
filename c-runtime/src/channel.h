/* How a process that runs cases talks to the runner: through shared memory, so that a case may
 * close every descriptor, or print a forged verdict, without changing what is reported. */

enum phase {
  PHASE_NONE,
  PHASE_OPTIONS,
  PHASE_BEFORE_ALL,
  PHASE_BEFORE_EACH,
  PHASE_BODY,
  PHASE_AFTER_EACH,
  PHASE_AFTER_ALL
};

enum message_type {
  MESSAGE_SET,         /* a: option, b: value */
  MESSAGE_WISH,        /* a: wish, b: number, seconds; text: name, NUL, reason */
  MESSAGE_FOLDER,      /* text */
  MESSAGE_VARIABLE,    /* text: NAME=value */
  MESSAGE_PREPARED,    /* a: mode */
  MESSAGE_PHASE,       /* a: phase, b: later cases were left out; seconds: now */
  MESSAGE_BEGIN,       /* a: entry; seconds: now */
  MESSAGE_DETAIL,      /* a: faults; text: detail lines */
  MESSAGE_ERROR,       /* a: phase, b: faults; text: detail lines */
  MESSAGE_WARNING,     /* text */
  MESSAGE_SKIP,        /* text: reason */
  MESSAGE_TEMP_FOLDER, /* text */
  MESSAGE_CRASH,       /* seconds: now */
  MESSAGE_END,         /* text: a `struct ending` */
  MESSAGE_ABANDON,     /* the set-up was cut short, so no case can run */
  MESSAGE_DONE,        /* a: the host stays for the end of the run */
  MESSAGE_REPORT,      /* to a host that stayed; text: for its stream */
  MESSAGE_FINISH       /* to a host that stayed; a: exit status; text: the counters */
};

struct message {
  enum message_type type;
  int a;
  int b;
  unsigned size;
  double seconds;
};

/* How a host is to treat an entry. All but the first come from what a past host went through. */
enum mark { MARK_SHOWN = 1, MARK_NO_BODY = 2, MARK_ABSENT = 4, MARK_PASSED = 8, MARK_LEAKY = 16 };

struct job {
  unsigned group;
  /* The one entry to run, or -1 to host the file. */
  int entry;
  /* That entry is only the first: the rest come from the queue. */
  int batch;
  int whole;
  /* The host is to return to the user's `main`, which may read what the fixtures did. */
  int returns_to_main;
  unsigned long seed;
  struct settings settings;
  /* For a spawned process: which call to CESTER_RUN_ALL_TESTS this is, and the size of its plan. */
  unsigned run;
  unsigned case_count;
  /* The bytes at the start of the ring that hold the folder and the environment of its case. */
  unsigned briefing;
};

#ifdef CESTER__BARE
#define RING_SIZE 1u
#else
#define RING_SIZE 0x40000u
#endif
#define WAKE_EVERY 0x4000u
#define MESSAGE_LIMIT 0x20000u

struct channel {
  /* Written at every assertion that passes. */
  const char *volatile last_site;
  /* A known address as the writer sees it, since a spawned process may be loaded elsewhere. */
  const char *volatile anchor;
  volatile unsigned faults;
  volatile enum phase phase;
  /* The first signal that hit the case, in case recovery from it fails too. */
  volatile int signal;
  volatile enum phase crash_phase;
  /* Set by a process that ran one case to its end. */
  volatile int ended;
  struct ending ending;
  /* The runner holds output that it has not yet given to a case. */
  volatile int reading;
  volatile int stop;
  /* A case closed even the descriptors through which its process gets its streams back. */
  volatile int cut_off;
  /* The runner has read the last message of a host that stays, and now writes to it. */
  volatile int reversed;
  /* A signal to pass on to a forked case, the entry that it is for, and the one that is running. */
  volatile int relay;
  volatile unsigned relay_to;
  volatile unsigned copied;
  struct job job;
  volatile int lock;
  volatile unsigned written;
  volatile unsigned read;
  char ring[RING_SIZE];
  /* One for each entry of the file. */
  unsigned char marks[1];
};

INTERNAL void channel_write(struct channel *channel, const struct message *message,
                            const char *text);
/* Returns 1 for a message, 0 for none, and -1 if the channel has been overwritten. */
INTERNAL int channel_read(struct channel *channel, struct message *message, struct text *text);
/* Completes what the system said of a process with what the process itself left. */
INTERNAL void channel_ending(const struct channel *channel, struct ending *ending);
INTERNAL void channel_begin_case(struct channel *channel);
INTERNAL const char *site_at(ptrdiff_t offset);
INTERNAL void spin_lock(volatile int *lock);
