/* The functions behind the assertion macros. Each one compares, and only if a line is needed does
 * it have assert/ describe the operands. */
#include "assertions.h"

#include "../assert/arrays.h"
#include "../assert/constants.h"
#include "../assert/description.h"
#include "../assert/formatted.h"
#include "../assert/numbers.h"
#include "../assert/scalars.h"
#include "../assert/strings.h"
#include "../base/text.h"
#include "../protocol/site.h"
#include "failures.h"
#include "worker.h"

#include <string.h>

/* Truth */

static void record_text(int passed, const char *site, const char *format, const char *text) {
  struct description description = EMPTY_DESCRIPTION;
  text_format(&description.summary, format, text);
  record_assertion(passed, site, &description);
}

CESTER__API OFTEN_CALLED void cester__check(const char *site, int passed) {
  if (!needs_description(passed, site)) return;
  record_text(passed, site, site[0] == '!' ? "!(%s)" : "(%s)", site_field(site, SITE_A));
}

CESTER__API void cester__check_message(int passed, const char *message, const char *site) {
  if (needs_description(passed, site)) record_text(passed, site, "%s", message ? message : "");
}

CESTER__API void cester__check_nothing(void) { thread_assertions()->made++; }

/* Numbers */

void assert_reals(const char *site, long double a, long double b, const void *caller) {
  struct description description = EMPTY_DESCRIPTION;
  int passed = reals_compare(a, b, site);
  if (is_quiet_pass(passed, site) || !count_assertion(passed, site, caller)) return;
  describe_reals(&description, site, a, b);
  record_assertion(passed, site, &description);
}

CESTER__API void cester__check_real(const char *site, long double a, long double b) {
  assert_reals(site, a, b, RETURN_ADDRESS());
}

CESTER__API void cester__check_near(long double a, long double b, long double tolerance,
                                    const char *site) {
  struct description description = EMPTY_DESCRIPTION;
  int passed = is_near(a, b, tolerance);
  if (!is_valid_tolerance(tolerance)) {
    record_misuse(this_worker(), site, "the tolerance must be zero or more");
  } else if (needs_description(passed, site)) {
    describe_near(&description, site, a, b, tolerance);
    record_assertion(passed, site, &description);
  }
}

static void record_values(values_writer write_values, int passed, int type, size_t size,
                          const void *a, const void *b, const char *message, const char *site) {
  struct description description = EMPTY_DESCRIPTION;
  describe_values(&description, site, write_values, type, size, a, b, message);
  record_assertion(passed, site, &description);
}

CESTER__API void cester__check_values(int passed, int type, size_t size, const void *a,
                                      const void *b, const char *message, const char *site) {
  if (needs_description(passed, site))
    record_values(text_whole_values, passed, type, size, a, b, message, site);
}

CESTER__API void cester__check_real_values(int passed, int type, size_t size, const void *a,
                                           const void *b, const char *message, const char *site) {
  if (needs_description(passed, site))
    record_values(text_values, passed, type, size, a, b, message, site);
}

CESTER__API void cester__format_wide(int passed, cester__wide a, cester__wide b, const char *format,
                                     const char *site) {
  struct description description = EMPTY_DESCRIPTION;
  if (!needs_description(passed, site)) return;
  describe_formatted_integers(&description, site, a, b, format);
  record_assertion(passed, site, &description);
}

CESTER__API void cester__format_real(int passed, long double a, long double b, const char *format,
                                     const char *site) {
  struct description description = EMPTY_DESCRIPTION;
  if (!needs_description(passed, site)) return;
  describe_formatted_reals(&description, site, a, b, format);
  record_assertion(passed, site, &description);
}

#if !defined(__GNUC__) && !defined(__TINYC__)
/* Without `typeof`, the macro can evaluate each operand only once by converting it first. */
CESTER__API void cester__format_converted(long double a, long double b, const char *format,
                                          const char *site) {
  const char *op = site_field(site, SITE_B);
  int passed = *op == '!' ? a != b
               : a == b   ? op[1] == '='
               : a < b    ? *op == '<'
                          : a > b && *op == '>';
  if (strchr("fdL", site[1])) {
    cester__format_real(passed, a, b, format, site);
  } else {
    cester__format_wide(passed, (cester__wide)a, (cester__wide)b, format, site);
  }
}

#endif

/* Strings and pointers */

