#include "carrier.h"

long carrier_quote(long grams) {
  if (grams > 30000) return -1;
  return 390 + 100 * (grams / 1000);
}
