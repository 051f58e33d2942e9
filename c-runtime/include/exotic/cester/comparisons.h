/* The typed comparisons, such as `cester_assert_int_eq`.
 *
 * The first code character of a site says in its low bits which orders pass: 1 for less, 2 for
 * equal, 4 for greater and 8 for unordered. The second names the type to which the operands are
 * converted, and so says how to show them. protocol/site.h lists those of the integers. */
#ifndef CESTER__COMPARISONS_H
#define CESTER__COMPARISONS_H

#include "operands.h"

CESTER__API void cester__check_real(const char *site, long double a, long double b);
CESTER__API void cester__check_near(long double a, long double b, long double tolerance,
                                    const char *site);
CESTER__API void cester__format_wide(int passed, cester__wide a, cester__wide b, const char *format,
                                     const char *site);
CESTER__API void cester__format_real(int passed, long double a, long double b, const char *format,
                                     const char *site);

/* Each of these converts its operands to the site's type and compares them. The second takes
 * operands that `cester__wide` cannot hold. `unsigned_operands` has a bit, 1 or 2, for each operand
 * that was a `cester__uwide`. */
CESTER__API void cester__check_integers(cester__wide a, cester__wide b, const char *site,
                                        int unsigned_operands);
CESTER__API void cester__check_truncated(long double a, long double b, const char *site,
                                         int unsigned_operands);
CESTER__API void cester__check_as_float(const char *site, long double a, long double b);
CESTER__API void cester__check_as_double(const char *site, long double a, long double b);

/* The test file's flags decide what `char` and `long long` mean, whatever the runtime's were. */
#if defined(__CHAR_UNSIGNED__) || defined(_CHAR_UNSIGNED)
#define CESTER__CHAR_CODE "C"
#else
#define CESTER__CHAR_CODE "c"
#endif
#ifdef __CESTER_STDC_VERSION__
#define CESTER__LLONG_CODE "q"
#define CESTER__ULLONG_CODE "u"
#else
#define CESTER__LLONG_CODE "l"
#define CESTER__ULLONG_CODE "U"
#endif

/* An `__int128` goes as a `long double`, if that holds every 64-bit value exactly. */
#if defined(__SIZEOF_INT128__) && __LDBL_MANT_DIG__ >= 64
#define CESTER__HAS_INT128 1
#endif

#if defined(__cplusplus)
#include "comparisons.hpp"

#elif (!defined(__GNUC__) && !defined(__TINYC__)) || defined(CESTER__PROBE_SIGNATURES)
/* Such a compiler cannot tell an operand's type. A trial compile never runs, so it takes this short
 * form too. */
#define CESTER__INTEGERS(T, a, b, site) \
  cester__check_integers((cester__wide)(T)(a), (cester__wide)(T)(b), site, (T)-1 > 0 ? 3 : 0)
#define CESTER__REALS(check, T, a, b, site) check(site, (long double)(a), (long double)(b))

#else
/* Gives 8 for an operand that `cester__wide` cannot hold, and otherwise 0. The compiler's class 8
 * is that of the floating types, and no other class of scalars has that bit. */
#if defined(__TINYC__)
#define CESTER__NEEDS_REAL(x) \
  _Generic(1 ? (x) : 0, float : 8, double : 8, long double : 8, default : 0)
