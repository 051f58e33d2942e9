/* A temporary folder. This file has no fake, so it gets the real carrier. */
#include <exotic/cester.h>

#include "checkout.h"

CESTER_CASE(lists_items_and_total) {
  struct cart *cart = cart_new();
  char path[4096], text[64] = "";
  FILE *file;

  snprintf(path, sizeof path, "%s/receipt.txt", CESTER_TEMP_DIR());
  cart_add(cart, "tea", 450, 250);
  cester_assert_eq(0, checkout_save_receipt(cart, path));
  cart_free(cart);

  file = fopen(path, "r");
  CESTER_REQUIRE(cester_assert_not_null(file));
  cester_assert_true(fread(text, 1, sizeof text - 1, file) > 0);
  fclose(file);
  cester_assert_eq("tea\ntotal 8.40\n", text);
}
