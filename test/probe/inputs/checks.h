/* Helpers that a test file includes. */
#include <exotic/cester.h>

#include "carrier.h"

static inline void check_paid(enum state state) { cester_assert_eq(PAID, state); }

static inline void never_used(struct line line) { cester_assert_eq(line, line); }
