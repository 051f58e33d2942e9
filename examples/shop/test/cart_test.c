/* A fixture, a failing allocation and a compile test. */
#include <exotic/cester.h>

#include "cart.h"

static struct cart *cart;

CESTER_SETUP() { cart = cart_new(); }
CESTER_TEARDOWN() { cart_free(cart); }

CESTER_CASE(starts_empty) {
  cester_assert_eq(0, cart_count(cart));
  cester_assert_eq(0, cart_cents(cart));
}

CESTER_CASE(adds_up_its_items) {
  CESTER_REQUIRE(cester_assert_eq(0, cart_add(cart, "tea", 450, 250)));
  CESTER_REQUIRE(cester_assert_eq(0, cart_add(cart, "mug", 900, 400)));
  cester_assert_eq("mug", cart_name(cart, 1));
  cester_assert_eq(1350, cart_cents(cart));
  cester_assert_eq(650, cart_grams(cart));
}

CESTER_CASE(survives_running_out_of_memory) {
  CESTER_FAIL_ALLOCATION(1);
  cester_assert_eq(-1, cart_add(cart, "tea", 450, 250));
  cester_assert_eq(0, cart_count(cart));
}

CESTER_COMPILE_ERROR_TEST(hides_its_fields, "struct cart", cart->cents = 0;)