#elif defined(CESTER__HAS_INT128)
#define CESTER__NEEDS_REAL(x) ((__builtin_classify_type(x) | sizeof(1 ? (x) : 0) / 2) & 8)
#else
#define CESTER__NEEDS_REAL(x) (__builtin_classify_type(x) & 8)
#endif
/* gcc would widen a 32-bit pointer as if it were signed. */
#if defined(__SIZEOF_POINTER__) && __SIZEOF_POINTER__ < 8 && !defined(__TINYC__)
#define CESTER__WHOLE(x) __builtin_choose_expr(CESTER__IS_POINTER(x), (size_t)0, cester__a_wide)
#else
#define CESTER__WHOLE(x) cester__a_wide
#endif
/* clang-format off */
#define CESTER__INTEGERS(T, a, b, site) CESTER__ASSERT( \
  __builtin_choose_expr(CESTER__NEEDS_REAL(a) | CESTER__NEEDS_REAL(b), \
                        cester__check_truncated, cester__check_integers)( \
    (__typeof__(__builtin_choose_expr(CESTER__NEEDS_REAL(a), 0.0L, CESTER__WHOLE(a))))(a), \
    (__typeof__(__builtin_choose_expr(CESTER__NEEDS_REAL(b), 0.0L, CESTER__WHOLE(b))))(b), site, \
    __builtin_types_compatible_p(__typeof__(1 ? (a) : (cester__wide)0), cester__uwide) | \
    __builtin_types_compatible_p(__typeof__(1 ? (b) : (cester__wide)0), cester__uwide) << 1))
/* clang-format on */
#define CESTER__REALS(check, T, a, b, site) \
  CESTER__ASSERT(check(site, (long double)(a), (long double)(b)))
/* This is never defined. It supplies its type, since C89 has no literal of that type. */
extern cester__wide cester__a_wide;
#endif

#define CESTER__NEAR(T, a, b, tolerance, site)                                            \
  CESTER__ASSERT(cester__check_near(CESTER__LONG_DOUBLE(T, a), CESTER__LONG_DOUBLE(T, b), \
                                    CESTER__LONG_DOUBLE(T, tolerance), site))
#define CESTER__LONG_DOUBLE(T, value) CESTER__CAST(long double, CESTER__CAST(T, value))

/* The `cmp_T` assertions compare their operands as written, and only show them as `T`. */
#if defined(__GNUC__) || defined(__TINYC__)
#define CESTER__FORMAT(as, Shown, T, a, op, b, format, site)                            \
  CESTER__ASSERT(CESTER__EXTENSION({                                                    \
    const __typeof__(1 ? (a) : (b)) cester__a = (a), cester__b = (b);                   \
    cester__format_##as(CESTER__HOLDS(cester__a, op, cester__b),                        \
                        CESTER__CAST(Shown, CESTER__CAST(T, cester__a)),                \
                        CESTER__CAST(Shown, CESTER__CAST(T, cester__b)), format, site); \
  }))
#else
CESTER__API void cester__format_converted(long double a, long double b, const char *format,
                                          const char *site);
#define CESTER__FORMAT(as, Shown, T, a, op, b, format, site) \
  cester__format_converted(a, b, format, site)
#endif

/* The commonest assertions spell out their site, less its third operand, to compile faster. */
/* clang-format off */
#define cester_assert_char_eq(a, b) CESTER__INTEGERS(char, a, b, "2" CESTER__CHAR_CODE CESTER__TEXT(__LINE__) "\0" __FILE__ "\0char_eq\0" #a "\0" #b)
#define cester_assert_char_ne(a, b) CESTER__INTEGERS(char, a, b, "=" CESTER__CHAR_CODE CESTER__TEXT(__LINE__) "\0" __FILE__ "\0char_ne\0" #a "\0" #b)
#define cester_assert_char_gt(a, b) CESTER__INTEGERS(char, a, b, "4" CESTER__CHAR_CODE CESTER__TEXT(__LINE__) "\0" __FILE__ "\0char_gt\0" #a "\0" #b)
#define cester_assert_char_ge(a, b) CESTER__INTEGERS(char, a, b, "6" CESTER__CHAR_CODE CESTER__TEXT(__LINE__) "\0" __FILE__ "\0char_ge\0" #a "\0" #b)
#define cester_assert_char_lt(a, b) CESTER__INTEGERS(char, a, b, "1" CESTER__CHAR_CODE CESTER__TEXT(__LINE__) "\0" __FILE__ "\0char_lt\0" #a "\0" #b)
#define cester_assert_char_le(a, b) CESTER__INTEGERS(char, a, b, "3" CESTER__CHAR_CODE CESTER__TEXT(__LINE__) "\0" __FILE__ "\0char_le\0" #a "\0" #b)
#define cester_assert_cmp_char(a, op, b, format) CESTER__FORMAT(wide, cester__wide, char, a, op, b, format, CESTER__SITE(".c", "cmp_char", #a, #op, #b))

