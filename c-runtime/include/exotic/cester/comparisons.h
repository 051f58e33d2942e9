/* The typed comparisons. A site's first code character says which orders pass, in its low bits:
 * 1 less, 2 equal, 4 greater, 8 unordered. The second says how to show the values. */
#ifndef CESTER__COMPARISONS_H
#define CESTER__COMPARISONS_H

CESTER__API void cester__check_int(int a, int b, const char *site);
CESTER__API void cester__check_wide(cester__wide a, cester__wide b, const char *site);
CESTER__API void cester__check_uwide(cester__uwide a, cester__uwide b, const char *site);
CESTER__API void cester__check_real(long double a, long double b, const char *site);
CESTER__API void cester__check_near(long double a, long double b, long double tolerance,
                                    const char *site);
CESTER__API void cester__format_wide(int passed, cester__wide a, cester__wide b, const char *format,
                                     const char *site);
CESTER__API void cester__format_real(int passed, long double a, long double b, const char *format,
                                     const char *site);

#define CESTER__CHECK(as, T, code, name, a, b, a_text, b_text) \
  cester__check_##as((T)(a), (T)(b), CESTER__SITE(code, name, a_text, b_text, ""))

/* The operands are compared as written, and shown as the named type. */
#if defined(__GNUC__) || defined(__TINYC__)
#define CESTER__FORMAT(as, T, a, op, b, format, site)                                      \
  CESTER__EXTENSION({                                                                      \
    __typeof__(1 ? (a) : (b)) cester__a = (a), cester__b = (b);                            \
    cester__format_##as(cester__a op cester__b, (T)cester__a, (T)cester__b, format, site); \
  })
#else
CESTER__API void cester__format_converted(long double a, long double b, const char *format,
                                          const char *site);
#define CESTER__FORMAT(as, T, a, op, b, format, site) cester__format_converted(a, b, format, site)
#endif

/* clang-format off */
#define cester_assert_char_eq(a, b) CESTER__CHECK(int, char, "2c", "char_eq", a, b, #a, #b)
#define cester_assert_char_ne(a, b) CESTER__CHECK(int, char, "=c", "char_ne", a, b, #a, #b)
#define cester_assert_char_gt(a, b) CESTER__CHECK(int, char, "4c", "char_gt", a, b, #a, #b)
#define cester_assert_char_ge(a, b) CESTER__CHECK(int, char, "6c", "char_ge", a, b, #a, #b)
#define cester_assert_char_lt(a, b) CESTER__CHECK(int, char, "1c", "char_lt", a, b, #a, #b)
#define cester_assert_char_le(a, b) CESTER__CHECK(int, char, "3c", "char_le", a, b, #a, #b)
#define cester_assert_cmp_char(a, op, b, format) CESTER__FORMAT(wide, char, a, op, b, format, CESTER__SITE(".c", "cmp_char", #a, #op, #b))

#define cester_assert_uchar_eq(a, b) CESTER__CHECK(int, unsigned char, "2c", "uchar_eq", a, b, #a, #b)
#define cester_assert_uchar_ne(a, b) CESTER__CHECK(int, unsigned char, "=c", "uchar_ne", a, b, #a, #b)
#define cester_assert_uchar_gt(a, b) CESTER__CHECK(int, unsigned char, "4c", "uchar_gt", a, b, #a, #b)
#define cester_assert_uchar_ge(a, b) CESTER__CHECK(int, unsigned char, "6c", "uchar_ge", a, b, #a, #b)
#define cester_assert_uchar_lt(a, b) CESTER__CHECK(int, unsigned char, "1c", "uchar_lt", a, b, #a, #b)
#define cester_assert_uchar_le(a, b) CESTER__CHECK(int, unsigned char, "3c", "uchar_le", a, b, #a, #b)
#define cester_assert_cmp_uchar(a, op, b, format) CESTER__FORMAT(wide, unsigned char, a, op, b, format, CESTER__SITE(".c", "cmp_uchar", #a, #op, #b))

