/* Names addresses with `addr2line`, or Apple's `atos`. Without such a tool, or without debug
 * information, the frames keep their addresses. */
#include "symbols.h"

#include "../base/chars.h"
#include "../base/memory.h"
#include "../base/text.h"
#include "../plan/catalog.h"
#include "../plan/plan.h"
#include "../platform/environment.h"
#include "../platform/process.h"
#include "../platform/program.h"
#include "../platform/stack.h"
#include "../protocol/details.h"
#include "../report/frames.h"
#include "../report/wording.h"

#include <string.h>

/* What is known of one address. */
struct address_info {
  struct code_place place;
  /* The tool's answer: a function and a `FILE:LINE` for each inlined call, each followed by a NUL.
   */
  struct text answer;
  /* The true file of the innermost call, if the tool named another. */
  struct text mended_file;
  int was_asked;
};

static int is_in_module(const struct address_info *info, const struct address_info *first) {
  return equal(text_string(&info->place.module), text_string(&first->place.module));
}

/* Each of these adds one line of a tool's output to `answer`. */

static void read_addr2line(struct text *answer, const char *line) { text_field(answer, line); }

/* The line is `FUNCTION (in MODULE) (FILE:LINE)`. Without debug information it ends in `+ OFFSET`.
 */
static void read_atos(struct text *answer, const char *line) {
  const char *module = strstr(line, " (in "), *place = module ? strstr(module, ") (") : NULL;
  if (!module || starts_with(line, "0x")) return;
  text_add(answer, line, (size_t)(module - line));
  text_char(answer, '\0');
  text_field(answer, place ? place + strlen(") (") : ":0");
}

static const struct symbolizer {
  const char *program;
  /* The module and then the addresses follow this option. */
  const char *option;
  /* The tool repeats each address on a line before its answer. Otherwise each answer is one line.
   */
  int repeats_address;
  void (*read)(struct text *answer, const char *line);
} symbolizers[] = {{"atos", "-o", 0, read_atos},
                   {"addr2line", "-afiCe", 1, read_addr2line},
                   {"llvm-addr2line", "-afiCe", 1, read_addr2line}};

/* Returns the first tool that answered, or null. `words` are the module and the addresses. */
static const struct symbolizer *run_symbolizer(const struct text *words, struct text *out) {
  struct text pointers = EMPTY_TEXT, errors = EMPTY_TEXT;
  const struct symbolizer *tool, *answered = NULL;
  struct process_end end;
  const char *word;
  for (tool = symbolizers; !answered && tool < symbolizers + COUNT_OF(symbolizers); tool++) {
    text_clear(&pointers);
    text_clear(out);
    text_pointer_item(&pointers, tool->program);
    text_pointer_item(&pointers, tool->option);
    EACH_FIELD(word, words) text_pointer_item(&pointers, word);
    text_pointer_item(&pointers, NULL);
    if (platform_run_program((const char **)pointers.data, "", out, &errors, &end) &&
        end.how == PROCESS_EXITED && end.code == 0)
      answered = tool;
  }
  text_free(&pointers);
  text_free(&errors);
  return answered;
}

/* Asks about all addresses from `first` on that are in its module. */
static void ask_about_module(struct address_info *first, struct address_info *end) {
  struct text words = EMPTY_TEXT, out = EMPTY_TEXT;
  struct address_info *info, *next = first, *answered = NULL;
  const struct symbolizer *tool;
  const char *line;
  size_t at;
  text_field(&words, first->place.module.data);
  for (info = first; info < end; info++) {
    if (!is_in_module(info, first)) continue;
    info->was_asked = 1;
    text_put(&words, "0x");
    text_hex(&words, info->place.offset, 1);
    text_char(&words, '\0');
  }
  if ((tool = run_symbolizer(&words, &out)) == NULL) text_clear(&out);
  for (at = 0; at < out.size; at++) {
    if (out.data[at] == '\n') out.data[at] = '\0';
  }
  EACH_FIELD(line, &out) {
    int is_address = tool->repeats_address && starts_with(line, "0x");
    if (is_address || !tool->repeats_address) {
      while (next < end && !is_in_module(next, first)) next++;
      answered = next < end ? next++ : NULL;
    }
    if (answered && !is_address) tool->read(&answered->answer, line);
  }
  text_free(&words);
  text_free(&out);
}

/* The number of whole names with which both a path and the text up to `end` finish. */
static unsigned common_names(const char *path, const char *text, const char *end) {
  const char *at = path + strlen(path);
  unsigned count = 0;
  for (; at > path && end > text && at[-1] == end[-1]; at--, end--) count += at[-1] == '/';
  return count + (at == path && end > text && end[-1] == '/');
}

/* A compressed line table cannot be mended, so `addr2line` may still name the file that was
 * compiled. For a test file that is the expander's copy. Bazel's copy ends in the source's path,
 * and CMake's is in a folder that is named after that path. If it fits two files, only its name is
 * sure. */
