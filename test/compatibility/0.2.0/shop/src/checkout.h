#ifndef SHOP_CHECKOUT_H
#define SHOP_CHECKOUT_H

#include "cart.h"

#define FREE_SHIPPING_FROM_CENTS 5000

/* The goods and their shipping, in cents, or -1 if the carrier will not take them. */
long checkout_total(const struct cart *cart);

/* Writes a receipt to the file at `path`. Gives 0, or -1 if it could not. */
int checkout_save_receipt(const struct cart *cart, const char *path);

#endif
