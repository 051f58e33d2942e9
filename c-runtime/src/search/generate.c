/* Gives each draw its value: at random, from an earlier example, or from a fuzzer's bytes. */
#include "generate.h"

#include "example.h"

#include <string.h>

#if PLATFORM_FORKS
#define WIDE(high, low) ((cester__uwide)high << 32 | low)
/* No sequence is longer, whatever its draw allows. */
#define LONGEST_SEQUENCE 0x4000u

/* This is SplitMix64. */
static cester__uwide next_random(struct source *source) {
  cester__uwide bits = source->state += WIDE(0x9E3779B9u, 0x7F4A7C15u);
  bits = (bits ^ bits >> 30) * WIDE(0xBF58476Du, 0x1CE4E5B9u);
  bits = (bits ^ bits >> 27) * WIDE(0x94D049BBu, 0x133111EBu);
  return bits ^ bits >> 31;
}

/* Gives a number from 0 to `most`. A fuzzer spends as few bytes on it as the range needs. */
static cester__uwide choose(struct source *source, cester__uwide most) {
  cester__uwide bits = source->kind == SOURCE_RANDOM ? next_random(source) : 0;
  unsigned shift;
  for (shift = 0; source->size > 0 && shift < 64 && most >> shift; shift += 8, source->size--)
    bits |= (cester__uwide)*source->bytes++ << shift;
  return most + 1 ? bits % (most + 1) : bits;
}

struct source example_source(const struct example *example) {
  struct source source;
  memset(&source, 0, sizeof source);
  source.kind = SOURCE_EXAMPLE;
  source.example = example;
  return source;
}

struct source random_source(cester__uwide seed, unsigned long number) {
  struct source source = example_source(NULL);
  if (number > 0) source.kind = SOURCE_RANDOM;
  source.state = seed;
  source.state = next_random(&source) ^ number;
  source.state = next_random(&source);
  return source;
}

/* Gives an earlier draw of the same kind, or null. Bugs often need two values that are alike. */
static const struct draw *earlier_draw(const struct example *example, enum draw_kind kind,
                                       struct source *source) {
  const struct draw *draw;
  if (example->count == 0) return NULL;
  draw =
      &example->draws[choose(source, 1) ? example->count - 1 : choose(source, example->count - 1)];
  return draw->kind == kind ? draw : NULL;
}

static cester__wide any_integer(const struct draw *draw, struct source *source) {
  cester__uwide least = (cester__uwide)draw->least.integer;
  return (cester__wide)(least + choose(source, (cester__uwide)draw->most.integer - least));
}

static cester__wide random_integer(const struct example *example, const struct draw *draw,
                                   struct source *source) {
  const struct draw *earlier = earlier_draw(example, DRAW_INT, source);
  cester__uwide way = choose(source, 19), value = (cester__uwide)simplest_integer(draw);
  cester__uwide sign = choose(source, 1) ? 1 : ~(cester__uwide)0;
  unsigned bits = (unsigned)choose(source, 63);
  if (way < 2) {
    value = (cester__uwide)draw->least.integer + choose(source, 2) / 2;
  } else if (way < 4) {
    value = (cester__uwide)draw->most.integer - choose(source, 2) / 2;
  } else if (way < 6) {
    value += sign * choose(source, way == 4 ? 1 : 16);
  } else if (way < 8) {
    /* These are the limits of the integer types, and other powers of two. */
    value = sign * (((cester__uwide)1 << (way == 6 ? bits : (8u << bits % 3) - bits / 32)) +
                    choose(source, 2) - 1);
  } else if (way < 10) {
    value += sign * (next_random(source) >> bits);
  } else if (way < 15 && earlier) {
    value = (cester__uwide)earlier->value.integer + sign * choose(source, way == 10 ? 1 : 10);
  } else {
    return any_integer(draw, source);
  }
  if ((cester__wide)value >= draw->least.integer && (cester__wide)value <= draw->most.integer)
    return (cester__wide)value;
  return any_integer(draw, source);
}

static int holds_real(const struct draw *draw, double value) {
  return value >= draw->least.real && value <= draw->most.real;
}

/* Any pattern of bits is tried first, so that every size of number is as likely as any other. */
static double any_real(const struct draw *draw, struct source *source, int by_bits) {
  union scalar any;
  volatile double share, from_least, from_most;
  any.integer = (cester__wide)choose(source, ~(cester__uwide)0);
  if (by_bits && holds_real(draw, any.real)) return any.real;
  share = (double)((cester__uwide)any.integer >> 11) / (double)((cester__uwide)1 << 53);
  /* Each product is stored, so that no processor rounds it in a way of its own. */
  from_least = draw->least.real * (1 - share);
  from_most = draw->most.real * share;
  return from_least + from_most;
}

