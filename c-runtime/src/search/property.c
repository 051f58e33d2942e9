/* CESTER_PROPERTY: runs the kept examples and then new ones, and shrinks the first that fails. */
#include "../base/chars.h"
#include "../base/text.h"
#include "../plan/catalog.h"
#include "../platform/shared.h"
#include "../platform/system.h"
#include "../protocol/details.h"
#include "../protocol/site.h"
#include "../worker/failures.h"
#include "draws.h"
#include "example.h"
#include "fuzz.h"
#include "generate.h"
#include "shrink.h"
#include "trial.h"

#include <string.h>

#if PLATFORM_FORKS
/* A property may try this many examples for each that it needs, and fails if it can use fewer than
 * one in `RAREST_USE`. */
#define TRIES_PER_EXAMPLE 10ul
#define RAREST_USE 50ul
/* Shrinking stops after this many runs or seconds. */
#define SHRINKING_RUNS 5000u
#define SHRINKING_SECONDS 20.0

/* These are too large for a stack. Only the pages that are used take memory. */
struct property_memory {
  struct drawn drawn;
  struct example best;
  struct example candidate;
};

static struct {
  struct search search;
  struct property_memory *memory;
  struct source source;
  /* The last trial, and the one that gave the best example. */
  struct trial last;
  struct trial failure;
  double deadline;
} property;

static void begin_property_trial(struct search *search) {
  (void)search;
  begin_draws(&property.memory->drawn, &property.source);
}

/* Returns whether the property is to go on. A debugger does not follow a fork, so under one the
 * examples run in this process, and none is shrunk. */
static int try_example(struct source source) {
  struct search *search = &property.search;
  property.source = source;
  if (!IS_IN_PROCESS(search->worker)) {
    run_trial(search, &property.last);
    return property.last.judgement.verdict == CESTER_VERDICT_PASS;
  }
  run_here(search);
  return !search->worker->progress->faults && !search->worker->progress->signal;
}

static void keep_last_failure(struct shrinker *shrinker) {
  struct trial earlier = property.failure;
  (void)shrinker;
  property.failure = property.last;
  property.last = earlier;
}

static const struct example *run_candidate(struct shrinker *shrinker) {
  try_example(example_source(shrinker->candidate));
  if (platform_now() > property.deadline) shrinker->runs_left = 0;
  if (!HAS_FAILED(&property.last) || property.last.place != property.failure.place) return NULL;
  return &property.memory->drawn.example;
}

/* Returns whether shrinking came to its end before its bound. */
static int shrink_failure(void) {
  struct shrinker shrinker;
  shrinker.best = &property.memory->best;
  shrinker.candidate = &property.memory->candidate;
  shrinker.run = run_candidate;
  shrinker.on_better = keep_last_failure;
  shrinker.runs_left = SHRINKING_RUNS;
  property.deadline = platform_now() + SHRINKING_SECONDS;
  shrink(&shrinker);
  return shrinker.runs_left > 0;
}

/* Reports the last trial. `kept` is the CESTER_EXAMPLE that it ran, or null. */
static void report_example(const struct definition *kept) {
  struct search *search = &property.search;
  const struct example *best = &property.memory->best;
  struct text lines = EMPTY_TEXT, stored = EMPTY_TEXT;
  int is_smallest;
  if (!HAS_FAILED(&property.last)) {
    report_trial(search, &property.last);
    return;
  }
  copy_example(&property.memory->best, &property.memory->drawn.example);
  keep_last_failure(NULL);
  shorten_limit(search);
  is_smallest = kept || shrink_failure();
  /* The example runs once more, so that the report has its output and no other's. */
  search->shows_output = 1;
  try_example(example_source(best));
  add_drawn_values(&lines, best);
  if (!HAS_FAILED(&property.last))
    add_context(
        &lines,
        "  these values passed when they ran again, so the failure depends on something else");
  if (!is_smallest)
    add_context(&lines, "  shrinking stopped at its bound, so there may be a simpler example");
  write_example(&stored, best);
  if (kept) {
    add_context(&lines, "  this is the example at %s:%u", kept->path, kept->line);
  } else {
    add_context(&lines, "  keep it with: CESTER_EXAMPLE(%s, \"%s\")", search->test.name,
                stored.data);
  }
  text_free(&stored);
  report_trial(search, &property.failure);
  send_details(search->worker, 0, &lines);
}

