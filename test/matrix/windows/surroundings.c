/* Every case passes. The run has the variable DOOMED. */
#include <direct.h>
#include <exotic/cester.h>
#include <io.h>
#include <windows.h>

/* Lets this binary be the other program too: it prints its words and its input. */
__attribute__((constructor)) static void echo(void) {
  int index, letter;
  if (__argc < 2 || strcmp(__argv[1], "echo") != 0) return;
  for (index = 2; index < __argc; index++) printf("[%s]", __argv[index]);
  while ((letter = getchar()) != EOF) fputc(letter, stderr);
  fflush(NULL);
  _exit(3);
}

/* clang-format off */
CESTER_MOCK_SIMPLE_FUNCTION(GetCurrentProcessId(void), DWORD, 42)
CESTER_MOCK_SIMPLE_FUNCTION(calloc(size_t count, size_t size), void *, NULL)

CESTER_OPTIONS(
  _chdir("C:\\windows");
  _putenv("CHOSEN=a=b c");
  _putenv("DOOMED=");
)

CESTER_TEST(starts_where_the_options_said, _,
  char folder[MAX_PATH];
  cester_assert_str_eq("C:\\windows", _getcwd(folder, sizeof folder));
  cester_assert_str_eq("a=b c", getenv("CHOSEN"));
  cester_assert_null(getenv("DOOMED"));
  cester_assert_null(getenv("CESTER__CHANNEL"));
)

CESTER_TEST(fills_a_folder, _,
  cester_assert_int_eq(0, _chdir(CESTER_TEMP_DIR()));
  cester_assert_int_eq(0, _mkdir("inner"));
  fclose(fopen("inner/locked", "w"));
  cester_assert_true(SetFileAttributesA("inner/locked", FILE_ATTRIBUTE_READONLY));
)

CESTER_TEST(runs_a_program, _,
  cester_program ran = CESTER_RUN_PROGRAM("in", _pgmptr, "echo", "a b\\", "", "c\\\"d", "e\\f");
  cester_assert_str_eq("[a b\\][][c\\\"d][e\\f]", ran.out);
  cester_assert_str_eq("in", ran.err);
  cester_assert_int_eq(3, ran.status);
)

CESTER_TEST(captures_a_descriptor, _,
  CESTER_CAPTURE_STDOUT();
  _write(1, "raw\n", 4);
  cester_assert_printf_equal("raw\n");
  CESTER_RELEASE_STDOUT();
)

CESTER_TEST(mocks_a_function_of_a_dll, _, cester_assert_ulong_eq(42, GetCurrentProcessId());)

CESTER_TEST(mocks_the_allocator, _, cester_assert_null(calloc(1, 1));)
/* clang-format on */
