/* Hands the end of the run to the final worker. */
#include "final_worker.h"

#include "../base/text.h"
#include "../platform/process.h"
#include "../platform/signals.h"
#include "../protocol/channel.h"
#include "../protocol/messages.h"
#include "supervisor.h"

#include <string.h>

#define REPORT_PIECE 0x8000u

/* Waits until the worker has read the message, or after the last one until it exits. Returns 0 if
 * the worker is gone. */
static int tell_final_worker(struct running_job *job, const struct message *message,
                             const char *text, struct process_end *end) {
  channel_write(job->channel, message, text);
  while (!platform_reap(job->process, end)) {
    if (message->type != MESSAGE_FINISH && job->channel->read == job->channel->written) return 1;
    if (platform_interruption()) platform_signal(job->process, SIGNAL_KILL);
    platform_wait(0.001);
  }
  return 0;
}

int release_final_worker(struct supervisor *supervisor, int status) {
  const struct text *unwritten = &supervisor->publisher.report.out;
  struct process_end end = {PROCESS_SIGNALLED, 0, 0};
  struct message message;
  size_t at;
  for (at = 0; at < unwritten->size; at += REPORT_PIECE) {
    new_message(&message, MESSAGE_REPORT,
                unwritten->size - at < REPORT_PIECE ? unwritten->size - at : REPORT_PIECE);
    if (!tell_final_worker(supervisor->final_worker, &message, unwritten->data + at, &end))
      return status ? status : 1;
  }
  new_message(&message, MESSAGE_FINISH, 0);
  message.as.finish.status = status;
  memcpy(message.as.finish.counters, supervisor->local->counters,
         sizeof message.as.finish.counters);
  tell_final_worker(supervisor->final_worker, &message, NULL, &end);
  /* The worker's `main` may have left by `_exit`, which no exit handler sees. */
  if (end.how == PROCESS_EXITED) return end.code ? end.code : status;
  return status ? status : 1;
}
