/* Internal: how `cester_assert_eq` in C passes two operands of any type, and notes their types.
 * Each further layer of macros would slow the compile of every assertion. */
#ifndef CESTER__EQUALITY_OPERANDS_H
#define CESTER__EQUALITY_OPERANDS_H

/* clang-format off */

/* `Value` points at the type of `x` as a value, and `Whole` does too unless `x` is an array. The
 * compiler's class 5 holds arrays and pointers. `__typeof__` needs the comma because it refuses a
 * bit-field, and `0 ?` because it would evaluate a variable-length array. */
#define CESTER__STUDY(x, Value, Whole, is_large, is_chars)                    \
  typedef __typeof__(0 ? (__typeof__((void)0, x) *)0 : 0) Value;              \
  typedef __typeof__(0 ? (__typeof__(__builtin_choose_expr(                   \
      __builtin_classify_type(*(Value)0) == 5, x, *(Value)0)) *)0 : 0) Whole; \
  enum { is_large = sizeof *(Value)0 > 0x40000,                               \
         is_chars = __builtin_types_compatible_p(__typeof__(*(Whole)0), char[]) }

/* Only some operands have an address, and C cannot ask which. So an operand is copied unless it is
 * large enough to threaten the stack. Both sides of each choice must compile. */
#define CESTER__OPERAND(x, Value, Whole, is_large, is_chars)                \
  __builtin_choose_expr(is_large, &__builtin_choose_expr(is_large, x, ""),  \
      (__typeof__(__builtin_choose_expr(is_large, 0, *(Value)0))[1]){       \
          __builtin_choose_expr(is_large, 0, x)}),                          \
  CESTER__LENGTH(*__builtin_choose_expr(is_chars, (Whole)0, &"")) *         \
      (1 - 2 * __builtin_constant_p(__builtin_choose_expr(is_chars, x, 0)))

/* `sizeof` refuses an array of unknown length. gcc takes any array as the last member of a struct.
 * clang merges its type with that of a variable-length array, which leaves a known length alone. */
#ifdef __clang__
static const volatile long cester__unknown_length CESTER__UNUSED = CESTER__UNKNOWN_LENGTH;
#define CESTER__LENGTH(chars)                                                           \
  _Pragma("clang diagnostic push") _Pragma("clang diagnostic ignored \"-Wvla\"")        \
  (long)sizeof *(0 ? &chars : (__typeof__((chars)[0]) (*)[cester__unknown_length])0)    \
  _Pragma("clang diagnostic pop")
#else
#define CESTER__LENGTH(chars) \
  ((long)sizeof(struct { char cester__first; __typeof__(chars) cester__last; }) - 1)
#endif

/* The first layer turns `__COUNTER__` into its value. */
#define CESTER__EQUALITY(n, site, a, b) CESTER__EQUALITY_AT(n, site, a, b)
#define CESTER__EQUALITY_AT(n, site, a, b) __extension__({                               \
  CESTER__STUDY(a, cester__a##n, cester__A##n, cester__la##n, cester__ca##n);            \
  CESTER__STUDY(b, cester__b##n, cester__B##n, cester__lb##n, cester__cb##n);            \
  CESTER__NOTE_TYPES(cester__types_##n, cester__A##n, cester__B##n);                     \
  CESTER__ASSERT((void)0);                                                               \
  cester__noted_equality(site, CESTER__ENTRY(n),                                         \
      CESTER__OPERAND(a, cester__a##n, cester__A##n, cester__la##n, cester__ca##n),      \
      CESTER__OPERAND(b, cester__b##n, cester__B##n, cester__lb##n, cester__cb##n));     \
})

/* clang-format on */

#endif
