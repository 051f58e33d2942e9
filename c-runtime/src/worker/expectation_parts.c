/* Makes an expectation, argument by argument. */
#include "expectation_parts.h"

#include "../assert/typed_values.h"
#include "../base/chars.h"
#include "../base/memory.h"
#include "../platform/stack.h"
#include "../protocol/details.h"
#include "call_counts.h"
#include "failures.h"
#include "worker.h"

#include <string.h>

/* Memory */

struct expectation_block {
  struct expectation_block *next;
  size_t size;
};

/* Gives zeroed memory that lasts as long as the expectation. */
static void *new_block(struct cester__expectation *expectation, size_t size) {
  size_t whole = sizeof *expectation->blocks + BLOCK_ALIGNMENT + size;
  struct expectation_block *block = (struct expectation_block *)memory_zeroed(1, whole);
  block->next = expectation->blocks;
  block->size = whole;
  expectation->blocks = block;
  return ALIGNED_UP((char *)(block + 1), BLOCK_ALIGNMENT);
}

static void *copy_block(struct cester__expectation *expectation, const volatile void *bytes,
                        size_t size) {
  void *copy = new_block(expectation, size);
  return size ? memcpy(copy, (const void *)bytes, size) : copy;
}

static size_t response_size(const struct cester__fake *fake) {
  return fake->result_size ? fake->result_offset + fake->result_size : sizeof(struct response);
}

void free_expectation(struct cester__expectation *expectation) {
  /* The compiler would leave out a plain call, since the memory is freed next. */
  void *(*volatile wipe)(void *, int, size_t) = memset;
  struct expectation_block *block;
  wipe(expectation->response, 0, response_size(expectation->fake));
  while ((block = expectation->blocks) != NULL) {
    expectation->blocks = block->next;
    memory_free(wipe(block, 0, block->size));
  }
  memory_free(expectation);
}

/* Flips every bit of its blocks, in which the leak check then finds no pointer. */
void toggle_disguise(struct cester__expectation *expectation) {
  struct expectation_block *block;
  size_t at;
  for (block = expectation->blocks; block; block = block->next) {
    for (at = sizeof *block; at < block->size; at++) ((unsigned char *)block)[at] ^= 0xFF;
  }
}

void detach_from_case(struct cester__expectation *expectation) {
  struct response *shared = expectation->response;
  size_t index, size = response_size(expectation->fake);
  expectation->response = (struct response *)copy_block(expectation, shared, size);
  memset(shared, 0, size);
  count_alone(expectation);
  /* The variable may have been a local of the case. */
  for (index = 0; index < expectation->argument_count; index++) {
    struct expected_argument *argument = &expectation->arguments[index];
    if (argument->matcher == CESTER__MATCH_SAVE) argument->matcher = CESTER__MATCH_ANY;
  }
}

/* Making an expectation */

/* Capturing a stack is slow, and shows nothing new in the function of a case or a fixture. The
 * header gives each of those its name. */
static void keep_callers(struct cester__expectation *made, const char *function,
                         const void *caller) {
  const struct worker *worker = this_worker();
  struct stack stack;
  if (!PLATFORM_FORKS || !made->is_required || IS_IN_PROCESS(worker) ||
      starts_with(function, "cester__"))
    return;
  platform_capture_stack(&stack, caller);
  made->caller_count = user_depth(&stack, worker->progress->entry_frame);
  made->callers =
      (void **)copy_block(made, stack.frames, made->caller_count * sizeof *stack.frames);
}

CESTER__API struct cester__expectation *cester__begin_expectation(const struct cester__fake *fake,
                                                                  int role, const char *site,
                                                                  const char *function) {
  struct cester__expectation *made = (struct cester__expectation *)memory_zeroed(1, sizeof *made);
  while (fake->parameters[made->fixed_count]) made->fixed_count++;
  made->argument_room = made->fixed_count;
  made->fake = fake;
  made->site = site;
  made->is_required = role == CESTER__EXPECTED || role == CESTER__EXPECTED_ANY;
  made->arguments =
      (struct expected_argument *)new_block(made, made->fixed_count * sizeof *made->arguments);
  made->response = start_counting(made, response_size(fake));
  if (!made->response) made->response = (struct response *)new_block(made, response_size(fake));
  made->response->times = made->is_required ? 1 : role == CESTER__FORBIDDEN ? 0 : -1;
  keep_callers(made, function, RETURN_ADDRESS());
  return made;
}

