/* Internal: lets a variadic mock take a fortified call, such as `__sprintf_chk`, which has other
 * arguments among the fixed ones. The variable arguments are passed on as a fake passes them. */
#ifndef CESTER__ADAPTERS_H
#define CESTER__ADAPTERS_H

#define CESTER__LIBRARY
#include "../cester.h"

#define CESTER__READ_REST(last)       \
  struct cester__variadic rest;       \
  __builtin_va_list list;             \
  __builtin_va_start(list, last);     \
  cester__read_variadic(&rest, list); \
  __builtin_va_end(list)

#define CESTER__FOUR(array, at) array[at], array[at + 1], array[at + 2], array[at + 3]
#define CESTER__SIXTEEN(array, at)                                                   \
  CESTER__FOUR(array, at), CESTER__FOUR(array, at + 4), CESTER__FOUR(array, at + 8), \
      CESTER__FOUR(array, at + 12)
#define CESTER__THE_REST                                                                        \
  CESTER__SIXTEEN(rest.words, 0), CESTER__SIXTEEN(rest.words, 16), CESTER__FOUR(rest.reals, 0), \
      CESTER__FOUR(rest.reals, 4)

#endif
