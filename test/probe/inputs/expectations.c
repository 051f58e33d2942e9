/* Each case's name begins with the verdict that it must get. The file is valid C99 and C++11. */
#include <exotic/cester.h>

#include <errno.h>

#include "carrier.h"

CESTER_FAKE(quote);
CESTER_FAKE(fetch);
CESTER_FAKE(post);
CESTER_FAKE(book);
CESTER_FAKE(notify);
CESTER_FAKE(note);
CESTER_FAKE(note_list);
CESTER_FAKE(settle);

static struct line tea(long cents) {
  struct line line = {"tea", 0, 0};
  line.cents = cents;
  return line;
}

/* A helper between the fakes, which sets a result that is a struct. */
static void settle_as(enum state state) { cester_allow(settle)->returns.state = state; }

CESTER_FAKE(forward);
CESTER_FAKE(move_on);
CESTER_FAKE(weigh);
CESTER_FAKE(scan);
CESTER_FAKE(total);
CESTER_FAKE(handler_of);
CESTER_FAKE(take);
CESTER_FAKE(ping);

static int told;
static void remember(int number) { told = number; }
static long by_weight(const char *country, long grams) { return country ? grams / 10 : 0; }

CESTER_CASE(pass_met) {
  char country[] = "DE";
  cester_expect(quote, country, 250)->returns = 100;
  country[0] = 'X';
  cester_assert_long_eq(100, quote("DE", 250));
}

CESTER_CASE(pass_in_the_order_written_then_the_latest_allowance) {
  cester_allow(quote)->returns = 4;
  cester_expect(quote, "DE", 1)->returns = 1;
  cester_expect(quote, "DE", 1)->returns = 2;
  cester_allow(quote, "DE", CESTER_ANY)->returns = 3;
  cester_assert_long_eq(1, quote("DE", 1));
  cester_assert_long_eq(2, quote("DE", 1));
  cester_assert_long_eq(3, quote("DE", 1));
  cester_assert_long_eq(4, quote("FR", 1));
  cester_assert_uint_eq(4, CESTER_MOCK_CALLS(quote));
}

CESTER_CASE(pass_several_fields) {
  CESTER_EXPECTATION(quote) *failing = cester_expect(quote, NULL, 0);
  failing->returns = -1;
  failing->sets_errno = EIO;
  failing->times = 2;
  cester_assert_long_eq(-1, quote(NULL, 0));
  errno = 0;
  cester_assert_long_eq(-1, quote(NULL, 0));
  cester_assert_int_eq(EIO, errno);
}

CESTER_CASE(pass_errno_is_left_alone) {
  cester_expect(ping);
  errno = EDOM;
  ping();
  cester_assert_int_eq(EDOM, errno);
}

CESTER_CASE(pass_calls) {
  cester_allow(quote)->calls = by_weight;
  cester_assert_long_eq(25, quote("DE", 250));
}

CESTER_CASE(pass_buffers) {
  char got[4] = "", sent[] = {1, 0, 2};
  cester_expect(fetch, 1, CESTER_OUT("abc", 4), sizeof got);
  cester_expect(post, CESTER_BYTES("\1\0\2", 3), 3);
  fetch(1, got, 4);
  post(sent, 3);
  cester_assert_str_eq("abc", got);
}

CESTER_CASE(pass_saves) {
  void (*callback)(int) = NULL;
  void *context = NULL;
  cester_expect(notify, CESTER_SAVE(&callback), CESTER_SAVE(&context));
  notify(remember, &told);
  callback(5);
  cester_assert_int_eq(5, told);
  cester_assert_ptr_eq(&told, context);
}

CESTER_CASE(pass_structs) {
  char street[] = "High Street";
  address from = {NULL, 7}, to = {"High Street", 7};
  from.street = street;
  cester_expect(book, tea(450));
  cester_expect(book, CESTER_ANY_OF(struct line));
  cester_expect(forward, from)->returns = to;
  street[0] = 'N';
  settle_as(PAID);
  book(tea(1));
  book(tea(450));
  cester_assert_int_eq(7, forward(to).number);
  cester_assert_int_eq(PAID, settle(1).state);
}

