/* The functions behind `cester_draw_int` and its kin. */
#include "draws.h"

#include "../assert/decimal.h"
#include "../base/memory.h"
#include "../base/text.h"
#include "../protocol/details.h"
#include "../protocol/site.h"
#include "../worker/failures.h"
#include "../worker/worker.h"

#include <float.h>
#include <string.h>

static void refuse_draw(const char *site, const char *why) {
  record_misuse(this_worker(), site, "%s", why);
  abandon_case(this_worker());
}

#define OUTSIDE_PROPERTY "it works only in a CESTER_PROPERTY"

#if PLATFORM_FORKS
#define SHOWN_DRAWS 100u
#define SHOWN_ELEMENTS 200u

static struct drawn *running_draws;

void begin_draws(struct drawn *drawn, const struct source *source) {
  if ((running_draws = drawn) == NULL) return;
  drawn->source = *source;
  drawn->is_discarded = 0;
  drawn->example.count = drawn->example.element_count = 0;
}

static const struct draw *make_draw(enum draw_kind kind, struct draw *wanted, const char *site) {
  const struct draw *draw;
  if (!running_draws) refuse_draw(site, OUTSIDE_PROPERTY);
  wanted->kind = kind;
  wanted->site = site;
  draw = add_draw(&running_draws->example, wanted, &running_draws->source);
  if (!draw) refuse_draw(site, "an example can have at most 10,000 draws");
  return draw;
}

CESTER__API cester__wide cester__draw_int(cester__wide least, cester__wide most, const char *site) {
  struct draw wanted;
  if (least > most) refuse_draw(site, "the first bound must not be above the second");
  wanted.least.integer = least;
  wanted.most.integer = most;
  return make_draw(DRAW_INT, &wanted, site)->value.integer;
}

CESTER__API double cester__draw_double(double least, double most, const char *site) {
  struct draw wanted;
  if (!(least <= most && least >= -DBL_MAX && most <= DBL_MAX))
    refuse_draw(site, "the bounds must be finite, and the first must not be above the second");
  wanted.least.real = least;
  wanted.most.real = most;
  return make_draw(DRAW_DOUBLE, &wanted, site)->value.real;
}

/* The buffer has no byte to spare, so that a sanitizer sees a read past its end. */
static const char *draw_buffer(enum draw_kind kind, size_t *size, size_t most, const char *site) {
  struct text bytes = EMPTY_TEXT;
  struct draw wanted;
  const struct draw *draw;
  size_t stored;
  char *buffer;
  wanted.least.integer = 0;
  wanted.most.integer = (cester__wide)most;
  draw = make_draw(kind, &wanted, site);
  put_sequence(&bytes, &running_draws->example, draw);
  *size = bytes.size;
  stored = bytes.size + (kind == DRAW_TEXT);
  buffer = (char *)memcpy(memory_resize(NULL, stored), text_string(&bytes), stored);
  text_free(&bytes);
  text_pointer_item(&this_worker()->lent_to_case.others, buffer);
  return buffer;
}

CESTER__API const unsigned char *cester__draw_bytes(size_t *size, size_t most, const char *site) {
  return (const unsigned char *)draw_buffer(DRAW_BYTES, size, most, site);
}

CESTER__API const char *cester__draw_text(size_t most, const char *site) {
  size_t size;
  return draw_buffer(DRAW_TEXT, &size, most, site);
}

CESTER__API int cester__discard(const char *site) {
  if (!running_draws) refuse_draw(site, OUTSIDE_PROPERTY);
  return running_draws->is_discarded = 1;
}

static void put_elements(struct text *out, const struct example *example, const struct draw *draw) {
  const unsigned *elements = example->elements + draw->first;
  unsigned at;
  if (draw->kind == DRAW_BYTES) text_format(out, "%u bytes", draw->length);
  if (draw->kind == DRAW_TEXT) text_char(out, '"');
  for (at = 0; at < draw->length && at < SHOWN_ELEMENTS; at++) {
    unsigned element = elements[at];
    if (draw->kind == DRAW_BYTES) {
      text_put(out, at ? " " : ": ");
      text_hex(out, element, 2);
    } else if (element >= ' ' && element <= '~') {
      if (element == '"' || element == '\\') text_char(out, '\\');
      text_char(out, (char)element);
    } else {
      text_put(out, element < 0x80 ? "\\x" : element < 0x10000 ? "\\u" : "\\U");
      text_hex(out, element, element < 0x80 ? 2 : element < 0x10000 ? 4 : 8);
    }
  }
  if (draw->kind == DRAW_TEXT) text_char(out, '"');
  if (at < draw->length) text_put(out, " ...");
}

void add_drawn_values(struct text *lines, const struct example *example) {
  struct text value = EMPTY_TEXT;
  unsigned index;
  for (index = 0; index < example->count && index < SHOWN_DRAWS; index++) {
    const struct draw *draw = &example->draws[index];
    text_clear(&value);
    if (draw->kind == DRAW_INT) text_signed(&value, draw->value.integer);
    if (draw->kind == DRAW_DOUBLE) text_decimal(&value, draw->value.real, 'g', 17);
    if (IS_SEQUENCE(draw)) put_elements(&value, example, draw);
    add_context(lines, "  %s:%u drew %s", site_field(draw->site, SITE_PATH), site_line(draw->site),
                text_string(&value));
  }
  if (index < example->count)
    add_context(lines, "  and there were %u more draws", example->count - index);
  text_free(&value);
}
#else
CESTER__API cester__wide cester__draw_int(cester__wide least, cester__wide most, const char *site) {
  return (void)most, refuse_draw(site, OUTSIDE_PROPERTY), least;
}

CESTER__API double cester__draw_double(double least, double most, const char *site) {
  return (void)most, refuse_draw(site, OUTSIDE_PROPERTY), least;
}

CESTER__API const unsigned char *cester__draw_bytes(size_t *size, size_t most, const char *site) {
  return (void)size, (const unsigned char *)cester__draw_text(most, site);
}

CESTER__API const char *cester__draw_text(size_t most, const char *site) {
  return (void)most, refuse_draw(site, OUTSIDE_PROPERTY), "";
}

CESTER__API int cester__discard(const char *site) { return refuse_draw(site, OUTSIDE_PROPERTY), 1; }
#endif
