/* Matches a call against the arguments of an expectation, and describes both. */
#include "matchers.h"

#include "../assert/constants.h"
#include "../assert/scalars.h"
#include "../assert/typed_text.h"
#include "../assert/typed_values.h"
#include "../base/chars.h"
#include "../base/text.h"
#include "../protocol/details.h"
#include "../protocol/site.h"
#include "expectation.h"

#include <string.h>

int is_same_fake(const struct cester__fake *a, const struct cester__fake *b) {
  const struct cester__layout *const *first = a->parameters, *const *second = b->parameters;
  if (a == b) return 1;
  if (!equal(a->name, b->name) || a->result_size != b->result_size) return 0;
  /* Two files may have declared the function differently. */
  for (; *first && *second; first++, second++) {
    if ((*first)->kind != (*second)->kind || (*first)->size != (*second)->size) return 0;
  }
  return !*first && !*second;
}

/* Reading a call's arguments */

union promoted {
  int small;
  long middle;
  cester__wide large;
  double real;
  long double large_real;
};

/* A wrong call may have fewer arguments than are read, so both of these can read past them, into
 * the callers' frames. */
#if defined(__GNUC__) && !defined(__TINYC__)
#define READS_PAST_ARGUMENTS __attribute__((__no_sanitize_address__, __no_sanitize_thread__))

CESTER__API READS_PAST_ARGUMENTS void cester__read_variadic(struct cester__variadic *values,
                                                            __builtin_va_list list) {
  __builtin_va_list reals;
  size_t index;
  __builtin_va_copy(reals, list);
  for (index = 0; index < COUNT_OF(values->words); index++) {
    values->words[index] = __builtin_va_arg(list, size_t);
  }
  for (index = 0; index < COUNT_OF(values->reals); index++) {
    values->reals[index] = __builtin_va_arg(reals, cester__register_real);
  }
  __builtin_va_end(reals);
}

/* Reads the variable arguments from `first` to `last`, and keeps the last. */
static READS_PAST_ARGUMENTS void read_promoted(const struct fake_call *call,
                                               const struct expected_argument *first,
                                               const struct expected_argument *last,
                                               union promoted *value) {
  __builtin_va_list list;
  __builtin_va_copy(list, *(__builtin_va_list *)call->list);
  for (; first <= last; first++) {
    size_t size = first->type->size;
    if (first->type->kind == CESTER__REAL && size == sizeof(double)) {
      value->real = __builtin_va_arg(list, double);
    } else if (first->type->kind == CESTER__REAL) {
      value->large_real = __builtin_va_arg(list, long double);
    } else if (size == sizeof(int)) {
      value->small = __builtin_va_arg(list, int);
    } else if (size == sizeof(long)) {
      value->middle = __builtin_va_arg(list, long);
    } else {
      value->large = __builtin_va_arg(list, cester__wide);
    }
  }
  __builtin_va_end(list);
}
#else
#define read_promoted(call, first, last, value) ((void)(value))
#endif

/* A variable argument is put in `storage`. */
static struct typed_value given_value(const struct cester__expectation *expectation,
                                      const struct fake_call *call, size_t index,
                                      union promoted *storage) {
  const struct expected_argument *arguments = expectation->arguments;
  if (index < expectation->fixed_count)
    return typed_at(call->fake->parameters[index], call->arguments[index]);
  read_promoted(call, arguments + expectation->fixed_count, arguments + index, storage);
  return typed_at(arguments[index].type, storage);
}

/* Matching */

static int argument_matches(const struct cester__expectation *expectation,
                            const struct fake_call *call, size_t index) {
  const struct expected_argument *expected = &expectation->arguments[index];
  union promoted storage;
  struct typed_value given = given_value(expectation, call, index, &storage);
  switch (expected->matcher) {
    case CESTER__MATCH_VALUE: return typed_equal(typed_at(given.type, expected->bytes), given);
    case CESTER__MATCH_SAME: return memcmp(expected->bytes, given.bytes, expected->size) == 0;
    case CESTER__MATCH_BYTES:
      return !expected->size || (read_pointer(given) &&
                                 memcmp(expected->bytes, read_pointer(given), expected->size) == 0);
    case CESTER__MATCH_POINTS_TO:
      return read_pointer(given) && typed_equal(typed_at(expected->pointee, expected->bytes),
                                                typed_at(expected->pointee, read_pointer(given)));
    case CESTER__MATCH_OUT:
    case CESTER__MATCH_SETS: return !expected->size || read_pointer(given);
    case CESTER__MATCH_WHERE:
      return expected->ask(expected->predicate, expected->size, given.bytes) != 0;
    default: return 1;
  }
}