CESTER_CASE(pass_other_types) {
  int prices[2] = {1, 2}, grid[1][3] = {{0, 0, 0}};
  union code code = {9};
  lock door = {{0}};
  cester_expect(move_on, OPEN, true)->returns = REFUNDED;
  cester_expect(weigh, 0.5f, 2, 0.1L)->returns = 1.5f;
  cester_expect(scan, code)->returns.number = 3;
  cester_expect(total, prices, grid, 'a');
  cester_expect(handler_of, 2)->returns = remember;
  cester_expect(take, door);
  cester_assert_int_eq(REFUNDED, move_on(OPEN, true));
  cester_assert_float_eq(1.5f, weigh(0.5f, 2.0, 0.1L));
  cester_assert_uint_eq(3, scan(code).number);
  cester_assert_int_eq(0, total(prices, grid, 'a'));
  cester_assert_true(handler_of(2) == remember);
  take(door);
}

static char noted[80];

__attribute__((format(printf, 2, 3))) static int print_note(int level, const char *format, ...) {
  va_list values;
  va_start(values, format);
  vsnprintf(noted, sizeof noted, format, values);
  va_end(values);
  va_start(values, format);
  level += note_list(format, values);
  va_end(values);
  return level;
}

CESTER_CASE(pass_variadic) {
  cester_expect(note, 2, CESTER_ANY)->calls = print_note;
  cester_expect(note_list, CESTER_ANY, CESTER_ANY)->returns = 10;
  cester_assert_int_eq(
      12, note(2, "%d %.1f %s %d%d%d%d%d%d%d %.1f", 1, 2.5, "three", 4, 5, 6, 7, 8, 9, 0, 7.5));
  cester_assert_str_eq("1 2.5 three 4567890 7.5", noted);
}

CESTER_CASE(pass_in_order) {
  cester_expect(ping);
  CESTER_IN_ORDER();
  cester_expect(note, 1, "a")->times = 2;
  cester_expect(quote, "DE", 1);
  note(1, "a");
  note(1, "a");
  quote("DE", 1);
  ping();
}

CESTER_CASE(fail_out_of_order) {
  CESTER_IN_ORDER();
  cester_expect(note, 1, "a");
  cester_expect(quote, "DE", 1);
  quote("DE", 1);
  note(1, "a");
}

CESTER_CASE(fail_order_asked_for_too_late) {
  cester_expect(note, 1, "a");
  cester_expect(ping);
  CESTER_IN_ORDER();
  ping();
  note(1, "a");
}

CESTER_CASE(fail_missed) {
  cester_expect(quote, "DE", 250)->times = 2;
  quote("DE", 250);
}

CESTER_CASE(fail_missed_before_a_skip) {
  cester_expect(ping);
  CESTER_SKIP("too late");
}

CESTER_CASE(fail_unexpected_before_a_skip) {
  move_on(PAID, false);
  CESTER_SKIP("too late");
}

CESTER_CASE(fail_wrong_argument) {
  cester_allow(quote, "US", 1);
  cester_allow(quote, "DE", 250);
  quote("FR", 250);
}

CESTER_CASE(fail_too_often) {
  cester_expect(ping);
  ping();
  ping();
}

CESTER_CASE(fail_never) {
  cester_expect(ping)->times = 0;
  ping();
}

CESTER_CASE(fail_other_field) {
  cester_allow(book, tea(450));
  book(tea(451));
}

CESTER_CASE(fail_other_bytes) {
  cester_allow(post, CESTER_BYTES("\1\0\2", 3), 3);
  post("\1\0\3", 3);
}

CESTER_CASE(fail_nowhere_to_write) {
  cester_allow(fetch, 1, CESTER_OUT("abc", 4), 4);
  fetch(1, NULL, 4);
}

CESTER_CASE(fail_null_for_text) {
  cester_allow(quote, "", 1);
  quote(NULL, 1);
}
