/* Gives firmware on a host the memory that its registers have on the board. */
#ifndef CESTER__REGISTERS_H
#define CESTER__REGISTERS_H

#include "base.h"

CESTER__API void cester__map_memory(size_t address, size_t size, const char *site);

/* Puts zeroed memory at the address, which is a number or a pointer, until the case ends. */
#ifdef CESTER__BARE
#define CESTER_MAP_MEMORY(address, size) (CESTER__CAST(void, address), CESTER__CAST(void, size))
#else
#define CESTER_MAP_MEMORY(address, size)                                        \
  cester__map_memory(CESTER__CAST(size_t, address), CESTER__CAST(size_t, size), \
                     CESTER__HERE("CESTER_MAP_MEMORY"))
#endif

#endif