#define cester_assert_short_eq(a, b) CESTER__CHECK(int, short, "2i", "short_eq", a, b, #a, #b)
#define cester_assert_short_ne(a, b) CESTER__CHECK(int, short, "=i", "short_ne", a, b, #a, #b)
#define cester_assert_short_gt(a, b) CESTER__CHECK(int, short, "4i", "short_gt", a, b, #a, #b)
#define cester_assert_short_ge(a, b) CESTER__CHECK(int, short, "6i", "short_ge", a, b, #a, #b)
#define cester_assert_short_lt(a, b) CESTER__CHECK(int, short, "1i", "short_lt", a, b, #a, #b)
#define cester_assert_short_le(a, b) CESTER__CHECK(int, short, "3i", "short_le", a, b, #a, #b)
#define cester_assert_cmp_short(a, op, b, format) CESTER__FORMAT(wide, short, a, op, b, format, CESTER__SITE(".i", "cmp_short", #a, #op, #b))

#define cester_assert_ushort_eq(a, b) CESTER__CHECK(int, unsigned short, "2i", "ushort_eq", a, b, #a, #b)
#define cester_assert_ushort_ne(a, b) CESTER__CHECK(int, unsigned short, "=i", "ushort_ne", a, b, #a, #b)
#define cester_assert_ushort_gt(a, b) CESTER__CHECK(int, unsigned short, "4i", "ushort_gt", a, b, #a, #b)
#define cester_assert_ushort_ge(a, b) CESTER__CHECK(int, unsigned short, "6i", "ushort_ge", a, b, #a, #b)
#define cester_assert_ushort_lt(a, b) CESTER__CHECK(int, unsigned short, "1i", "ushort_lt", a, b, #a, #b)
#define cester_assert_ushort_le(a, b) CESTER__CHECK(int, unsigned short, "3i", "ushort_le", a, b, #a, #b)
#define cester_assert_cmp_ushort(a, op, b, format) CESTER__FORMAT(wide, unsigned short, a, op, b, format, CESTER__SITE(".i", "cmp_ushort", #a, #op, #b))

#define cester_assert_int_eq(a, b) CESTER__CHECK(int, int, "2i", "int_eq", a, b, #a, #b)
#define cester_assert_int_ne(a, b) CESTER__CHECK(int, int, "=i", "int_ne", a, b, #a, #b)
#define cester_assert_int_gt(a, b) CESTER__CHECK(int, int, "4i", "int_gt", a, b, #a, #b)
#define cester_assert_int_ge(a, b) CESTER__CHECK(int, int, "6i", "int_ge", a, b, #a, #b)
#define cester_assert_int_lt(a, b) CESTER__CHECK(int, int, "1i", "int_lt", a, b, #a, #b)
#define cester_assert_int_le(a, b) CESTER__CHECK(int, int, "3i", "int_le", a, b, #a, #b)
#define cester_assert_cmp_int(a, op, b, format) CESTER__FORMAT(wide, int, a, op, b, format, CESTER__SITE(".i", "cmp_int", #a, #op, #b))

#define cester_assert_uint_eq(a, b) CESTER__CHECK(uwide, unsigned, "2u", "uint_eq", a, b, #a, #b)
#define cester_assert_uint_ne(a, b) CESTER__CHECK(uwide, unsigned, "=u", "uint_ne", a, b, #a, #b)
#define cester_assert_uint_gt(a, b) CESTER__CHECK(uwide, unsigned, "4u", "uint_gt", a, b, #a, #b)
#define cester_assert_uint_ge(a, b) CESTER__CHECK(uwide, unsigned, "6u", "uint_ge", a, b, #a, #b)
#define cester_assert_uint_lt(a, b) CESTER__CHECK(uwide, unsigned, "1u", "uint_lt", a, b, #a, #b)
#define cester_assert_uint_le(a, b) CESTER__CHECK(uwide, unsigned, "3u", "uint_le", a, b, #a, #b)
#define cester_assert_cmp_uint(a, op, b, format) CESTER__FORMAT(wide, unsigned, a, op, b, format, CESTER__SITE(".u", "cmp_uint", #a, #op, #b))