static double random_real(const struct example *example, const struct draw *draw,
                          struct source *source) {
  const struct draw *earlier = earlier_draw(example, DRAW_DOUBLE, source);
  cester__uwide way = choose(source, 19);
  double value;
  if (way < 4) return way < 2 ? draw->least.real : draw->most.real;
  if (way < 8) {
    value = ((double)choose(source, 32) - 16) / (way < 6 ? 1 : way == 6 ? 2 : 10);
  } else if (way < 10) {
    value = way == 9 && earlier ? earlier->value.real : 0;
  } else {
    return any_real(draw, source, way < 13);
  }
  return holds_real(draw, value) ? value : any_real(draw, source, 0);
}

/* `alphabet` is chosen once for a sequence, so that some are plain and some repeat themselves. */
static unsigned random_element(enum draw_kind kind, unsigned alphabet, struct source *source) {
  static const unsigned edge_bytes[] = {0, 0xFF, 1, 0x7F, 0x80, '\n'};
  static const unsigned edge_characters[] = {' ', '\n', '\t', '\r', '"',  '\\',   '%',    ',',
                                             '0', 1,    0x7F, 0xE9, 0xFF, 0x20AC, 0xFFFD, 0x1F600};
  cester__uwide way = choose(source, 15);
  if (alphabet == 0) return element_of_rank(kind, (unsigned)way % 3);
  if (kind == DRAW_BYTES)
    return way < 3 ? edge_bytes[choose(source, COUNT_OF(edge_bytes) - 1)]
                   : (unsigned)choose(source, 255);
  if (alphabet < 4 || way > 3) return ' ' + (unsigned)choose(source, '~' - ' ');
  if (way > 1) return edge_characters[choose(source, COUNT_OF(edge_characters) - 1)];
  return (unsigned)choose(source, way ? 0x7F : choose(source, 1) ? 0x7FF : 0x10FFFF);
}

static unsigned random_length(unsigned most, struct source *source) {
  cester__uwide way = choose(source, 9);
  if (way < 2) return way ? most : (unsigned)choose(source, 1);
  return (unsigned)choose(source, way < 5 && most > 8 ? 8 : way < 8 && most > 64 ? 64 : most);
}

static void draw_sequence(struct example *example, struct draw *draw, const struct draw *given,
                          struct source *source) {
  cester__uwide room = (cester__uwide)draw->most.integer;
  unsigned most = room < LONGEST_SEQUENCE ? (unsigned)room : LONGEST_SEQUENCE, alphabet = 0;
  unsigned length = given ? given->length : 0;
  if (source->kind == SOURCE_FUZZER) length = (unsigned)choose(source, most);
  if (source->kind == SOURCE_RANDOM) {
    length = random_length(most, source);
    alphabet = (unsigned)choose(source, 7);
  }
  while (draw->length < length && example->element_count < ELEMENT_LIMIT) {
    unsigned element = given ? source->example->elements[given->first + draw->length]
                       : source->kind == SOURCE_RANDOM
                           ? random_element(draw->kind, alphabet, source)
                           : (unsigned)choose(source, 255);
    if (draw->kind == DRAW_TEXT && !is_text_character(element)) element = 'a';
    if (encoded_size(draw->kind, element) > room) break;
    room -= encoded_size(draw->kind, element);
    example->elements[example->element_count++] = element;
    draw->length++;
  }
  if (given && draw->length < given->length) source->has_misfit = 1;
}

static void draw_scalar(const struct example *example, struct draw *draw, const struct draw *given,
                        struct source *source) {
  union scalar *value = &draw->value, wanted;
  int is_int = draw->kind == DRAW_INT, is_random = source->kind == SOURCE_RANDOM;
  value->integer = given ? given->value.integer : 0;
  if (source->kind != SOURCE_EXAMPLE && is_int)
    value->integer = is_random ? random_integer(example, draw, source) : any_integer(draw, source);
  if (source->kind != SOURCE_EXAMPLE && !is_int)
    value->real = is_random ? random_real(example, draw, source) : any_real(draw, source, 1);
  wanted = *value;
  if (is_int ? value->integer < draw->least.integer : !(value->real >= draw->least.real))
    *value = draw->least;
  if (is_int ? value->integer > draw->most.integer : value->real > draw->most.real)
    *value = draw->most;
  if (given && wanted.integer != value->integer) source->has_misfit = 1;
}

const struct draw *add_draw(struct example *example, const struct draw *wanted,
                            struct source *source) {
  const struct draw *given = NULL;
  struct draw *draw = &example->draws[example->count];
  if (example->count == DRAW_LIMIT) return NULL;
  if (source->example) {
    if (example->count < source->example->count) given = &source->example->draws[example->count];
    if (given && given->kind != wanted->kind) given = NULL;
    if (!given) source->has_misfit = 1;
  }
  *draw = *wanted;
  draw->first = example->element_count;
  draw->length = 0;
  if (IS_SEQUENCE(draw)) {
    draw_sequence(example, draw, given, source);
  } else {
    draw_scalar(example, draw, given, source);
  }
  example->count++;
  return draw;
}
#endif
