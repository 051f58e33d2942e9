/* The dialect's string helpers, which the public header declares. What they allocate is not
 * tracked. */
#include "../assert/scalars.h"
#include "../base/chars.h"
#include "../base/memory.h"
#include "../base/text.h"

#include <string.h>

CESTER__API unsigned cester_string_equals(CESTER__STRING a, CESTER__STRING b) {
  return a && b && equal(a, b);
}

CESTER__API unsigned cester_string_contains(CESTER__STRING text, CESTER__STRING part) {
  return text && part && strstr(text, part);
}

CESTER__API unsigned cester_string_starts_with(CESTER__STRING text, CESTER__STRING prefix) {
  return text && prefix && starts_with(text, prefix);
}

CESTER__API unsigned cester_str_size(CESTER__STRING text) {
  return text ? (unsigned)strlen(text) : 0;
}

CESTER__API void cester_ptr_to_str(char **out, void *pointer) {
  struct text text = EMPTY_TEXT;
  text_address(&text, pointer);
  *out = memory_for_user(text.data);
  text_free(&text);
}

CESTER__API void cester_concat_str(char **out, const char *addition) {
  struct text text = EMPTY_TEXT;
  text_format(&text, "%s%s", *out ? *out : "", addition ? addition : "");
  /* Suites start from the literal "", which must not be freed. */
  if (*out && **out) cester__free(*out, free);
  *out = memory_for_user(text_string(&text));
  text_free(&text);
}

CESTER__API void cester_concat_char(char **out, char letter) {
  char addition[2] = "";
  addition[0] = letter;
  cester_concat_str(out, addition);
}

CESTER__API void cester_concat_int(char **out, int number) {
  struct text addition = EMPTY_TEXT;
  text_signed(&addition, number);
  cester_concat_str(out, addition.data);
  text_free(&addition);
}
