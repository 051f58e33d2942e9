/* Compares numbers, and describes the comparison. The site says which orders pass. */
#ifndef CESTER__ASSERT_NUMBERS_H
#define CESTER__ASSERT_NUMBERS_H

#include "../base/config.h"
#include "../base/text.h"
#include "../protocol/site.h"
#include "description.h"
#include "scalars.h"

INTERNAL int reals_compare(long double a, long double b, const char *site);
INTERNAL int is_valid_tolerance(long double tolerance);
INTERNAL int is_near(long double a, long double b, long double tolerance);

/* Sets the summary from the texts of both operands, and frees them. */
INTERNAL void describe_comparison(struct description *description, const char *site,
                                  struct text *a_text, struct text *b_text);
/* Adds a line with both integers in hexadecimal, if the source of either operand is written so. */
INTERNAL void add_hexadecimal(struct description *description, const char *site, cester__uwide a,
                              cester__uwide b);
INTERNAL void describe_reals(struct description *description, const char *site, long double a,
                             long double b);
INTERNAL void describe_near(struct description *description, const char *site, long double a,
                            long double b, long double tolerance);
/* For the untyped assertions. `message` may be null.
 */
INTERNAL void describe_values(struct description *description, const char *site,
                              values_writer write_values, int type, size_t size, const void *a,
                              const void *b, const char *message);

#endif
