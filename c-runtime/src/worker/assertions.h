/* The functions behind the assertion macros, which the public header declares. */
#ifndef CESTER__WORKER_ASSERTIONS_H
#define CESTER__WORKER_ASSERTIONS_H

#include "../base/config.h"
#include "../protocol/site.h"

/* In each of these, `caller` is the return address of the public function that the macro called. */

INTERNAL void assert_reals(const char *site, long double a, long double b, const void *caller);
/* `a_part` says where the site has the first operand's source. */
INTERNAL void assert_strings(const char *site, enum site_part a_part, const char *a, const char *b,
                             const void *caller);

#endif
