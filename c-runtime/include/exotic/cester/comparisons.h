/* The typed comparisons. A site's first code character says which orders pass, in its low bits:
 * 1 less, 2 equal, 4 greater, 8 unordered. The second says how to show the values. */
#ifndef CESTER__COMPARISONS_H
#define CESTER__COMPARISONS_H

CESTER__API void cester__check_int(const char *site, int a, int b);
CESTER__API void cester__check_wide(const char *site, cester__wide a, cester__wide b);
CESTER__API void cester__check_uwide(const char *site, cester__uwide a, cester__uwide b);
CESTER__API void cester__check_real(const char *site, long double a, long double b);
CESTER__API void cester__check_near(long double a, long double b, long double tolerance,
                                    const char *site);
CESTER__API void cester__format_wide(int passed, cester__wide a, cester__wide b, const char *format,
                                     const char *site);
CESTER__API void cester__format_real(int passed, long double a, long double b, const char *format,
                                     const char *site);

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

/* The commonest assertions spell out their site, less its third operand, to compile faster. */
/* clang-format off */
#define cester_assert_char_eq(a, b) cester__check_int("2c" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0char_eq\0" #a "\0" #b, (char)(a), (char)(b))
#define cester_assert_char_ne(a, b) cester__check_int("=c" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0char_ne\0" #a "\0" #b, (char)(a), (char)(b))
#define cester_assert_char_gt(a, b) cester__check_int("4c" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0char_gt\0" #a "\0" #b, (char)(a), (char)(b))
#define cester_assert_char_ge(a, b) cester__check_int("6c" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0char_ge\0" #a "\0" #b, (char)(a), (char)(b))
#define cester_assert_char_lt(a, b) cester__check_int("1c" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0char_lt\0" #a "\0" #b, (char)(a), (char)(b))
#define cester_assert_char_le(a, b) cester__check_int("3c" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0char_le\0" #a "\0" #b, (char)(a), (char)(b))
#define cester_assert_cmp_char(a, op, b, format) CESTER__FORMAT(wide, char, a, op, b, format, CESTER__SITE(".c", "cmp_char", #a, #op, #b))

#define cester_assert_uchar_eq(a, b) cester__check_int("2c" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0uchar_eq\0" #a "\0" #b, (unsigned char)(a), (unsigned char)(b))
#define cester_assert_uchar_ne(a, b) cester__check_int("=c" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0uchar_ne\0" #a "\0" #b, (unsigned char)(a), (unsigned char)(b))
#define cester_assert_uchar_gt(a, b) cester__check_int("4c" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0uchar_gt\0" #a "\0" #b, (unsigned char)(a), (unsigned char)(b))
#define cester_assert_uchar_ge(a, b) cester__check_int("6c" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0uchar_ge\0" #a "\0" #b, (unsigned char)(a), (unsigned char)(b))
#define cester_assert_uchar_lt(a, b) cester__check_int("1c" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0uchar_lt\0" #a "\0" #b, (unsigned char)(a), (unsigned char)(b))
#define cester_assert_uchar_le(a, b) cester__check_int("3c" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0uchar_le\0" #a "\0" #b, (unsigned char)(a), (unsigned char)(b))
#define cester_assert_cmp_uchar(a, op, b, format) CESTER__FORMAT(wide, unsigned char, a, op, b, format, CESTER__SITE(".c", "cmp_uchar", #a, #op, #b))

#define cester_assert_short_eq(a, b) cester__check_int("2i" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0short_eq\0" #a "\0" #b, (short)(a), (short)(b))
#define cester_assert_short_ne(a, b) cester__check_int("=i" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0short_ne\0" #a "\0" #b, (short)(a), (short)(b))
#define cester_assert_short_gt(a, b) cester__check_int("4i" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0short_gt\0" #a "\0" #b, (short)(a), (short)(b))
#define cester_assert_short_ge(a, b) cester__check_int("6i" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0short_ge\0" #a "\0" #b, (short)(a), (short)(b))
#define cester_assert_short_lt(a, b) cester__check_int("1i" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0short_lt\0" #a "\0" #b, (short)(a), (short)(b))
#define cester_assert_short_le(a, b) cester__check_int("3i" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0short_le\0" #a "\0" #b, (short)(a), (short)(b))
#define cester_assert_cmp_short(a, op, b, format) CESTER__FORMAT(wide, short, a, op, b, format, CESTER__SITE(".i", "cmp_short", #a, #op, #b))

