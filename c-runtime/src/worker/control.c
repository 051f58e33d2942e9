/* The functions behind CESTER_REQUIRE, CESTER_SKIP, CESTER_TEMP_DIR and CESTER_RUN_PROGRAM. */
#include "control.h"

#include "../base/atomic.h"
#include "../base/memory.h"
#include "../base/text.h"
#include "../platform/errors.h"
#include "../platform/files.h"
#include "../platform/process.h"
#include "../platform/program.h"
#include "../platform/signals.h"
#include "../protocol/ending.h"
#include "../protocol/messages.h"
#include "../protocol/progress.h"
#include "failures.h"
#include "worker.h"

#include <stdarg.h>
#include <string.h>

static THREAD_LOCAL struct {
  const char *last_site;
  struct assertion_counts counts;
} before_require;

/* A passing assertion only stores its site, so clearing the site shows whether one ran. */
CESTER__API void cester__require(void) {
  struct progress *progress = this_worker()->progress;
  before_require.last_site = progress->last_site;
  before_require.counts = *thread_assertions();
  progress->last_site = NULL;
}

CESTER__API int cester__required(const char *site) {
  struct worker *worker = this_worker();
  if (!worker->progress->last_site) {
    worker->progress->last_site = before_require.last_site;
    if (thread_assertions()->made == before_require.counts.made) {
      record_misuse(worker, site,
                    "it takes an assertion, as in CESTER_REQUIRE(cester_assert_true(x))");
    }
  }
  return thread_assertions()->failed != before_require.counts.failed;
}

CESTER__API int cester__skip(const char *reason, const char *site) {
  struct worker *worker = this_worker();
  if (!platform_can_leave() || worker->progress->phase > PHASE_BODY) {
    record_misuse(worker, site,
                  "it works in a case, the options block or a BEFORE fixture, on their own thread");
    return 0;
  }
  record_skip(worker, reason);
  return 1;
}

CESTER__API int cester__leave(int can_throw) {
  struct worker *worker = this_worker();
  if (!platform_can_leave()) return 0;
  worker->left_early = 1;
  if (!can_throw || !worker->file->unit->guard) platform_leave();
  return 1;
}

static struct lent_strings *lent_now(struct worker *worker) {
  return worker->current ? &worker->lent_to_case : &worker->lent_to_file;
}

void free_lent_strings(struct lent_strings *lent) {
  size_t index;
  if (!PLATFORM_HAS_PROCESSES || (!lent->folder.data && !lent->others.data)) return;
  for (index = 0; index < lent->others.size / sizeof(char *); index++) {
    memory_free(((char **)lent->others.data)[index]);
  }
  text_free(&lent->others);
  text_free(&lent->folder);
}

static const char *lend(struct worker *worker, struct text *text) {
  if (text->data) text_pointer_item(&lent_now(worker)->others, text->data);
  return text_string(text);
}

/* The supervisor removes the folder, so that it goes however the case ends. */
CESTER__API const char *cester__temp_dir(const char *site) {
  struct worker *worker = this_worker();
  struct text *folder = &lent_now(worker)->folder;
  if (folder->size) return folder->data;
  if (worker->file && platform_make_temp_folder(folder)) {
    send_text(worker, MESSAGE_TEMP_FOLDER, folder->data, folder->size);
    return folder->data;
  }
  text_free(folder);
  record_misuse(worker, site, "cannot make a folder in %s: %s", platform_temp_root(),
                worker->file ? platform_last_error() : "no test file is running");
  /* If the case went on, it would write its files in some other folder. */
  abandon_case(worker);
  return NULL;
}

CESTER__API cester_program cester__run_program(const char *site, const char *input, ...) {
  struct worker *worker = this_worker();
  struct text words = EMPTY_TEXT, out = EMPTY_TEXT, err = EMPTY_TEXT;
  struct process_end end;
  cester_program program;
  const char *word;
  va_list values;
  va_start(values, input);
  do {
    word = va_arg(values, const char *);
    text_pointer_item(&words, word);
  } while (word);
  va_end(values);
  word = *(const char **)words.data;
  program.status = -1;
  program.signal = 0;
  if (!word) {
    record_misuse(worker, site, "the program's name is null");
  } else if (!platform_run_program((const char **)words.data, input ? input : "", &out, &err,
                                   &end)) {
    record_misuse(worker, site, "cannot run `%s`: %s", word, platform_last_error());
  } else {
    *(end.how == PROCESS_EXITED ? &program.status : &program.signal) = end.code;
  }
  text_free(&words);
  program.out = lend(worker, &out);
  program.err = lend(worker, &err);
  program.out_size = out.size;
  program.err_size = err.size;
  return program;
}
