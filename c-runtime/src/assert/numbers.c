/* Compares numbers, and describes the comparison. */
#include "numbers.h"

#include "../base/chars.h"
#include "../base/text.h"
#include "../protocol/details.h"
#include "../protocol/site.h"
#include "constants.h"
#include "decimal.h"
#include "description.h"
#include "scalars.h"

int reals_compare(long double a, long double b, const char *site) {
  return site[0] & order_of_reals(a, b);
}

int is_valid_tolerance(long double tolerance) {
  return order_of_reals(tolerance, 0) & (ORDER_EQUAL | ORDER_GREATER);
}

static long double distance_between(long double a, long double b) { return a > b ? a - b : b - a; }

int is_near(long double a, long double b, long double tolerance) {
  enum order order = order_of_reals(a, b);
  if (order == ORDER_EQUAL || order == ORDER_NONE) return order == ORDER_EQUAL;
  return (order_of_reals(distance_between(a, b), tolerance) & (ORDER_LESS | ORDER_EQUAL)) != 0;
}

void describe_comparison(struct description *description, const char *site, struct text *a_text,
                         struct text *b_text) {
  struct text *summary = &description->summary;
  int is_equality = !(site[0] & (ORDER_LESS | ORDER_GREATER | ORDER_NONE));
  int wants_first = is_equality ? !second_is_expected(site) : first_is_bound(site);
  const char *wanted = text_string(wants_first ? a_text : b_text);
  const char *received = text_string(wants_first ? b_text : a_text);
  if (is_equality) {
    text_format(summary, "expected %s, received %s", wanted, received);
  } else if (site[0] & ORDER_NONE) {
    text_format(summary, "not expecting %s, found %s", wanted, received);
  } else {
    text_format(summary, "expected value to be %s than %s%s, received %s",
                site[0] & (wants_first ? ORDER_GREATER : ORDER_LESS) ? "lesser" : "greater",
                site[0] & ORDER_EQUAL ? "or equal to " : "", wanted, received);
  }
  text_free(a_text);
  text_free(b_text);
}

void add_hexadecimal(struct description *description, const char *site, cester__uwide a,
                     cester__uwide b) {
  struct text *context = &description->context;
  int swap = second_is_expected(site);
  if (!(is_written_in_hex(site_field(site, SITE_A)) || is_written_in_hex(site_field(site, SITE_B))))
    return;
  text_char(context, LINE_CONTEXT);
  text_put(context, "  in hexadecimal: 0x");
  text_hex(context, swap ? b : a, 1);
  text_put(context, " and 0x");
  text_hex(context, swap ? a : b, 1);
  end_line(context);
}

void describe_reals(struct description *description, const char *site, long double a,
                    long double b) {
  struct text a_text = EMPTY_TEXT, b_text = EMPTY_TEXT;
  text_reals(&a_text, &b_text, a, b, site[1]);
  describe_comparison(description, site, &a_text, &b_text);
}

void describe_near(struct description *description, const char *site, long double a, long double b,
                   long double tolerance) {
  struct text a_text = EMPTY_TEXT, b_text = EMPTY_TEXT;
  int swap = second_is_expected(site);
  text_reals(&a_text, &b_text, swap ? b : a, swap ? a : b, site[1]);
  text_format(&description->summary, "expected %s, received %s, off by ", a_text.data, b_text.data);
  text_decimal(&description->summary, distance_between(a, b), 'g', 6);
  text_put(&description->summary, " with a tolerance of ");
  text_decimal(&description->summary, tolerance, 'g', 6);
  text_free(&a_text);
  text_free(&b_text);
}

void describe_values(struct description *description, const char *site, values_writer write_values,
                     int type, size_t size, const void *a, const void *b, const char *message) {
  struct text a_text = EMPTY_TEXT, b_text = EMPTY_TEXT;
  int swap = site[0] != '.' && second_is_expected(site);
  const char *first = site_field(site, swap ? SITE_B : SITE_A),
             *second = site_field(site, swap ? SITE_A : SITE_B);
  write_values(&a_text, &b_text, type, size, swap ? b : a, swap ? a : b);
  description->has_sources = !message;
  if (a_text.size)
    add_context(&description->context, "  values: %s and %s", a_text.data, b_text.data);
  text_free(&a_text);
  text_free(&b_text);
  if (site[0] != '.') {
    quote_operands(description, !(site[0] & ORDER_NONE), first, second);
  } else if (message) {
    text_put(&description->summary, message);
  } else {
    text_format(&description->summary, "(%s %s %s)", first, second, site_field(site, SITE_C));
  }
}
