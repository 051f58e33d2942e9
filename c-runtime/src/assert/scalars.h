/* Writes numbers and pointers as text. */
#ifndef CESTER__ASSERT_SCALARS_H
#define CESTER__ASSERT_SCALARS_H

#include "../base/config.h"
#include "../base/text.h"
#include "../protocol/site.h"

/* `style` is 'u' for unsigned, 'c' for a character, and anything else for signed. */
INTERNAL void text_integer(struct text *text, cester__wide value, char style);
/* Writes two numbers with enough digits to tell them apart. The style 'L' asks for exponents. */
INTERNAL void text_reals(struct text *a_text, struct text *b_text, long double a, long double b,
                         char style);
INTERNAL void text_address(struct text *text, const volatile void *pointer);
/* The same, followed by the name of what it points at if that is known. */
INTERNAL void text_pointer(struct text *text, const volatile void *pointer);
/* Compares two numbers, rightly even if the runtime is compiled with -ffast-math. */
INTERNAL enum order order_of_reals(long double a, long double b);
/* Reads a float, a double or a long double. */
INTERNAL long double real_at(const void *value, size_t size);
/* Writes two values of `size` bytes. `type` is 'i', 'u', 'f' or 'p'; any other gives no text. */
INTERNAL void text_values(struct text *a_text, struct text *b_text, int type, size_t size,
                          const void *a, const void *b);
/* The same for any type but 'f'. A program that needs no more links no floating-point code. */
INTERNAL void text_whole_values(struct text *a_text, struct text *b_text, int type, size_t size,
                                const void *a, const void *b);
typedef void (*values_writer)(struct text *a_text, struct text *b_text, int type, size_t size,
                              const void *a, const void *b);

#endif
