/* Assertions on numbers. A pass is one comparison and one store; only a line formats anything. */

enum order { ORDER_LESS = 1, ORDER_EQUAL = 2, ORDER_GREATER = 4, ORDER_NONE = 8 };
#define HOLDS(a, b, site)                   \
  ((site)[0] & ((a) == (b)  ? ORDER_EQUAL   \
                : (a) < (b) ? ORDER_LESS    \
                : (a) > (b) ? ORDER_GREATER \
                            : ORDER_NONE))

#if defined(__GNUC__) && !defined(__TINYC__)
#define RARELY __attribute__((__noinline__, __cold__))
#else
#define RARELY
#endif

static void text_integer(struct text *text, cester__wide value, char style) {
  unsigned char letter = (unsigned char)value;
  char escape[8];
  if (style == 'u') {
    text_unsigned(text, (cester__uwide)value);
  } else if (style != 'c') {
    text_signed(text, value);
  } else if (letter >= ' ' && letter < 0x7F) {
    text_char(text, (char)letter);
  } else {
    sprintf(escape, "\\x%02x", letter);
    text_put(text, escape);
  }
}

/* The small `printf` of a board prints nothing for a floating number. */
static void text_real(struct text *text, const char *printed, long double value) {
  if (PLATFORM_HAS_PROCESSES || *printed) {
    text_put(text, printed);
  } else if (value > -1e12 && value < 1e12) {
    if (value < 0) text_char(text, '-');
    text_seconds(text, (double)(value < 0 ? -value : value), 6);
  } else {
    text_put(text, value > 0 ? "above 1e12" : value < 0 ? "below -1e12" : "nan");
  }
}

/* The dialect's form, unless that would hide a difference or the size of a number. */
static void text_reals(struct text *a_text, struct text *b_text, long double a, long double b,
                       char style) {
  char first[64], second[64];
  int digits = 6, too_wide = a > 1e20 || a < -1e20 || b > 1e20 || b < -1e20;
  const char *format = style == 'L' || too_wide ? "%.*Le" : "%.*Lf";
  do {
    snprintf(first, sizeof first, format, digits, a);
    snprintf(second, sizeof second, format, digits, b);
    format = "%.*Lg";
    digits = digits < 9 ? 9 : digits < 17 ? 17 : digits + 4;
  } while ((a < b || a > b) && equal(first + (a == 0 && *first == '-'), second) && digits < 44);
  text_real(a_text, first, a);
  text_real(b_text, second, b);
}

static void compared(int passed, const char *site, struct text *a_text, struct text *b_text) {
  struct text text = {NULL, 0, 0};
  const char *a = text_string(a_text), *b = text_string(b_text);
  if (site[0] & ORDER_NONE) {
    text_format(&text, "not expecting %s, found %s", b, a);
  } else if (site[0] & (ORDER_LESS | ORDER_GREATER)) {
    text_format(&text, "expected value to be %s than %s%s, received %s",
                site[0] & ORDER_LESS ? "lesser" : "greater",
                site[0] & ORDER_EQUAL ? "or equal to " : "", b, a);
  } else {
    text_format(&text, "expected %s, received %s", a, b);
  }
  text_free(a_text);
  text_free(b_text);
  evaluation_said(passed, site, &text, NULL);
}

RARELY static void integers_compared(int passed, cester__wide a, cester__wide b, const char *site) {
  struct text a_text = {NULL, 0, 0}, b_text = {NULL, 0, 0};
  if (!needs_line(passed, site)) return;
  text_integer(&a_text, a, site[1]);
  text_integer(&b_text, b, site[1]);
  compared(passed, site, &a_text, &b_text);
}

CESTER__API void cester__check_int(const char *site, int a, int b) {
  int passed = HOLDS(a, b, site);
  if (!QUIET_PASS(passed, site)) integers_compared(passed, a, b, site);
}

CESTER__API void cester__check_wide(const char *site, cester__wide a, cester__wide b) {
  int passed = HOLDS(a, b, site);
  if (!QUIET_PASS(passed, site)) integers_compared(passed, a, b, site);
}

