/* The untyped, string, pointer and memory assertions. Each is a void expression. */
#ifndef CESTER__ASSERTIONS_H
#define CESTER__ASSERTIONS_H

#include "operands.h"

CESTER__API void cester__check(const char *site, int passed);
CESTER__API void cester__check_message(int passed, const char *message, const char *site);
/* `type` is 'i', 'u', 'f' or 'p' for two values of `size` bytes, and 0 when they cannot be shown.
 * Only the second function takes 'f', so that a board links floating-point code only if it must. */
CESTER__API void cester__check_values(int passed, int type, size_t size, const void *a,
                                      const void *b, const char *message, const char *site);
CESTER__API void cester__check_real_values(int passed, int type, size_t size, const void *a,
                                           const void *b, const char *message, const char *site);
CESTER__API void cester__check_strings(const char *site, const char *a, const char *b);
CESTER__API void cester__check_pointers(const char *site, const volatile void *a,
                                        const volatile void *b);
CESTER__API void cester__check_memory(const void *a, const void *b, size_t size, const char *site);
CESTER__API void cester__check_array(const void *a, const void *b, size_t count, int a_type,
                                     size_t a_size, int b_type, size_t b_size, const char *site);
CESTER__API void cester_evaluate_expect_actual(unsigned passed, unsigned expecting,
                                               const char *expected, const char *received,
                                               const char *file, unsigned line);

#if defined(__cplusplus)
extern "C++" {
template <typename T>
inline void cester__compare_same(T a, T b, const char *op, const char *message, const char *site) {
  int order = a < b ? 1 : a == b ? 2 : a > b ? 4 : 8;
  int passed = CESTER__UNDER_FAST_MATH(order & cester__orders_of(op), op, a, b);
  int type = cester__code(cester__tag_of(a));
  (type == 'f' ? cester__check_real_values : cester__check_values)(passed, type, sizeof a, &a, &b,
                                                                   message, site);
}

template <typename A, typename B>
inline void cester__compare(A a, B b, const char *op, const char *message, const char *site) {
  cester__compare_same(true ? a : b, true ? b : a, op, message, site);
}
}

/* A relation between two plain numbers can show their values. Anything else is evaluated exactly as
 * written, so that overloads, null pointer constants and other operators keep their meaning. The
 * `sizeof` refuses `=` in place of `==`. */
