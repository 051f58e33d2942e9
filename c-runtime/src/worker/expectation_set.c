/* Finds the expectation for a call without looking at all the others.
 *
 * Expectations have the same shape if they are of one fake and give exact values for the same
 * integer and pointer parameters. Those of one shape hang in a binary tree, in which the bits of
 * the hash of those values choose the branches. A node is the first expectation with its hash, and
 * it leads to the others.
 *
 * A search takes no lock, because a signal handler may call a fake. That is safe since a node never
 * moves, and a link is stored only after all that it leads to. */
#include "expectation_set.h"

#include "../base/atomic.h"
#include "call_counts.h"
#include "expectation.h"
#include "matchers.h"

/* The number of bits that `exact_arguments` is sure to have. */
#define HASHED_LIMIT 32u

typedef struct cester__expectation *volatile expectation_link;

/* The case's set comes first, and the file's second. */
static struct expectation_set {
  expectation_link first, last, shapes;
  struct expectation_queue ordered;
} expectation_sets[2];

struct cester__expectation *expectation_after(const struct cester__expectation *before) {
  struct cester__expectation *next = before ? before->next : expectation_sets[1].first;
  return next || (before && before != expectation_sets[1].last) ? next : expectation_sets[0].first;
}

struct cester__expectation *take_expectations(int of_file) {
  struct expectation_set *set = &expectation_sets[of_file];
  struct cester__expectation *first = set->first;
  set->first = NULL;
  set->last = NULL;
  set->shapes = NULL;
  set->ordered.first = NULL;
  set->ordered.last = NULL;
  return first;
}

static unsigned long exact_arguments_of(const struct cester__expectation *expectation) {
  unsigned long bits = 0;
  size_t index;
  for (index = 0; index < expectation->argument_count && index < expectation->fixed_count &&
                  index < HASHED_LIMIT;
       index++) {
    const struct expected_argument *argument = &expectation->arguments[index];
    unsigned kind = argument->type->kind;
    int is_plain = kind == CESTER__SIGNED || kind == CESTER__UNSIGNED || kind == CESTER__POINTER;
    if (argument->matcher == CESTER__MATCH_SAME ||
        (argument->matcher == CESTER__MATCH_VALUE && is_plain))
      bits |= 1ul << index;
  }
  return bits;
}

/* Hashes the exact arguments of `shape`: the values in the call, or its own if that is null. */
static unsigned long hash_arguments(const struct cester__expectation *shape,
                                    const struct fake_call *call) {
  unsigned long hash = 0, bits = shape->exact_arguments;
  size_t index, at;
  for (index = 0; bits; index++, bits >>= 1) {
    const volatile void *bytes = call ? call->arguments[index] : shape->arguments[index].bytes;
    for (at = 0; (bits & 1) && at < shape->arguments[index].type->size; at++) {
      hash = (hash ^ ((const volatile unsigned char *)bytes)[at]) * 16777619ul;
    }
  }
  return hash ^ hash >> 16;
}

/* The link to the node with this hash, or else the empty link where it belongs. */
static expectation_link *find_node(expectation_link *link, unsigned long hash) {
  unsigned long bits = hash;
  struct cester__expectation *node;
  for (; (node = *link) != NULL && node->hash != hash; bits >>= 1) link = &node->branches[bits & 1];
  return link;
}

static void enqueue(struct expectation_queue *queue, struct cester__expectation *expectation) {
  *(queue->last ? &queue->last->next_in_queue : &queue->first) = expectation;
  queue->last = expectation;
}

void add_expectation(struct cester__expectation *expectation, int of_file) {
  static unsigned long count;
  struct expectation_set *set = &expectation_sets[of_file];
  expectation_link *link = &set->shapes;
  struct cester__expectation *node;
  expectation->next = NULL;
  expectation->next_shape = NULL;
  expectation->latest = NULL;
  expectation->branches[0] = NULL;
  expectation->branches[1] = NULL;
  expectation->alike.first = expectation->alike.last = NULL;
  expectation->number = ++count;
  expectation->exact_arguments = exact_arguments_of(expectation);
  expectation->hash = hash_arguments(expectation, NULL);
  while (*link && ((*link)->exact_arguments != expectation->exact_arguments ||
                   !is_same_fake((*link)->fake, expectation->fake)))
    link = &(*link)->next_shape;
  link = find_node(link, expectation->hash);
  node = *link ? *link : expectation;
  expectation->earlier = node->latest;
  ATOMIC_FENCE();
  node->latest = expectation;
  if (expectation->is_required)
    enqueue(expectation->is_ordered ? &set->ordered : &node->alike, expectation);
  *(set->last ? &set->last->next : &set->first) = expectation;
  set->last = expectation;
  *link = node;
}

