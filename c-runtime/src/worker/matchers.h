/* Whether a call matches the arguments of an expectation, and how to say why not. */
#ifndef CESTER__WORKER_MATCHERS_H
#define CESTER__WORKER_MATCHERS_H

#include "../base/config.h"
#include "../base/text.h"
#include "expectation.h"

/* One call of a fake. */
struct fake_call {
  const struct cester__fake *fake;
  /* The address of each parameter. */
  const volatile void *const *arguments;
  /* The address of the `va_list` of a variadic function. */
  void *list;
};

/* Each source that includes a CESTER_FAKE has its own description of it, and any may expect calls.
 */
INTERNAL int is_same_fake(const struct cester__fake *a, const struct cester__fake *b);

/* In all of these, the call must be of the expectation's fake. */

INTERNAL int call_matches(const struct cester__expectation *expectation,
                          const struct fake_call *call);
INTERNAL size_t count_mismatches(const struct cester__expectation *expectation,
                                 const struct fake_call *call);
/* Carries out CESTER_OUT, CESTER_SETS and CESTER_SAVE for a call that matches. */
INTERNAL void apply_matchers(const struct cester__expectation *expectation,
                             const struct fake_call *call);

/* Only an expectation knows the types of variable arguments, so they are shown as `nearest` has
 * them. That may be null. */
INTERNAL void text_fake_call(struct text *text, const struct fake_call *call,
                             const struct cester__expectation *nearest);
INTERNAL void text_expectation(struct text *text, const struct cester__expectation *expectation);
/* Adds a context line for each argument, or each field of one, that does not match. */
INTERNAL void add_mismatches(struct text *lines, const struct cester__expectation *expectation,
                             const struct fake_call *call);

#endif