#define cester_assert_long_eq(a, b) CESTER__CHECK(wide, long, "2i", "long_eq", a, b, #a, #b)
#define cester_assert_long_ne(a, b) CESTER__CHECK(wide, long, "=i", "long_ne", a, b, #a, #b)
#define cester_assert_long_gt(a, b) CESTER__CHECK(wide, long, "4i", "long_gt", a, b, #a, #b)
#define cester_assert_long_ge(a, b) CESTER__CHECK(wide, long, "6i", "long_ge", a, b, #a, #b)
#define cester_assert_long_lt(a, b) CESTER__CHECK(wide, long, "1i", "long_lt", a, b, #a, #b)
#define cester_assert_long_le(a, b) CESTER__CHECK(wide, long, "3i", "long_le", a, b, #a, #b)
#define cester_assert_cmp_long(a, op, b, format) CESTER__FORMAT(wide, long, a, op, b, format, CESTER__SITE(".i", "cmp_long", #a, #op, #b))

#define cester_assert_ulong_eq(a, b) CESTER__CHECK(uwide, unsigned long, "2u", "ulong_eq", a, b, #a, #b)
#define cester_assert_ulong_ne(a, b) CESTER__CHECK(uwide, unsigned long, "=u", "ulong_ne", a, b, #a, #b)
#define cester_assert_ulong_gt(a, b) CESTER__CHECK(uwide, unsigned long, "4u", "ulong_gt", a, b, #a, #b)
#define cester_assert_ulong_ge(a, b) CESTER__CHECK(uwide, unsigned long, "6u", "ulong_ge", a, b, #a, #b)
#define cester_assert_ulong_lt(a, b) CESTER__CHECK(uwide, unsigned long, "1u", "ulong_lt", a, b, #a, #b)
#define cester_assert_ulong_le(a, b) CESTER__CHECK(uwide, unsigned long, "3u", "ulong_le", a, b, #a, #b)
#define cester_assert_cmp_ulong(a, op, b, format) CESTER__FORMAT(wide, unsigned long, a, op, b, format, CESTER__SITE(".u", "cmp_ulong", #a, #op, #b))

#define cester_assert_llong_eq(a, b) CESTER__CHECK(wide, __CESTER_LONG_LONG__, "2i", "llong_eq", a, b, #a, #b)
#define cester_assert_llong_ne(a, b) CESTER__CHECK(wide, __CESTER_LONG_LONG__, "=i", "llong_ne", a, b, #a, #b)
#define cester_assert_llong_gt(a, b) CESTER__CHECK(wide, __CESTER_LONG_LONG__, "4i", "llong_gt", a, b, #a, #b)
#define cester_assert_llong_ge(a, b) CESTER__CHECK(wide, __CESTER_LONG_LONG__, "6i", "llong_ge", a, b, #a, #b)
#define cester_assert_llong_lt(a, b) CESTER__CHECK(wide, __CESTER_LONG_LONG__, "1i", "llong_lt", a, b, #a, #b)
#define cester_assert_llong_le(a, b) CESTER__CHECK(wide, __CESTER_LONG_LONG__, "3i", "llong_le", a, b, #a, #b)
#define cester_assert_cmp_llong(a, op, b, format) CESTER__FORMAT(wide, __CESTER_LONG_LONG__, a, op, b, format, CESTER__SITE(".i", "cmp_llong", #a, #op, #b))

#define cester_assert_ullong_eq(a, b) CESTER__CHECK(uwide, unsigned __CESTER_LONG_LONG__, "2u", "ullong_eq", a, b, #a, #b)
#define cester_assert_ullong_ne(a, b) CESTER__CHECK(uwide, unsigned __CESTER_LONG_LONG__, "=u", "ullong_ne", a, b, #a, #b)
#define cester_assert_ullong_gt(a, b) CESTER__CHECK(uwide, unsigned __CESTER_LONG_LONG__, "4u", "ullong_gt", a, b, #a, #b)
#define cester_assert_ullong_ge(a, b) CESTER__CHECK(uwide, unsigned __CESTER_LONG_LONG__, "6u", "ullong_ge", a, b, #a, #b)
#define cester_assert_ullong_lt(a, b) CESTER__CHECK(uwide, unsigned __CESTER_LONG_LONG__, "1u", "ullong_lt", a, b, #a, #b)
#define cester_assert_ullong_le(a, b) CESTER__CHECK(uwide, unsigned __CESTER_LONG_LONG__, "3u", "ullong_le", a, b, #a, #b)
#define cester_assert_cmp_ullong(a, op, b, format) CESTER__FORMAT(wide, unsigned __CESTER_LONG_LONG__, a, op, b, format, CESTER__SITE(".u", "cmp_ullong", #a, #op, #b))