#define cester_assert_ushort_eq(a, b) cester__check_int("2i" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ushort_eq\0" #a "\0" #b, (unsigned short)(a), (unsigned short)(b))
#define cester_assert_ushort_ne(a, b) cester__check_int("=i" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ushort_ne\0" #a "\0" #b, (unsigned short)(a), (unsigned short)(b))
#define cester_assert_ushort_gt(a, b) cester__check_int("4i" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ushort_gt\0" #a "\0" #b, (unsigned short)(a), (unsigned short)(b))
#define cester_assert_ushort_ge(a, b) cester__check_int("6i" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ushort_ge\0" #a "\0" #b, (unsigned short)(a), (unsigned short)(b))
#define cester_assert_ushort_lt(a, b) cester__check_int("1i" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ushort_lt\0" #a "\0" #b, (unsigned short)(a), (unsigned short)(b))
#define cester_assert_ushort_le(a, b) cester__check_int("3i" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ushort_le\0" #a "\0" #b, (unsigned short)(a), (unsigned short)(b))
#define cester_assert_cmp_ushort(a, op, b, format) CESTER__FORMAT(wide, unsigned short, a, op, b, format, CESTER__SITE(".i", "cmp_ushort", #a, #op, #b))

#define cester_assert_int_eq(a, b) cester__check_int("2i" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0int_eq\0" #a "\0" #b, (int)(a), (int)(b))
#define cester_assert_int_ne(a, b) cester__check_int("=i" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0int_ne\0" #a "\0" #b, (int)(a), (int)(b))
#define cester_assert_int_gt(a, b) cester__check_int("4i" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0int_gt\0" #a "\0" #b, (int)(a), (int)(b))
#define cester_assert_int_ge(a, b) cester__check_int("6i" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0int_ge\0" #a "\0" #b, (int)(a), (int)(b))
#define cester_assert_int_lt(a, b) cester__check_int("1i" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0int_lt\0" #a "\0" #b, (int)(a), (int)(b))
#define cester_assert_int_le(a, b) cester__check_int("3i" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0int_le\0" #a "\0" #b, (int)(a), (int)(b))
#define cester_assert_cmp_int(a, op, b, format) CESTER__FORMAT(wide, int, a, op, b, format, CESTER__SITE(".i", "cmp_int", #a, #op, #b))

#define cester_assert_uint_eq(a, b) cester__check_uwide("2u" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0uint_eq\0" #a "\0" #b, (unsigned)(a), (unsigned)(b))
#define cester_assert_uint_ne(a, b) cester__check_uwide("=u" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0uint_ne\0" #a "\0" #b, (unsigned)(a), (unsigned)(b))
#define cester_assert_uint_gt(a, b) cester__check_uwide("4u" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0uint_gt\0" #a "\0" #b, (unsigned)(a), (unsigned)(b))
#define cester_assert_uint_ge(a, b) cester__check_uwide("6u" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0uint_ge\0" #a "\0" #b, (unsigned)(a), (unsigned)(b))
#define cester_assert_uint_lt(a, b) cester__check_uwide("1u" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0uint_lt\0" #a "\0" #b, (unsigned)(a), (unsigned)(b))
#define cester_assert_uint_le(a, b) cester__check_uwide("3u" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0uint_le\0" #a "\0" #b, (unsigned)(a), (unsigned)(b))
#define cester_assert_cmp_uint(a, op, b, format) CESTER__FORMAT(wide, unsigned, a, op, b, format, CESTER__SITE(".u", "cmp_uint", #a, #op, #b))

#define cester_assert_long_eq(a, b) cester__check_wide("2i" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0long_eq\0" #a "\0" #b, (long)(a), (long)(b))
#define cester_assert_long_ne(a, b) cester__check_wide("=i" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0long_ne\0" #a "\0" #b, (long)(a), (long)(b))
#define cester_assert_long_gt(a, b) cester__check_wide("4i" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0long_gt\0" #a "\0" #b, (long)(a), (long)(b))
#define cester_assert_long_ge(a, b) cester__check_wide("6i" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0long_ge\0" #a "\0" #b, (long)(a), (long)(b))
#define cester_assert_long_lt(a, b) cester__check_wide("1i" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0long_lt\0" #a "\0" #b, (long)(a), (long)(b))
#define cester_assert_long_le(a, b) cester__check_wide("3i" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0long_le\0" #a "\0" #b, (long)(a), (long)(b))
#define cester_assert_cmp_long(a, op, b, format) CESTER__FORMAT(wide, long, a, op, b, format, CESTER__SITE(".i", "cmp_long", #a, #op, #b))

