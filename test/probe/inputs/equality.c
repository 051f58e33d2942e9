/* Each case's name begins with the verdict that it must get. */
#include <exotic/cester.h>

#include <limits.h>
#include <math.h>

#include "carrier.h"
#include "checks.h"

struct point {
  int x, y;
};

static struct receipt receipt_over(int filling) {
  struct receipt receipt;
  memset(&receipt, filling, sizeof receipt);
  for (int index = 0; index < 2; index++) {
    strcpy(receipt.lines[index].sku, "tea");
    receipt.lines[index].fragile = 0;
    receipt.lines[index].cents = 450;
  }
  receipt.state = PAID;
  receipt.tax = 0.5;
  return receipt;
}

static void nothing(void) {}

CESTER_CASE(pass_padding) { cester_assert_eq(receipt_over(0), receipt_over(255)); }

CESTER_CASE(pass_numbers) {
  struct line line = {"", 1, 0};
  volatile short small = -3;
  cester_assert_eq(3, sizeof(char[3]));
  cester_assert_eq(-3.0, small);
  cester_assert_eq(true, line.fragile);
  cester_assert_eq(0.0, -0.0);
  cester_assert_eq(LLONG_MIN, -9223372036854775808.0);
  cester_assert_ne(-1, UINT_MAX);
  cester_assert_ne(-1, ULLONG_MAX);
  cester_assert_ne(0, 4294967296LL);
  cester_assert_ne(9007199254740993LL, 9007199254740992.0);
  cester_assert_ne(2, 2.5);
  cester_assert_ne(0.1, 0.1f);
  cester_assert_ne(NAN, NAN);
}

CESTER_CASE(pass_text) {
  char copy[8] = "tea", full[3] = {'t', 'e', 'a'};
  const char *pointer = copy, *none = NULL;
  cester_assert_eq("tea", pointer);
  cester_assert_eq(full, copy);
  cester_assert_eq(none, none);
  cester_assert_eq(NULL, none);
  cester_assert_ne("", none);
  cester_assert_ne("teas", full);
}

CESTER_CASE(pass_pointers_and_arrays) {
  int first[2][2] = {{1, 2}, {3, 4}}, second[2][2] = {{1, 2}, {3, 4}};
  void (*function)(void) = nothing;
  cester_assert_eq(first, second);
  cester_assert_ne(&first[0][0], &second[0][0]);
  cester_assert_eq(nothing, function);
}

CESTER_CASE(pass_literals_with_commas) {
  struct point point = {1, 2};
  cester_assert_eq((struct point){1, 2}, point);
  cester_assert_ne(point, (struct point){.x = 1, .y = 3});
}

CESTER_CASE(pass_once) {
  int count = 0;
  cester_assert_eq(1, ++count);
  CESTER_REQUIRE(cester_assert_eq(1, count));
  if (sizeof count == 0) cester_assert_eq(1, 2);
}

CESTER_CASE(fail_fields) {
  struct receipt receipt = receipt_over(0);
  receipt.lines[1].cents = 451;
  receipt.lines[0].sku[2] = '\n';
  receipt.state = REFUNDED;
  cester_assert_eq(receipt_over(0), receipt);
}

CESTER_CASE(fail_enum) { cester_assert_eq(OPEN, receipt_over(0).state); }

CESTER_CASE(fail_signs) { cester_assert_eq(-1, UINT_MAX); }

CESTER_CASE(fail_same) { cester_assert_ne("tea", receipt_over(0).lines[0].sku); }

CESTER_CASE(fail_local_type) {
  struct {
    union code code;
    double _Complex phase;
  } first = {{1}, 1}, second = {{2}, 2};
  cester_assert_eq(first, second);
}

CESTER_CASE(fail_in_a_header) { check_paid(OPEN); }