#define cester_assert_float_eq(a, b) CESTER__CHECK(real, float, "2f", "float_eq", a, b, #a, #b)
#define cester_assert_float_ne(a, b) CESTER__CHECK(real, float, "=f", "float_ne", a, b, #a, #b)
#define cester_assert_float_gt(a, b) CESTER__CHECK(real, float, "4f", "float_gt", a, b, #a, #b)
#define cester_assert_float_ge(a, b) CESTER__CHECK(real, float, "6f", "float_ge", a, b, #a, #b)
#define cester_assert_float_lt(a, b) CESTER__CHECK(real, float, "1f", "float_lt", a, b, #a, #b)
#define cester_assert_float_le(a, b) CESTER__CHECK(real, float, "3f", "float_le", a, b, #a, #b)
#define cester_assert_cmp_float(a, op, b, format) CESTER__FORMAT(real, float, a, op, b, format, CESTER__SITE(".f", "cmp_float", #a, #op, #b))
#define cester_assert_float_near(a, b, tolerance) cester__check_near((float)(a), (float)(b), (float)(tolerance), CESTER__SITE(".f", "float_near", #a, #b, #tolerance))

#define cester_assert_double_eq(a, b) CESTER__CHECK(real, double, "2d", "double_eq", a, b, #a, #b)
#define cester_assert_double_ne(a, b) CESTER__CHECK(real, double, "=d", "double_ne", a, b, #a, #b)
#define cester_assert_double_gt(a, b) CESTER__CHECK(real, double, "4d", "double_gt", a, b, #a, #b)
#define cester_assert_double_ge(a, b) CESTER__CHECK(real, double, "6d", "double_ge", a, b, #a, #b)
#define cester_assert_double_lt(a, b) CESTER__CHECK(real, double, "1d", "double_lt", a, b, #a, #b)
#define cester_assert_double_le(a, b) CESTER__CHECK(real, double, "3d", "double_le", a, b, #a, #b)
#define cester_assert_cmp_double(a, op, b, format) CESTER__FORMAT(real, double, a, op, b, format, CESTER__SITE(".d", "cmp_double", #a, #op, #b))
#define cester_assert_double_near(a, b, tolerance) cester__check_near((double)(a), (double)(b), (double)(tolerance), CESTER__SITE(".d", "double_near", #a, #b, #tolerance))

#define cester_assert_ldouble_eq(a, b) CESTER__CHECK(real, long double, "2L", "ldouble_eq", a, b, #a, #b)
#define cester_assert_ldouble_ne(a, b) CESTER__CHECK(real, long double, "=L", "ldouble_ne", a, b, #a, #b)
#define cester_assert_ldouble_gt(a, b) CESTER__CHECK(real, long double, "4L", "ldouble_gt", a, b, #a, #b)
#define cester_assert_ldouble_ge(a, b) CESTER__CHECK(real, long double, "6L", "ldouble_ge", a, b, #a, #b)
#define cester_assert_ldouble_lt(a, b) CESTER__CHECK(real, long double, "1L", "ldouble_lt", a, b, #a, #b)
#define cester_assert_ldouble_le(a, b) CESTER__CHECK(real, long double, "3L", "ldouble_le", a, b, #a, #b)
#define cester_assert_cmp_ldouble(a, op, b, format) CESTER__FORMAT(real, long double, a, op, b, format, CESTER__SITE(".L", "cmp_ldouble", #a, #op, #b))
#define cester_assert_ldouble_near(a, b, tolerance) cester__check_near((long double)(a), (long double)(b), (long double)(tolerance), CESTER__SITE(".L", "ldouble_near", #a, #b, #tolerance))
/* clang-format on */

#endif
