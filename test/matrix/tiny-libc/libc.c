/* All of the C library that a freestanding suite may ask for. The headers beside this declare
 * nothing else. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "port.h"

FILE *stdout = (FILE *)1, *stderr = (FILE *)2;

/* It knows only %c. */
int fprintf(FILE *stream, const char *format, ...) {
  va_list values;
  va_start(values, format);
  for (; stream && *format; format++) {
    put_letter(*format == '%' && *++format == 'c' ? (char)va_arg(values, int) : *format);
  }
  va_end(values);
  return 0;
}

int fflush(FILE *stream) { return !stream; }

/* Memory is never reused, so each block starts zeroed, and reading past an old one does no harm. */
void *malloc(size_t size) {
  static size_t used;
  char *block = heap_start() + used;
  used += (size + 7) / 8 * 8;
  return block;
}

void *calloc(size_t count, size_t size) { return malloc(count * size); }

void *realloc(void *block, size_t size) {
  return block ? memcpy(malloc(size), block, size) : malloc(size);
}

void free(void *block) { (void)block; }

void *memcpy(void *to, const void *from, size_t size) {
  for (size_t at = 0; at < size; at++) ((char *)to)[at] = ((const char *)from)[at];
  return to;
}

void *memmove(void *to, const void *from, size_t size) {
  if (to < from) return memcpy(to, from, size);
  while (size-- > 0) ((char *)to)[size] = ((const char *)from)[size];
  return to;
}

void *memset(void *to, int byte, size_t size) {
  while (size-- > 0) ((char *)to)[size] = (char)byte;
  return to;
}

int memcmp(const void *a, const void *b, size_t size) {
  const unsigned char *left = a, *right = b;
  for (; size > 0 && *left == *right; size--) left++, right++;
  return size > 0 ? *left - *right : 0;
}

size_t strlen(const char *text) {
  size_t length = 0;
  while (text[length]) length++;
  return length;
}

int strncmp(const char *a, const char *b, size_t size) {
  return memcmp(a, b, strlen(a) < size ? strlen(a) + 1 : size);
}

int strcmp(const char *a, const char *b) { return memcmp(a, b, strlen(a) + 1); }

char *strchr(const char *text, int letter) {
  while (*text && *text != letter) text++;
  return *text == letter ? (char *)text : NULL;
}

char *strstr(const char *text, const char *part) {
  while (*text && strncmp(text, part, strlen(part)) != 0) text++;
  return *text || !*part ? (char *)text : NULL;
}