#define CESTER__COMPARE(a, op, b, message, site)                                              \
  CESTER__ASSERT((void(sizeof(1 op 1)),                                                       \
                  cester__is_number(CESTER__TYPE_OF(a)) &&                                    \
                          cester__is_number(CESTER__TYPE_OF(b)) && cester__orders_of(#op)     \
                      ? cester__compare(cester__number(CESTER__VALUE(a)),                     \
                                        cester__number(CESTER__VALUE(b)), #op, message, site) \
                      : cester__check_values(CESTER__AS_WRITTEN(((a)op(b)) ? 1 : 0), 0, 0,    \
                                             CESTER__NULL, CESTER__NULL, message, site)))
#elif defined(__GNUC__) && !defined(__TINYC__)
/* `?:` gives the type that the comparison itself would convert both operands to. The copies are
 * constant, so that `=` in place of `==` does not compile. */
#define CESTER__COMPARE(a, op, b, message, site)                                              \
  CESTER__ASSERT(__extension__({                                                              \
    typedef __typeof__(1 ? (a) : (b)) cester__common;                                         \
    const cester__common cester__a = (cester__common)(a), cester__b = (cester__common)(b);    \
    __builtin_choose_expr(CESTER__IS_REAL(cester__a), cester__check_real_values,              \
                          cester__check_values)(CESTER__HOLDS(cester__a, op, cester__b),      \
                                                CESTER__TYPE_OF(cester__a), sizeof cester__a, \
                                                &cester__a, &cester__b, message, site);       \
  }))
#else
#define CESTER__COMPARE(a, op, b, message, site) \
  cester__check_values(((a)op(b)) ? 1 : 0, 0, 0, 0, 0, message, site)
#endif

#define CESTER__TRUTH(passed, site) CESTER__ASSERT(cester__check(site, passed))
#define CESTER__TRUTH_MESSAGE(passed, message, site) \
  CESTER__ASSERT(cester__check_message(passed, message, site))
#define CESTER__STRINGS(a, b, site) \
  CESTER__ASSERT(cester__check_strings(site, CESTER__AS_STRING(a), CESTER__AS_STRING(b)))
#define CESTER__POINTERS(a, b, site) \
  CESTER__ASSERT(cester__check_pointers(site, CESTER__AS_ADDRESS(a), CESTER__AS_ADDRESS(b)))

#define cester_assert_nothing()
#define cester_swallow(...)

/* clang-format off */
#define cester_assert_true(x) CESTER__TRUTH((x) ? 1 : 0, CESTER__SITE("..", "true", #x, "", ""))
#define cester_assert_false(x) CESTER__TRUTH((x) ? 0 : 1, CESTER__SITE("..", "false", #x, "", ""))
#define cester_assert_null(p) CESTER__TRUTH((p) == CESTER__NO_POINTER, CESTER__SITE("..", "null", #p, "", ""))
#define cester_assert_not_null(p) CESTER__TRUTH((p) != CESTER__NO_POINTER, CESTER__SITE("!.", "not_null", #p, "", ""))
#define cester_assert_true_msg(x, message) CESTER__TRUTH_MESSAGE((x) ? 1 : 0, message, CESTER__SITE("..", "true_msg", #x, #message, ""))
#define cester_assert_false_msg(x, message) CESTER__TRUTH_MESSAGE((x) ? 0 : 1, message, CESTER__SITE("..", "false_msg", #x, #message, ""))

#define cester_assert_cmp(a, op, b) CESTER__COMPARE(a, op, b, CESTER__NULL, CESTER__SITE("..", "cmp", #a, #op, #b))
#define cester_assert_cmp_msg(a, op, b, message) CESTER__COMPARE(a, op, b, message, CESTER__SITE("..", "cmp_msg", #a, #op, #b))
#define cester_assert_equal(a, b) CESTER__COMPARE(a, ==, b, CESTER__NULL, CESTER__SITE("2.", "equal", #a, #b, ""))
#define cester_assert_not_equal(a, b) CESTER__COMPARE(a, !=, b, CESTER__NULL, CESTER__SITE("=.", "not_equal", #a, #b, ""))

#define cester_assert_str_equal(a, b) CESTER__STRINGS(a, b, CESTER__SITE("2.", "str_equal", #a, #b, ""))
#define cester_assert_str_eq(a, b) CESTER__STRINGS(a, b, CESTER__SITE("2.", "str_eq", #a, #b, ""))
#define cester_assert_str_not_equal(a, b) CESTER__STRINGS(a, b, CESTER__SITE("=.", "str_not_equal", #a, #b, ""))
#define cester_assert_str_ne(a, b) CESTER__STRINGS(a, b, CESTER__SITE("=.", "str_ne", #a, #b, ""))

#define cester_assert_ptr_equal(a, b) CESTER__POINTERS(a, b, CESTER__SITE("2.", "ptr_equal", #a, #b, ""))
#define cester_assert_ptr_eq(a, b) CESTER__POINTERS(a, b, CESTER__SITE("2.", "ptr_eq", #a, #b, ""))
#define cester_assert_ptr_not_equal(a, b) CESTER__POINTERS(a, b, CESTER__SITE("=.", "ptr_not_equal", #a, #b, ""))
#define cester_assert_ptr_ne(a, b) CESTER__POINTERS(a, b, CESTER__SITE("=.", "ptr_ne", #a, #b, ""))

#define cester_assert_mem_eq(a, b, size) CESTER__ASSERT(cester__check_memory(a, b, size, CESTER__SITE("..", "mem_eq", #a, #b, #size)))
#define cester_assert_array_eq(a, b, count) CESTER__ASSERT(cester__check_array(a, b, count, CESTER__TYPE_OF(*(a)), sizeof *(a), CESTER__TYPE_OF(*(b)), sizeof *(b), CESTER__SITE("..", "array_eq", #a, #b, #count)))
/* clang-format on */

#endif
