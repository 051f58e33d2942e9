/* Applies the user's format to the operands of a comparison. */
#include "formatted.h"

#include "../base/chars.h"
#include "../base/text.h"
#include "../protocol/details.h"
#include "../protocol/site.h"
#include "description.h"
#include "scalars.h"

#include <stdio.h>
#include <string.h>

struct operand {
  int is_real;
  cester__wide integer;
  long double real;
  /* The value as it is shown without a format. */
  struct text plain;
};

/* Returns 0 if the conversion does not suit the operand. A board is spared the cost of `snprintf`.
 */
static int text_printed(struct text *text, const char *modifiers, size_t size, char conversion,
                        const struct operand *operand) {
#if PLATFORM_HAS_PROCESSES
  char format[24], shown[128];
  if (size > 12 || !strchr(operand->is_real ? "aAeEfFgG" : "dioxX", conversion) ||
      operand->integer < 0)
    return 0;
  snprintf(format, sizeof format, "%%%.*s%s%c", (int)size, modifiers, operand->is_real ? "L" : "ll",
           conversion);
  if (operand->is_real) {
    snprintf(shown, sizeof shown, format, operand->real);
  } else {
    snprintf(shown, sizeof shown, format, operand->integer);
  }
  text_put(text, shown);
  return 1;
#else
  (void)text, (void)modifiers, (void)size, (void)conversion, (void)operand;
  return 0;
#endif
}

/* `modifiers` is the text between the `%` and the length or conversion. */
static void text_converted(struct text *text, const char *modifiers, size_t size, char conversion,
                           const struct operand *operand) {
  if (!operand) return;
  if (conversion == 'c' && !operand->is_real) {
    text_integer(text, operand->integer, 'c');
  } else if (!text_printed(text, modifiers, size, conversion, operand)) {
    text_put(text, text_string(&operand->plain));
  }
}

/* Suites pass formats that do not fit the type, so the format never reaches printf as it is. */
static void apply_format(struct description *description, struct operand *a, struct operand *b,
                         const char *format, const char *site) {
  struct text *summary = &description->summary;
  int used = 0;
  for (format = format ? format : ""; *format; format++) {
    const char *modifiers = format + 1;
    size_t size;
    if (*format != '%' || *++format == '%') {
      text_char(summary, *format);
      continue;
    }
    size = span_of(format, "-+ #0123456789.");
    format += size + span_of(format + size, "hlLqjzt*");
    if (!*format) break;
    if (++used == 2) {
      text_put(summary, site_field(site, SITE_B));
    } else {
      text_converted(summary, modifiers, size, *format, used == 1 ? a : used == 3 ? b : NULL);
    }
  }
  add_context(&description->context, "  values: %s %s %s", a->plain.data, site_field(site, SITE_B),
              b->plain.data);
  text_free(&a->plain);
  text_free(&b->plain);
}

void describe_formatted_integers(struct description *description, const char *site, cester__wide a,
                                 cester__wide b, const char *format) {
  struct operand first = {0, 0, 0, EMPTY_TEXT}, second = {0, 0, 0, EMPTY_TEXT};
  first.integer = a;
  second.integer = b;
  text_integer(&first.plain, a, site[1]);
  text_integer(&second.plain, b, site[1]);
  apply_format(description, &first, &second, format, site);
}

void describe_formatted_reals(struct description *description, const char *site, long double a,
                              long double b, const char *format) {
  struct operand first = {1, 0, 0, EMPTY_TEXT}, second = {1, 0, 0, EMPTY_TEXT};
  first.real = a;
  second.real = b;
  text_reals(&first.plain, &second.plain, a, b, site[1]);
  apply_format(description, &first, &second, format, site);
}