void assert_strings(const char *site, enum site_part a_part, const char *a, const char *b,
                    const void *caller) {
  struct description description = EMPTY_DESCRIPTION;
  int passed = (a || b) && strings_match(a, b) == !(site[0] & ORDER_NONE);
  if (is_quiet_pass(passed, site) || !count_assertion(passed, site, caller)) return;
  describe_strings(&description, site, a_part, a, b, SETTING(this_worker(), CESTER__LEVEL_OPTION));
  record_assertion(passed, site, &description);
}

CESTER__API void cester__check_strings(const char *site, const char *a, const char *b) {
  assert_strings(site, SITE_A, a, b, RETURN_ADDRESS());
}

CESTER__API void cester__check_pointers(const char *site, const volatile void *a,
                                        const volatile void *b) {
  struct description description = EMPTY_DESCRIPTION;
  int passed = site[0] & ORDER_NONE ? a != b : a == b;
  if (!needs_description(passed, site)) return;
  describe_pointers(&description, site, a, b, SETTING(this_worker(), CESTER__LEVEL_OPTION));
  record_assertion(passed, site, &description);
}

CESTER__API void cester_evaluate_expect_actual(unsigned passed, unsigned expecting,
                                               const char *expected, const char *received,
                                               const char *file, unsigned line) {
  struct description description = EMPTY_DESCRIPTION;
  struct text site = EMPTY_TEXT;
  /* The last site must be a literal, so this kind of assertion leaves it as it is. */
  if (!needs_description(passed != 0, this_worker()->progress->last_site)) return;
  text_site(&site, file ? file : "", line);
  quote_operands(&description, expecting != 0, expected ? expected : "", received ? received : "");
  record_assertion(passed != 0, site.data, &description);
  text_free(&site);
}

/* Memory and arrays */

/* Returns 1, after failing the case, if the operands cannot be read. */
static int refuse_operands(const void *a, const void *b, size_t size, const char *site) {
  if (size > (size_t)-1 / 2) {
    record_misuse(this_worker(), site, "the size is negative");
    return 1;
  }
  if (size == 0 || (a && b)) return 0;
  if (needs_description(0, site))
    record_text(0, site, "the %s operand is null", a ? "second" : "first");
  return 1;
}

CESTER__API void cester__check_memory(const void *a, const void *b, size_t size, const char *site) {
  struct description description = EMPTY_DESCRIPTION;
  size_t at;
  int swap;
  if (refuse_operands(a, b, size, site)) return;
  at = first_different_byte(a, b, size);
  if (!needs_description(at == size, site)) return;
  swap = second_is_expected(site);
  describe_bytes(&description, swap ? b : a, swap ? a : b, size, at);
  record_assertion(at == size, site, &description);
}

CESTER__API void cester__check_array(const void *a, const void *b, size_t count, int a_type,
                                     size_t a_size, int b_type, size_t b_size, const char *site) {
  struct description description = EMPTY_DESCRIPTION;
  size_t at;
  int swap;
  if (!a_type || a_type != b_type || a_size != b_size) {
    record_misuse(this_worker(), site,
                  "the elements must be numbers or pointers of one type; for others, use "
                  "cester_assert_mem_eq");
    return;
  }
  if (refuse_operands(a, b, count, site)) return;
  at = first_different_element(a, b, count, a_type, a_size);
  if (!needs_description(at == count, site)) return;
  swap = second_is_expected(site);
  describe_elements(&description, swap ? b : a, swap ? a : b, count, a_type, a_size, at);
  record_assertion(at == count, site, &description);
}

/* Compile tests and exceptions */

CESTER__API void cester__compiled(const char *problem, const char *site) {
  if (!problem) {
    record_misuse(this_worker(), site,
                  "a compile test has to be written out in a source that the codegen expands, not "
                  "made by a macro or included");
  } else if (needs_description(!*problem, site)) {
    record_text(!*problem, site, "%s", *problem ? problem : "the snippet did as expected");
  }
}

/* The public header declares this only in C++. */
CESTER__API void cester__threw(const char *what);
CESTER__API void cester__threw(const char *what) {
  struct worker *worker = this_worker();
  struct description description = EMPTY_DESCRIPTION;
  struct text site = EMPTY_TEXT;
  worker->left_early = 1;
  text_current_site(worker, &site);
  text_format(&description.summary, "an exception was not caught: %s",
              what ? what : "its type is not a std::exception");
  record_failure(worker, "ExceptionError", site.data, &description);
  text_free(&site);
}
