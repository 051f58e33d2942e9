/* Counts the calls of each expectation, in memory that forked children share. */
#include "call_counts.h"

#include "../base/atomic.h"
#include "../platform/shared.h"
#include "../protocol/tallies.h"
#include "expectation.h"
#include "worker.h"

#include <limits.h>
#include <string.h>

/* A response of this size has no room for a vector that needs more than the usual alignment. */
#define SMALL_RESPONSE 48u

/* The counters that are not among the tallies. `used` is shared too, so that a parent and its child
 * never take the same one. */
static struct counter_page {
  struct counter_page *next;
  volatile size_t used;
  volatile long counters[4094];
} * counter_pages[2];

static volatile long *new_counter(struct cester__expectation *expectation, int of_file) {
  struct counter_page *page = counter_pages[of_file];
  size_t index;
  if (!PLATFORM_FORKS) return &expectation->unshared_calls[of_file];
  while (!page || (index = ATOMIC_ADD(&page->used, 1)) >= COUNT_OF(page->counters)) {
    page = (struct counter_page *)platform_share(sizeof *page);
    page->next = counter_pages[of_file];
    counter_pages[of_file] = page;
  }
  return &page->counters[index];
}

void free_counters(int of_file) {
  struct counter_page *page;
  while (PLATFORM_FORKS && (page = counter_pages[of_file]) != NULL) {
    counter_pages[of_file] = page->next;
    platform_unshare(page, sizeof *page);
  }
}

/* Gives the expectation a counter for the running case. If that is among the tallies, it returns
 * zeroed memory there for a response of `size` bytes. Otherwise it returns null. */
static struct response *take_tally(struct cester__expectation *expectation, size_t size) {
  struct tallies *tallies = &this_worker()->progress->tallies;
  size_t alignment = size <= SMALL_RESPONSE ? 16 : BLOCK_ALIGNMENT, room = size + alignment,
         index = TALLY_LIMIT, at = 0;
  struct response *response;
  if (PLATFORM_HAS_PROCESSES &&
      (at = ATOMIC_ADD(&tallies->responses_size, room)) + room <= sizeof tallies->responses)
    index = ATOMIC_ADD(&tallies->count, 1);
  if (index >= TALLY_LIMIT) {
    expectation->tally = NULL;
    expectation->calls = new_counter(expectation, 0);
    return NULL;
  }
  response = (struct response *)memset(ALIGNED_UP(tallies->responses + at, alignment), 0, size);
  expectation->tally = &tallies->each[index];
  expectation->tally->calls = 0;
  expectation->tally->site = expectation->is_required ? expectation->site : NULL;
  expectation->tally->times_at = (size_t)((char *)&response->times - tallies->responses);
  expectation->calls = &expectation->tally->calls;
  return response;
}

/* Of an expectation that has no tally, the supervisor learns only whether it is unmet. */
static void count_other_unmet(const struct cester__expectation *expectation, long change) {
  struct worker *worker = this_worker();
  struct tallies *tallies = &worker->progress->tallies;
  if (!PLATFORM_HAS_PROCESSES || !expectation->is_required || expectation->tally ||
      !worker->current)
    return;
  if (ATOMIC_ADD(&tallies->others_unmet, change) == 0) tallies->first_other = expectation->site;
}

struct response *start_counting(struct cester__expectation *expectation, size_t size) {
  struct response *response = NULL;
  if (this_worker()->current) {
    response = take_tally(expectation, size);
    count_other_unmet(expectation, 1);
  } else {
    expectation->calls = new_counter(expectation, 1);
  }
  expectation->own_calls = expectation->calls;
  return response;
}

void count_alone(struct cester__expectation *expectation) {
  expectation->unshared_calls[0] = *expectation->calls;
  expectation->calls = expectation->own_calls = expectation->unshared_calls;
  expectation->tally = NULL;
}

void count_for_case(struct cester__expectation *expectation) {
  struct response *copy = take_tally(expectation, sizeof *copy);
  if (copy) copy->times = expectation->response->times;
  *expectation->calls = *expectation->own_calls;
  if (is_unmet(expectation)) count_other_unmet(expectation, 1);
}

static long limit_of_calls(const struct cester__expectation *expectation) {
  long times = expectation->response->times;
  return times < 0 && !expectation->is_required ? LONG_MAX : times;
}

int has_room(const struct cester__expectation *expectation) {
  return *expectation->calls < limit_of_calls(expectation);
}

int is_unmet(const struct cester__expectation *expectation) {
  return expectation->is_required && *expectation->calls != expectation->response->times;
}

int claim_call(struct cester__expectation *expectation) {
  long limit = limit_of_calls(expectation);
  if (limit > 0 && count_up_to(expectation->calls, limit - 1)) return 1;
  if (!count_up_to(expectation->calls, limit)) return 0;
  count_other_unmet(expectation, -1);
  return 1;
}
