/* Prices are whole cents. */
#ifndef SHOP_PRICE_H
#define SHOP_PRICE_H

/* Takes `percent` off, rounding to the nearest cent. Gives -1 unless percent is from 0 to 100. */
long price_discounted(long cents, int percent);

/* The part of a gross price that is tax, as a fraction of that price. */
double price_tax_share(int tax_percent);

#endif