#define cester_assert_ulong_eq(a, b) cester__check_uwide("2u" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ulong_eq\0" #a "\0" #b, (unsigned long)(a), (unsigned long)(b))
#define cester_assert_ulong_ne(a, b) cester__check_uwide("=u" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ulong_ne\0" #a "\0" #b, (unsigned long)(a), (unsigned long)(b))
#define cester_assert_ulong_gt(a, b) cester__check_uwide("4u" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ulong_gt\0" #a "\0" #b, (unsigned long)(a), (unsigned long)(b))
#define cester_assert_ulong_ge(a, b) cester__check_uwide("6u" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ulong_ge\0" #a "\0" #b, (unsigned long)(a), (unsigned long)(b))
#define cester_assert_ulong_lt(a, b) cester__check_uwide("1u" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ulong_lt\0" #a "\0" #b, (unsigned long)(a), (unsigned long)(b))
#define cester_assert_ulong_le(a, b) cester__check_uwide("3u" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ulong_le\0" #a "\0" #b, (unsigned long)(a), (unsigned long)(b))
#define cester_assert_cmp_ulong(a, op, b, format) CESTER__FORMAT(wide, unsigned long, a, op, b, format, CESTER__SITE(".u", "cmp_ulong", #a, #op, #b))

#define cester_assert_llong_eq(a, b) cester__check_wide("2i" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0llong_eq\0" #a "\0" #b, (__CESTER_LONG_LONG__)(a), (__CESTER_LONG_LONG__)(b))
#define cester_assert_llong_ne(a, b) cester__check_wide("=i" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0llong_ne\0" #a "\0" #b, (__CESTER_LONG_LONG__)(a), (__CESTER_LONG_LONG__)(b))
#define cester_assert_llong_gt(a, b) cester__check_wide("4i" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0llong_gt\0" #a "\0" #b, (__CESTER_LONG_LONG__)(a), (__CESTER_LONG_LONG__)(b))
#define cester_assert_llong_ge(a, b) cester__check_wide("6i" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0llong_ge\0" #a "\0" #b, (__CESTER_LONG_LONG__)(a), (__CESTER_LONG_LONG__)(b))
#define cester_assert_llong_lt(a, b) cester__check_wide("1i" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0llong_lt\0" #a "\0" #b, (__CESTER_LONG_LONG__)(a), (__CESTER_LONG_LONG__)(b))
#define cester_assert_llong_le(a, b) cester__check_wide("3i" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0llong_le\0" #a "\0" #b, (__CESTER_LONG_LONG__)(a), (__CESTER_LONG_LONG__)(b))
#define cester_assert_cmp_llong(a, op, b, format) CESTER__FORMAT(wide, __CESTER_LONG_LONG__, a, op, b, format, CESTER__SITE(".i", "cmp_llong", #a, #op, #b))

#define cester_assert_ullong_eq(a, b) cester__check_uwide("2u" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ullong_eq\0" #a "\0" #b, (unsigned __CESTER_LONG_LONG__)(a), (unsigned __CESTER_LONG_LONG__)(b))
#define cester_assert_ullong_ne(a, b) cester__check_uwide("=u" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ullong_ne\0" #a "\0" #b, (unsigned __CESTER_LONG_LONG__)(a), (unsigned __CESTER_LONG_LONG__)(b))
#define cester_assert_ullong_gt(a, b) cester__check_uwide("4u" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ullong_gt\0" #a "\0" #b, (unsigned __CESTER_LONG_LONG__)(a), (unsigned __CESTER_LONG_LONG__)(b))
#define cester_assert_ullong_ge(a, b) cester__check_uwide("6u" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ullong_ge\0" #a "\0" #b, (unsigned __CESTER_LONG_LONG__)(a), (unsigned __CESTER_LONG_LONG__)(b))
#define cester_assert_ullong_lt(a, b) cester__check_uwide("1u" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ullong_lt\0" #a "\0" #b, (unsigned __CESTER_LONG_LONG__)(a), (unsigned __CESTER_LONG_LONG__)(b))
#define cester_assert_ullong_le(a, b) cester__check_uwide("3u" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ullong_le\0" #a "\0" #b, (unsigned __CESTER_LONG_LONG__)(a), (unsigned __CESTER_LONG_LONG__)(b))
#define cester_assert_cmp_ullong(a, op, b, format) CESTER__FORMAT(wide, unsigned __CESTER_LONG_LONG__, a, op, b, format, CESTER__SITE(".u", "cmp_ullong", #a, #op, #b))

