/* Each case's name begins with the verdict that it must get. The file is valid C99 and C++11. */
#include <exotic/cester.h>

#include "carrier.h"

CESTER_FAKE(quote);
CESTER_FAKE(fetch);
CESTER_FAKE(post);
CESTER_FAKE(note);
CESTER_FAKE(file_line);
CESTER_FAKE(count_lines);
CESTER_FAKE(release);
CESTER_FAKE(notify);

static const struct line tea = {"tea", 0, 450};
static char first[] = "x", second[] = "x";

/* The padding differs from that of `tea`. */
static void file_tea(long cents) {
  struct line line;
  memset(&line, 0xFF, sizeof line);
  strcpy(line.sku, "tea");
  line.fragile = 0;
  line.cents = cents;
  file_line(&line);
}

static int is_light(long grams) { return grams < 100; }
static bool is_in_europe(const char *country) { return strcmp(country, "DE") == 0; }
static void ring(int times) { (void)times; }

CESTER_CASE(pass_any_arguments) {
  cester_expect_any(quote)->returns = 4;
  cester_assert_eq(4, quote("DE", 1));
}

CESTER_CASE(fail_any_arguments_missed) { cester_expect_any(quote); }

CESTER_CASE(fail_any_arguments_twice) {
  cester_expect_any(quote);
  quote("DE", 1);
  quote("FR", 2);
}

CESTER_CASE(pass_forbids_another_value) {
  cester_allow(quote);
  cester_forbid(quote, "FR", CESTER_ANY);
  quote("DE", 1);
}

CESTER_CASE(fail_forbidden_value) {
  cester_allow(quote);
  cester_forbid(quote, "FR", CESTER_ANY);
  quote("FR", 1);
}

CESTER_CASE(pass_forbids_all_but_the_expected) {
  cester_allow(quote);
  cester_forbid(quote);
  cester_expect(quote, "DE", 1);
  quote("DE", 1);
}

CESTER_CASE(fail_zero_times_after_an_allowance) {
  cester_allow(quote);
  cester_expect(quote, "DE", 1)->times = 0;
  quote("DE", 1);
}

CESTER_CASE(fail_beyond_the_latest_allowance) {
  cester_allow(quote);
  cester_allow(quote, "DE", 1)->times = 1;
  quote("DE", 1);
  quote("DE", 1);
}

CESTER_CASE(pass_points_to) {
  struct line wanted = tea;
  cester_expect(file_line, CESTER_POINTS_TO(wanted));
  cester_expect(post, CESTER_POINTS_TO(tea.cents), CESTER_ANY);
  wanted.cents = 1;
  file_tea(450);
  post(&tea.cents, sizeof tea.cents);
}

CESTER_CASE(fail_points_to_another_field) {
  cester_allow(file_line, CESTER_POINTS_TO(tea));
  file_tea(452);
}

CESTER_CASE(fail_points_to_nothing) {
  cester_allow(file_line, CESTER_POINTS_TO(tea));
  file_line(NULL);
}

CESTER_CASE(pass_sets) {
  short counts[2] = {0, 7};
  struct line got = {"", 0, 0};
  cester_expect(count_lines, CESTER_SETS(80));
  cester_expect(fetch, 1, CESTER_SETS(tea), sizeof tea);
  count_lines(&counts[0]);
  fetch(1, &got, sizeof got);
  cester_assert_eq(80, counts[0]);
  cester_assert_eq(7, counts[1]);
  cester_assert_eq(tea.cents, got.cents);
}

CESTER_CASE(fail_sets_nothing) {
  cester_allow(count_lines, CESTER_SETS(80));
  count_lines(NULL);
}

CESTER_CASE(pass_same_address) {
  cester_expect(release, CESTER_SAME(first));
  release(first);
}

CESTER_CASE(fail_same_text_elsewhere) {
  cester_allow(release, CESTER_SAME(first));
  release(second);
}

CESTER_CASE(pass_predicates) {
  cester_expect(quote, CESTER_WHERE(is_in_europe), CESTER_WHERE(is_light));
  quote("DE", 99);
}

CESTER_CASE(fail_predicate) {
  cester_allow(quote, CESTER_WHERE(is_in_europe), CESTER_WHERE(is_light));
  quote("DE", 100);
}

CESTER_CASE(pass_variable_arguments) {
  char text[] = "tea";
  short small = 3;
  long saved = 0;
  int read = 0;
  cester_expect(note, 1, "%s %d %f %lld", "tea", small, 0.5f, 1LL << 40);
  cester_expect(note, 2, "%f %ld %n", CESTER_ANY_OF(double), CESTER_SAVE(&saved), CESTER_SETS(9));
  note(1, "%s %d %f %lld", text, 3, 0.5, 1LL << 40);
  note(2, "%f %ld %n", 2.5, 8L, &read);
  cester_assert_eq(8, saved);
  cester_assert_eq(9, read);
}

CESTER_CASE(fail_variable_argument) {
  cester_allow(note, 1, "%s %d", "tea", 3);
  note(1, "%s %d", "tea", 4);
}

/* The call has a number where the expectation has text, and that must not be read as text. */
CESTER_CASE(fail_another_format) {
  cester_allow(note, 1, "%s", "tea");
  note(1, "%d", 1);
}

CESTER_CASE(fail_in_hex) {
  cester_allow(fetch, 0x40, NULL, 16);
  fetch(65, NULL, 17);
}

CESTER_CASE(fail_pointers_with_names) {
  cester_allow(notify, ring, first);
  notify(ring, second);
}

static void expect_a_quote(void) { cester_expect(quote, "NL", 1); }

CESTER_CASE(fail_missed_in_a_helper) { expect_a_quote(); }
