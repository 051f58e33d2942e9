/* Assertions on memory and arrays, which show the first difference. */

#define DUMP_WIDTH 16

static void add_dump(struct text *lines, const char *sign, const unsigned char *bytes, size_t at,
                     size_t size) {
  struct text dump = {NULL, 0, 0};
  size_t index = at - at % DUMP_WIDTH, end = index + DUMP_WIDTH < size ? index + DUMP_WIDTH : size;
  char shown[8];
  text_unsigned(&dump, index);
  text_char(&dump, ':');
  for (; index < end; index++) {
    sprintf(shown, index == at ? " [%02x]" : " %02x", bytes[index]);
    text_put(&dump, shown);
  }
  add_extra(lines, "  %s %s", sign, dump.data);
  text_free(&dump);
}

/* Returns 1 if it has dealt with the assertion. */
static int lacks_memory(const void *a, const void *b, size_t size, const char *site) {
  struct text text = {NULL, 0, 0};
  if (size > (size_t)-1 / 2) {
    misuse(site, "the size is negative");
    return 1;
  }
  if (size == 0 || (a && b)) return 0;
  if (needs_line(0, site)) {
    text_format(&text, "the %s operand is null", a ? "second" : "first");
    evaluation_said(0, site, &text, NULL);
  }
  return 1;
}

static size_t first_difference(const void *a, const void *b, size_t size) {
  size_t at = 0;
  if (size == 0 || memcmp(a, b, size) == 0) return size;
  while (((const char *)a)[at] == ((const char *)b)[at]) at++;
  return at;
}

CESTER__API void cester__check_memory(const void *a, const void *b, size_t size, const char *site) {
  struct text text = {NULL, 0, 0}, extras = {NULL, 0, 0};
  const unsigned char *first = (const unsigned char *)a, *second = (const unsigned char *)b;
  char shown[40];
  size_t at;
  if (lacks_memory(a, b, size, site)) return;
  at = first_difference(a, b, size);
  if (QUIET_PASS(at == size, site) || !needs_line(at == size, site)) return;
  if (at == size) {
    text_format(&text, "%u bytes are the same", (unsigned)size);
  } else {
    sprintf(shown, "expected 0x%02x, received 0x%02x", first[at], second[at]);
    text_format(&text, "first difference at byte %u of %u: %s", (unsigned)at, (unsigned)size,
                shown);
    add_dump(&extras, "-", first, at, size);
    add_dump(&extras, "+", second, at, size);
  }
  evaluation_said(at == size, site, &text, &extras);
}

CESTER__API void cester__check_array(const void *a, const void *b, size_t count, int a_type,
                                     size_t a_size, int b_type, size_t b_size, const char *site) {
  struct text text = {NULL, 0, 0}, a_text = {NULL, 0, 0}, b_text = {NULL, 0, 0};
  const char *first = (const char *)a, *second = (const char *)b;
  size_t at = 0;
  if (!a_type || a_type != b_type || a_size != b_size) {
    misuse(site,
           "the elements must be numbers or pointers of one type; for others, use "
           "cester_assert_mem_eq");
    return;
  }
  if (lacks_memory(a, b, count, site)) return;
  if (a_type != 'f') at = first_difference(a, b, count * a_size) / a_size;
  /* By value, so that 0.0 equals -0.0 and NaN equals nothing, as in every other assertion. */
  while (a_type == 'f' && at < count &&
         real_at(first + at * a_size, a_size) == real_at(second + at * a_size, a_size)) {
    at++;
  }
  if (QUIET_PASS(at == count, site) || !needs_line(at == count, site)) return;
  if (at == count) {
    text_format(&text, "%u elements are the same", (unsigned)count);
  } else {
    text_values(&a_text, &b_text, a_type, a_size, first + at * a_size, second + at * a_size);
    text_format(&text, "first difference at index %u of %u: expected %s, received %s", (unsigned)at,
                (unsigned)count, text_string(&a_text), text_string(&b_text));
    text_free(&a_text);
    text_free(&b_text);
  }
  evaluation_said(at == count, site, &text, NULL);
}
