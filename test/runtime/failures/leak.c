#include <exotic/cester.h>

#include "lib/parse.h"

CESTER_CASE(in_the_case) { cester_assert_not_null(malloc(8)); }

CESTER_CASE(in_a_library) { push(push(NULL)); }