#define cester_assert_uchar_eq(a, b) CESTER__INTEGERS(unsigned char, a, b, "2C" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0uchar_eq\0" #a "\0" #b)
#define cester_assert_uchar_ne(a, b) CESTER__INTEGERS(unsigned char, a, b, "=C" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0uchar_ne\0" #a "\0" #b)
#define cester_assert_uchar_gt(a, b) CESTER__INTEGERS(unsigned char, a, b, "4C" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0uchar_gt\0" #a "\0" #b)
#define cester_assert_uchar_ge(a, b) CESTER__INTEGERS(unsigned char, a, b, "6C" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0uchar_ge\0" #a "\0" #b)
#define cester_assert_uchar_lt(a, b) CESTER__INTEGERS(unsigned char, a, b, "1C" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0uchar_lt\0" #a "\0" #b)
#define cester_assert_uchar_le(a, b) CESTER__INTEGERS(unsigned char, a, b, "3C" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0uchar_le\0" #a "\0" #b)
#define cester_assert_cmp_uchar(a, op, b, format) CESTER__FORMAT(wide, cester__wide, unsigned char, a, op, b, format, CESTER__SITE(".c", "cmp_uchar", #a, #op, #b))

#define cester_assert_short_eq(a, b) CESTER__INTEGERS(short, a, b, "2s" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0short_eq\0" #a "\0" #b)
#define cester_assert_short_ne(a, b) CESTER__INTEGERS(short, a, b, "=s" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0short_ne\0" #a "\0" #b)
#define cester_assert_short_gt(a, b) CESTER__INTEGERS(short, a, b, "4s" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0short_gt\0" #a "\0" #b)
#define cester_assert_short_ge(a, b) CESTER__INTEGERS(short, a, b, "6s" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0short_ge\0" #a "\0" #b)
#define cester_assert_short_lt(a, b) CESTER__INTEGERS(short, a, b, "1s" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0short_lt\0" #a "\0" #b)
#define cester_assert_short_le(a, b) CESTER__INTEGERS(short, a, b, "3s" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0short_le\0" #a "\0" #b)
#define cester_assert_cmp_short(a, op, b, format) CESTER__FORMAT(wide, cester__wide, short, a, op, b, format, CESTER__SITE(".i", "cmp_short", #a, #op, #b))

#define cester_assert_ushort_eq(a, b) CESTER__INTEGERS(unsigned short, a, b, "2S" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ushort_eq\0" #a "\0" #b)
#define cester_assert_ushort_ne(a, b) CESTER__INTEGERS(unsigned short, a, b, "=S" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ushort_ne\0" #a "\0" #b)
#define cester_assert_ushort_gt(a, b) CESTER__INTEGERS(unsigned short, a, b, "4S" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ushort_gt\0" #a "\0" #b)
#define cester_assert_ushort_ge(a, b) CESTER__INTEGERS(unsigned short, a, b, "6S" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ushort_ge\0" #a "\0" #b)
#define cester_assert_ushort_lt(a, b) CESTER__INTEGERS(unsigned short, a, b, "1S" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ushort_lt\0" #a "\0" #b)
#define cester_assert_ushort_le(a, b) CESTER__INTEGERS(unsigned short, a, b, "3S" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ushort_le\0" #a "\0" #b)
#define cester_assert_cmp_ushort(a, op, b, format) CESTER__FORMAT(wide, cester__wide, unsigned short, a, op, b, format, CESTER__SITE(".i", "cmp_ushort", #a, #op, #b))