/* The first in a queue that has room and matches the call. A null call matches any. Those that are
 * used up leave the queue on the way, but for the last, to which later ones are linked. */
static struct cester__expectation *first_waiting(expectation_link *link,
                                                 const struct fake_call *call) {
  struct cester__expectation *each;
  while ((each = *link) != NULL) {
    if (has_room(each) && (!call || call_matches(each, call))) break;
    if (*each->own_calls >= each->response->times && each->next_in_queue) {
      *link = each->next_in_queue;
    } else {
      link = &each->next_in_queue;
    }
  }
  return each;
}

/* A rule says how many calls may come. An expectation of zero calls is one too, but the test sets
 * `times` only after the expectation has been added. */
static int is_rule(const struct cester__expectation *expectation) {
  return !expectation->is_required || expectation->response->times == 0;
}

/* Those that are no rules leave the list on the way. */
static struct cester__expectation *latest_rule(struct cester__expectation *each,
                                               const struct fake_call *call) {
  while (each && !(is_rule(each) && call_matches(each, call))) {
    struct cester__expectation *earlier = each->earlier;
    while (earlier && !is_rule(earlier)) earlier = earlier->earlier;
    each->earlier = earlier;
    each = earlier;
  }
  return each;
}

static int is_open_to_any(const struct cester__expectation *expectation, size_t index) {
  enum cester__matcher matcher = index < expectation->argument_count
                                     ? expectation->arguments[index].matcher
                                     : CESTER__MATCH_ANY;
  return matcher == CESTER__MATCH_ANY || matcher == CESTER__MATCH_SAVE;
}

/* A forbidden value stays forbidden for an expectation that takes any value there. */
static int overrules(const struct cester__expectation *rule,
                     const struct cester__expectation *expected) {
  size_t index;
  for (index = 0; rule && rule->response->times == 0 && index < rule->argument_count; index++) {
    if (!is_open_to_any(rule, index) && is_open_to_any(expected, index)) return 1;
  }
  return 0;
}

static void keep_earlier(struct cester__expectation **kept, struct cester__expectation *found) {
  if (found && (!*kept || found->number < (*kept)->number)) *kept = found;
}

/* Looks at every expectation, for a call that is about to fail. It may be early, or the test may
 * have raised `times` on an expectation that had left its queue. */
static void search_all(struct answer *answer, const struct fake_call *call) {
  struct cester__expectation *each;
  EACH_EXPECTATION(each) {
    if (!each->is_required || !has_room(each) || !is_same_fake(each->fake, call->fake) ||
        !call_matches(each, call))
      continue;
    if (!each->is_ordered || !answer->due || each->number < answer->due->number)
      keep_earlier(&answer->taken, each);
    else
      keep_earlier(&answer->early, each);
  }
}

struct answer find_answer(const struct fake_call *call) {
  struct answer answer = {NULL, NULL, NULL, NULL};
  struct cester__expectation *shape, *node, *rule = NULL, *found;
  struct expectation_set *set;
  for (set = expectation_sets; set < expectation_sets + COUNT_OF(expectation_sets); set++) {
    keep_earlier(&answer.due, first_waiting(&set->ordered.first, NULL));
    for (shape = set->shapes; shape; shape = shape->next_shape) {
      expectation_link root = shape;
      unsigned long hash;
      if (!is_same_fake(shape->fake, call->fake)) continue;
      hash = hash_arguments(shape, call);
      if ((node = *find_node(&root, hash)) == NULL) continue;
      keep_earlier(&answer.taken, first_waiting(&node->alike.first, call));
      found = latest_rule(node->latest, call);
      if (found && (!rule || found->number > rule->number)) rule = found;
    }
  }
  if (answer.due && is_same_fake(answer.due->fake, call->fake) && call_matches(answer.due, call))
    keep_earlier(&answer.taken, answer.due);
  if (!answer.taken && rule && has_room(rule)) answer.taken = rule;
  if (!answer.taken) search_all(&answer, call);
  if (answer.taken && overrules(rule, answer.taken)) answer.taken = NULL;
  answer.refusing = rule;
  return answer;
}
