/* Growing byte buffers. */
#include "text.h"

#include "chars.h"
#include "memory.h"

#include <stdarg.h>
#include <string.h>

OFTEN_CALLED void text_add(struct text *text, const char *bytes, size_t size) {
  if (size == 0) return;
  if (text->size + size >= text->capacity) {
    text->capacity = (text->size + size) * 2 + 64;
    text->data = (char *)memory_resize(text->data, text->capacity);
  }
  memcpy(text->data + text->size, bytes, size);
  text->size += size;
  text->data[text->size] = '\0';
}

void text_put(struct text *text, const char *string) { text_add(text, string, strlen(string)); }

void text_field(struct text *text, const char *string) {
  text_add(text, string, strlen(string) + 1);
}

void text_pointer_item(struct text *text, const char *pointer) {
  text_add(text, (const char *)&pointer, sizeof pointer);
}

OFTEN_CALLED void text_char(struct text *text, char letter) { text_add(text, &letter, 1); }

/* A board divides in 16-bit steps, because a 64-bit division would cost it most of a kilobyte. */
ALWAYS_INLINED static unsigned take_last_digit(cester__uwide *number) {
  cester__uwide rest = *number;
  unsigned long remainder = 0;
  int step;
  if (PLATFORM_HAS_PROCESSES) {
    *number = rest / 10;
    return (unsigned)(rest % 10);
  }
  for (*number = 0, step = 0; step < 4; step++, rest <<= 16) {
    remainder = remainder << 16 | (unsigned long)(rest >> 48);
    *number = *number << 16 | remainder / 10;
    remainder %= 10;
  }
  return (unsigned)remainder;
}

OFTEN_CALLED void text_unsigned(struct text *text, cester__uwide number) {
  char digits[24];
  size_t at = sizeof digits;
  do {
    digits[--at] = (char)('0' + take_last_digit(&number));
  } while (number);
  text_add(text, digits + at, sizeof digits - at);
}

void text_signed(struct text *text, cester__wide number) {
  if (number < 0) text_char(text, '-');
  text_unsigned(text, number < 0 ? 0 - (cester__uwide)number : (cester__uwide)number);
}

void text_hex(struct text *text, cester__uwide number, int digits) {
  if (number > 15 || digits > 1) text_hex(text, number >> 4, digits - 1);
  text_char(text, "0123456789abcdef"[number & 15]);
}

OFTEN_CALLED void text_seconds(struct text *text, double seconds, int decimals) {
  unsigned long scale = 1;
  cester__uwide scaled;
  while (decimals-- > 0) scale *= 10;
  scaled = seconds > 0 && seconds < 1e12 ? (cester__uwide)(seconds * (double)scale + 0.5) : 0;
  text_unsigned(text, scaled / scale);
  text_char(text, '.');
  for (; scale > 1; scale /= 10) text_char(text, (char)('0' + scaled % scale / (scale / 10)));
}

OFTEN_CALLED void text_vformat(struct text *text, const char *format, va_list values) {
  for (;;) {
    size_t plain = span_until(format, "%");
    text_add(text, format, plain);
    if (!format[plain]) return;
    switch (format[plain + 1]) {
      case 's': text_put(text, va_arg(values, const char *)); break;
      case 'u': text_unsigned(text, va_arg(values, unsigned)); break;
      default: text_signed(text, va_arg(values, int)); break;
    }
    format += plain + 2;
  }
}

void text_format(struct text *text, const char *format, ...) {
  va_list values;
  va_start(values, format);
  text_vformat(text, format, values);
  va_end(values);
}

const char *text_string(const struct text *text) { return text->size ? text->data : ""; }

void text_clear(struct text *text) { text->size = 0; }

void text_free(struct text *text) {
  if (text->data) memory_free(text->data);
  memset(text, 0, sizeof *text);
}

void text_shell_word(struct text *text, const char *word) {
  const char *at = word;
  while (*at && (is_name_char(*at) || strchr("+,-./:=@", *at))) at++;
  if (*word && !*at) {
    text_put(text, word);
    return;
  }
  text_char(text, '\'');
  for (; *word; word++) text_add(text, *word == '\'' ? "'\\''" : word, *word == '\'' ? 4 : 1);
  text_char(text, '\'');
}
