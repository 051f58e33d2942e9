#define EXCERPT_HALF 32768

static void *must_have(void *block) {
  if (!block) {
    fputs("cester: error: out of memory\n", stderr);
    platform_exit(1);
  }
  return block;
}

static void *must_grow(void *block, size_t size) {
  size_t kept = sanitizer_keeps(block);
  void *moved = must_have(realloc(kept ? NULL : block, size ? size : 1));
  if (kept) {
    memcpy(moved, block, kept < size ? kept : size);
    free_own(block);
  }
  return moved;
}

static void free_own(void *block) {
  size_t kept = sanitizer_keeps(block);
  if (kept) {
    sanitizer_retire(block, kept);
  } else {
    free(block);
  }
}

static void *must_zero(size_t count, size_t size) {
  return must_have(calloc(count ? count : 1, size));
}

static char *must_copy(const char *text, size_t size) {
  char *copy = (char *)must_grow(NULL, size + 1);
  memcpy(copy, text, size);
  copy[size] = '\0';
  return copy;
}

static void text_add(struct text *text, const char *bytes, size_t size) {
  if (size == 0) return;
  if (text->size + size >= text->room) {
    text->room = (text->size + size) * 2 + 64;
    text->data = (char *)must_grow(text->data, text->room);
  }
  memcpy(text->data + text->size, bytes, size);
  text->size += size;
  text->data[text->size] = '\0';
}

static void text_put(struct text *text, const char *string) {
  text_add(text, string, strlen(string));
}

static void text_char(struct text *text, char letter) { text_add(text, &letter, 1); }

static void text_unsigned(struct text *text, cester__uwide number) {
  char digits[24];
  size_t at = sizeof digits;
  do {
    digits[--at] = (char)('0' + number % 10);
    number /= 10;
  } while (number);
  text_add(text, digits + at, sizeof digits - at);
}

static void text_signed(struct text *text, cester__wide number) {
  if (number < 0) text_char(text, '-');
  text_unsigned(text, number < 0 ? 0 - (cester__uwide)number : (cester__uwide)number);
}

static void text_seconds(struct text *text, double seconds, int decimals) {
  unsigned long scale = 1;
  cester__uwide scaled;
  while (decimals-- > 0) scale *= 10;
  scaled = seconds > 0 && seconds < 1e12 ? (cester__uwide)(seconds * (double)scale + 0.5) : 0;
  text_unsigned(text, scaled / scale);
  text_char(text, '.');
  for (; scale > 1; scale /= 10) text_char(text, (char)('0' + scaled % scale / (scale / 10)));
}

static void text_vformat(struct text *text, const char *format, va_list values) {
  for (;;) {
    size_t plain = strcspn(format, "%");
    text_add(text, format, plain);
    if (!format[plain]) return;
    switch (format[plain + 1]) {
      case 's': text_put(text, va_arg(values, const char *)); break;
      case 'u': text_unsigned(text, va_arg(values, unsigned)); break;
      case 'd': text_signed(text, va_arg(values, int)); break;
      default: text_seconds(text, va_arg(values, double), 2); break;
    }
    format += plain + 2;
  }
}

static void text_format(struct text *text, const char *format, ...) {
  va_list values;
  va_start(values, format);
  text_vformat(text, format, values);
  va_end(values);
}

static const char *text_string(const struct text *text) { return text->size ? text->data : ""; }

static void text_clear(struct text *text) { text->size = 0; }

static void text_free(struct text *text) {
  if (text->data) free_own(text->data);
  memset(text, 0, sizeof *text);
}

static void excerpt_trim(struct excerpt *excerpt) {
  struct text *tail = &excerpt->tail;
  if (tail->size <= EXCERPT_HALF) return;
  excerpt->cut += tail->size - EXCERPT_HALF;
  memmove(tail->data, tail->data + tail->size - EXCERPT_HALF, EXCERPT_HALF);
  tail->size = EXCERPT_HALF;
}

static void excerpt_add(struct excerpt *excerpt, const char *bytes, size_t size) {
  size_t room = excerpt->head.size < EXCERPT_HALF ? EXCERPT_HALF - excerpt->head.size : 0;
  size_t first = size < room ? size : room;
  text_add(&excerpt->head, bytes, first);
  text_add(&excerpt->tail, bytes + first, size - first);
  if (excerpt->tail.size > 4 * EXCERPT_HALF) excerpt_trim(excerpt);
}

static void excerpt_close(struct excerpt *excerpt) {
  excerpt_trim(excerpt);
  if (excerpt->cut) {
    text_put(&excerpt->head, "\n[... ");
    text_unsigned(&excerpt->head, excerpt->cut);
    text_put(&excerpt->head, " bytes of output cut ...]\n");
  }
  text_add(&excerpt->head, excerpt->tail.data, excerpt->tail.size);
  text_free(&excerpt->tail);
  excerpt->cut = 0;
}

static int equal(const char *a, const char *b) { return strcmp(a, b) == 0; }

static int starts_with(const char *text, const char *prefix) {
  return strncmp(text, prefix, strlen(prefix)) == 0;
}

static const char *next_field(const char *field) { return field + strlen(field) + 1; }

static const char *base_name(const char *path) {
  const char *base = path;
  for (; *path; path++) {
    if (*path == '/' || (PLATFORM_HAS_BACKSLASH_PATHS && *path == '\\')) base = path + 1;
  }
  return base;
}

static size_t utf8_length(const char *bytes, size_t size) {
  const unsigned char *at = (const unsigned char *)bytes;
  size_t length = at[0] < 0x80 ? 1 : at[0] < 0xC2 ? 0 : at[0] < 0xE0 ? 2 : at[0] < 0xF0 ? 3 : 4;
  unsigned long point = at[0] & (0xFFu >> (length + 1));
  size_t index;
  if (length < 2) return length;
  if (length > size || at[0] > 0xF4) return 0;
  for (index = 1; index < length; index++) {
    if ((at[index] & 0xC0) != 0x80) return 0;
    point = point << 6 | (at[index] & 0x3F);
  }
  if (length == 3 && (point < 0x800 || (point >= 0xD800 && point < 0xE000) || point >= 0xFFFE)) {
    return 0;
  }
  return length == 4 && (point < 0x10000 || point > 0x10FFFF) ? 0 : length;
}
