// A library in which the compiler may inline a function, and a test that mocks that function.
export const inliningFiles = {
  "price.c": "int base(void) { return 1; }\nint price(void) { return base() + 1; }\n",
  "price_test.c": `#include <exotic/cester.h>
int base(void), price(void);
CESTER_MOCK_SIMPLE_FUNCTION(base(void), int, 10)
CESTER_CASE(mocked) { cester_assert_int_eq(11, price()); }
`,
};
