#ifndef SHOP_CARRIER_H
#define SHOP_CARRIER_H

/* What the carrier asks for a parcel, in cents, or -1 if it will not take it. */
long carrier_quote(long grams);

#endif