/* The index of the first argument that does not match, or else the count. */
static size_t first_mismatch(const struct cester__expectation *expectation,
                             const struct fake_call *call) {
  size_t index = 0;
  while (index < expectation->argument_count && argument_matches(expectation, call, index)) index++;
  return index;
}

int call_matches(const struct cester__expectation *expectation, const struct fake_call *call) {
  return first_mismatch(expectation, call) == expectation->argument_count;
}

/* How many arguments can be read safely. After one that differs, such as a format, the variable
 * arguments may be of other types. */
static size_t readable_count(const struct cester__expectation *expectation,
                             const struct fake_call *call) {
  size_t count = expectation->argument_count, fixed = expectation->fixed_count, differing;
  if (count <= fixed || (differing = first_mismatch(expectation, call)) == count) return count;
  return differing < fixed ? fixed : differing + 1;
}

size_t count_mismatches(const struct cester__expectation *expectation,
                        const struct fake_call *call) {
  size_t readable = readable_count(expectation, call),
         count = expectation->argument_count - readable;
  while (readable-- > 0) count += !argument_matches(expectation, call, readable);
  return count;
}

void apply_matchers(const struct cester__expectation *expectation, const struct fake_call *call) {
  size_t index;
  for (index = 0; index < expectation->argument_count; index++) {
    const struct expected_argument *expected = &expectation->arguments[index];
    union promoted storage;
    struct typed_value given = given_value(expectation, call, index, &storage);
    if (expected->matcher == CESTER__MATCH_SAVE) {
      memcpy(expected->bytes, given.bytes, given.type->size);
    } else if (expected->size && (expected->matcher == CESTER__MATCH_OUT ||
                                  expected->matcher == CESTER__MATCH_SETS)) {
      memcpy(read_pointer(given), expected->bytes, expected->size);
    }
  }
}

/* Describing */

/* A value is shown in hex too if the expectation has it so. The source text starts with the
 * function's name, which is why the index is one higher there. */
static struct typed_value as_written(struct typed_value value,
                                     const struct cester__expectation *expectation, size_t index) {
  value.shows_hex =
      expectation && is_item_written_in_hex(site_field(expectation->site, SITE_A), index + 1);
  return value;
}

/* A `char *` is shown as an address where the expectation does not take it for text. */
static void text_given(struct text *text, struct typed_value given,
                       const struct cester__expectation *nearest, size_t index) {
  enum cester__matcher matcher = nearest && index < nearest->argument_count
                                     ? nearest->arguments[index].matcher
                                     : CESTER__MATCH_VALUE;
  int is_text = matcher == CESTER__MATCH_VALUE || matcher == CESTER__MATCH_ANY ||
                matcher == CESTER__MATCH_WHERE;
  if (!is_text && given.type->kind == CESTER__TEXT_POINTER && read_pointer(given)) {
    text_pointer(text, read_pointer(given));
  } else {
    text_typed(text, as_written(given, nearest, index));
  }
}

void text_fake_call(struct text *text, const struct fake_call *call,
                    const struct cester__expectation *nearest) {
  size_t index, readable = nearest ? readable_count(nearest, call) : 0;
  union promoted storage;
  text_format(text, "%s(", call->fake->name);
  for (index = 0; call->fake->parameters[index]; index++) {
    if (index) text_put(text, ", ");
    text_given(text, typed_at(call->fake->parameters[index], call->arguments[index]), nearest,
               index);
  }
  for (; index < readable; index++) {
    text_put(text, ", ");
    text_given(text, given_value(nearest, call, index, &storage), nearest, index);
  }
  text_put(text, nearest && readable < nearest->argument_count ? ", ...)" : ")");
}

