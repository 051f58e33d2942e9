/* Assertions on truth, strings and pointers. */

#define LONG_STRING 60
#define DIFF_CONTEXT 2
#define DIFF_LIMIT 20
#define DIFF_WIDTH 100

CESTER__API void cester__check(const char *site, int passed) {
  struct text text = {NULL, 0, 0};
  if (QUIET_PASS(passed, site) || !needs_line(passed, site)) return;
  text_format(&text, site[0] == '!' ? "!(%s)" : "(%s)", site_field(site, SITE_A));
  evaluation_said(passed, site, &text, NULL);
}

CESTER__API void cester__check_message(int passed, const char *message, const char *site) {
  struct text text = {NULL, 0, 0};
  if (QUIET_PASS(passed, site) || !needs_line(passed, site)) return;
  text_put(&text, message ? message : "");
  evaluation_said(passed, site, &text, NULL);
}

CESTER__API void cester__check_nothing(void) { checks_said++; }

/* White space and control bytes are spelt out, since they are often the whole difference. */
static void add_diff_line(struct text *lines, char sign, const char *start, const char *end) {
  struct text shown = {NULL, 0, 0};
  const char *at;
  for (at = start; at < end && at < start + DIFF_WIDTH; at++) {
    if (*at == '\n' || *at == '\t' || *at == '\r') {
      text_put(&shown, *at == '\n' ? "\\n" : *at == '\t' ? "\\t" : "\\r");
    } else if (*at & 0x80) {
      text_char(&shown, *at);
    } else {
      text_integer(&shown, *at, 'c');
    }
  }
  add_extra(lines, "  %s %s%s",
            sign == '-'   ? "-"
            : sign == '+' ? "+"
                          : " ",
            text_string(&shown), at < end ? "..." : "");
  text_free(&shown);
}

static const char *end_of_line(const char *at) {
  at += strcspn(at, "\n");
  return *at ? at + 1 : at;
}

static void add_diff_lines(struct text *lines, char sign, const char *start, const char *end) {
  int count = 0;
  for (; start < end && count++ < DIFF_LIMIT; start = end_of_line(start)) {
    add_diff_line(lines, sign, start, end_of_line(start));
  }
  if (start < end) add_extra(lines, "    ...");
}

static const char *start_of_line(const char *text, const char *at) {
  while (at > text && at[-1] != '\n') at--;
  return at;
}

/* Shows the lines between what the two strings begin and end with in common. */
static void add_diff(struct text *lines, const char *a, const char *b) {
  const char *a_end = a + strlen(a), *b_end = b + strlen(b), *start, *context;
  size_t same = 0, column;
  unsigned line = 1;
  int count;
  for (; a[same] == b[same]; same++) line += a[same] == '\n';
  start = start_of_line(a, a + same);
  column = (size_t)(a + same - start);
  add_extra(lines, "  first difference at line %u, column %u (- first operand, + second):", line,
            (unsigned)column + 1);
  if (column > DIFF_WIDTH / 2) {
    same -= DIFF_WIDTH / 4;
    add_diff_line(lines, '-', a + same, end_of_line(a + same));
    add_diff_line(lines, '+', b + same, end_of_line(b + same));
    return;
  }
  for (context = start, count = 0; context > a && count < DIFF_CONTEXT; count++) {
    context = start_of_line(a, context - 1);
  }
  b += start - a;
  while (a_end > start && b_end > b) {
    const char *a_line = start_of_line(start, a_end - 1), *b_line = start_of_line(b, b_end - 1);
    if (a_end - a_line != b_end - b_line || memcmp(a_line, b_line, (size_t)(a_end - a_line))) break;
    a_end = a_line;
    b_end = b_line;
  }
  add_diff_lines(lines, ' ', context, start);
  add_diff_lines(lines, '-', start, a_end);
  add_diff_lines(lines, '+', b, b_end);
  add_diff_lines(lines, ' ', a_end, end_of_line(end_of_line(a_end)));
}

/* From level 3 a value is shown with its source. */
static void said_with_sources(int passed, const char *site, const char *a_source, const char *a,
                              const char *b, struct text *extras) {
  struct text first = {NULL, 0, 0}, second = {NULL, 0, 0};
  if (SETTING(CESTER__LEVEL_OPTION) >= 3) {
    text_format(&first, "%s=", a_source);
    text_format(&second, "%s=", site_field(site, SITE_B));
  }
  text_put(&first, a);
  text_put(&second, b);
  assertion_said(passed, site, !(site[0] & ORDER_NONE), text_string(&first), text_string(&second),
                 extras);
  text_free(&first);
  text_free(&second);
}