#define cester_assert_int_eq(a, b) CESTER__INTEGERS(int, a, b, "2i" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0int_eq\0" #a "\0" #b)
#define cester_assert_int_ne(a, b) CESTER__INTEGERS(int, a, b, "=i" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0int_ne\0" #a "\0" #b)
#define cester_assert_int_gt(a, b) CESTER__INTEGERS(int, a, b, "4i" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0int_gt\0" #a "\0" #b)
#define cester_assert_int_ge(a, b) CESTER__INTEGERS(int, a, b, "6i" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0int_ge\0" #a "\0" #b)
#define cester_assert_int_lt(a, b) CESTER__INTEGERS(int, a, b, "1i" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0int_lt\0" #a "\0" #b)
#define cester_assert_int_le(a, b) CESTER__INTEGERS(int, a, b, "3i" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0int_le\0" #a "\0" #b)
#define cester_assert_cmp_int(a, op, b, format) CESTER__FORMAT(wide, cester__wide, int, a, op, b, format, CESTER__SITE(".i", "cmp_int", #a, #op, #b))

#define cester_assert_uint_eq(a, b) CESTER__INTEGERS(unsigned, a, b, "2I" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0uint_eq\0" #a "\0" #b)
#define cester_assert_uint_ne(a, b) CESTER__INTEGERS(unsigned, a, b, "=I" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0uint_ne\0" #a "\0" #b)
#define cester_assert_uint_gt(a, b) CESTER__INTEGERS(unsigned, a, b, "4I" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0uint_gt\0" #a "\0" #b)
#define cester_assert_uint_ge(a, b) CESTER__INTEGERS(unsigned, a, b, "6I" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0uint_ge\0" #a "\0" #b)
#define cester_assert_uint_lt(a, b) CESTER__INTEGERS(unsigned, a, b, "1I" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0uint_lt\0" #a "\0" #b)
#define cester_assert_uint_le(a, b) CESTER__INTEGERS(unsigned, a, b, "3I" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0uint_le\0" #a "\0" #b)
#define cester_assert_cmp_uint(a, op, b, format) CESTER__FORMAT(wide, cester__wide, unsigned, a, op, b, format, CESTER__SITE(".u", "cmp_uint", #a, #op, #b))

#define cester_assert_long_eq(a, b) CESTER__INTEGERS(long, a, b, "2l" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0long_eq\0" #a "\0" #b)
#define cester_assert_long_ne(a, b) CESTER__INTEGERS(long, a, b, "=l" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0long_ne\0" #a "\0" #b)
#define cester_assert_long_gt(a, b) CESTER__INTEGERS(long, a, b, "4l" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0long_gt\0" #a "\0" #b)
#define cester_assert_long_ge(a, b) CESTER__INTEGERS(long, a, b, "6l" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0long_ge\0" #a "\0" #b)
#define cester_assert_long_lt(a, b) CESTER__INTEGERS(long, a, b, "1l" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0long_lt\0" #a "\0" #b)
#define cester_assert_long_le(a, b) CESTER__INTEGERS(long, a, b, "3l" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0long_le\0" #a "\0" #b)
#define cester_assert_cmp_long(a, op, b, format) CESTER__FORMAT(wide, cester__wide, long, a, op, b, format, CESTER__SITE(".i", "cmp_long", #a, #op, #b))

#define cester_assert_ulong_eq(a, b) CESTER__INTEGERS(unsigned long, a, b, "2U" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ulong_eq\0" #a "\0" #b)
#define cester_assert_ulong_ne(a, b) CESTER__INTEGERS(unsigned long, a, b, "=U" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ulong_ne\0" #a "\0" #b)
#define cester_assert_ulong_gt(a, b) CESTER__INTEGERS(unsigned long, a, b, "4U" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ulong_gt\0" #a "\0" #b)
#define cester_assert_ulong_ge(a, b) CESTER__INTEGERS(unsigned long, a, b, "6U" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ulong_ge\0" #a "\0" #b)
#define cester_assert_ulong_lt(a, b) CESTER__INTEGERS(unsigned long, a, b, "1U" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ulong_lt\0" #a "\0" #b)
#define cester_assert_ulong_le(a, b) CESTER__INTEGERS(unsigned long, a, b, "3U" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ulong_le\0" #a "\0" #b)
#define cester_assert_cmp_ulong(a, op, b, format) CESTER__FORMAT(wide, cester__wide, unsigned long, a, op, b, format, CESTER__SITE(".u", "cmp_ulong", #a, #op, #b))

