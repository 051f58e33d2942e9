#ifndef SHOP_CART_H
#define SHOP_CART_H

/* Opaque, so that the totals always match the items. */
struct cart;

/* Gives NULL when out of memory. */
struct cart *cart_new(void);
void cart_free(struct cart *cart);

/* Gives 0, or -1 when out of memory, which leaves the cart as it was. `name` is not copied. */
int cart_add(struct cart *cart, const char *name, long cents, long grams);

int cart_count(const struct cart *cart);
const char *cart_name(const struct cart *cart, int index);
long cart_cents(const struct cart *cart);
long cart_grams(const struct cart *cart);

#endif
