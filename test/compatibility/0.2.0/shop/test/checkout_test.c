/* A fake. It holds for this file only, and needs no linker flag. */
#include <exotic/cester.h>

#include "carrier.h"
#include "checkout.h"

CESTER_FAKE(carrier_quote);

static long total_of(long cents, long grams) {
  struct cart *cart = cart_new();
  long total;
  cart_add(cart, "parcel", cents, grams);
  total = checkout_total(cart);
  cart_free(cart);
  return total;
}

CESTER_CASE(adds_the_carriers_quote) {
  cester_expect(carrier_quote, 250)->returns = 100;
  cester_assert_eq(550, total_of(450, 250));
}

CESTER_CASE(ships_large_orders_free) {
  /* Nothing is expected here, so a call to the carrier would fail the case. */
  cester_assert_eq(5000, total_of(5000, 250));
}

CESTER_CASE(passes_on_a_refusal) {
  cester_expect(carrier_quote, 2000)->returns = -1;
  cester_assert_eq(-1, total_of(450, 2000));
}
