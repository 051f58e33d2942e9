#include "cart.h"

#include <stdlib.h>

struct cart {
  const char **names;
  int count;
  long cents;
  long grams;
};

struct cart *cart_new(void) {
  return calloc(1, sizeof(struct cart));
}

void cart_free(struct cart *cart) {
  if (cart != NULL) free(cart->names);
  free(cart);
}

int cart_add(struct cart *cart, const char *name, long cents, long grams) {
  const char **names = realloc(cart->names, (cart->count + 1) * sizeof *names);
  if (names == NULL) return -1;
  cart->names = names;
  cart->names[cart->count++] = name;
  cart->cents += cents;
  cart->grams += grams;
  return 0;
}

int cart_count(const struct cart *cart) { return cart->count; }
const char *cart_name(const struct cart *cart, int index) { return cart->names[index]; }
long cart_cents(const struct cart *cart) { return cart->cents; }
long cart_grams(const struct cart *cart) { return cart->grams; }
