/* Options, expectations, counters and manual registration. */
#ifndef CESTER__OPTIONS_H
#define CESTER__OPTIONS_H

enum cester__option {
  CESTER__LEVEL_OPTION,
  CESTER__PASS_LINES,
  CESTER__FORMAT_NAMES,
  CESTER__MEMTEST,
  CESTER__MEMTEST_ALL,
  CESTER__CAPTURE,
  CESTER__ISOLATION,
  CESTER__REGARDLESS,
  CESTER__STOP_ON_CRASH,
  /* From here on they shape the report of the whole run. */
  CESTER__OUTPUT,
  CESTER__COLOR,
  CESTER__PRINT_VERSION,
  CESTER__SINGLE_OUTPUT,
  CESTER__DESTINATION,
  CESTER__OPTION_COUNT
};

enum cester__output {
  CESTER__AS_TEXT,
  CESTER__AS_JUNIT,
  CESTER__AS_TAP,
  CESTER__AS_TAP13,
  CESTER__AS_JSON,
  CESTER__AS_KEYVALUE
};

enum cester__case_option {
  CESTER__EXPECTS_RESULT,
  CESTER__EXPECTS_SIGNAL,
  CESTER__EXPECTS_EXIT,
  CESTER__HAS_TIMEOUT,
  CESTER__HAS_SOFT_TIMEOUT,
  CESTER__GETS_SIGNAL,
  CESTER__IS_SKIPPED
};

enum cester__counter {
  CESTER__COUNT_TOTAL,
  CESTER__COUNT_RAN,
  CESTER__COUNT_PASSED,
  CESTER__COUNT_FAILED,
  CESTER__COUNT_SKIPPED,
  CESTER__COUNT_TODO,
  CESTER__COUNT_ERRORS,
  CESTER__COUNTER_COUNT
};

CESTER__API void cester__set(enum cester__option option, int value);
CESTER__API void cester__use_text(void);
CESTER__API void cester__use_junit(void);
CESTER__API void cester__use_tap(enum cester__output version);
CESTER__API void cester__use_json(void);
CESTER__API void cester__use_keyvalue(void);
CESTER__API void cester__change_stream(CESTER__FILE *stream);
CESTER__API void cester__set_case_option(const struct cester__unit *unit, const char *name,
                                         enum cester__case_option kind, int number, double seconds,
                                         const char *site);
CESTER__API void cester__run_on(const struct cester__unit *unit, const char *name, int only,
                                const char *tags, const char *site);
CESTER__API unsigned cester__count(enum cester__counter counter);
CESTER__API void cester__register(const struct cester__unit *unit, const char *kind,
                                  const char *name, const char *site);
/* The link step looks for calls to these, so each is a function of its own. */
CESTER__API void cester__no_isolation(void);
CESTER__API void cester__isolation(void);
CESTER__API void cester__memtest_all(void);
CESTER__API void cester__timeout(const struct cester__unit *unit, const char *name, double seconds,
                                 const char *site);
CESTER__API int cester__run_all(const struct cester__unit *unit, int argc, char **argv);

#define CESTER_RUN_ALL_TESTS(argc, argv) \
  cester__run_all(&cester__this_unit, (int)(argc), (char **)(argv))

#define CESTER_NOCOLOR() cester__set(CESTER__COLOR, 0)
#define CESTER_VERBOSE_LEVEL(level) cester__set(CESTER__LEVEL_OPTION, (int)(level))
#define CESTER_DEBUG_LEVEL(level) CESTER_VERBOSE_LEVEL(level)
#define CESTER_MINIMAL() CESTER_VERBOSE_LEVEL(0)
#define CESTER_VERBOSE() (CESTER_VERBOSE_LEVEL(10), CESTER_PRINT_ERROR_ONLY(0))
#define CESTER_PRINT_ERROR_ONLY(only) cester__set(CESTER__PASS_LINES, !(only))
#define CESTER_OUTPUT_TEXT() cester__use_text()
#define CESTER_OUTPUT_JUNITXML() cester__use_junit()
#define CESTER_OUTPUT_TAP() cester__use_tap(CESTER__AS_TAP)
#define CESTER_OUTPUT_TAPV13() cester__use_tap(CESTER__AS_TAP13)
#define CESTER_OUTPUT_JSON() cester__use_json()
#define CESTER_OUTPUT_KEYVALUE() cester__use_keyvalue()
#define CESTER_NO_ISOLATION() cester__no_isolation()
#define CESTER_ISOLATION() cester__isolation()
#define CESTER_NO_MEMTEST() cester__set(CESTER__MEMTEST, 0)
#define CESTER_DO_MEMTEST() cester__set(CESTER__MEMTEST, 1)
#define CESTER_MEMTEST_ALL() cester__memtest_all()
#define CESTER_NO_STREAMCAPTURE() cester__set(CESTER__CAPTURE, 0)
#define CESTER_DO_STREAMCAPTURE() cester__set(CESTER__CAPTURE, 1)
#define CESTER_PRINT_VERSION() cester__set(CESTER__PRINT_VERSION, 1)
#define CESTER_SINGLE_OUPUT_ONLY() cester__set(CESTER__SINGLE_OUTPUT, 1)
#define CESTER_CHANGE_STREAM(stream) cester__change_stream(stream)
#define CESTER_REPORT_SUCCESS_REGARDLESS() cester__set(CESTER__REGARDLESS, 1)
#define CESTER_REPORT_FAILURE_REGARDLESS() cester__set(CESTER__REGARDLESS, -1)
#define CESTER_SKIP_ON_FIRST_CRASH() cester__set(CESTER__STOP_ON_CRASH, 1)

