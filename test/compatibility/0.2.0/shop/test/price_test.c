/* One body over a table and over a range. Each row and each number is a test of its own. */
#include <exotic/cester.h>

#include "price.h"

struct discount {
  long cents;
  int percent;
  long expected;
};

CESTER_TABLE_CASE(discount, struct discount, row) {
  cester_assert_eq(row.expected, price_discounted(row.cents, row.percent));
}
CESTER_ROW(discount, none, 1000, 0, 1000)
CESTER_ROW(discount, rounds_half_up, 999, 50, 500)
CESTER_ROW(discount, above_all, 1000, 101, -1)

CESTER_RANGE_CASE(never_raises_a_price, cents, 1, 3) {
  cester_assert_long_le(price_discounted(cents, 10), cents);
}

CESTER_CASE(tax_share_of_gross) { cester_assert_double_near(0.1667, price_tax_share(20), 0.0001); }