static void text_argument(struct text *text, const struct cester__expectation *expectation,
                          size_t index) {
  static const char *const names[] = {"",           "ANY",  "BYTES", "OUT",   "SAVE",
                                      "POINTS_TO(", "SETS", "SAME(", "WHERE("};
  const struct expected_argument *expected = &expectation->arguments[index];
  if (expected->matcher != CESTER__MATCH_VALUE)
    text_format(text, "CESTER_%s", names[expected->matcher]);
  switch (expected->matcher) {
    case CESTER__MATCH_VALUE:
      text_typed(text, as_written(typed_at(expected->type, expected->bytes), expectation, index));
      return;
    case CESTER__MATCH_BYTES:
    case CESTER__MATCH_OUT:
      text_byte_list(text, (const unsigned char *)expected->bytes, expected->size);
      return;
    case CESTER__MATCH_POINTS_TO:
      text_typed(text,
                 as_written(typed_at(expected->pointee, expected->bytes), expectation, index));
      break;
    case CESTER__MATCH_SAME: text_pointer(text, *(void **)expected->bytes); break;
    case CESTER__MATCH_WHERE: text_put(text, (const char *)expected->bytes); break;
    default: return;
  }
  text_char(text, ')');
}

void text_expectation(struct text *text, const struct cester__expectation *expectation) {
  size_t index;
  text_format(text, "%s(", expectation->fake->name);
  if (expectation->fixed_count && !expectation->argument_count) text_put(text, "...");
  for (index = 0; index < expectation->argument_count; index++) {
    if (index) text_put(text, ", ");
    text_argument(text, expectation, index);
  }
  text_char(text, ')');
}

/* Only the byte that differs is shown, since the call's buffer may be shorter than ours. */
static void text_byte_mismatch(struct text *line, const struct expected_argument *expected,
                               const unsigned char *given) {
  const unsigned char *wanted = (const unsigned char *)expected->bytes;
  size_t at = 0;
  while (at + 1 < expected->size && wanted[at] == given[at]) at++;
  text_format(line, ", byte %u: ", (unsigned)at);
  text_byte_list(line, wanted + at, 1);
  text_put(line, " != ");
  text_byte_list(line, given + at, 1);
}

static void add_mismatch(struct text *lines, const struct cester__expectation *expectation,
                         size_t index, struct typed_value given) {
  const struct expected_argument *expected = &expectation->arguments[index];
  int is_typed = expected->matcher == CESTER__MATCH_VALUE;
  struct text line = EMPTY_TEXT;
  text_format(&line, "    argument %u", (unsigned)index + 1);
  if (expected->matcher == CESTER__MATCH_POINTS_TO && read_pointer(given)) {
    given = typed_at(expected->pointee, read_pointer(given));
    text_put(&line, has_parts(given) ? "" : ", what it points at");
    is_typed = 1;
  }
  if (is_typed) {
    if (has_parts(given)) text_put(&line, ", ");
    add_differences(lines, line.data,
                    as_written(typed_at(given.type, expected->bytes), expectation, index), given);
  } else if (expected->matcher == CESTER__MATCH_WHERE) {
    text_format(&line, " is not accepted by %s", (const char *)expected->bytes);
  } else if (expected->matcher == CESTER__MATCH_SAME) {
    text_put(&line, " is another address");
  } else if (read_pointer(given)) {
    text_byte_mismatch(&line, expected, (const unsigned char *)read_pointer(given));
  } else {
    text_format(&line, " is NULL, and must point to %u bytes", (unsigned)expected->size);
  }
  if (!is_typed) add_context(lines, "%s", line.data);
  text_free(&line);
}

void add_mismatches(struct text *lines, const struct cester__expectation *expectation,
                    const struct fake_call *call) {
  size_t index, readable = readable_count(expectation, call);
  union promoted storage;
  for (index = 0; index < readable; index++) {
    if (argument_matches(expectation, call, index)) continue;
    add_mismatch(lines, expectation, index, given_value(expectation, call, index, &storage));
  }
}
