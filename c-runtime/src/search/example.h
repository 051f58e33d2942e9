/* An example is the values that one run of a property drew. This says which of two is simpler, and
 * gives the text in which users keep one. */
#ifndef CESTER__SEARCH_EXAMPLE_H
#define CESTER__SEARCH_EXAMPLE_H

#include "../base/config.h"
#include "../base/text.h"

#if PLATFORM_FORKS
#define DRAW_LIMIT 10000u
/* An element is a byte, or a character of a text. */
#define ELEMENT_LIMIT 0x40000u

enum draw_kind { DRAW_INT, DRAW_DOUBLE, DRAW_BYTES, DRAW_TEXT };

union scalar {
  cester__wide integer;
  double real;
};

struct draw {
  enum draw_kind kind;
  /* For bytes and text, `most.integer` is the most bytes and `value` is not used. */
  union scalar least;
  union scalar most;
  union scalar value;
  /* Its place among the example's elements. */
  unsigned first;
  unsigned length;
  const char *site;
};

/* This holds no pointer to other memory, so that a fork can fill it in for its parent. */
struct example {
  unsigned count;
  unsigned element_count;
  struct draw draws[DRAW_LIMIT];
  unsigned elements[ELEMENT_LIMIT];
};

#define IS_SEQUENCE(draw) ((draw)->kind >= DRAW_BYTES)

INTERNAL void copy_example(struct example *to, const struct example *from);

/* A rank says how far a value is from the simplest one, whose rank is 0. */
INTERNAL cester__wide simplest_integer(const struct draw *draw);
INTERNAL cester__uwide scalar_rank(const struct draw *draw);
INTERNAL int is_below_simplest(const struct draw *draw);
INTERNAL void set_scalar_rank(struct draw *draw, cester__uwide rank, int is_below);
INTERNAL unsigned element_rank(enum draw_kind kind, unsigned element);
INTERNAL unsigned element_of_rank(enum draw_kind kind, unsigned rank);
/* Fewer draws are simpler. With as many, the first draw that differs decides. */
INTERNAL int is_simpler(const struct example *a, const struct example *b);

/* Whether a character can be in a text, and how many bytes it takes there. */
INTERNAL int is_text_character(unsigned character);
INTERNAL unsigned encoded_size(enum draw_kind kind, unsigned element);
/* Appends the bytes that the property is given. */
INTERNAL void put_sequence(struct text *out, const struct example *example,
                           const struct draw *draw);

/* These two handle the text of CESTER_EXAMPLE, which docs/search.md defines. */
INTERNAL void write_example(struct text *out, const struct example *example);
INTERNAL int read_example(const char *text, struct example *example);
#endif

#endif