static void compare_strings(const char *a, const char *b, const char *site, enum site_part source) {
  struct text extras = {NULL, 0, 0};
  int same = a && b && equal(a, b), passed = site[0] & ORDER_NONE ? !same : same;
  if (QUIET_PASS(passed, site) || !needs_line(passed, site)) return;
  if (!a || !b) {
    add_extra(&extras, "  the %s null, which equals nothing",
              a   ? "second operand is"
              : b ? "first operand is"
                  : "operands are both");
  } else if (!same && (strlen(a) > LONG_STRING || strlen(b) > LONG_STRING || strchr(a, '\n') ||
                       strchr(b, '\n'))) {
    add_diff(&extras, a, b);
  }
  said_with_sources(passed, site, site_field(site, source), a ? a : "", b ? b : "", &extras);
}

CESTER__API void cester__check_strings(const char *site, const char *a, const char *b) {
  compare_strings(a, b, site, SITE_A);
}

CESTER__API void cester__check_stream(FILE *stream, const char *text, const char *site) {
  struct text said = {NULL, 0, 0}, extras = {NULL, 0, 0};
  const char *content = cester__content(stream);
  int negated = site[0] & ORDER_NONE, passed;
  if (!SETTING(CESTER__CAPTURE)) {
    cester__check_nothing();
    return;
  }
  if (site[1] == 'e') {
    compare_strings(content, text, site, SITE_CONTENT);
    return;
  }
  passed = !(text && strstr(content, text)) == !!negated;
  if (QUIET_PASS(passed, site) || !needs_line(passed, site)) return;
  text_format(&said, "%s(cester_string_contains(%s, %s))", negated ? "!" : "",
              site_field(site, SITE_CONTENT), site_field(site, SITE_B));
  add_extra(&extras, "  looked for:");
  if (text) add_diff_lines(&extras, ' ', text, text + strlen(text));
  add_extra(&extras, "  in:");
  add_diff_lines(&extras, ' ', content, content + strlen(content));
  evaluation_said(passed, site, &said, &extras);
}

CESTER__API void cester__check_pointers(const char *site, const volatile void *a,
                                        const volatile void *b) {
  struct text first = {NULL, 0, 0}, second = {NULL, 0, 0};
  int passed = site[0] & ORDER_NONE ? a != b : a == b;
  if (QUIET_PASS(passed, site) || !needs_line(passed, site)) return;
  text_pointer(&first, a);
  text_pointer(&second, b);
  said_with_sources(passed, site, site_field(site, SITE_A), first.data, second.data, NULL);
  text_free(&first);
  text_free(&second);
}

CESTER__API void cester_evaluate_expect_actual(unsigned passed, unsigned expecting,
                                               const char *expected, const char *received,
                                               const char *file, unsigned line) {
  struct text site = {NULL, 0, 0};
  /* The last site must be a literal, so this kind of assertion leaves it as it is. */
  if (!needs_line(passed != 0, live.channel->last_site)) return;
  text_site(&site, file ? file : "", line);
  assertion_said(passed != 0, site.data, expecting != 0, expected ? expected : "",
                 received ? received : "", NULL);
  text_free(&site);
}

CESTER__API void cester__compiled(const char *problem, const char *site) {
  struct text text = {NULL, 0, 0};
  if (!problem) {
    misuse(site,
           "a compile test has to be written out in a source that the codegen expands, not "
           "made by a macro or included");
  } else if (needs_line(!*problem, site)) {
    text_put(&text, *problem ? problem : "the snippet did as expected");
    evaluation_said(!*problem, site, &text, NULL);
  }
}

CESTER__API void cester__threw(const char *what) {
  struct text site = {NULL, 0, 0}, lines = {NULL, 0, 0};
  live.left = 1;
  text_current_site(&site);
  begin_case_detail(&lines, "ExceptionError", site.data, NULL);
  text_put(&lines, " => an exception was not caught: ");
  put_value(&lines, what ? what : "its type is not a std::exception");
  finish_assertion(0, site.data, &lines, NULL);
  text_free(&site);
}