#define cester_assert_llong_eq(a, b) CESTER__INTEGERS(__CESTER_LONG_LONG__, a, b, "2" CESTER__LLONG_CODE CESTER__TEXT(__LINE__) "\0" __FILE__ "\0llong_eq\0" #a "\0" #b)
#define cester_assert_llong_ne(a, b) CESTER__INTEGERS(__CESTER_LONG_LONG__, a, b, "=" CESTER__LLONG_CODE CESTER__TEXT(__LINE__) "\0" __FILE__ "\0llong_ne\0" #a "\0" #b)
#define cester_assert_llong_gt(a, b) CESTER__INTEGERS(__CESTER_LONG_LONG__, a, b, "4" CESTER__LLONG_CODE CESTER__TEXT(__LINE__) "\0" __FILE__ "\0llong_gt\0" #a "\0" #b)
#define cester_assert_llong_ge(a, b) CESTER__INTEGERS(__CESTER_LONG_LONG__, a, b, "6" CESTER__LLONG_CODE CESTER__TEXT(__LINE__) "\0" __FILE__ "\0llong_ge\0" #a "\0" #b)
#define cester_assert_llong_lt(a, b) CESTER__INTEGERS(__CESTER_LONG_LONG__, a, b, "1" CESTER__LLONG_CODE CESTER__TEXT(__LINE__) "\0" __FILE__ "\0llong_lt\0" #a "\0" #b)
#define cester_assert_llong_le(a, b) CESTER__INTEGERS(__CESTER_LONG_LONG__, a, b, "3" CESTER__LLONG_CODE CESTER__TEXT(__LINE__) "\0" __FILE__ "\0llong_le\0" #a "\0" #b)
#define cester_assert_cmp_llong(a, op, b, format) CESTER__FORMAT(wide, cester__wide, __CESTER_LONG_LONG__, a, op, b, format, CESTER__SITE(".i", "cmp_llong", #a, #op, #b))

#define cester_assert_ullong_eq(a, b) CESTER__INTEGERS(unsigned __CESTER_LONG_LONG__, a, b, "2" CESTER__ULLONG_CODE CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ullong_eq\0" #a "\0" #b)
#define cester_assert_ullong_ne(a, b) CESTER__INTEGERS(unsigned __CESTER_LONG_LONG__, a, b, "=" CESTER__ULLONG_CODE CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ullong_ne\0" #a "\0" #b)
#define cester_assert_ullong_gt(a, b) CESTER__INTEGERS(unsigned __CESTER_LONG_LONG__, a, b, "4" CESTER__ULLONG_CODE CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ullong_gt\0" #a "\0" #b)
#define cester_assert_ullong_ge(a, b) CESTER__INTEGERS(unsigned __CESTER_LONG_LONG__, a, b, "6" CESTER__ULLONG_CODE CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ullong_ge\0" #a "\0" #b)
#define cester_assert_ullong_lt(a, b) CESTER__INTEGERS(unsigned __CESTER_LONG_LONG__, a, b, "1" CESTER__ULLONG_CODE CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ullong_lt\0" #a "\0" #b)
#define cester_assert_ullong_le(a, b) CESTER__INTEGERS(unsigned __CESTER_LONG_LONG__, a, b, "3" CESTER__ULLONG_CODE CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ullong_le\0" #a "\0" #b)
#define cester_assert_cmp_ullong(a, op, b, format) CESTER__FORMAT(wide, cester__wide, unsigned __CESTER_LONG_LONG__, a, op, b, format, CESTER__SITE(".u", "cmp_ullong", #a, #op, #b))

