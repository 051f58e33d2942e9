/* Watches one worker. */
#include "watch.h"

#include "../base/atomic.h"
#include "../base/memory.h"
#include "../base/text.h"
#include "../plan/catalog.h"
#include "../plan/sharing.h"
#include "../platform/fork.h"
#include "../platform/process.h"
#include "../platform/signals.h"
#include "../platform/system.h"
#include "../protocol/channel.h"
#include "../protocol/ending.h"
#include "../protocol/messages.h"
#include "../protocol/settings.h"
#include "inbox.h"
#include "job_end.h"
#include "supervisor.h"

/* The seconds that a worker may take to recover from a crash, or to end a case that it forked. */
#define GRACE 3.0
/* The seconds that an overdue case may take to record its stack. */
#define STACK_GRACE 1.0
/* The seconds that a spawned worker may take to reach its job before they count as the case's. */
#define SLOWEST_START 10.0
#define READ_SIZE 0x8000ul
/* This many reads empty a pipe, without following an orphan that never stops printing. */
#define LAST_READS 64

static void take_messages(struct supervisor *supervisor, struct running_job *job) {
  struct text *text = &supervisor->message_text;
  struct message message;
  int got = 0;
  while (supervisor->final_worker != job &&
         (got = channel_read(job->channel, &message, text)) > 0) {
    receive_message(supervisor, job, &message, text_string(text));
  }
  if (got >= 0) return;
  job->faults |= FAULT_BROKEN;
  platform_signal(job->process, SIGNAL_KILL);
}

/* A worker ends no case while `reading` is set or its pipes hold bytes. So the output that is read
 * here belongs to the case that is running after the messages have been taken. */
static size_t take_output(struct supervisor *supervisor, struct running_job *job) {
  char *bytes = supervisor->output_bytes;
  size_t out, err;
  if (!bytes) bytes = supervisor->output_bytes = (char *)memory_resize(NULL, 2 * READ_SIZE);
  job->channel->reading = 1;
  ATOMIC_FENCE();
  out = platform_read(job->process, OUTPUT_STDOUT, bytes, READ_SIZE);
  err = platform_read(job->process, OUTPUT_STDERR, bytes + READ_SIZE, READ_SIZE);
  if (out + err == 0) job->channel->reading = 0;
  take_messages(supervisor, job);
  receive_output(job, OUTPUT_STDOUT, bytes, out);
  receive_output(job, OUTPUT_STDERR, bytes + READ_SIZE, err);
  job->channel->reading = 0;
  return out + err;
}

static void signal_case(struct running_job *job, int number) {
  if (has_forked_case(job)) {
    platform_signal_fork(job->process, (unsigned)(job->current - job->file->cases), number);
  } else {
    platform_signal(job->process, number);
  }
}

/* Asks for the case's stack first, then kills the case, and last of all the worker that forked it.
 */
static void end_overdue_case(struct running_job *job, double now) {
  if (!job->overran) {
    job->overran = now;
    job->channel->progress.fault.is_overdue = !job->crashed;
    signal_case(job, job->crashed ? SIGNAL_KILL : SIGNAL_OVERDUE);
  } else if (now > job->overran + STACK_GRACE + GRACE) {
    platform_signal(job->process, SIGNAL_KILL);
  } else if (now > job->overran + STACK_GRACE && !job->was_sent_kill) {
    job->was_sent_kill = 1;
    signal_case(job, SIGNAL_KILL);
  }
}

/* `now` is from before the worker's messages were read, so the case was still running then. */
static void enforce_limits(struct supervisor *supervisor, struct running_job *job, double now) {
  const struct case_options *options =
      job->current ? options_of(job->current->planned->test) : NULL;
  double limit = limit_of(supervisor, job->current);
  if (supervisor->spawns && !job->channel->progress.anchor && now < job->started + SLOWEST_START) {
    job->began = now;
    return;
  }
  if (options && options->send_signal && !job->signal_sent &&
      now >= job->began + options->send_after) {
    job->signal_sent = 1;
    signal_case(job, options->send_signal);
  }
  if (job->channel->progress.fault.signal && !job->crashed && !job->overran) job->crashed = now;
  if (job->channel->progress.is_searching) job->searched_until = now;
  if (job->overran ||
      (limit > 0 && now > job->began + limit && now > job->searched_until + limit) ||
      (job->crashed && now > job->crashed + GRACE)) {
    end_overdue_case(job, now);
  }
}

/* What an options block started, such as a server, must stay for the file's isolated cases. */
static int orphans_are_needed(const struct supervisor *supervisor, const struct running_job *job) {
  const struct file_run *file = job->file;
  return file->mode == MODE_ISOLATED &&
         (active_kinds(file->planned->file, &supervisor->flags) & KIND_BIT(KIND_OPTIONS)) &&
         file->done_count + (job->current != NULL) < file->planned->selected_count;
}

static int must_end_now(const struct supervisor *supervisor, int interruption) {
  return interruption || (supervisor->broken && supervisor->stopped);
}

void watch_worker(struct supervisor *supervisor, struct running_job *job) {
  struct process_end end = {PROCESS_EXITED, 0, 0};
  struct ending ending;
  double now = platform_now();
  int interruption = platform_interruption(), over, reads = 0;
  if (must_end_now(supervisor, interruption)) platform_signal(job->process, SIGNAL_KILL);
  over = platform_reap(job->process, &end);
  while (take_output(supervisor, job) > 0 && over && reads++ < LAST_READS) continue;
  if (over && supervisor->busy == 1 && !orphans_are_needed(supervisor, job)) platform_end_orphans();
  job->channel->stop = supervisor->stopped != NULL;
  if (supervisor->final_worker == job && (over || job->partial == PARTIAL_AND_FAILED)) {
    /* It has died, or the file must be replayed, so it is not the final worker after all. */
    if (!over) platform_signal(job->process, SIGNAL_KILL);
    while (!over && !platform_reap(job->process, &end)) platform_sleep(POLL_INTERVAL);
    supervisor->final_worker = NULL;
    over = 1;
  }
  /* The final worker lives on, but its job is over. */
  if (!over && supervisor->final_worker != job) {
    enforce_limits(supervisor, job, now);
    return;
  }
  ending_of_process(&end, &ending);
  if (ending.how == SIGNALLED && must_end_now(supervisor, interruption)) {
    ending.how = INTERRUPTED;
    if (interruption) ending.code = interruption;
  }
  end_job(supervisor, job, &ending);
}
