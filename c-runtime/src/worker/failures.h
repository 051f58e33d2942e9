/* Records assertions, failures and warnings for the running case. Any thread may call these.
 *
 * An assertion is written like this:
 *
 *   struct description description = EMPTY_DESCRIPTION;
 *   if (!needs_description(passed, site)) return;
 *   text_format(&description.summary, "expected %d, received %d", a, b);
 *   record_assertion(passed, site, &description);
 */
#ifndef CESTER__WORKER_FAILURES_H
#define CESTER__WORKER_FAILURES_H

#include "../base/config.h"
#include "../assert/description.h"
#include "../base/text.h"
#include "worker.h"

/* The assertions of one thread that missed the fast path. CESTER_REQUIRE compares two of these. */
struct assertion_counts {
  unsigned made;
  unsigned failed;
  /* The return address of the last of them. */
  const void *caller;
};

INTERNAL struct assertion_counts *thread_assertions(void);

/* Counts an assertion. If it returns 1, `record_assertion` must follow. `site` must be a literal.
 */
#define needs_description(passed, site) \
  (!is_quiet_pass(passed, site) && count_assertion(passed, site, RETURN_ADDRESS()))
INTERNAL int count_assertion(int passed, const char *site, const void *caller);
/* Sends the assertion's lines, and frees the description. */
INTERNAL void record_assertion(int passed, const char *site, struct description *description);
/* Fails the case with the line `TAG FILE:LINE: in 'CASE' => SUMMARY`, and frees the description. */
INTERNAL void record_failure(struct worker *worker, const char *tag, const char *site,
                             struct description *description);
/* Fails the case for using a macro wrongly, whatever is expected of it. The format is that of
 * `text_format`. */
INTERNAL void record_misuse(struct worker *worker, const char *site, const char *format, ...);
/* The same, at the line of the running case or else of its file. */
INTERNAL void record_case_misuse(struct worker *worker, const char *why);
/* Marks the running case as skipped. `reason` may be null. */
INTERNAL void record_skip(struct worker *worker, const char *reason);
INTERNAL void record_warning(struct worker *worker, const char *site, const char *format, ...);

/* Starts a line with `TAG FILE:LINE: in 'NAME'`. A null name stands for the running case or
 * fixture. */
INTERNAL void begin_case_detail(struct worker *worker, struct text *lines, const char *tag,
                                const char *site, const char *name);
/* Gives the lines and the `enum fault` bits to the running case, and frees the lines. */
INTERNAL void send_details(struct worker *worker, unsigned faults, struct text *lines);
/* Counts a failure, and returns whether the case may still record lines for one. */
INTERNAL int count_failure(struct worker *worker, unsigned faults);
/* Starts the lines of a leak. `site` is null if no test file allocated the block. Returns 0 if the
 * case may record no more lines, and otherwise `send_leak` must follow. */
INTERNAL int begin_leak(struct worker *worker, struct text *lines, enum phase owner,
                        const char *site, size_t size);
INTERNAL void send_leak(struct worker *worker, struct text *lines, enum phase owner);
/* Makes a site for the running case, or else for its file. */
INTERNAL void text_current_site(const struct worker *worker, struct text *site);
/* Says how many lines the case lost to the limit. */
INTERNAL void record_dropped_lines(struct worker *worker);

#endif
