/* Settings and counters, as a test file sets and reads them. The public header declares these. */
#include "../base/text.h"
#include "../heap/allocator.h"
#include "../plan/catalog.h"
#include "../platform/sanitizers.h"
#include "../protocol/channel.h"
#include "../protocol/messages.h"
#include "../protocol/settings.h"
#include "../report/event.h"
#include "../report/json.h"
#include "../report/junit.h"
#include "../report/plain.h"
#include "../report/tap.h"
#include "failures.h"
#include "heap_checks.h"
#include "records.h"
#include "worker.h"

#include <stdio.h>

CESTER__API void cester__set(enum cester__option option, int value) {
  struct worker *worker = this_worker();
  struct message message;
  if (worker->plan && worker->plan->flags->keep_report && option >= CESTER__OUTPUT) return;
  if (option == CESTER__LEVEL_OPTION && value < 0) value = 10;
  SETTING(worker, option) = value;
  refresh_worker(worker);
  if (option == CESTER__MEMTEST && worker->current && !(worker->case_flags & CASE_LEAKS))
    sanitizer_exempt(!value);
  refresh_heap_checks(worker);
  new_message(&message, MESSAGE_SETTING, 0);
  message.as.setting.option = option;
  message.as.setting.value = value;
  send_message(worker, &message, NULL);
}

/* Each format has a function of its own, so that the small build links only those that a suite
 * names. */
static void name_format(enum cester__output output, format_function format) {
  this_worker()->named_format = format;
  cester__set(CESTER__OUTPUT, (int)output);
}

CESTER__API void cester__use_text(void) { name_format(CESTER__AS_TEXT, write_text); }

CESTER__API void cester__use_junit(void) { name_format(CESTER__AS_JUNIT, write_junit); }

CESTER__API void cester__use_tap(enum cester__output version) { name_format(version, write_tap); }

CESTER__API void cester__use_json(void) { name_format(CESTER__AS_JSON, write_json); }

CESTER__API void cester__use_keyvalue(void) { name_format(CESTER__AS_KEYVALUE, write_keyvalue); }

CESTER__API void cester__no_isolation(void) { cester__set(CESTER__ISOLATION, ISOLATION_OFF); }

CESTER__API void cester__isolation(void) { cester__set(CESTER__ISOLATION, ISOLATION_INDEPENDENT); }

CESTER__API void cester__memtest_all(void) {
  cester__set(CESTER__MEMTEST_ALL, 1);
  if (sees_all_allocations() || this_suite()->hooks_allocations) return;
  record_case_misuse(this_worker(),
                     "CESTER_MEMTEST_ALL needs the link step of cester_test or `cester run`");
}

CESTER__API void cester__change_stream(FILE *stream) {
  enum destination to = stream == stderr ? TO_STDERR : stream == stdout ? TO_STDOUT : TO_OWN_STREAM;
  if (!stream) return;
  this_worker()->report_stream = stream;
  cester__set(CESTER__DESTINATION, (int)to);
}

CESTER__API unsigned cester__count(enum cester__counter counter) {
  const struct worker *worker = this_worker();
  if (counter != CESTER__COUNT_TOTAL) return worker->counters[counter];
  return worker->planned ? worker->planned->case_count : count_all_cases(this_catalog());
}
