/* The state of the supervisor: the process that starts workers, watches them, and judges each case.
 */
#ifndef CESTER__SUPERVISOR_SUPERVISOR_H
#define CESTER__SUPERVISOR_SUPERVISOR_H

#include "../base/config.h"
#include "../base/text.h"
#include "../plan/flags.h"
#include "../plan/plan.h"
#include "../plan/planned.h"
#include "../platform/process.h"
#include "../protocol/channel.h"
#include "../protocol/ending.h"
#include "../protocol/settings.h"
#include "../report/event.h"
#include "../report/notes.h"
#include "../worker/job.h"
#include "../worker/worker.h"

/* What has become of one planned case. */
struct case_run {
  const struct planned_case *planned;
  unsigned char done;
  /* The `enum case_flag` bits for a replay. */
  unsigned char flags;
  struct judgement judgement;
  double seconds;
  unsigned long peak_kilobytes;
  /* Null for the many cases that leave nothing to report. */
  struct transcript *transcript;
};

enum file_job_state { FILE_JOB_UNDECIDED, FILE_JOB_NEEDED, FILE_JOB_RUNNING, FILE_JOB_OVER };

/* What has become of one pass over one file. */
struct file_run {
  const struct planned_file *planned;
  /* One for each of the planned cases, selected or not. */
  struct case_run *cases;
  /* How many places of the queue have been started, and how many cases have a verdict. */
  unsigned started_count;
  unsigned done_count;
  /* Null, or the next place in the queue, in memory that batches share. */
  volatile unsigned *next_place;
  struct settings settings;
  enum mode mode;
  enum file_job_state file_job;
  unsigned restarts;
  /* The next worker must run every case, to learn whether a failure of AFTER_ALL is real. */
  int replays_all;
  double replay_seconds;
  struct case_environment environment;
  /* The temporary folders that last until the file is over. */
  struct text folders;
  struct notes notes;
  /* If this is set, the remaining cases are skipped for this reason. */
  const char *stopped;
  int has_failed_case;
};

/* What the supervisor expects of a file's worker, should that worker end now. */
enum job_stage {
  /* It has more to do. */
  STAGE_WORKING,
  /* It has said that it cannot go on, or a signal for a case that has since ended may still hit it.
   */
  STAGE_RETIRING,
  STAGE_DONE,
  /* It is done, and a checker will change its exit status to repeat an error that was reported. */
  STAGE_DONE_WITH_REPORTS
};

/* Whether AFTER_ALL is running without some of the file's cases, and whether it has failed so. */
enum partial_run { NOT_PARTIAL, PARTIAL, PARTIAL_AND_FAILED };

/* What the supervisor knows of one job and its worker. Later jobs use the entry again. */
struct running_job {
  struct process *process;
  struct channel *channel;
  /* Null while the entry is free. */
  struct file_run *file;
  enum job_kind kind;
  /* The running case, or null. It is not wanted if it is only being replayed. */
  struct case_run *current;
  int is_wanted;
  unsigned faults;
  enum phase phase;
  /* When the worker started, and when its case or phase did. */
  double started;
  double began;
  /* The last time at which a sweep or a property was seen to be running. */
  double searched_until;
  /* When the case crashed, and when it passed its time limit. Zero if it has not. */
  double crashed;
  double overran;
  int signal_sent;
  /* The supervisor has sent SIGNAL_KILL, and no longer waits for a stack. */
  int was_sent_kill;

  enum job_stage stage;
  enum partial_run partial;

  /* What was printed outside any case. */
  struct transcript loose;
  struct text case_folders;
};

/* How far the report has come. Cases are reported in the plan's order, whatever order they end in.
 */
struct publisher {
  struct report report;
  /* A second report, for --cester-junit and XML_OUTPUT_FILE. */
  struct report junit;
  int wants_junit;
  /* The format is fixed only when the first event is written, since a file may choose it until
   * then. */
  int opened;
  /* The format of the small build, which links no other. */
  format_function only_format;
  int to_terminal;
  int lost;
  double flushed;
  /* The next case to report, and whether reporters have been told that it started. */
  unsigned file_index;
  unsigned place;
  int announced;
  cester_event totals;
  enum result last_result;
};

struct supervisor {
  /* This process's own worker state. It holds what `main` set, and the notes of the whole run. */
  struct worker *local;
  /* The file that called CESTER_RUN_ALL_TESTS, or null under the generated `main`. */
  const struct cester__unit *main_unit;
  /* Which call of CESTER_RUN_ALL_TESTS this is, from 1. */
  unsigned run_number;
  /* As `main` and the command line left them. */
  struct settings settings;
  struct flags flags;
  struct plan plan;
  /* Jobs run in this process, because it is being debugged or there are no others. */
  int in_process;
  /* Each worker starts the program again, and is no fork of this process. */
  int spawns;
  /* The time limit of a case that was given none. Zero means no limit. */
  double default_limit;
  /* One for each file of the plan. None before `next_file` has work left to start. */
  struct file_run *files;
  unsigned next_file;
  /* Null except during a run. */
  struct running_job *jobs;
  unsigned job_count;
  unsigned busy;
  /* Null, or the `next_place` of each file. */
  volatile unsigned *shared_places;
  struct running_job *final_worker;
  /* If this is set, the remaining cases are skipped for this reason. */
  const char *stopped;
  /* The run itself went wrong, which no option can excuse. */
  int broken;
  int fixture_leaked;
  double began;
  struct publisher publisher;
  /* The stacks that have been resolved. See symbols.h. */
  struct text known_stacks;
  /* Buffers for what is read from workers. */
  struct text message_text;
  char *output_bytes;
};

/* On a board this is constant, so no code for other processes is linked. */
#define RUNS_IN_PROCESS(supervisor) (!PLATFORM_HAS_PROCESSES || (supervisor)->in_process)

/* Makes the state of each file and case of the plan, and the entries for jobs. */
INTERNAL void open_supervisor(struct supervisor *supervisor);
INTERNAL void close_supervisor(struct supervisor *supervisor);
/* The case at a place of the file's queue. */
INTERNAL struct case_run *queued_case(const struct file_run *file, unsigned place);
INTERNAL int needs_verdict(const struct case_run *run);
INTERNAL struct transcript *transcript_of(struct case_run *run);
/* The time limit of a case, or of a fixture if `run` is null. Zero means none. */
INTERNAL double limit_of(const struct supervisor *supervisor, const struct case_run *run);
/* Removes each folder in a buffer of NUL-terminated paths, and frees the buffer. */
INTERNAL void remove_folders(struct text *folders);
/* Whether this process has threads that its workers lack, because valgrind makes them be forks. */
INTERNAL int workers_lose_threads(void);

#endif