CESTER__API void cester__check_uwide(const char *site, cester__uwide a, cester__uwide b) {
  int passed = HOLDS(a, b, site);
  if (!QUIET_PASS(passed, site)) integers_compared(passed, (cester__wide)a, (cester__wide)b, site);
}

CESTER__API void cester__check_real(const char *site, long double a, long double b) {
  struct text a_text = {NULL, 0, 0}, b_text = {NULL, 0, 0};
  int passed = HOLDS(a, b, site);
  if (QUIET_PASS(passed, site) || !needs_line(passed, site)) return;
  text_reals(&a_text, &b_text, a, b, site[1]);
  compared(passed, site, &a_text, &b_text);
}

CESTER__API void cester__check_near(long double a, long double b, long double tolerance,
                                    const char *site) {
  struct text a_text = {NULL, 0, 0}, b_text = {NULL, 0, 0}, text = {NULL, 0, 0};
  long double distance = a > b ? a - b : b - a;
  int passed = a == b || distance <= tolerance;
  char limits[96];
  if (!(tolerance >= 0)) {
    misuse(site, "the tolerance must be zero or more");
    return;
  }
  if (QUIET_PASS(passed, site) || !needs_line(passed, site)) return;
  text_reals(&a_text, &b_text, a, b, site[1]);
  snprintf(limits, sizeof limits, "off by %Lg with a tolerance of %Lg", distance, tolerance);
  text_format(&text, "expected %s, received %s, %s", a_text.data, b_text.data, limits);
  text_free(&a_text);
  text_free(&b_text);
  evaluation_said(passed, site, &text, NULL);
}

struct operand {
  int is_real;
  cester__wide integer;
  long double real;
  const char *plain;
};

/* `flags` is what stands between the `%` and the length or conversion. */
static void text_converted(struct text *text, const char *flags_text, size_t size, char conversion,
                           const struct operand *operand) {
  int as_real = operand && operand->is_real && strchr("aAeEfFgG", conversion);
  int as_integer = operand && !operand->is_real && strchr("dioxX", conversion);
  char format[24], shown[128];
  if (conversion == 'c' && operand && !operand->is_real) {
    text_integer(text, operand->integer, 'c');
  } else if (!PLATFORM_HAS_PROCESSES || size > 12 ||
             (!as_real && (!as_integer || operand->integer < 0))) {
    text_put(text, operand ? operand->plain : "");
  } else {
    sprintf(format, "%%%.*s%s%c", (int)size, flags_text, as_real ? "L" : "ll", conversion);
    if (as_real) snprintf(shown, sizeof shown, format, operand->real);
    if (as_integer) snprintf(shown, sizeof shown, format, operand->integer);
    text_put(text, shown);
  }
}

/* Suites pass formats that do not fit the type, so the format never reaches printf as it is. */
static void formatted(int passed, struct operand *a, struct operand *b, const char *format,
                      const char *site) {
  struct text text = {NULL, 0, 0}, extras = {NULL, 0, 0};
  int used = 0;
  for (format = format ? format : ""; *format; format++) {
    const char *flags_text = format + 1;
    size_t size;
    if (*format != '%' || *++format == '%') {
      text_char(&text, *format);
      continue;
    }
    size = strspn(format, "-+ #0123456789.");
    format += size + strspn(format + size, "hlLqjzt*");
    if (!*format) break;
    if (++used == 2) {
      text_put(&text, site_field(site, SITE_B));
    } else {
      text_converted(&text, flags_text, size, *format, used == 1 ? a : used == 3 ? b : NULL);
    }
  }
  add_extra(&extras, "  values: %s %s %s", a->plain, site_field(site, SITE_B), b->plain);
  evaluation_said(passed, site, &text, &extras);
}

static void format_operands(int passed, struct operand *a, struct operand *b, const char *format,
                            const char *site) {
  struct text a_text = {NULL, 0, 0}, b_text = {NULL, 0, 0};
  if (a->is_real) {
    text_reals(&a_text, &b_text, a->real, b->real, site[1]);
  } else {
    text_integer(&a_text, a->integer, site[1]);
    text_integer(&b_text, b->integer, site[1]);
  }
  a->plain = a_text.data;
  b->plain = b_text.data;
  formatted(passed, a, b, format, site);
  text_free(&a_text);
  text_free(&b_text);
}