#define cester_assert_float_eq(a, b) CESTER__REALS(cester__check_as_float, float, a, b, "2f" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0float_eq\0" #a "\0" #b)
#define cester_assert_float_ne(a, b) CESTER__REALS(cester__check_as_float, float, a, b, "=f" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0float_ne\0" #a "\0" #b)
#define cester_assert_float_gt(a, b) CESTER__REALS(cester__check_as_float, float, a, b, "4f" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0float_gt\0" #a "\0" #b)
#define cester_assert_float_ge(a, b) CESTER__REALS(cester__check_as_float, float, a, b, "6f" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0float_ge\0" #a "\0" #b)
#define cester_assert_float_lt(a, b) CESTER__REALS(cester__check_as_float, float, a, b, "1f" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0float_lt\0" #a "\0" #b)
#define cester_assert_float_le(a, b) CESTER__REALS(cester__check_as_float, float, a, b, "3f" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0float_le\0" #a "\0" #b)
#define cester_assert_cmp_float(a, op, b, format) CESTER__FORMAT(real, long double, float, a, op, b, format, CESTER__SITE(".f", "cmp_float", #a, #op, #b))
#define cester_assert_float_near(a, b, tolerance) CESTER__NEAR(float, a, b, tolerance, CESTER__SITE(".f", "float_near", #a, #b, #tolerance))

#define cester_assert_double_eq(a, b) CESTER__REALS(cester__check_as_double, double, a, b, "2d" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0double_eq\0" #a "\0" #b)
#define cester_assert_double_ne(a, b) CESTER__REALS(cester__check_as_double, double, a, b, "=d" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0double_ne\0" #a "\0" #b)
#define cester_assert_double_gt(a, b) CESTER__REALS(cester__check_as_double, double, a, b, "4d" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0double_gt\0" #a "\0" #b)
#define cester_assert_double_ge(a, b) CESTER__REALS(cester__check_as_double, double, a, b, "6d" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0double_ge\0" #a "\0" #b)
#define cester_assert_double_lt(a, b) CESTER__REALS(cester__check_as_double, double, a, b, "1d" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0double_lt\0" #a "\0" #b)
#define cester_assert_double_le(a, b) CESTER__REALS(cester__check_as_double, double, a, b, "3d" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0double_le\0" #a "\0" #b)
#define cester_assert_cmp_double(a, op, b, format) CESTER__FORMAT(real, long double, double, a, op, b, format, CESTER__SITE(".d", "cmp_double", #a, #op, #b))
#define cester_assert_double_near(a, b, tolerance) CESTER__NEAR(double, a, b, tolerance, CESTER__SITE(".d", "double_near", #a, #b, #tolerance))

#define cester_assert_ldouble_eq(a, b) CESTER__REALS(cester__check_real, long double, a, b, "2L" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ldouble_eq\0" #a "\0" #b)
#define cester_assert_ldouble_ne(a, b) CESTER__REALS(cester__check_real, long double, a, b, "=L" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ldouble_ne\0" #a "\0" #b)
#define cester_assert_ldouble_gt(a, b) CESTER__REALS(cester__check_real, long double, a, b, "4L" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ldouble_gt\0" #a "\0" #b)
#define cester_assert_ldouble_ge(a, b) CESTER__REALS(cester__check_real, long double, a, b, "6L" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ldouble_ge\0" #a "\0" #b)
#define cester_assert_ldouble_lt(a, b) CESTER__REALS(cester__check_real, long double, a, b, "1L" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ldouble_lt\0" #a "\0" #b)
#define cester_assert_ldouble_le(a, b) CESTER__REALS(cester__check_real, long double, a, b, "3L" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ldouble_le\0" #a "\0" #b)
#define cester_assert_cmp_ldouble(a, op, b, format) CESTER__FORMAT(real, long double, long double, a, op, b, format, CESTER__SITE(".L", "cmp_ldouble", #a, #op, #b))
#define cester_assert_ldouble_near(a, b, tolerance) CESTER__NEAR(long double, a, b, tolerance, CESTER__SITE(".L", "ldouble_near", #a, #b, #tolerance))
/* clang-format on */

#endif
