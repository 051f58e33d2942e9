/* Reads sites. A site is the string literal in which a macro records where it was written: two code
 * characters, and then the NUL-terminated fields below. */
#ifndef CESTER__PROTOCOL_SITE_H
#define CESTER__PROTOCOL_SITE_H

#include "../base/config.h"
#include "../base/text.h"

enum site_part { SITE_LINE, SITE_PATH, SITE_MACRO, SITE_A, SITE_B, SITE_C, SITE_CONTENT };

/* In a comparison's site, the first code character has a bit for each order that passes. */
enum order { ORDER_LESS = 1, ORDER_EQUAL = 2, ORDER_GREATER = 4, ORDER_NONE = 8 };

/* For integers, the second names their type. */
enum integer_type {
  TYPE_SCHAR = 'c',
  TYPE_UCHAR = 'C',
  TYPE_SHORT = 's',
  TYPE_USHORT = 'S',
  TYPE_INT = 'i',
  TYPE_UINT = 'I',
  TYPE_LONG = 'l',
  TYPE_ULONG = 'U',
  TYPE_LLONG = 'q',
  TYPE_ULLONG = 'u'
};
/* Whether a value of the type may be too large for `cester__wide`. The letters differ in case. */
#define NEEDS_UWIDE(type) (((type) | ' ') == TYPE_ULLONG)
#define IS_CHARACTER(type) (((type) | ' ') == TYPE_SCHAR)
#define IS_SIGNED(type) ((type) >= 'a' && (type) != TYPE_ULLONG)

INTERNAL const char *site_field(const char *site, enum site_part part);
INTERNAL unsigned site_line(const char *site);
/* Appends the macro call as it was written. */
INTERNAL void text_call(struct text *text, const char *site);
/* Makes a site for a place that is known only at run time. */
INTERNAL void text_site(struct text *site, const char *path, unsigned line);

#endif
