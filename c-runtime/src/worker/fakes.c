/* Keeps a case's expectations, answers the calls of its fakes, and checks at its end that all the
 * expected calls came. */
#include "../base/config.h"

#include "../assert/description.h"
#include "../base/atomic.h"
#include "../base/text.h"
#include "../platform/lock.h"
#include "../platform/system.h"
#include "../platform/user_errno.h"
#include "../protocol/tallies.h"
#include "call_counts.h"
#include "catch.h"
#include "expectation.h"
#include "expectation_parts.h"
#include "expectation_set.h"
#include "failures.h"
#include "faults.h"
#include "matchers.h"
#include "worker.h"
#include "wrong_calls.h"

#include <string.h>

/* How many times to look whether the other threads have left their fakes. */
#define WAITS_FOR_CALLERS 2000

/* A fake has no argument that could carry this, and any thread may call one. */
static struct {
  /* Held while an expectation is added. */
  volatile int lock;
  /* The site of the CESTER_IN_ORDER that is in force, or null. */
  const char *in_order;
  /* The calls that are being answered, during which no expectation may be freed. */
  volatile long calls_under_way;
  /* What the finished cases and fixtures allowed and forbade, which holds for the exit handlers. */
  struct cester__expectation *volatile first_kept, *last_kept;
} fakes;

/* This thread's share of those. A crash or a jump can take it out of a call that it never ends. */
static THREAD_LOCAL volatile long own_calls_under_way;

static void count_under_way(long change) {
  own_calls_under_way = own_calls_under_way + change;
  ATOMIC_ADD(&fakes.calls_under_way, change);
}

/* The ends of a case and of a file */

static void keep_for_exit(struct cester__expectation *rule) {
  detach_from_case(rule);
  toggle_disguise(rule);
  rule->next = NULL;
  *(fakes.last_kept ? &fakes.last_kept->next : &fakes.first_kept) = rule;
  fakes.last_kept = rule;
}

static void restore_kept_rules(void) {
  struct cester__expectation *each, *next;
  spin_lock(&fakes.lock);
  for (each = fakes.first_kept; each; each = next) {
    next = each->next;
    toggle_disguise(each);
    add_expectation(each, 0);
  }
  fakes.first_kept = fakes.last_kept = NULL;
  spin_unlock(&fakes.lock);
}

static void drop_expectations(int of_file) {
  struct cester__expectation *each = take_expectations(of_file), *next;
  int waits = PLATFORM_HAS_PROCESSES ? WAITS_FOR_CALLERS : 0;
  fakes.in_order = NULL;
  count_under_way(-own_calls_under_way);
  while (fakes.calls_under_way && waits-- > 0) platform_sleep(POLL_INTERVAL);
  if (fakes.calls_under_way) return;
  for (; each; each = next) {
    next = each->next;
    if (PLATFORM_HAS_PROCESSES && !each->is_required) {
      keep_for_exit(each);
    } else {
      free_expectation(each);
    }
  }
  free_counters(of_file);
}

/* CESTER_IN_ORDER after the expectations that it was meant for would silently check nothing. */
static void check_order_was_used(struct worker *worker) {
  const struct cester__expectation *each;
  int earlier = 0;
  if (!fakes.in_order) return;
  EACH_EXPECTATION(each) {
    if (each->is_ordered) return;
    earlier += each->is_required && each->calls == each->own_calls;
  }
  if (earlier < 2) return;
  record_misuse(worker, fakes.in_order,
                "it orders only the expectations that follow it, and none does; move it up");
}

/* Each case finds the expectations of BEFORE_ALL as that fixture left them, so that its verdict
 * does not depend on which cases ran before it. */
static void fakes_begin_case(struct worker *worker) {
  struct cester__expectation *each;
  (void)worker;
  fakes.in_order = NULL;
  EACH_EXPECTATION(each) count_for_case(each);
}

/* Once this process has checked its own expectations, the tallies that remain are its children's.
 */
static void check_calls_of_children(struct worker *worker) {
  struct description description = EMPTY_DESCRIPTION;
  const char *site = first_unmet_site(&worker->progress->tallies);
  if (!site) return;
  text_put(&description.summary, "a forked process expected this call, and it did not come");
  record_failure(worker, "MissedCall", site, &description);
}

