/* Writes floating-point numbers in decimal. It only doubles, halves and subtracts, which are exact
 * in every binary format, and does the rest on digits. */
#include "decimal.h"

#include "../base/text.h"

#include <string.h>

#define DIGIT_LIMIT 60
/* Only an infinity is still large after it has been halved this often. */
#define MOST_HALVINGS 17000

/* The number is `digits` times ten to the power of `scale`. The lowest digit comes first. */
struct decimal {
  unsigned char digits[DIGIT_LIMIT + 1];
  int count;
  int scale;
};

/* This looks at the bits, because a compiler that assumes finite numbers folds `value != value`
 * away. */
int is_not_a_number(long double value) {
  volatile union {
    double real;
    cester__uwide bits;
  } stored;
  if (sizeof stored.real != sizeof stored.bits) return value != value;
  stored.real = (double)value;
  return stored.bits << 1 > (cester__uwide)0x7FF << 53;
}

/* Multiplies the digits from index `from` on, and adds `carry` to the lowest of them. */
static void multiply_digits(struct decimal *number, int from, int factor, int carry) {
  for (; from < number->count; from++, carry /= 10) {
    carry += number->digits[from] * factor;
    number->digits[from] = (unsigned char)(carry % 10);
  }
  if (carry) number->digits[number->count++] = (unsigned char)carry;
  if (number->count <= DIGIT_LIMIT) return;
  memmove(number->digits, number->digits + 1, DIGIT_LIMIT);
  number->count--;
  number->scale++;
}

/* `value` is not negative. Returns 0 if it is infinite. */
static int read_decimal(struct decimal *number, long double value) {
  int twos = 1;
  number->count = number->scale = 0;
  for (; value >= 2; value /= 2) {
    if (++twos > MOST_HALVINGS) return 0;
  }
  for (; value > 0 && value < 1; value *= 2) twos--;
  for (; value > 0 && number->count < DIGIT_LIMIT; twos--) {
    multiply_digits(number, 0, 2, value >= 1);
    value = (value >= 1 ? value - 1 : value) * 2;
  }
  for (; twos > 0; twos--) multiply_digits(number, 0, 2, 0);
  for (; twos < 0; twos++, number->scale--) multiply_digits(number, 0, 5, 0);
  return 1;
}

static int digit_at(const struct decimal *number, int power) {
  int index = power - number->scale;
  return index >= 0 && index < number->count ? number->digits[index] : 0;
}

static int highest_power(const struct decimal *number) {
  return number->count ? number->count + number->scale - 1 : 0;
}

/* A tie goes to the even digit. The digits below `power` are left as they are. */
static void round_at(struct decimal *number, int power) {
  int breaks_tie = digit_at(number, power) & 1, lower;
  for (lower = number->scale; lower < power - 1; lower++) breaks_tie |= digit_at(number, lower);
  if (digit_at(number, power - 1) + (breaks_tie != 0) > 5)
    multiply_digits(number, power - number->scale, 1, 1);
}

/* Writes the digits down to the power `last`, with the point after the power `point`. */
static void put_digits(struct text *text, const struct decimal *number, int point, int last) {
  int power = highest_power(number) > point ? highest_power(number) : point;
  for (; power >= last; power--) {
    if (power == point - 1) text_char(text, '.');
    text_char(text, (char)('0' + digit_at(number, power)));
  }
}

void text_decimal(struct text *text, long double value, char conversion, int precision) {
  struct decimal number;
  int top, last, has_exponent, point, after_first = precision - (conversion == 'g');
  int is_nan = is_not_a_number(value);
  if (!is_nan && value < 0) text_char(text, '-');
  if (is_nan || !read_decimal(&number, value < 0 ? -value : value)) {
    text_put(text, is_nan ? "nan" : "inf");
    return;
  }
  round_at(&number, conversion == 'f' ? -precision : highest_power(&number) - after_first);
  top = highest_power(&number);
  last = conversion == 'f' ? -precision : top - after_first;
  has_exponent = conversion == 'e' || (conversion == 'g' && (top < -4 || top >= precision));
  point = has_exponent ? top : 0;
  while (conversion == 'g' && last < point && digit_at(&number, last) == 0) last++;
  put_digits(text, &number, point, last);
  if (!has_exponent) return;
  text_put(text, top < 0 ? "e-" : "e+");
  text_format(text, top > -10 && top < 10 ? "0%d" : "%d", top < 0 ? -top : top);
}
