/* Options and counters, as a test file sets and reads them. */

static void use_settings(const struct settings *settings) {
  live.settings = *settings;
  live.pass_lines = SETTING(CESTER__PASS_LINES) && SETTING(CESTER__LEVEL_OPTION) >= 1;
}

CESTER__API void cester__set(enum cester__option option, int value) {
  if (flags.keep_report && option >= CESTER__OUTPUT) return;
  if (option == CESTER__LEVEL_OPTION && value < 0) value = 10;
  SETTING(option) = value;
  use_settings(&live.settings);
  if (option == CESTER__MEMTEST && live.entry && !(live.mark & MARK_LEAKY)) {
    sanitizer_exempt(!value);
  }
  if (live.file) send_message(MESSAGE_SET, (int)option, value, 0, NULL, 0);
}

CESTER__API void cester__no_isolation(void) { cester__set(CESTER__ISOLATION, ISOLATION_OFF); }

CESTER__API void cester__isolation(void) { cester__set(CESTER__ISOLATION, ISOLATION_INDEPENDENT); }

CESTER__API void cester__memtest_all(void) {
  struct text site = {NULL, 0, 0};
  cester__set(CESTER__MEMTEST_ALL, 1);
  if (this_suite()->hooks_allocations) return;
  text_current_site(&site);
  misuse(site.data, "CESTER_MEMTEST_ALL needs the link step and a linker that has --wrap");
  text_free(&site);
}

CESTER__API void cester__change_stream(FILE *stream) {
  enum destination to = stream == stderr ? TO_STDERR : stream == stdout ? TO_STDOUT : TO_OWN_STREAM;
  if (!stream) return;
  live.report_stream = stream;
  cester__set(CESTER__DESTINATION, (int)to);
}

CESTER__API unsigned cester__count(enum cester__counter counter) {
  if (counter != CESTER__COUNT_TOTAL) return live.counters[counter];
  return live.group ? live.group->entry_count : count_all_cases();
}