#define cester_assert_float_eq(a, b) cester__check_real("2f" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0float_eq\0" #a "\0" #b, (float)(a), (float)(b))
#define cester_assert_float_ne(a, b) cester__check_real("=f" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0float_ne\0" #a "\0" #b, (float)(a), (float)(b))
#define cester_assert_float_gt(a, b) cester__check_real("4f" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0float_gt\0" #a "\0" #b, (float)(a), (float)(b))
#define cester_assert_float_ge(a, b) cester__check_real("6f" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0float_ge\0" #a "\0" #b, (float)(a), (float)(b))
#define cester_assert_float_lt(a, b) cester__check_real("1f" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0float_lt\0" #a "\0" #b, (float)(a), (float)(b))
#define cester_assert_float_le(a, b) cester__check_real("3f" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0float_le\0" #a "\0" #b, (float)(a), (float)(b))
#define cester_assert_cmp_float(a, op, b, format) CESTER__FORMAT(real, float, a, op, b, format, CESTER__SITE(".f", "cmp_float", #a, #op, #b))
#define cester_assert_float_near(a, b, tolerance) cester__check_near((float)(a), (float)(b), (float)(tolerance), CESTER__SITE(".f", "float_near", #a, #b, #tolerance))

#define cester_assert_double_eq(a, b) cester__check_real("2d" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0double_eq\0" #a "\0" #b, (double)(a), (double)(b))
#define cester_assert_double_ne(a, b) cester__check_real("=d" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0double_ne\0" #a "\0" #b, (double)(a), (double)(b))
#define cester_assert_double_gt(a, b) cester__check_real("4d" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0double_gt\0" #a "\0" #b, (double)(a), (double)(b))
#define cester_assert_double_ge(a, b) cester__check_real("6d" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0double_ge\0" #a "\0" #b, (double)(a), (double)(b))
#define cester_assert_double_lt(a, b) cester__check_real("1d" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0double_lt\0" #a "\0" #b, (double)(a), (double)(b))
#define cester_assert_double_le(a, b) cester__check_real("3d" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0double_le\0" #a "\0" #b, (double)(a), (double)(b))
#define cester_assert_cmp_double(a, op, b, format) CESTER__FORMAT(real, double, a, op, b, format, CESTER__SITE(".d", "cmp_double", #a, #op, #b))
#define cester_assert_double_near(a, b, tolerance) cester__check_near((double)(a), (double)(b), (double)(tolerance), CESTER__SITE(".d", "double_near", #a, #b, #tolerance))

#define cester_assert_ldouble_eq(a, b) cester__check_real("2L" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ldouble_eq\0" #a "\0" #b, (long double)(a), (long double)(b))
#define cester_assert_ldouble_ne(a, b) cester__check_real("=L" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ldouble_ne\0" #a "\0" #b, (long double)(a), (long double)(b))
#define cester_assert_ldouble_gt(a, b) cester__check_real("4L" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ldouble_gt\0" #a "\0" #b, (long double)(a), (long double)(b))
#define cester_assert_ldouble_ge(a, b) cester__check_real("6L" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ldouble_ge\0" #a "\0" #b, (long double)(a), (long double)(b))
#define cester_assert_ldouble_lt(a, b) cester__check_real("1L" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ldouble_lt\0" #a "\0" #b, (long double)(a), (long double)(b))
#define cester_assert_ldouble_le(a, b) cester__check_real("3L" CESTER__TEXT(__LINE__) "\0" __FILE__ "\0ldouble_le\0" #a "\0" #b, (long double)(a), (long double)(b))
#define cester_assert_cmp_ldouble(a, op, b, format) CESTER__FORMAT(real, long double, a, op, b, format, CESTER__SITE(".L", "cmp_ldouble", #a, #op, #b))
#define cester_assert_ldouble_near(a, b, tolerance) cester__check_near((long double)(a), (long double)(b), (long double)(tolerance), CESTER__SITE(".L", "ldouble_near", #a, #b, #tolerance))
/* clang-format on */

#endif
