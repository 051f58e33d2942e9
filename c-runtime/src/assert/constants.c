/* Tells constants from other expressions by their source text. The compiler is not asked, because
 * its answer would change with the optimisation level. */
#include "constants.h"

#include "../base/chars.h"
#include "../protocol/site.h"

#include <string.h>

/* A name in capitals is most often a macro or an enumerator, but a literal is more surely constant.
 */
enum constancy { WRITTEN_AS_VARIABLE, WRITTEN_AS_NAMED_CONSTANT, WRITTEN_AS_LITERAL };

static int has_suffix(const char *name, size_t length, const char *suffix) {
  return length > 2 && memcmp(name + length - 2, suffix, 2) == 0;
}

static enum constancy constancy_of_name(const char *name, size_t length) {
  const char *next = after_spaces(name + length);
  size_t index = 0;
  /* Literals, the prefixes of literals, and the words of a cast. */
  if (*next == '"' || *next == '\'' || has_suffix(name, length, "_t") ||
      has_word(
          "NULL nullptr true false char short int long float double signed unsigned void const",
          name, length)) {
    return WRITTEN_AS_LITERAL;
  }
  while (index < length && !is_lower_case(name[index])) index++;
  if (index < length) return WRITTEN_AS_VARIABLE;
  /* A macro that takes arguments is a constant only if it is one such as UINT64_C. */
  return *next != '(' || has_suffix(name, length, "_C") ? WRITTEN_AS_NAMED_CONSTANT
                                                        : WRITTEN_AS_VARIABLE;
}

static const char *after_quoted(const char *at) {
  char quote = *at++;
  for (; *at && *at != quote; at++) at += *at == '\\' && at[1];
  return *at ? at + 1 : at;
}

static const char *after_parentheses(const char *at) {
  int depth = 0;
  do {
    depth += (*at == '(') - (*at == ')');
  } while (*at && *++at && depth > 0);
  return at;
}

/* Whether the text at `at` takes a member or an element, or follows a pointer. A register such as
 * `PORTA->ODR` or `*STATUS` is no constant, whatever its capitals. The dots of numbers never get
 * here, and one that follows `{` or a comma starts a designator. */
static int reads_memory(const char *at, const char *start) {
  const char *before = at;
  int follows_operand;
  while (before > start && before[-1] == ' ') before--;
  follows_operand =
      before > start && (is_name_char(before[-1]) || before[-1] == ')' || before[-1] == ']');
  if (*at == '*') return !follows_operand && (before == start || before[-1] != '*');
  return starts_with(at, "->") ||
         (follows_operand && (*at == '[' || (*at == '.' && !is_digit(at[1]))));
}

static enum constancy constancy_of(const char *at) {
  const char *start = at;
  enum constancy least = *at ? WRITTEN_AS_LITERAL : WRITTEN_AS_VARIABLE;
  while (*at) {
    enum constancy found = WRITTEN_AS_LITERAL;
    const char *end = at;
    while (is_name_char(*end) || (is_digit(*at) && *end == '.')) end++;
    if (reads_memory(at, start)) return WRITTEN_AS_VARIABLE;
    if (end == at) {
      end = *at == '"' || *at == '\'' ? after_quoted(at) : at + 1;
    } else if (has_word("sizeof", at, (size_t)(end - at)) && *after_spaces(end) == '(') {
      found = WRITTEN_AS_NAMED_CONSTANT;
      end = after_parentheses(after_spaces(end));
    } else if (!is_digit(*at)) {
      found = constancy_of_name(at, (size_t)(end - at));
    }
    if (found < least) least = found;
    at = end;
  }
  return least;
}

/* Looks at the item with this index in a list, or with a negative index at the whole text. */
static int has_hex_literal(const char *at, long index) {
  long item = 0, depth = 0;
  while (*at) {
    const char *end = at;
    while (is_name_char(*end)) end++;
    if (at[0] == '0' && (at[1] | ' ') == 'x' && (index < 0 || item == index)) return 1;
    depth += (*at == '(' || *at == '{') - (*at == ')' || *at == '}');
    item += *at == ',' && depth == 0;
    at = end > at ? end : *at == '"' || *at == '\'' ? after_quoted(at) : at + 1;
  }
  return 0;
}

int is_written_in_hex(const char *source) { return IS_FULL_BUILD && has_hex_literal(source, -1); }

int is_item_written_in_hex(const char *list, size_t index) {
  return IS_FULL_BUILD && has_hex_literal(list, (long)index);
}

static int is_more_constant(const char *site, enum site_part part, enum site_part other) {
  return IS_FULL_BUILD &&
         constancy_of(site_field(site, part)) > constancy_of(site_field(site, other));
}

int second_is_expected(const char *site) { return is_more_constant(site, SITE_B, SITE_A); }

int first_is_bound(const char *site) { return is_more_constant(site, SITE_A, SITE_B); }
