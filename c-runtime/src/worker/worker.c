/* Holds the worker's state, and sends its messages. */
#include "worker.h"

#include "../platform/signals.h"
#include "../protocol/channel.h"
#include "../protocol/messages.h"
#include "../protocol/progress.h"
#include "../protocol/settings.h"
#include "../report/notes.h"

#include <stdlib.h>

static struct worker the_worker;

OFTEN_CALLED struct worker *this_worker(void) {
  if (!the_worker.progress) {
    default_settings(&the_worker.settings);
    the_worker.progress = &the_worker.idle_progress;
  }
  return &the_worker;
}

ALWAYS_INLINED int is_quiet_pass(int passed, const char *site) {
  struct progress *progress = the_worker.quiet_progress;
  if (!passed || !progress) return 0;
  progress->last_site = site;
  return 1;
}

int shows_passes(const struct worker *worker) {
  return SETTING(worker, CESTER__PASS_LINES) && SETTING(worker, CESTER__LEVEL_OPTION) >= 1;
}

void refresh_worker(struct worker *worker) {
  worker->quiet_progress = shows_passes(worker) ? NULL : worker->progress;
}

void add_case_hook(struct worker *worker, struct case_hook *hook) {
  struct case_hook **link = &worker->hooks;
  while (*link && *link != hook) link = &(*link)->next;
  *link = hook;
}

static void keep_as_note(struct notes *notes, const struct message *message, const char *text) {
  if (message->type == MESSAGE_WARNING) {
    add_note(notes, NOTE_WARNING, "", text, message->text_size);
  } else if (message->type == MESSAGE_DETAILS && message->as.details.faults) {
    add_note(notes, NOTE_ERROR, "main", text, message->text_size);
  } else if (message->type == MESSAGE_DETAILS) {
    add_pass_lines(notes, text, message->text_size);
  }
}

void send_message(struct worker *worker, const struct message *message, const char *text) {
  if (PLATFORM_FORKS && worker->divert && worker->divert(message, text)) return;
  if (!worker->file) {
    keep_as_note(&worker->notes, message, text);
  } else if (IS_IN_PROCESS(worker)) {
    worker->receive(worker->receive_context, message, text ? text : "");
  } else {
    channel_write(worker->channel, message, text);
  }
}

void send_text(struct worker *worker, enum message_type type, const char *text, size_t size) {
  struct message message;
  new_message(&message, type, size);
  send_message(worker, &message, text);
}

void abandon_case(struct worker *worker) {
  if (!platform_can_leave()) GIVE_UP();
  worker->left_early = 1;
  platform_leave();
}
