/* search/: generating, shrinking and storing examples, with no process and no runner. */
#include <exotic/cester.h>
#include <limits.h>

#include "search/generate.h"
#include "search/shrink.h"

#define SEEDS 50

static struct example drawn, best, candidate;
static struct source source;
/* Draws its inputs, and says whether it fails on them. */
static int (*fails)(void);

static const struct draw *draw(enum draw_kind kind, long long least, long long most) {
  struct draw wanted = {.kind = kind, .least.integer = least, .most.integer = most};
  return add_draw(&drawn, &wanted, &source);
}

static long long draw_int(long long least, long long most) {
  return draw(DRAW_INT, least, most)->value.integer;
}

static int fails_on(struct source given) {
  source = given;
  drawn.count = drawn.element_count = 0;
  return fails();
}

static const struct example *run_candidate(struct shrinker *shrinker) {
  return fails_on(example_source(shrinker->candidate)) ? &drawn : NULL;
}

static const char *text_of(const struct example *example) {
  static struct text text;
  text_clear(&text);
  write_example(&text, example);
  return text_string(&text);
}

static int is_over_threshold(void) { return draw_int(LLONG_MIN, LLONG_MAX) >= 31337; }

static int differ_by_seven(void) {
  long long first = draw_int(100, 1000000);
  return draw_int(100, 1000000) - first == 7;
}

static int is_unsorted(void) {
  long long length = draw_int(0, 30), previous = LLONG_MIN;
  int unsorted = 0;
  while (length-- > 0) {
    long long item = draw_int(0, 1000000);
    unsorted |= item < previous;
    previous = item;
  }
  return unsorted;
}

static int holds_a_comma(void) {
  const struct draw *text = draw(DRAW_TEXT, 0, 200);
  for (unsigned at = 0; at < text->length; at++) {
    if (drawn.elements[text->first + at] == ',') return 1;
  }
  return 0;
}

struct bug {
  int (*fails)(void);
  const char *smallest;
};

CESTER_TABLE_CASE(shrinks_to_the_smallest, struct bug, bug) {
  fails = bug.fails;
  for (unsigned seed = 0; seed < SEEDS; seed++) {
    struct shrinker shrinker = {&best, &candidate, run_candidate, NULL, 5000};
    unsigned long number = 0;
    while (!fails_on(random_source(seed, number))) {
      CESTER_REQUIRE(cester_assert_ulong_lt(++number, 2000));
    }
    copy_example(&best, &drawn);
    shrink(&shrinker);
    cester_assert_str_eq(bug.smallest, text_of(&best));
  }
}
CESTER_ROW(shrinks_to_the_smallest, threshold, is_over_threshold, "v1 31337")
CESTER_ROW(shrinks_to_the_smallest, pair, differ_by_seven, "v1 100 107")
CESTER_ROW(shrinks_to_the_smallest, list, is_unsorted, "v1 2 1 0")
CESTER_ROW(shrinks_to_the_smallest, text, holds_a_comma, "v1 t:%2c;")

CESTER_CASE(draws_keep_to_their_bounds_and_reach_them) {
  int has_least = 0, has_most = 0;
  for (unsigned long number = 0; number < 200; number++) {
    struct text bytes = EMPTY_TEXT;
    source = random_source(1, number);
    drawn.count = drawn.element_count = 0;
    long long value = draw_int(-123456, 654321);
    cester_assert_true(value >= -123456 && value <= 654321);
    has_least |= value == -123456;
    has_most |= value == 654321;
    put_sequence(&bytes, &drawn, draw(DRAW_TEXT, 0, 9));
    cester_assert_uint_le(bytes.size, 9);
    cester_assert_uint_eq(bytes.size, strlen(text_string(&bytes)));
    text_free(&bytes);
  }
  cester_assert_true(has_least && has_most);
}

CESTER_TABLE_CASE(refuses_stored_text, const char *, text) {
  cester_assert_false(read_example(text, &candidate));
}
CESTER_ROW(refuses_stored_text, of_a_later_version, "v2 1")
CESTER_ROW(refuses_stored_text, with_too_large_a_number, "v1 9223372036854775808")
CESTER_ROW(refuses_stored_text, with_half_a_byte, "v1 b:0")
CESTER_ROW(refuses_stored_text, with_a_null_character, "v1 t:%0;")
CESTER_ROW(refuses_stored_text, with_a_short_double, "v1 d:3ff")