/* These bring their own semicolon, since the dialect makes it optional after them. */
#define CESTER_FORMAT_TESTNAME() cester__set(CESTER__FORMAT_NAMES, 1);
#define CESTER_DONT_FORMAT_TESTNAME() cester__set(CESTER__FORMAT_NAMES, 0);

#define CESTER__CASE_OPTION(macro, name, kind, number, seconds)                   \
  cester__set_case_option(&cester__this_unit, name, kind, (int)(number), seconds, \
                          CESTER__HERE(macro))
#define CESTER__SHOULD(name, result) \
  CESTER__CASE_OPTION("CESTER_TEST_SHOULD", name, CESTER__EXPECTS_RESULT, result, 0);

#define CESTER_TEST_SHOULD(name, result) CESTER__SHOULD(#name, result)
#define CESTER_TEST_SHOULD_FAIL(name) CESTER__SHOULD(#name, CESTER_RESULT_FAILURE)
#define CESTER_TEST_SHOULD_SEGFAULT(name) CESTER__SHOULD(#name, CESTER_RESULT_SEGFAULT)
#define CESTER_TEST_SHOULD_BE_TERMINATED(name) CESTER__SHOULD(#name, CESTER_RESULT_TERMINATED)
#define CESTER_TEST_SHOULD_NOT_RELEASE_STREAM(name) \
  CESTER__SHOULD(#name, CESTER_RESULT_UNRELEASED_STREAM)
#ifdef CESTER_NO_MEM_TEST
#define CESTER_TEST_SHOULD_LEAK_MEMORY(name) (void)0;
#else
#define CESTER_TEST_SHOULD_LEAK_MEMORY(name) CESTER__SHOULD(#name, CESTER_RESULT_MEMORY_LEAK)
#endif
#define CESTER_TEST_SHOULD_SIGNAL(name, signal) \
  CESTER__CASE_OPTION("CESTER_TEST_SHOULD_SIGNAL", #name, CESTER__EXPECTS_SIGNAL, signal, 0);
#define CESTER_TEST_SHOULD_EXIT(name, status) \
  CESTER__CASE_OPTION("CESTER_TEST_SHOULD_EXIT", #name, CESTER__EXPECTS_EXIT, status, 0);

#define CESTER_TEST_TIMEOUT(name, seconds) \
  cester__timeout(&cester__this_unit, #name, seconds, CESTER__HERE("CESTER_TEST_TIMEOUT"))
#define CESTER_TEST_SOFT_TIMEOUT(name, seconds) \
  CESTER__CASE_OPTION("CESTER_TEST_SOFT_TIMEOUT", #name, CESTER__HAS_SOFT_TIMEOUT, 0, seconds)
#define CESTER_TEST_SEND_SIGNAL(name, signal, seconds) \
  CESTER__CASE_OPTION("CESTER_TEST_SEND_SIGNAL", #name, CESTER__GETS_SIGNAL, signal, seconds)
#define CESTER_TEST_ONLY_ON(name, ...) \
  cester__run_on(&cester__this_unit, #name, 1, #__VA_ARGS__, CESTER__HERE("CESTER_TEST_ONLY_ON"))
#define CESTER_TEST_NOT_ON(name, ...) \
  cester__run_on(&cester__this_unit, #name, 0, #__VA_ARGS__, CESTER__HERE("CESTER_TEST_NOT_ON"))

#define CESTER_TOTAL_TESTS_COUNT cester__count(CESTER__COUNT_TOTAL)
#define CESTER_TOTAL_TESTS_RAN cester__count(CESTER__COUNT_RAN)
#define CESTER_TOTAL_PASSED_TESTS_COUNT cester__count(CESTER__COUNT_PASSED)
#define CESTER_TOTAL_FAILED_TESTS_COUNT cester__count(CESTER__COUNT_FAILED)
#define CESTER_TOTAL_TESTS_SKIPPED cester__count(CESTER__COUNT_SKIPPED)
#define CESTER_TOTAL_TODO_TESTS cester__count(CESTER__COUNT_TODO)
#define CESTER_TOTAL_TEST_ERRORS_COUNT cester__count(CESTER__COUNT_ERRORS)

#define CESTER__REGISTER(kind, name) \
  cester__register(&cester__this_unit, kind, name, CESTER__HERE("CESTER_REGISTER"))
#define CESTER_REGISTER_TEST(name) CESTER__REGISTER("test", #name)
#define CESTER_REGISTER_SKIP_TEST(name) CESTER__REGISTER("skip", #name)
#define CESTER_REGISTER_TODO_TEST(name) CESTER__REGISTER("todo", #name)
#define CESTER_REGISTER_BEFORE_ALL() CESTER__REGISTER("before_all", "")
#define CESTER_REGISTER_BEFORE_EACH() CESTER__REGISTER("before_each", "")
#define CESTER_REGISTER_AFTER_EACH() CESTER__REGISTER("after_each", "")
#define CESTER_REGISTER_AFTER_ALL() CESTER__REGISTER("after_all", "")
#define CESTER_REGISTER_OPTIONS() CESTER__REGISTER("options", "")
#define CESTER_REGISTER_COMMENT() CESTER__REGISTER("comment", "")

#endif