static const char *original_path(const struct catalog *catalog, const char *path) {
  const char *end = strstr(path, ".o.cester/"), *original = path;
  unsigned index, best = 0;
  if (!strstr(path, ".cester/") && !strstr(path, ".cester_expanded/")) return path;
  for (index = 0; index < catalog->file_count; index++) {
    const char *source = catalog->files[index].unit->source;
    unsigned fit = 1 + common_names(source, path, end ? end : path + strlen(path));
    if (fit < best || !equal(base_name(source), base_name(path))) continue;
    original = fit == best ? base_name(path) : source;
    best = fit;
  }
  return original;
}

static const char *short_path(const struct plan *plan, const char *folder, const char *path) {
  /* Bazel compiles with this as the name of the working folder. */
  static const char bazel_folder[] = "/proc/self/cwd/";
  size_t length = strlen(folder);
  const char *under_root = relative_path(plan, path);
  if (starts_with(path, bazel_folder)) return path + strlen(bazel_folder);
  if (under_root != path || !length || !starts_with(path, folder) || path[length] != '/')
    return under_root;
  return relative_path(plan, path + length + 1);
}

/* Appends a `struct frame` for each call that the answer names, or one for the bare address. */
static void add_address_frames(struct text *frames, struct address_info *info,
                               const struct plan *plan, const char *folder) {
  char *function = info->answer.data, *end = function ? function + info->answer.size : NULL;
  struct frame frame;
  frame.module = text_string(&info->place.module);
  frame.offset = info->place.offset;
  do {
    char *place = function ? (char *)next_field(function) : NULL;
    char *colon = place && place < end ? (char *)find_last(place, ':') : NULL;
    unsigned long line = 0;
    frame.function = function && *function != '?' ? function
                     : info->place.symbol         ? info->place.symbol
                                                  : "";
    frame.file = "";
    function = colon ? (char *)next_field(place) : end;
    if (colon) {
      *colon = '\0';
      if (place == next_field(info->answer.data) &&
          platform_mend_file(&info->place, place, &info->mended_file))
        place = info->mended_file.data;
      read_number(colon + 1, 10, 0xFFFFFFFFul, &line);
      frame.file = short_path(plan, folder, original_path(plan->catalog, place));
    }
    frame.line = (unsigned)line;
    /* The templates of the C++ library are compiled into the user's own objects. */
    frame.is_system = info->place.is_system || strstr(frame.file, "/include/c++/");
    text_add(frames, (const char *)&frame, sizeof frame);
  } while (function != end);
}

/* `stack` is the text of a LINE_STACK. */
static void resolve_stack(struct text *lines, const char *stack, const struct plan *plan) {
  struct address_info *all = (struct address_info *)memory_zeroed(STACK_LIMIT, sizeof *all),
                      *end = all, *info;
  struct text frames = EMPTY_TEXT, folder = EMPTY_TEXT;
  unsigned long line, address;
  const char *at = *stack ? read_number(stack + 1, 10, 0xFFFFFFFFul, &line) : NULL;
  while (at && *at == ' ' && end < all + STACK_LIMIT &&
         (at = read_number(at + 1, 16, ~0ul, &address)) != NULL) {
    /* The byte before a return address is in the call itself. */
    platform_locate((const void *)(size_t)(address - 1), &end++->place);
  }
  platform_folder(&folder);
  for (info = all; info < end; info++) {
    if (!info->was_asked && !info->place.is_system && info->place.module.size)
      ask_about_module(info, end);
    add_address_frames(&frames, info, plan, text_string(&folder));
  }
  if (at && *at == '|' && frames.size) {
    add_frames(lines, (enum stack_role) * stack, (const struct frame *)frames.data,
               frames.size / sizeof(struct frame), at + 1, (unsigned)line);
  }
  for (info = all; info < end; info++) {
    text_free(&info->place.module);
    text_free(&info->answer);
    text_free(&info->mended_file);
  }
  memory_free(all);
  text_free(&frames);
  text_free(&folder);
}

/* The cache holds each LINE_STACK that was resolved, followed by its context lines. */
static void add_resolved(struct text *lines, const char *stack_line, const struct plan *plan,
                         struct text *cache) {
  const char *line;
  size_t at = cache->size;
  EACH_FIELD(line, cache) {
    if (equal(line, stack_line)) at = (size_t)(line - cache->data);
  }
  if (at == cache->size) {
    text_field(cache, stack_line);
    resolve_stack(cache, stack_line + 1, plan);
  }
  for (line = next_field(cache->data + at); line < cache->data + cache->size && *line != LINE_STACK;
       line = next_field(line)) {
    text_field(lines, line);
  }
}

void resolve_stacks(struct text *lines, int wanted, const struct plan *plan, struct text *cache) {
  struct text resolved = EMPTY_TEXT;
  const char *line;
  if (!PLATFORM_FORKS) return;
  EACH_FIELD(line, lines) {
    if (*line != LINE_STACK) {
      text_field(&resolved, line);
    } else if (wanted) {
      add_resolved(&resolved, line, plan, cache);
    }
  }
  text_free(lines);
  *lines = resolved;
}