CESTER__API void cester__format_wide(int passed, cester__wide a, cester__wide b, const char *format,
                                     const char *site) {
  struct operand first = {0, 0, 0, NULL}, second = {0, 0, 0, NULL};
  if (QUIET_PASS(passed, site) || !needs_line(passed, site)) return;
  first.integer = a;
  second.integer = b;
  format_operands(passed, &first, &second, format, site);
}

CESTER__API void cester__format_real(int passed, long double a, long double b, const char *format,
                                     const char *site) {
  struct operand first = {1, 0, 0, NULL}, second = {1, 0, 0, NULL};
  if (QUIET_PASS(passed, site) || !needs_line(passed, site)) return;
  first.real = a;
  second.real = b;
  format_operands(passed, &first, &second, format, site);
}

#if !defined(__GNUC__) && !defined(__TINYC__)
/* With no `typeof`, evaluating each operand once means converting it first. */
CESTER__API void cester__format_converted(long double a, long double b, const char *format,
                                          const char *site) {
  const char *op = site_field(site, SITE_B);
  int passed = *op == '!' ? a != b
               : a == b   ? op[1] == '='
               : a < b    ? *op == '<'
                          : a > b && *op == '>';
  if (strchr("fdL", site[1])) {
    cester__format_real(passed, a, b, format, site);
  } else {
    cester__format_wide(passed, (cester__wide)a, (cester__wide)b, format, site);
  }
}
#endif

static long double real_at(const void *value, size_t size) {
  if (size == sizeof(float)) return *(const float *)value;
  return size == sizeof(double) ? *(const double *)value : *(const long double *)value;
}

static cester__wide integer_at(const void *value, size_t size, int type) {
  short half;
  int whole;
  cester__wide wide;
  if (size == 1) return type == 'u' ? *(const unsigned char *)value : *(const signed char *)value;
  if (size == sizeof half) {
    memcpy(&half, value, size);
    return type == 'u' ? (cester__wide)(unsigned short)half : half;
  }
  if (size == sizeof whole) {
    memcpy(&whole, value, size);
    return type == 'u' ? (cester__wide)(unsigned)whole : whole;
  }
  memcpy(&wide, value, sizeof wide);
  return wide;
}

static void text_pointer(struct text *text, const volatile void *pointer) {
  char shown[40];
  sprintf(shown, "%p", (void *)pointer);
  text_put(text, shown);
}

static void text_values(struct text *a_text, struct text *b_text, int type, size_t size,
                        const void *a, const void *b) {
  if (type == 'f') {
    text_reals(a_text, b_text, real_at(a, size), real_at(b, size), 'd');
  } else if (type == 'p') {
    text_pointer(a_text, *(void *const *)a);
    text_pointer(b_text, *(void *const *)b);
  } else if (type && size <= sizeof(cester__wide)) {
    text_integer(a_text, integer_at(a, size, type), (char)type);
    text_integer(b_text, integer_at(b, size, type), (char)type);
  }
}

CESTER__API void cester__check_values(int passed, int type, size_t size, const void *a,
                                      const void *b, const char *message, const char *site) {
  struct text a_text = {NULL, 0, 0}, b_text = {NULL, 0, 0}, text = {NULL, 0, 0};
  struct text extras = {NULL, 0, 0};
  const char *first, *second;
  if (QUIET_PASS(passed, site) || !needs_line(passed, site)) return;
  first = site_field(site, SITE_A);
  second = site_field(site, SITE_B);
  text_values(&a_text, &b_text, type, size, a, b);
  if (a_text.size) add_extra(&extras, "  values: %s and %s", a_text.data, b_text.data);
  text_free(&a_text);
  text_free(&b_text);
  if (site[0] != '.') {
    assertion_said(passed, site, !(site[0] & ORDER_NONE), first, second, &extras);
    return;
  }
  text_format(&text, message ? "%s" : "(%s %s %s)", message ? message : first, second,
              site_field(site, SITE_C));
  evaluation_said(passed, site, &text, &extras);
}
