/* Describes comparisons of strings and of pointers. */
#include "strings.h"

#include "../base/chars.h"
#include "../base/text.h"
#include "../protocol/details.h"
#include "../protocol/site.h"
#include "constants.h"
#include "description.h"
#include "diff.h"
#include "scalars.h"

#include <string.h>

/* A longer string, or one with several lines, gets a diff. */
#define LONG_STRING 60

int strings_match(const char *a, const char *b) { return a && b && equal(a, b); }

static void quote_with_sources(struct description *description, const char *site,
                               enum site_part a_part, const char *a, const char *b, int level) {
  /* What a stream received is never the expected value. */
  int swap = a_part == SITE_CONTENT || second_is_expected(site);
  struct text first = EMPTY_TEXT, second = EMPTY_TEXT;
  if (level >= 3) {
    text_format(&first, "%s=", site_field(site, a_part));
    text_format(&second, "%s=", site_field(site, SITE_B));
  }
  text_put(&first, a);
  text_put(&second, b);
  quote_operands(description, !(site[0] & ORDER_NONE), text_string(swap ? &second : &first),
                 text_string(swap ? &first : &second));
  text_free(&first);
  text_free(&second);
}

static int needs_diff(const char *text) { return strlen(text) > LONG_STRING || strchr(text, '\n'); }

void describe_strings(struct description *description, const char *site, enum site_part a_part,
                      const char *a, const char *b, int level) {
  if (!a && !b) {
    add_context(&description->context,
                "  the operands are both null, so they are neither equal nor different");
  } else if (!a || !b) {
    add_context(&description->context, "  the %s operand is null, which equals nothing",
                a ? "second" : "first");
  } else if (IS_FULL_BUILD && !equal(a, b) && (needs_diff(a) || needs_diff(b))) {
    add_diff(&description->context, a, b);
  }
  quote_with_sources(description, site, a_part, a ? a : "", b ? b : "", level);
}

void describe_pointers(struct description *description, const char *site, const volatile void *a,
                       const volatile void *b, int level) {
  struct text first = EMPTY_TEXT, second = EMPTY_TEXT;
  text_pointer(&first, a);
  text_pointer(&second, b);
  quote_with_sources(description, site, SITE_A, first.data, second.data, level);
  text_free(&first);
  text_free(&second);
}

void describe_search(struct description *description, const char *site, const char *content,
                     const char *wanted) {
  struct text *context = &description->context;
  text_format(&description->summary, "%s(cester_string_contains(%s, %s))",
              site[0] & ORDER_NONE ? "!" : "", site_field(site, SITE_CONTENT),
              site_field(site, SITE_B));
  add_context(context, "  looked for:");
  if (wanted) add_diff_lines(context, ' ', wanted, wanted + strlen(wanted));
  add_context(context, "  in:");
  add_diff_lines(context, ' ', content, content + strlen(content));
}
