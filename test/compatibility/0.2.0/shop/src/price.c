#include "price.h"

long price_discounted(long cents, int percent) {
  if (percent < 0 || percent > 100) return -1;
  return (cents * (100 - percent) + 50) / 100;
}

double price_tax_share(int tax_percent) { return tax_percent / (100.0 + tax_percent); }
