/* The names and phrases that the formats share. */
#include "wording.h"

#include "../base/chars.h"
#include "../base/memory.h"
#include "../base/text.h"
#include "../plan/catalog.h"
#include "../plan/plan.h"
#include "../protocol/ending.h"
#include "escape.h"
#include "event.h"

#include <string.h>

#define PRODUCT_VERSION "0.3.0"

const struct result_words *words_for(enum result result) {
  static const struct result_words table[] = {
      {"success", "", "", "Passed", "passed"},
      {"failure", "TestFailed", "the test case failed", "Failed", "failed"},
      {"terminated", "PrematureTermination", "the test case was terminated",
       "Failed: Premature Termination ", "failed: Premature termination "},
      {"segfault", "SegmentationFault", "the test case crashed", "Failed: Segmentation fault ",
       "failed: Segmentation fault "},
      {"unreleased_stream", "StreamCaptureError",
       "the test case failed to release captured streams", "Failed: Unreleased Stream ",
       "failed: Unreleased stream "},
      {"memory_leak", "MemoryLeakError", "the test case leaks memory", "Failed: Memory leak",
       "failed: Memory leak"},
      {"timed_out", "TimedOut", "the test case timed out", "Failed: Timed out",
       "failed: Timed out"},
      {"unknown", "TestFailed", "the test case did not run", "Failed", "failed"}};
  return &table[result];
}

const struct result_words *shown_words(const struct event *event) {
  enum result result = event->result;
  if (event->data.verdict == CESTER_VERDICT_PASS) return words_for(RESULT_SUCCESS);
  return words_for(result == RESULT_SUCCESS ? RESULT_FAILURE : result);
}

void put_version(struct text *text) {
  text_put(text, "cester v" CESTER_VERSION " by " CESTER_AUTHOR ". (cester-build " PRODUCT_VERSION
                 ", libcester dialect " CESTER_VERSION ")\n");
}

/* An array has a section of its own. A literal would be stored with the strings of whichever format
 * the compiler met first, and a board would then link all of those. */
void put_warning(struct text *out, const char *message) {
  static const char format[] = "Warning: %s\n";
  text_format(out, format, message);
}

void put_seed(struct text *out, const struct plan *plan, const char *prefix) {
  if (!IS_FULL_BUILD || !plan->flags->shuffle) return;
  text_format(out, "%sShuffled with --cester-shuffle=%u\n", prefix, (unsigned)plan->flags->seed);
}

const char *suite_name(const struct plan *plan) {
  return *plan->catalog->suite->name ? plan->catalog->suite->name : plan->flags->program;
}

/* libcester names a suite after its one file, up to the first dot. */
void put_dialect_name(struct text *out, const struct plan *plan, const char *attribute,
                      const struct test_file *file) {
  const char *name = file ? file->id : suite_name(plan);
  char *cut = memory_copy(
      name, file && plan->catalog->file_count == 1 ? span_until(name, ".") : strlen(name));
  put_xml_attribute(out, attribute, cut);
  memory_free(cut);
}

OFTEN_CALLED void put_case_name(struct text *out, const struct event *event) {
  size_t at = out->size;
  text_put(out, event->data.name);
  for (; event->settings->value[CESTER__FORMAT_NAMES] && at < out->size; at++) {
    if (out->data[at] == '_') out->data[at] = ' ';
  }
}

void put_duration(struct text *out, double seconds, const char *short_unit, const char *long_unit) {
  text_seconds(out, seconds > 60 ? seconds / 60 : seconds, 2);
  text_put(out, seconds > 60 ? long_unit : short_unit);
}

const char *relative_path(const struct plan *plan, const char *path) {
  const char *root = plan->catalog->suite->root;
  size_t length = strlen(root);
  if (length && starts_with(path, root) && path[length] == '/') path += length + 1;
  return starts_with(path, "./") ? path + 2 : path;
}
