/* Writes floating-point numbers in decimal. The `printf` of a board often cannot. */
#ifndef CESTER__ASSERT_DECIMAL_H
#define CESTER__ASSERT_DECIMAL_H

#include "../base/config.h"
#include "../base/text.h"

/* Tells NaN from other values, rightly even if the runtime is compiled with -ffast-math. */
INTERNAL int is_not_a_number(long double value);
/* Writes what `printf` would for the conversion 'e', 'f' or 'g', up to about 50 digits. Zero and
 * NaN get no sign. */
INTERNAL void text_decimal(struct text *text, long double value, char conversion, int precision);

#endif
