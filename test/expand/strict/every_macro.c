/* Uses each kind of macro once, in code that itself draws no warning as C89 or as C++. */
#include <exotic/cester.h>

struct pair {
  int value, doubled;
};
enum { FIRST = -1, COUNT = 3 };

static int calls;

CESTER_COMMENT(All of it)
CESTER_BODY(static int twice(int n) { return 2 * n; })
CESTER_MOCK_SIMPLE_FUNCTION(rand(void), int, ++calls)
CESTER_MOCK_FUNCTION(srand(unsigned seed), void, calls = 0;)
CESTER_OPTIONS(CESTER_VERBOSE(); CESTER_TEST_SHOULD_FAIL(later); CESTER_DONT_FORMAT_TESTNAME();
               CESTER_TEST_TIMEOUT(numbers, 60); CESTER_TEST_SHOULD_EXIT(never, 2);
               CESTER_TEST_NOT_ON(never, windows);)
CESTER_BEFORE_ALL(t, cester_assert_not_null(t);)
CESTER_AFTER_ALL(t, calls = 0;)
CESTER_BEFORE_EACH(t, name, i, cester_assert_not_null(name);)
CESTER_AFTER_EACH(t, name, i, calls = 0;)
CESTER_REPORTER(event, calls = 0;)
CESTER_SKIP_TEST(later, t, calls = 0;)
CESTER_TODO_TEST(never, t, prose)
CESTER_TABLE_TEST(old_table, t, struct pair, row,
                  cester_assert_int_eq(twice(row.value), row.doubled);)
CESTER_ROW(old_table, one, 1, 2)
CESTER_RANGE_TEST(old_range, t, n, 1, 2, cester_assert_true(n);)

CESTER_SETUP() { calls = 0; }
CESTER_TEARDOWN() { cester_assert_int_lt(calls, 9); }

CESTER_TABLE_CASE(table, struct pair, row) { cester_assert_int_eq(twice(row.value), row.doubled); }
CESTER_ROW(table, one, 1, 2)

CESTER_RANGE_CASE(range, n, FIRST, COUNT - 1) { cester_assert_int_lt(n, COUNT); }

#ifdef __cplusplus
CESTER_TYPED_CASE(typed, T) { cester_assert_int_eq(0, T()); }
CESTER_TYPE(typed, integer, int)
#endif

CESTER_CASE(numbers) {
  int one = 1, two = 2;
  size_t size = sizeof one;
  double half = 0.5;
  float quarter = 0.25f;
  cester_assert_cmp(one, <, two);
  cester_assert_cmp_msg(half, >, 0.25, "half is more");
  CESTER_REQUIRE(cester_assert_equal(half, 0.5));
  cester_assert_true_msg(one < two, "in order");
  cester_assert_false(one > two);
  cester_assert_char_eq('a', 'a');
  cester_assert_uint_eq(sizeof(int), size);
  cester_assert_int_eq(twice(1), two);
  cester_assert_int_lt(half, two);
  cester_assert_ullong_gt(2, 1);
  cester_assert_float_eq(0.25, quarter);
  cester_assert_double_eq(0.5, half);
  cester_assert_ldouble_lt(half, twice(1));
  cester_assert_cmp_int(one, !=, two, "%d %s %d");
  cester_assert_cmp_double(half, ==, 0.5, "%f %s %f");
  cester_assert_float_near(1, quarter, 1);
  cester_assert_array_eq(&one, &one, 1);
  cester_assert_mem_eq(&one, &one, size);
}

CESTER_CASE(pointers_and_text) {
  void *block = malloc(2);
  const unsigned char bytes[] = "b";
  CESTER_REQUIRE(cester_assert_not_null(block));
  cester_assert_not_equal(block, NULL);
  cester_assert_ptr_ne(block, bytes);
  cester_assert_ptr_ne(block, NULL);
  cester_assert_long_eq(block, block);
  cester_assert_str_ne("a", bytes);
  cester_assert_str_ne("a", NULL);
  cester_assert_str_eq("b", &bytes);
  cester_assert_str_ne(NULL, block);
  free(block);
  CESTER_FAIL_ALLOCATION(1);
  cester_assert_null(calloc(1, 1));
}

CESTER_CASE(control) {
  srand(1);
  cester_assert_int_eq(1, rand());
  cester_assert_uint_eq(1, CESTER_MOCK_CALLS(rand));
  CESTER_MOCK_OFF(rand);
  CESTER_MOCK_ON(rand);
  CESTER_CAPTURE_STDOUT();
  cester_assert_printf_not_contain("x");
  CESTER_RELEASE_STDOUT();
  if (calls > 1) CESTER_SKIP("never");
  if (calls > 1) cester_assert_int_eq(0, CESTER_RUN_PROGRAM("", "true").status);
}
