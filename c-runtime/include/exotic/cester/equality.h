/* `cester_assert_eq` and `cester_assert_ne`, which take any two values of one type, or two numbers.
 */
#ifndef CESTER__EQUALITY_H
#define CESTER__EQUALITY_H

#include "types.h"

/* `a` and `b` point at the operands, or for an array at a pointer to it. The lengths matter only
 * for arrays of `char`. That of a string literal is negative. */
CESTER__API void cester__noted_equality(const char *site, size_t entry, const volatile void *a,
                                        long a_length, const volatile void *b, long b_length);
/* An array whose declaration gives no length has this one, or else 0. */
#define CESTER__UNKNOWN_LENGTH 0x7FFFFFFF

/* For C++, which describes its numbers and texts itself. */
CESTER__API void cester__check_equality(const char *site, const struct cester__layout *a_type,
                                        const volatile void *a, const struct cester__layout *b_type,
                                        const volatile void *b);
CESTER__API int cester__are_equal(const struct cester__layout *a_type, const volatile void *a,
                                  const struct cester__layout *b_type, const volatile void *b);
CESTER__API void cester__show_value(const struct cester__layout *type, const volatile void *value,
                                    char *buffer, size_t size);
/* For the values that C++ also compares and shows itself. The texts are null if the check passed.
 */
CESTER__API void cester__check_shown(const char *site, const char *a, const char *b);

/* As in comparisons.h, the first code character of the site says which orders pass. */
#if defined(CESTER__HAS_TYPES) && !defined(CESTER__PROBE_SIGNATURES) && !defined(__cplusplus) && \
    !defined(CESTER__SINGLE_HEADER)

/* clang-format off */
#define cester_assert_eq(a, b) CESTER__EQUALITY(__COUNTER__, CESTER__SITE("2.", "eq", #a, #b, ""), (a), (b))
#define cester_assert_ne(a, b) CESTER__EQUALITY(__COUNTER__, CESTER__SITE("=.", "ne", #a, #b, ""), (a), (b))
/* clang-format on */
#include "equality_operands.h"

#else

/* Here an operand may hold a comma, as in `pair<int, int>(1, 2)`, so the two are not taken apart.
 */
/* clang-format off */
#define cester_assert_eq(...) CESTER__ASSERT(CESTER__EQUALITY(CESTER__SITE("2.", "eq", #__VA_ARGS__, "", ""), __VA_ARGS__))
#define cester_assert_ne(...) CESTER__ASSERT(CESTER__EQUALITY(CESTER__SITE("=.", "ne", #__VA_ARGS__, "", ""), __VA_ARGS__))
/* clang-format on */

#if defined(__cplusplus) && defined(__has_include)
#if __cplusplus >= 201103L && __has_include(<type_traits>)
#define CESTER__HAS_TYPE_TRAITS
#endif
#endif

#if defined(CESTER__SINGLE_HEADER)
#define CESTER__EQUALITY(...) \
  ((void)sizeof(cester_assert_eq_and_ne_are_not_in_the_single_header_use_cester_run_or_cester_test))
#elif !defined(__cplusplus)
#define CESTER__EQUALITY(site, ...) ((void)CESTER__UNPREPARED(0, __VA_ARGS__))
#elif !defined(CESTER__HAS_TYPE_TRAITS)
#define CESTER__EQUALITY(...) ((void)sizeof(cester_assert_eq_needs_cplusplus_11_and_type_traits))
#elif defined(CESTER__HAS_TYPES)
#include "equality.hpp"
#define CESTER__EQUALITY(site, ...) ::cester__equality::check(site, __VA_ARGS__)
#else
#include "equality_editor.hpp"
#define CESTER__EQUALITY(site, ...) \
  CESTER__CAST(void, CESTER__UNPREPARED(cester__use_operators(__VA_ARGS__)))
#endif

#endif
#endif
