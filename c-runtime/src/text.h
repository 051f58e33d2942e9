/* Growing strings. A zeroed `struct text` is empty. */

#define INTERNAL static CESTER__UNUSED
#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

struct text {
  char *data;
  size_t size;
  size_t room;
};

/* Output of any length, of which the head and the tail are kept. */
struct excerpt {
  struct text head;
  struct text tail;
  cester__uwide cut;
};

/* These end the process when memory runs out, which the runner then reports. */
INTERNAL void *must_grow(void *block, size_t size);
INTERNAL void *must_zero(size_t count, size_t size);
INTERNAL char *must_copy(const char *text, size_t size);
/* Releases what those gave. */
INTERNAL void free_own(void *block);

INTERNAL void text_add(struct text *text, const char *bytes, size_t size);
INTERNAL void text_put(struct text *text, const char *string);
INTERNAL void text_char(struct text *text, char letter);
INTERNAL void text_unsigned(struct text *text, cester__uwide number);
INTERNAL void text_signed(struct text *text, cester__wide number);
INTERNAL void text_seconds(struct text *text, double seconds, int decimals);
/* Knows %s, %u, %d, and %t for seconds. Unlike printf, it is the same in every locale. */
INTERNAL void text_format(struct text *text, const char *format, ...);
INTERNAL void text_vformat(struct text *text, const char *format, va_list values);
INTERNAL const char *text_string(const struct text *text);
INTERNAL void text_clear(struct text *text);
INTERNAL void text_free(struct text *text);

INTERNAL void excerpt_add(struct excerpt *excerpt, const char *bytes, size_t size);
/* Appends the tail to the head, with a line that says what was cut between them. */
INTERNAL void excerpt_close(struct excerpt *excerpt);

INTERNAL int equal(const char *a, const char *b);
INTERNAL int starts_with(const char *text, const char *prefix);
INTERNAL const char *next_field(const char *field);
INTERNAL const char *base_name(const char *path);
/* The length of the valid UTF-8 character at `bytes`, or 0. */
INTERNAL size_t utf8_length(const char *bytes, size_t size);
