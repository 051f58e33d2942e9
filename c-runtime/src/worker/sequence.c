/* The steps of a worker that runs several cases, and the batch, which is made of them alone. */
#include "sequence.h"

#include "../base/atomic.h"
#include "../base/text.h"
#include "../plan/catalog.h"
#include "../plan/planned.h"
#include "../platform/child.h"
#include "../platform/errors.h"
#include "../platform/fork.h"
#include "../platform/lock.h"
#include "../platform/process.h"
#include "../platform/system.h"
#include "../protocol/channel.h"
#include "../protocol/ending.h"
#include "../protocol/messages.h"
#include "../protocol/progress.h"
#include "exit_handlers.h"
#include "lifecycle.h"
#include "mocks.h"
#include "worker.h"

void settle_output(const struct worker *worker) {
  while (PLATFORM_HAS_PROCESSES && (platform_output_pending() || worker->channel->reading))
    platform_sleep(POLL_INTERVAL);
}

void send_case_start(struct worker *worker, unsigned position) {
  struct message message;
  reset_progress(worker->progress);
  new_message(&message, MESSAGE_CASE_START, 0);
  message.as.case_start.position = position;
  message.as.case_start.time = platform_now();
  send_message(worker, &message, NULL);
}

void send_case_end(struct worker *worker, const struct ending *ending, int needs_new_worker) {
  struct text stack = EMPTY_TEXT;
  struct message message;
  add_ending_stack(&stack, worker->progress);
  new_message(&message, MESSAGE_CASE_END, stack.size);
  message.as.case_end.ending = *ending;
  message.as.case_end.needs_new_worker = needs_new_worker;
  message.as.case_end.time = platform_now();
  send_message(worker, &message, stack.data);
  text_free(&stack);
}

void run_last_case(struct worker *worker, const struct planned_case *planned, unsigned number) {
  begin_exit_handlers();
  run_case(worker, planned, number, CASE_IS_WANTED);
  end_after_exit_handlers(worker, OWN_HANDLERS, 0);
}

/* Copies of all that a fork reads. They are on its stack, which spares it page faults in the heap.
 */
struct forked_case {
  struct planned_case planned;
  struct definition test;
  struct test_file file;
  unsigned number;
  int is_isolated;
};

static void run_forked_case(void *argument) {
  struct forked_case *forked = (struct forked_case *)argument;
  struct worker *worker = this_worker();
  forked->planned.test = &forked->test;
  worker->file = &forked->file;
  reset_coverage(worker);
  if (forked->is_isolated) {
    mocks_enter(worker->file);
    run_case(worker, &forked->planned, 1, CASE_IS_WANTED);
    end_after_exit_handlers(worker, HANDLERS_OF_FILE, 0);
  }
  run_last_case(worker, &forked->planned, forked->number);
}

void fork_case(struct worker *worker, unsigned position, unsigned number, struct ending *ending) {
  struct forked_case forked;
  struct process_end end = {PROCESS_EXITED, 0, 0};
  int started;
  forked.planned = worker->planned->cases[position];
  forked.test = *forked.planned.test;
  forked.file = *worker->file;
  forked.number = number;
  forked.is_isolated = worker->channel->job.kind == JOB_BATCH;
  started = platform_run_fork(position, run_forked_case, &forked, &end);
  ending_of_process(&end, ending);
  if (started) return;
  ending->how = NEVER_RAN;
  ending->code = platform_error_code();
  ending->faults |= FAULT_BROKEN;
}

/* Takes the next wanted case from the queue that the batches share. Returns 0 if there is none. */
static int take_next_case(const struct worker *worker, unsigned *position) {
  const struct channel *channel = worker->channel;
  unsigned place;
  while (!channel->stop &&
         (place = ATOMIC_ADD(channel->job.next_place, 1)) < worker->planned->selected_count) {
    *position = worker->planned->queue[place];
    if (channel->case_flags[*position] & CASE_IS_WANTED) return 1;
  }
  return 0;
}

/* The first case needs no start message, because the supervisor chose it. */
void run_batch(struct worker *worker) {
  unsigned position = worker->channel->job.position;
  for (;;) {
    struct ending ending;
    fork_case(worker, position, 1, &ending);
    platform_end_orphans();
    /* Any process that held the lock is gone by now. */
    spin_unlock(&worker->channel->lock);
    complete_ending(worker->progress, &ending);
    settle_output(worker);
    send_case_end(worker, &ending, 0);
    if (!take_next_case(worker, &position)) return;
    send_case_start(worker, position);
  }
}
