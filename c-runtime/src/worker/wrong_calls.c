/* Reports the calls that were not expected or that never came, and ends a case for the former. */
#include "wrong_calls.h"

#include "../assert/description.h"
#include "../base/text.h"
#include "../platform/console.h"
#include "../platform/fork.h"
#include "../platform/shared.h"
#include "../platform/signals.h"
#include "../platform/system.h"
#include "../protocol/details.h"
#include "../protocol/site.h"
#include "../protocol/tallies.h"
#include "call_counts.h"
#include "expectation.h"
#include "expectation_set.h"
#include "failures.h"
#include "lifecycle.h"
#include "matchers.h"
#include "worker.h"

#include <stdlib.h>

/* Unexpected calls that return are taken for a loop after this many, or after this many seconds. */
#define LOOPING_CALLS 100
#define LOOPING_SECONDS 0.5
/* Only the first missed calls get their callers, because naming those takes another process. */
#define MISSED_WITH_CALLERS 10

static void text_call_count(struct text *text, long count) {
  text_signed(text, count);
  text_put(text, count == 1 ? " call" : " calls");
}

void record_missed(struct worker *worker, const struct cester__expectation *expectation) {
  struct description description = EMPTY_DESCRIPTION;
  text_put(&description.summary, "expected ");
  text_call_count(&description.summary, expectation->response->times);
  text_put(&description.summary, " of ");
  text_expectation(&description.summary, expectation);
  text_put(&description.summary, ", received ");
  text_signed(&description.summary, *expectation->calls);
  if (PLATFORM_FORKS && worker->failure_count < MISSED_WITH_CALLERS) {
    add_stack(&description.context, STACK_OF_FAILURE, expectation->callers,
              expectation->caller_count, expectation->site);
  }
  record_failure(worker, "MissedCall", expectation->site, &description);
}

/* The one with the fewest arguments that differ. Among equals, one that still wants a call wins. */
static const struct cester__expectation *find_nearest(const struct fake_call *call) {
  const struct cester__expectation *each, *nearest = NULL;
  size_t best = (size_t)-1;
  EACH_EXPECTATION(each) {
    size_t distance;
    if (!is_same_fake(each->fake, call->fake) || each->response->times == 0) continue;
    distance = 2 * count_mismatches(each, call) + !has_room(each);
    if (distance >= best) continue;
    best = distance;
    nearest = each;
  }
  return nearest;
}

static void add_expected_call(struct text *lines, const char *role,
                              const struct cester__expectation *expectation) {
  struct text shown = EMPTY_TEXT;
  text_expectation(&shown, expectation);
  add_context(lines, "  %s, at %s:%u: %s", role, site_field(expectation->site, SITE_PATH),
              site_line(expectation->site), text_string(&shown));
  text_free(&shown);
}

static void explain_nearest(struct text *lines, const struct cester__expectation *nearest,
                            const struct fake_call *call) {
  struct text count = EMPTY_TEXT;
  add_expected_call(lines, "the nearest expectation", nearest);
  add_mismatches(lines, nearest, call);
  if (has_room(nearest)) return;
  text_call_count(&count, nearest->response->times);
  add_context(lines, "    it is for %s, and is used up", text_string(&count));
  text_free(&count);
}

/* Adds the reason why nothing took the call. Returns the expectation that is most to the point. */
static const struct cester__expectation *explain_refusal(struct text *lines,
                                                         const struct fake_call *call,
                                                         struct answer answer) {
  const struct cester__expectation *refusing = answer.refusing, *nearest = refusing;
  int is_forbidden = refusing && refusing->response->times == 0;
  if (answer.early) {
    add_expected_call(lines, "this had to come first", answer.due);
    return answer.early;
  }
  if (is_forbidden) add_expected_call(lines, "this forbids it", refusing);
  if (is_forbidden && refusing->argument_count) return refusing;
  if (is_forbidden || !refusing) nearest = find_nearest(call);
  if (nearest) explain_nearest(lines, nearest, call);
  return nearest ? nearest : refusing;
}

static int is_first_unexpected(struct worker *worker) {
  return count_up_to(&worker->progress->tallies.unexpected_calls, 1);
}

/* The failure stands at the expectation, or else at the case. */
static void send_unexpected(struct worker *worker, struct description *description,
                            const char *name, const struct cester__expectation *nearest) {
  struct tallies *tallies = &worker->progress->tallies;
  struct text case_site = EMPTY_TEXT;
  if (!nearest)
    add_context(&description->context, "  the case has no cester_expect or cester_allow of `%s`",
                name);
  text_current_site(worker, &case_site);
  record_failure(worker, "UnexpectedCall", nearest ? nearest->site : case_site.data, description);
  text_free(&case_site);
  if (PLATFORM_HAS_CLOCK) tallies->reported_at = platform_now();
  tallies->has_reported = 1;
}

void record_unexpected(struct worker *worker, const struct fake_call *call, struct answer answer) {
  struct description description = EMPTY_DESCRIPTION;
  const struct cester__expectation *nearest;
  if (!is_first_unexpected(worker)) return;
  nearest = explain_refusal(&description.context, call, answer);
  text_fake_call(&description.summary, call, nearest);
  text_put(&description.summary, answer.early ? " came out of order" : " was not expected");
  send_unexpected(worker, &description, call->fake->name, nearest);
}

/* The type of this function is not known, so it has no result that it could return. */
CESTER__API void cester__unexpected_call(const char *name, const char *site) {
  struct worker *worker = this_worker();
  struct description description = EMPTY_DESCRIPTION;
  cester__mock_called(name);
  if (is_first_unexpected(worker)) {
    text_format(&description.summary, "%s(...) was not expected", name);
    add_context(&description.context, "  it is faked at %s:%u", site_field(site, SITE_PATH),
                site_line(site));
    send_unexpected(worker, &description, name, NULL);
  }
  end_for_wrong_call(worker, 0);
}

/* Another thread may still be writing the failure, which must not be lost. */
static int is_looping(struct tallies *tallies) {
  return tallies->has_reported &&
         (!count_up_to(&tallies->unexpected_calls, LOOPING_CALLS) ||
          (PLATFORM_HAS_CLOCK && platform_now() - tallies->reported_at > LOOPING_SECONDS));
}

/* For a thread that cannot leave the case, the only way to stop it is to end its process. */
static void end_whole_process(struct worker *worker) {
  struct text lines = EMPTY_TEXT;
  if (!worker->current || IS_IN_PROCESS(worker)) {
    print_error(
        "a fake had a wrong call outside a case's own thread, and the program cannot go on");
    GIVE_UP();
  }
  add_context(
      &lines,
      "  another thread could not go on after it, so the case was ended without its teardown");
  send_details(worker, 0, &lines);
  worker->progress->seconds = -1;
  worker->progress->ended = 1;
  end_process(0);
}

void end_for_wrong_call(struct worker *worker, int can_return) {
  struct tallies *tallies = &worker->progress->tallies;
  int can_leave = platform_can_leave();
  if (PLATFORM_FORKS && !can_leave && platform_is_offspring()) platform_exit(1);
  /* The clean-up may make calls that the rest of the case would have expected. */
  if (can_return && (!can_leave || tallies->has_ended_case) && !is_looping(tallies)) return;
  if (!can_leave) end_whole_process(worker);
  tallies->has_ended_case = 1;
  abandon_case(worker);
}
