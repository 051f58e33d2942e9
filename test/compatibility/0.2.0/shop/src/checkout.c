#include "checkout.h"

#include <stdio.h>

#include "carrier.h"

long checkout_total(const struct cart *cart) {
  long shipping;
  if (cart_cents(cart) >= FREE_SHIPPING_FROM_CENTS) return cart_cents(cart);
  shipping = carrier_quote(cart_grams(cart));
  return shipping < 0 ? -1 : cart_cents(cart) + shipping;
}

int checkout_save_receipt(const struct cart *cart, const char *path) {
  long total = checkout_total(cart);
  FILE *file = total < 0 ? NULL : fopen(path, "w");
  int index;
  if (file == NULL) return -1;
  for (index = 0; index < cart_count(cart); index++) fprintf(file, "%s\n", cart_name(cart, index));
  fprintf(file, "total %ld.%02ld\n", total / 100, total % 100);
  return fclose(file) == 0 ? 0 : -1;
}
