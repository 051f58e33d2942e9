/* Expectations, limits and registration: what a suite says about its cases by name. */

static unsigned wish_apply(struct test_file *file, const char *name, enum cester__wish wish,
                           int number, double seconds, const char *reason) {
  struct definition **found;
  unsigned count = cases_named(file, name, &found), index;
  for (index = 0; index < count; index++) {
    struct wishes *wishes = found[index]->wishes;
    if (!wishes) {
      wishes = (struct wishes *)must_copy((const char *)wishes_of(found[index]), sizeof *wishes);
      found[index]->wishes = wishes;
    }
    switch (wish) {
      case CESTER__WISH_TIMEOUT: wishes->timeout = seconds; break;
      case CESTER__WISH_SOFT_TIMEOUT: wishes->soft_timeout = seconds; break;
      case CESTER__WISH_SKIP:
        if (!wishes->skip_reason) wishes->skip_reason = must_copy(reason, strlen(reason));
        break;
      case CESTER__WISH_SEND_SIGNAL:
        wishes->send_signal = number;
        wishes->send_after = seconds;
        break;
      default: wishes->expect = wish; wishes->expected = number;
    }
  }
  return count;
}

static void make_wish(const struct cester__unit *unit, const char *name, enum cester__wish wish,
                      int number, double seconds, const char *reason, const char *site) {
  struct test_file *file = live.file && live.file->unit == unit ? live.file : catalog_file(unit);
  struct text text = {NULL, 0, 0};
  if (!file || !wish_apply(file, name, wish, number, seconds, reason)) {
    site_warning(site, "%s names no case of this file: `%s`", site_field(site, SITE_MACRO), name);
  } else if (file == live.file) {
    text_add(&text, name, strlen(name) + 1);
    text_put(&text, reason);
    send_message(MESSAGE_WISH, (int)wish, number, seconds, text.data, text.size);
    text_free(&text);
  }
}

CESTER__API void cester__wish(const struct cester__unit *unit, const char *name,
                              enum cester__wish wish, int number, double seconds,
                              const char *site) {
  int is_signal = wish == CESTER__WISH_SIGNAL || wish == CESTER__WISH_SEND_SIGNAL;
  int is_limit = wish == CESTER__WISH_TIMEOUT || wish == CESTER__WISH_SOFT_TIMEOUT;
  /* Without leak checks, the later results move down by one. */
  if (wish == CESTER__WISH_RESULT && (unit->switches & CESTER__WITHOUT_MEMTEST) &&
      number >= RESULT_MEMORY_LEAK) {
    number++;
  }
  if (is_signal && (number < 1 || number > 64)) {
    misuse(site, "%d is not a signal; pass one such as SIGTERM", number);
  } else if (wish == CESTER__WISH_EXIT && (number < 0 || number > 255)) {
    misuse(site, "an exit status is from 0 to 255, and this is %d", number);
  } else if (wish == CESTER__WISH_RESULT && (number < 0 || number > RESULT_UNKNOWN)) {
    misuse(site, "%d is not a result; pass a CESTER_RESULT_* name", number);
  } else if (is_limit ? !(seconds > 0) : !(seconds >= 0)) {
    misuse(site, "the time must be a number of seconds above zero");
  } else if (!PLATFORM_HAS_CLOCK && (is_limit || wish == CESTER__WISH_SEND_SIGNAL)) {
    site_warning(site, "%s does nothing, since a board has no clock", site_field(site, SITE_MACRO));
  } else {
    make_wish(unit, name, wish, number, seconds, "", site);
  }
}

CESTER__API void cester__timeout(const struct cester__unit *unit, const char *name, double seconds,
                                 const char *site) {
  cester__wish(unit, name, CESTER__WISH_TIMEOUT, 0, seconds, site);
}

#define KNOWN_TAGS \
  "linux macos windows unix baremetal gcc clang msvc tcc x86_64 x86 aarch64 arm riscv"

static const char tags_here[] =
#ifdef __linux__
    "linux "
#endif
#ifdef __APPLE__
    "macos "
#endif
#if defined(CESTER__WINDOWS)
    "windows "
#elif defined(CESTER__POSIX)
    "unix "
#else
    "baremetal "
#endif
#if defined(__x86_64__) || defined(_M_X64)
    "x86_64"
#elif defined(__i386__) || defined(_M_IX86)
    "x86"
#elif defined(__aarch64__) || defined(_M_ARM64)
    "aarch64"
#elif defined(__arm__) || defined(_M_ARM)
    "arm"
#elif defined(__riscv)
    "riscv"
#endif
    "";

static int has_tag(const char *list, const char *tag, size_t length) {
  while (*list) {
    size_t size = strcspn(list, " ");
    if (size == length && memcmp(list, tag, length) == 0) return 1;
    list = skip_spaces(list + size);
  }
  return 0;
}

CESTER__API void cester__run_on(const struct cester__unit *unit, const char *name, int only,
                                const char *tags, const char *site) {
  struct text reason = {NULL, 0, 0};
  const char *tag = tags;
  int here = 0;
  do {
    size_t length = strcspn(tag, ", ");
    if (!has_tag(KNOWN_TAGS, tag, length)) {
      misuse(site, "`%s` is not a list of known places; use " KNOWN_TAGS, tags);
      return;
    }
    here |= has_tag(tags_here, tag, length) || has_tag(unit->compiler, tag, length);
    tag += length + strspn(tag + length, ", ");
  } while (*tag);
  if (here == only) return;
  text_format(&reason, only ? "only on %s" : "not on %s", tags);
  make_wish(unit, name, CESTER__WISH_SKIP, 0, 0, reason.data, site);
  text_free(&reason);
}

static int by_address(const void *a, const void *b) {
  const struct registration *left = (const struct registration *)a;
  const struct registration *right = (const struct registration *)b;
  return left->test < right->test ? -1 : left->test > right->test;
}

static int register_cases(struct test_file *file, enum kind kind, const char *name,
                          const char *site) {
  struct definition **found;
  struct registration *added;
  unsigned count = file ? cases_named(file, name, &found) : 0, index;
  if (count == 0) return 0;
  file->manual = 1;
  file->registered = (struct registration *)must_grow(
      file->registered, (file->registered_count + count) * sizeof *added);
  added = file->registered + file->registered_count;
  file->registered_count += count;
  for (index = 0; index < count; index++) {
    added[index].test = found[index];
    added[index].kind = kind;
    added[index].path = site_field(site, SITE_PATH);
    added[index].line = site_line(site);
  }
  qsort(added, count, sizeof *added, by_address);
  return 1;
}

CESTER__API void cester__register(const struct cester__unit *unit, const char *kind_name,
                                  const char *name, const char *site) {
  struct test_file *file = catalog_file(unit);
  enum kind kind = kind_named(kind_name);
  unsigned index;
  if (kind <= KIND_TODO) {
    if (register_cases(file, kind, name, site)) return;
    for (index = 0; index < catalog.file_count; index++) {
      if (register_cases(&catalog.files[index], kind, name, site)) return;
    }
    misuse(site, "there is no case `%s` to register", name);
  } else if (file && (file->kinds & KIND_BIT(kind))) {
    file->manual = 1;
    file->registered_kinds |= KIND_BIT(kind);
  } else {
    misuse(site, "this file has no `%s` block to register", kind_name);
  }
}