/* An example that no longer means what it did must not pass for a test of that. */
static int run_kept_example(const struct definition *kept) {
  const struct drawn *drawn = &property.memory->drawn;
  struct example *example = &property.memory->candidate;
  struct text site = EMPTY_TEXT;
  const char *why = "the property's draws or assumptions no longer fit it; correct or delete it";
  if (!read_example(kept->text, example)) {
    why = "its text is not in the form that a failing property prints";
  } else if (!try_example(example_source(example))) {
    report_example(kept);
    return 0;
  } else if (!drawn->source.has_misfit && !drawn->is_discarded &&
             drawn->example.count == example->count) {
    return 1;
  }
  text_site(&site, kept->path, kept->line);
  record_misuse(property.search.worker, site.data, "this CESTER_EXAMPLE cannot run, because %s",
                why);
  text_free(&site);
  return 0;
}

/* This is FNV-1a. */
static unsigned long hash_text(unsigned long hash, const char *text) {
  for (; *text; text++) hash = ((hash ^ (unsigned char)*text) * 16777619ul) & 0xFFFFFFFFul;
  return hash;
}

static void run_new_examples(void) {
  struct search *search = &property.search;
  const struct flags *flags = search->worker->plan->flags;
  const struct drawn *drawn = &property.memory->drawn;
  cester__uwide seed =
      (cester__uwide)flags->example_seed << 32 |
      hash_text(hash_text(2166136261ul, search->worker->file->id), search->test.name);
  unsigned long tries, used = 0;
  for (tries = 0; used < flags->examples && tries < flags->examples * TRIES_PER_EXAMPLE; tries++) {
    if (!try_example(random_source(seed, tries))) {
      report_example(NULL);
      return;
    }
    used += !drawn->is_discarded;
  }
  if (used * RAREST_USE < tries)
    record_case_misuse(search->worker,
                       "CESTER_ASSUME discarded nearly every example; draw values that meet it");
}

/* What libFuzzer finds runs again in a trial of its own, to be judged and shrunk like any example.
 */
static void fuzz_property(void) {
  struct search *search = &property.search;
  struct trial fuzzer;
  if (!has_fuzzer()) {
    record_case_misuse(search->worker,
                       "--cester-fuzz needs a suite that clang built with -fsanitize=fuzzer");
    return;
  }
  memset(&fuzzer, 0, sizeof fuzzer);
  run_fuzzer(search, &property.memory->drawn, &fuzzer);
  copy_example(&property.memory->candidate, &property.memory->drawn.example);
  if (HAS_FAILED(&fuzzer) && !try_example(example_source(&property.memory->candidate))) {
    report_example(NULL);
  } else if (HAS_FAILED(&fuzzer)) {
    report_trial(search, &fuzzer);
    report_context(search,
                   "  libFuzzer stopped there, but its last input passes when it runs alone");
  }
  text_free(&fuzzer.lines);
}

static void run_property(struct worker *worker) {
  const struct definition *block = worker->file->blocks, *end = block + worker->file->block_count;
  unsigned kept = 0;
  for (; block < end; block++) {
    if (block->kind != KIND_EXAMPLE || !equal(block->name, property.search.test.name)) continue;
    if (!run_kept_example(block)) return;
    kept++;
  }
  if (worker->plan->flags->fuzzes) {
    fuzz_property();
  } else if (kept > 0 || worker->plan->flags->examples > 0) {
    run_new_examples();
  } else {
    record_skip(worker, "it has no CESTER_EXAMPLE, and --cester-examples is 0");
  }
}

CESTER__API void cester__property(void (*body)(TestInstance *)) {
  memset(&property, 0, sizeof property);
  begin_search(&property.search, body);
  property.search.before = begin_property_trial;
  property.memory = (struct property_memory *)platform_share(sizeof *property.memory);
  run_property(property.search.worker);
  begin_draws(NULL, NULL);
  text_free(&property.last.lines);
  text_free(&property.failure.lines);
  platform_unshare(property.memory, sizeof *property.memory);
  end_search(&property.search);
}
#else
CESTER__API void cester__property(void (*body)(TestInstance *)) { (void)body, skip_without_fork(); }
#endif