static void fakes_end_case(struct worker *worker, enum body_end how) {
  struct tallies *tallies = &worker->progress->tallies;
  /* A crash or an unexpected call is the verdict, and a list of the calls that it cut off would
   * hide it. But the case may be meant to crash, so the supervisor is told of the first. */
  int has_crashed = how == BODY_CRASHED, is_cut_off = has_crashed || tallies->unexpected_calls;
  const char *first_unmet = NULL;
  struct cester__expectation *each;
  if (!is_cut_off) check_order_was_used(worker);
  EACH_EXPECTATION(each) {
    if (is_unmet(each) && !first_unmet) first_unmet = each->site;
    if (is_unmet(each) && !is_cut_off) record_missed(worker, each);
    if (each->tally) each->tally->site = NULL;
    each->was_checked = 1;
    each->calls = each->own_calls;
  }
  tallies->others_unmet = 0;
  if (PLATFORM_FORKS && !is_cut_off) check_calls_of_children(worker);
  drop_expectations(0);
  tallies->count = 0;
  tallies->others_unmet = has_crashed && first_unmet;
  tallies->first_other = first_unmet;
}

static void fakes_end_file(struct worker *worker) {
  const struct cester__expectation *each;
  EACH_EXPECTATION(each) {
    if (is_unmet(each) && !each->was_checked && !worker->progress->tallies.unexpected_calls)
      record_missed(worker, each);
  }
  drop_expectations(1);
}

static struct case_hook fakes_hook = {fakes_begin_case, fakes_end_case, fakes_end_file, NULL};

/* Expecting calls */

CESTER__API void *cester__end_expectation(struct cester__expectation *expectation) {
  struct worker *worker = this_worker();
  enum phase phase = worker->progress->phase;
  if (!worker->current && phase != PHASE_BEFORE_ALL && phase != PHASE_AFTER_ALL) {
    record_misuse(worker, expectation->site, "an expectation belongs in a case or in a fixture");
    return expectation->response;
  }
  spin_lock(&fakes.lock);
  add_case_hook(worker, &fakes_hook);
  expectation->is_ordered = expectation->is_required && fakes.in_order;
  add_expectation(expectation, !worker->current);
  spin_unlock(&fakes.lock);
  return expectation->response;
}

CESTER__API void cester__use_real(struct cester__expectation *expectation, cester__function real) {
  if (!cester__in_sweep()) {
    record_misuse(this_worker(), expectation->site, "cester_fault works only in a CESTER_SWEEP");
  }
  expectation->real = real;
  expectation->is_failing = cester__reach_fault;
}

CESTER__API void cester__in_order(const char *site) {
  spin_lock(&fakes.lock);
  add_case_hook(this_worker(), &fakes_hook);
  fakes.in_order = site;
  spin_unlock(&fakes.lock);
}

/* Answering calls */

CESTER__API void cester__jump_out(const char *site) {
  if (!site) return;
  leave_catch();
  record_misuse(
      this_worker(), site,
      "this call must not return, so make it inside CESTER_CATCH(...) on the same thread");
  end_for_wrong_call(this_worker(), 0);
}

CESTER__API cester__function cester__answer_call(const struct cester__fake *fake,
                                                 const volatile void *const *arguments, void *list,
                                                 void *result, const char **jump) {
  int error_number = get_user_errno();
  const struct cester__expectation *taken;
  cester__function calls = NULL;
  struct fake_call call;
  struct answer answer;
  call.fake = fake;
  call.arguments = arguments;
  call.list = list;
  *jump = NULL;
  memset(result, 0, fake->result_size);

  if (PLATFORM_HAS_PROCESSES && fakes.first_kept && this_worker()->is_exiting) restore_kept_rules();
  count_under_way(1);
  /* Another thread or process may take the last call of an expectation first. */
  do answer = find_answer(&call);
  while (answer.taken && !claim_call(answer.taken));
  if ((taken = answer.taken) == NULL) {
    record_unexpected(this_worker(), &call, answer);
  } else if (taken->real && !taken->is_failing(fake->name)) {
    calls = taken->real;
  } else {
    const struct response *response = taken->response;
    apply_matchers(taken, &call);
    memcpy(result, (const char *)response + fake->result_offset, fake->result_size);
    if (response->sets_errno) error_number = response->sets_errno;
    if (response->jumps_out || fake->never_returns) *jump = taken->site;
    calls = response->calls;
  }
  count_under_way(-1);

  if (!taken) end_for_wrong_call(this_worker(), !fake->never_returns);
  set_user_errno(error_number);
  if (!calls) cester__jump_out(*jump);
  return calls;
}
