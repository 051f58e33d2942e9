/* Writes the frames of a call stack as context lines. */
#include "frames.h"

#include "../base/chars.h"
#include "../base/text.h"
#include "../protocol/details.h"

#include <string.h>

/* A compiler may give a call the first line of its macro, while the site has the last. */
#define LONGEST_ASSERTION 20u

/* The header's macros name their functions with these prefixes. An empty name means that the rest
 * of the function's own name is shown. */
static const struct generated_name {
  const char *prefix;
  const char *shown;
} generated_names[] = {{"cester__case_", ""},
                       {"cester__table_", ""},
                       {"cester__typed_", ""},
                       {"cester__block_", "a fixture or row"}};

/* A C++ template's name starts with its return type, so the prefix is searched for. */
static const struct generated_name *generated_name_of(const char *function) {
  size_t index;
  for (index = 0; index < COUNT_OF(generated_names); index++) {
    if (strstr(function, generated_names[index].prefix)) return &generated_names[index];
  }
  return NULL;
}

static int is_runtime_frame(const struct frame *frame, enum stack_role role) {
  if (generated_name_of(frame->function)) return 0;
  /* The body of a mock is the user's, and has a line. A generated wrapper has none. */
  if (starts_with(frame->function, "__wrap_"))
    return (role != STACK_OF_ENDING && role != STACK_OF_FAILURE) || !frame->line;
  return strstr(frame->function, "cester__") || strstr(frame->file, "c-runtime/src/") ||
         equal(base_name(frame->file), "cester.c");
}

static void put_function(struct text *out, const char *function) {
  const struct generated_name *generated = generated_name_of(function);
  if (generated) {
    const char *rest = strstr(function, generated->prefix) + strlen(generated->prefix);
    text_add(out, *generated->shown ? generated->shown : rest,
             *generated->shown ? strlen(generated->shown) : span_until(rest, "(."));
  } else {
    if (starts_with(function, "__wrap_")) {
      text_put(out, "the mock of ");
      function += strlen("__wrap_");
    }
    /* glibc exports `raise` under an older name too, and the loader finds that one. */
    if (equal(function, "gsignal")) function = "raise";
    /* Nothing demangles the names that the loader finds. */
    if (starts_with(function, "_Znw") || starts_with(function, "_Zna")) function = "operator new";
    /* The compiler and the link step put a dot and a suffix after the names that they change. */
    text_add(out, function, strchr(function, '(') ? strlen(function) : span_until(function, "."));
  }
}

static void put_frame(struct text *out, const struct frame *frame) {
  put_function(out, *frame->function ? frame->function : "a function");
  text_char(out, ' ');
  if (frame->line) {
    text_format(out, "at %s:%u", frame->file, frame->line);
  } else if (frame->is_system) {
    text_format(out, "in %s", base_name(frame->module));
  } else {
    text_format(out, "at %s%s0x", base_name(frame->module), *frame->module ? "+" : "");
    text_hex(out, frame->offset, 1);
  }
}

static int is_same_frame(const struct frame *a, const struct frame *b) {
  return a->offset == b->offset && a->line == b->line && equal(a->module, b->module) &&
         equal(a->function, b->function);
}

static int is_assertion_frame(const struct frame *frame, const char *path, unsigned line) {
  return equal(base_name(frame->file), base_name(path)) && frame->line <= line &&
         line - frame->line <= LONGEST_ASSERTION;
}

static int is_worth_showing(const struct frame *frame, const struct frame *end,
                            enum stack_role role) {
  if (is_runtime_frame(frame, role)) return 0;
  /* A failure already has its own line, so bare addresses would only be noise. */
  if (role == STACK_OF_FAILURE) return frame->line != 0;
  /* Of a run of system frames, the outermost names the function that the user's code called. */
  return !frame->is_system || frame + 1 == end || !frame[1].is_system;
}

static int is_named(const struct frame *frame, const char *names) {
  return has_word(names, frame->function, span_until(frame->function, "(."));
}

/* The user's frames end where the runtime or the C library called them. Neither need have debugging
 * information, and a static program's C library is in no module of its own, so names must tell. */
static const struct frame *end_of_user_frames(const struct frame *frames, size_t count) {
  const struct frame *end = frames, *last_of_user = NULL;
  for (; end < frames + count; end++) {
    int starts_thread = !end->line && is_named(end, "start_thread clone clone3 __clone __clone3");
    if (is_named(end,
                 "call_definition make_deferred_call platform_exit_in_full __run_exit_handlers "
                 "__libc_start_call_main __libc_start_main _start"))
      break;
    if (!end->is_system && !starts_thread && !is_runtime_frame(end, STACK_OF_ENDING))
      last_of_user = end;
  }
  return last_of_user ? last_of_user + 1 : end;
}

void add_frames(struct text *lines, enum stack_role role, const struct frame *frames, size_t count,
                const char *path, unsigned line) {
  const char *label = role == STACK_OF_ENDING          ? "in"
                      : role == STACK_OF_ALLOCATION    ? "allocated in"
                      : role == STACK_OF_RELEASE       ? "freed in"
                      : role == STACK_OF_WRONG_RELEASE ? "passed to free in"
                      : role == STACK_OF_FAULT         ? "made to fail in"
                                                       : "called from";
  const struct frame *frame, *end = end_of_user_frames(frames, count);
  struct text text = EMPTY_TEXT;
  int is_first = 1;
  for (frame = frames; frame < end; frame++) {
    unsigned times = 1;
    if (!is_worth_showing(frame, end, role)) continue;
    if (is_first-- > 0 && line && is_assertion_frame(frame, path, line)) continue;
    for (; frame + 1 < end && is_same_frame(frame, frame + 1); frame++) times++;
    text_clear(&text);
    put_frame(&text, frame);
    if (times > 1) text_format(&text, ", %u times", times);
    add_context(lines, "  %s %s", label, text.data);
    label = "called from";
  }
  text_free(&text);
}
