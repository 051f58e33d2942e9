/* What a file says about its cases by name: expectations, limits and the systems they run on. The
 * public header declares these functions. */
#include "../base/chars.h"
#include "../base/text.h"
#include "../plan/catalog.h"
#include "../protocol/ending.h"
#include "../protocol/messages.h"
#include "../protocol/settings.h"
#include "../protocol/site.h"
#include "failures.h"
#include "records.h"
#include "worker.h"

/* libcester ignores an expectation of an unknown case, and its suites keep their verdicts. */
static int ignores_unknown_name(const struct test_file *file, const struct case_option *option) {
  unsigned index;
  if (!file || option->kind != CESTER__EXPECTS_RESULT) return 0;
  for (index = 0; index < file->case_count; index++) {
    if (form_of(file, &file->cases[index]) != FORM_LIBCESTER) return 0;
  }
  return 1;
}

static void set_option_by_name(const struct cester__unit *unit, const char *name,
                               const struct case_option *option, const char *reason,
                               const char *site) {
  struct worker *worker = this_worker();
  struct test_file *file = worker->file && worker->file->unit == unit
                               ? worker->file
                               : catalog_file(this_catalog(), unit);
  struct text text = EMPTY_TEXT;
  struct message message;
  if (!file || !set_case_option(file, name, option, reason)) {
    if (ignores_unknown_name(file, option)) {
      record_warning(worker, site, "%s names no case of this file: `%s`",
                     site_field(site, SITE_MACRO), name);
    } else {
      record_misuse(worker, site,
                    "`%s` names no case of this file; correct the name, or put the option under "
                    "the same #if as its case",
                    name);
    }
  } else if (file == worker->file) {
    text_field(&text, name);
    text_put(&text, reason);
    new_message(&message, MESSAGE_CASE_OPTION, text.size);
    message.as.case_option = *option;
    send_message(worker, &message, text.data);
    text_free(&text);
  }
}

CESTER__API void cester__set_case_option(const struct cester__unit *unit, const char *name,
                                         enum cester__case_option kind, int number, double seconds,
                                         const char *site) {
  struct worker *worker = this_worker();
  struct case_option option;
  int is_signal = kind == CESTER__EXPECTS_SIGNAL || kind == CESTER__GETS_SIGNAL;
  int is_limit = kind == CESTER__HAS_TIMEOUT || kind == CESTER__HAS_SOFT_TIMEOUT;
  /* Under CESTER_NO_MEM_TEST the dialect has no leak result, so the later ones are one lower. */
  if (kind == CESTER__EXPECTS_RESULT && (unit->switches & CESTER__WITHOUT_MEMTEST) &&
      number >= RESULT_MEMORY_LEAK) {
    number++;
  }
  if (is_signal && (number < 1 || number > 64)) {
    record_misuse(worker, site, "%d is not a signal; pass one such as SIGTERM", number);
  } else if (kind == CESTER__EXPECTS_EXIT && (number < 0 || number > 255)) {
    record_misuse(worker, site, "an exit status is from 0 to 255, and this is %d", number);
  } else if (kind == CESTER__EXPECTS_RESULT && (number < 0 || number > RESULT_UNKNOWN)) {
    record_misuse(worker, site, "%d is not a result; pass a CESTER_RESULT_* name", number);
  } else if (PLATFORM_HAS_CLOCK && (is_limit ? !(seconds > 0) : !(seconds >= 0))) {
    record_misuse(worker, site, "the time must be a number of seconds above zero");
  } else if (!PLATFORM_HAS_CLOCK && (kind == CESTER__HAS_TIMEOUT || kind == CESTER__GETS_SIGNAL)) {
    record_warning(worker, site, "%s does nothing, since a board has no clock",
                   site_field(site, SITE_MACRO));
  } else {
    option.kind = kind;
    option.number = number;
    if (PLATFORM_HAS_CLOCK) option.seconds = seconds;
    set_option_by_name(unit, name, &option, "", site);
  }
}

CESTER__API void cester__timeout(const struct cester__unit *unit, const char *name, double seconds,
                                 const char *site) {
  cester__set_case_option(unit, name, CESTER__HAS_TIMEOUT, 0, seconds, site);
}

#define KNOWN_TAGS \
  "linux macos windows unix baremetal gcc clang msvc tcc x86_64 x86 aarch64 arm riscv"

static const char tags_here[] =
#if defined(__linux__) && defined(CESTER__POSIX)
    "linux "
#endif
#ifdef __APPLE__
    "macos "
#endif
#if defined(CESTER__WINDOWS)
    "windows "
#elif defined(CESTER__POSIX)
    "unix "
#else
    "baremetal "
#endif
#if defined(__x86_64__) || defined(_M_X64)
    "x86_64"
#elif defined(__i386__) || defined(_M_IX86)
    "x86"
#elif defined(__aarch64__) || defined(_M_ARM64)
    "aarch64"
#elif defined(__arm__) || defined(_M_ARM)
    "arm"
#elif defined(__riscv)
    "riscv"
#endif
    "";

CESTER__API void cester__run_on(const struct cester__unit *unit, const char *name, int only,
                                const char *tags, const char *site) {
  static const struct case_option skip = {CESTER__IS_SKIPPED, 0, 0};
  struct text reason = EMPTY_TEXT;
  const char *tag = tags;
  int here = 0;
  do {
    size_t length = span_until(tag, ", ");
    if (!has_word(KNOWN_TAGS, tag, length)) {
      record_misuse(this_worker(), site, "`%s` is not a list of known places; use " KNOWN_TAGS,
                    tags);
      return;
    }
    here |= has_word(tags_here, tag, length) || has_word(unit->compiler, tag, length);
    tag += length + span_of(tag + length, ", ");
  } while (*tag);
  if (here == only) return;
  text_format(&reason, only ? "only on %s" : "not on %s", tags);
  set_option_by_name(unit, name, &skip, reason.data, site);
  text_free(&reason);
}
