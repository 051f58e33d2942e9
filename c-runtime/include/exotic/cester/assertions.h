/* The untyped, string, pointer and memory assertions. Each is a void expression. */
#ifndef CESTER__ASSERTIONS_H
#define CESTER__ASSERTIONS_H

CESTER__API void cester__check(const char *site, int passed);
CESTER__API void cester__check_message(int passed, const char *message, const char *site);
/* `type` is 'i', 'u', 'f' or 'p' for two values of `size` bytes, and 0 when they cannot be shown.
 */
CESTER__API void cester__check_values(int passed, int type, size_t size, const void *a,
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
#include "operands.hpp"
#elif defined(__GNUC__) && !defined(__TINYC__)

#define CESTER__IS(x, T) __builtin_types_compatible_p(__typeof__(x), T)
/* The numbers are the compiler's classes for integers, characters, enums and booleans; pointers;
 * and floating types. */
#define CESTER__TYPE_OF(x)                                                   \
  (__builtin_classify_type(x) <= 4                                           \
       ? (CESTER__IS(x, unsigned char) || CESTER__IS(x, unsigned short) ||   \
                  CESTER__IS(x, unsigned) || CESTER__IS(x, unsigned long) || \
                  CESTER__IS(x, cester__uwide)                               \
              ? 'u'                                                          \
              : 'i')                                                         \
   : __builtin_classify_type(x) == 5 ? 'p'                                   \
   : __builtin_classify_type(x) == 8 ? 'f'                                   \
                                     : 0)

/* `?:` gives the type that the comparison itself would convert both operands to. */
#define CESTER__COMPARE(a, op, b, message, site)                                               \
  __extension__({                                                                              \
    __typeof__(1 ? (a) : (b)) cester__a = (__typeof__(cester__a))(a),                          \
                              cester__b = (__typeof__(cester__a))(b);                          \
    cester__check_values(cester__a op cester__b, CESTER__TYPE_OF(cester__a), sizeof cester__a, \
                         &cester__a, &cester__b, message, site);                               \
  })
#else
#define CESTER__TYPE_OF(x) 0
#define CESTER__COMPARE(a, op, b, message, site) \
  cester__check_values((a)op(b), 0, 0, 0, 0, message, site)
#endif

#define cester_assert_nothing()
#define cester_swallow(...)

/* clang-format off */
#define cester_assert_true(x) cester__check(CESTER__SITE("..", "true", #x, "", ""), (x) ? 1 : 0)
#define cester_assert_false(x) cester__check(CESTER__SITE("..", "false", #x, "", ""), (x) ? 0 : 1)
#define cester_assert_null(p) cester__check(CESTER__SITE("..", "null", #p, "", ""), (p) == 0)
#define cester_assert_not_null(p) cester__check(CESTER__SITE("!.", "not_null", #p, "", ""), (p) != 0)
#define cester_assert_true_msg(x, message) cester__check_message((x) ? 1 : 0, message, CESTER__SITE("..", "true_msg", #x, #message, ""))
#define cester_assert_false_msg(x, message) cester__check_message((x) ? 0 : 1, message, CESTER__SITE("..", "false_msg", #x, #message, ""))

#define cester_assert_cmp(a, op, b) CESTER__COMPARE(a, op, b, 0, CESTER__SITE("..", "cmp", #a, #op, #b))
#define cester_assert_cmp_msg(a, op, b, message) CESTER__COMPARE(a, op, b, message, CESTER__SITE("..", "cmp_msg", #a, #op, #b))
#define cester_assert_equal(a, b) CESTER__COMPARE(a, ==, b, 0, CESTER__SITE("2.", "equal", #a, #b, ""))
#define cester_assert_not_equal(a, b) CESTER__COMPARE(a, !=, b, 0, CESTER__SITE("=.", "not_equal", #a, #b, ""))

#define cester_assert_str_equal(a, b) cester__check_strings(CESTER__SITE("2.", "str_equal", #a, #b, ""), (const char *)(a), (const char *)(b))
#define cester_assert_str_eq(a, b) cester__check_strings(CESTER__SITE("2.", "str_eq", #a, #b, ""), (const char *)(a), (const char *)(b))
#define cester_assert_str_not_equal(a, b) cester__check_strings(CESTER__SITE("=.", "str_not_equal", #a, #b, ""), (const char *)(a), (const char *)(b))
#define cester_assert_str_ne(a, b) cester__check_strings(CESTER__SITE("=.", "str_ne", #a, #b, ""), (const char *)(a), (const char *)(b))

#define cester_assert_ptr_equal(a, b) cester__check_pointers(CESTER__SITE("2.", "ptr_equal", #a, #b, ""), (const volatile void *)(a), (const volatile void *)(b))
#define cester_assert_ptr_eq(a, b) cester__check_pointers(CESTER__SITE("2.", "ptr_eq", #a, #b, ""), (const volatile void *)(a), (const volatile void *)(b))
#define cester_assert_ptr_not_equal(a, b) cester__check_pointers(CESTER__SITE("=.", "ptr_not_equal", #a, #b, ""), (const volatile void *)(a), (const volatile void *)(b))
#define cester_assert_ptr_ne(a, b) cester__check_pointers(CESTER__SITE("=.", "ptr_ne", #a, #b, ""), (const volatile void *)(a), (const volatile void *)(b))

#define cester_assert_mem_eq(a, b, size) cester__check_memory(a, b, size, CESTER__SITE("..", "mem_eq", #a, #b, #size))
#define cester_assert_array_eq(a, b, count) cester__check_array(a, b, count, CESTER__TYPE_OF(*(a)), sizeof *(a), CESTER__TYPE_OF(*(b)), sizeof *(b), CESTER__SITE("..", "array_eq", #a, #b, #count))
/* clang-format on */

#endif
