/* The runner: it starts jobs, watches them from outside, and gives each case its verdict. */

/* One job at a time, and what the runner knows of it. */
struct slot {
  struct process *process;
  struct channel *channel;
  /* Null while the slot is free. */
  struct group *group;
  int is_host;
  int is_batch;
  /* The case in hand. It is not `shown` when a host is replaying it. */
  struct entry *entry;
  int shown;
  unsigned faults;
  enum phase phase;
  double started;
  double began;
  double crashed;
  double overran;
  int signal_sent;
  int was_killed;
  /* The host: ran AFTER_ALL without some cases, and it failed; is over; asked to be replaced. */
  int partial;
  int partial_failed;
  int done;
  int unfit;
  struct transcript loose;
  struct text case_folders;
};

static struct run {
  /* As `main` and the command line left them. */
  struct settings settings;
  const struct cester__unit *main_unit;
  struct slot *slots;
  unsigned slot_count;
  unsigned busy;
  /* Null, or a ticket for each group. */
  volatile unsigned *tickets;
  /* The host that stays to the end. */
  struct slot *stayer;
  /* No group before this one has work left to start. */
  unsigned next_group;
  const char *stopped;
  /* The run itself went wrong, which no option can excuse. */
  int broken;
  int fixture_leaked;
  double began;
} run;

/* The calls to CESTER_RUN_ALL_TESTS so far. */
static unsigned run_count;

/* Remarks that belong to no file. */
static struct group ungrouped;

INTERNAL struct remark *add_remark(struct group *group, enum remark_kind kind, const char *name,
                                   const char *text, size_t size);
INTERNAL void print_error(const char *format, ...);
/* An error or a warning for the report, from outside any job. */
INTERNAL void stray_error(const char *format, ...);
INTERNAL void run_warning(const char *format, ...);

INTERNAL void receive(struct slot *slot, const struct message *message, const char *text);
INTERNAL void receive_directly(const struct message *message, const char *text);
INTERNAL void receive_output(struct slot *slot, int output, const char *bytes, size_t size);
INTERNAL void flush_loose_output(struct slot *slot);
INTERNAL void begin_entry(struct slot *slot, struct entry *entry, double now);
INTERNAL void end_entry(struct slot *slot, struct ending *ending, double now);
INTERNAL void remove_folders(struct text *folders);

INTERNAL struct transcript *transcript_of(struct entry *entry);
INTERNAL int calls_for_stop(const struct settings *settings, const struct judgement *judgement,
                            const struct ending *ending);
INTERNAL void give_verdict(struct group *group, struct entry *entry, const struct ending *ending);
INTERNAL void skip_entry(struct group *group, struct entry *entry, const char *reason);
INTERNAL void fail_entry(struct group *group, struct entry *entry, const char *what,
                         const char *cause);
/* Skips each waiting entry that is not to run, or all of them if `reason` is not null. */
INTERNAL void pass_over(struct group *group, const char *reason);
/* Fails each waiting entry. */
INTERNAL void abandon(struct group *group, const char *cause);
INTERNAL void describe_ending(struct text *text, const struct ending *ending, double limit);
INTERNAL double limit_of(const struct entry *entry);

/* A spawned process is told what a copy of the runner would know. These return 0 on failure. */
INTERNAL int write_briefing(struct channel *channel, const struct group *group);
INTERNAL int read_briefing(const struct channel *channel);

INTERNAL void serve(struct slot *slot);
INTERNAL void end_job(struct slot *slot, struct ending *ending);
/* Runs the plan. It returns null in the runner, and a channel in a child that has a job to do. */
INTERNAL struct channel *run_plan(void);
/* Ends the report and tidies up. Returns the exit status. */
INTERNAL int finish_run(void);
