/* Decides which operand of an assertion is the expected one, from how the operands were written. */
#ifndef CESTER__ASSERT_CONSTANTS_H
#define CESTER__ASSERT_CONSTANTS_H

#include "../base/config.h"

/* The dialect takes the first operand as the expected one. This says when the second is instead: it
 * is written as a constant, and the first is not. */
INTERNAL int second_is_expected(const char *site);
/* In `<`, `!=` and their kin the dialect takes the second operand as the bound. This says when the
 * first is instead. */
INTERNAL int first_is_bound(const char *site);

/* Whether source text has a hexadecimal literal, or whether one item of a list with commas has. */
INTERNAL int is_written_in_hex(const char *source);
INTERNAL int is_item_written_in_hex(const char *list, size_t index);

#endif