/* Makes room for a variable argument, unless its matcher has done so. */
static struct expected_argument *coming_argument(struct cester__expectation *expectation) {
  size_t count = expectation->argument_count;
  if (count == expectation->argument_room) {
    void *more =
        new_block(expectation, ++expectation->argument_room * sizeof *expectation->arguments);
    expectation->arguments = (struct expected_argument *)memcpy(
        more, expectation->arguments, count * sizeof *expectation->arguments);
  }
  return &expectation->arguments[count];
}

CESTER__API void *cester__use_matcher(struct cester__expectation *expectation, int matcher,
                                      const volatile void *bytes, size_t size) {
  struct expected_argument *argument = coming_argument(expectation);
  size_t index = expectation->argument_count;
  if ((!bytes && size) || size > (size_t)-1 / 2) {
    record_misuse(this_worker(), expectation->site, "a matcher was given %s",
                  bytes ? "a negative size" : "a null pointer");
    matcher = CESTER__MATCH_ANY;
    size = 0;
  }
  argument->matcher = (enum cester__matcher)matcher;
  argument->size = size;
  argument->bytes =
      matcher == CESTER__MATCH_SAVE ? (void *)bytes : copy_block(expectation, bytes, size);
  return new_block(expectation, index < expectation->fixed_count
                                    ? expectation->fake->parameters[index]->size
                                    : sizeof(long double));
}

/* The test may change or free its text before the call comes, even text inside a struct. */
static void copy_texts(struct cester__expectation *expectation, struct typed_value value) {
  size_t index;
  if (has_parts(value)) {
    for (index = 0; index < value.type->count; index++) {
      copy_texts(expectation, part_of(value, index));
    }
  } else if (value.type->kind == CESTER__TEXT_POINTER && read_pointer(value)) {
    const char *text = read_text(value).start;
    void *copy = copy_block(expectation, text, strlen(text) + 1);
    memcpy((void *)value.bytes, &copy, sizeof copy);
  }
}

CESTER__API void *cester__use_pointee(struct cester__expectation *expectation,
                                      const struct cester__layout *compared_as,
                                      const volatile void *held, int is_array, size_t size) {
  void *zero =
      cester__use_matcher(expectation, compared_as ? CESTER__MATCH_POINTS_TO : CESTER__MATCH_SETS,
                          is_array ? *(const volatile void *const volatile *)held : held, size);
  struct expected_argument *argument = coming_argument(expectation);
  argument->pointee = compared_as;
  if (compared_as) copy_texts(expectation, typed_at(compared_as, argument->bytes));
  return zero;
}

CESTER__API void *cester__use_predicate(struct cester__expectation *expectation,
                                        cester__function predicate, size_t size, const char *name) {
  void *zero = cester__use_matcher(expectation, predicate ? CESTER__MATCH_WHERE : CESTER__MATCH_ANY,
                                   predicate ? name : NULL, strlen(name) + 1);
  coming_argument(expectation)->predicate = predicate;
  coming_argument(expectation)->size = size;
  return zero;
}

CESTER__API void cester__use_asker(struct cester__expectation *expectation, cester__asker *ask) {
  size_t index;
  for (index = 0; index < expectation->fixed_count; index++) {
    struct expected_argument *argument = &expectation->arguments[index];
    if (argument->predicate && !argument->ask) argument->ask = ask;
  }
}

CESTER__API void cester__add_variable_argument(struct cester__expectation *expectation,
                                               const struct cester__layout *type,
                                               const volatile void *value) {
  struct expected_argument *argument = coming_argument(expectation);
  expectation->argument_count++;
  argument->type = type;
  if (argument->matcher != CESTER__MATCH_VALUE) return;
  argument->bytes = copy_block(expectation, value, type->size);
  copy_texts(expectation, typed_at(type, argument->bytes));
}

CESTER__API void cester__add_argument(struct cester__expectation *expectation,
                                      const volatile void *value) {
  cester__add_variable_argument(expectation,
                                expectation->fake->parameters[expectation->argument_count], value);
}
