#include <exotic/cester.h>

/* déjà vu */ CESTER_TEST(starts empty, inst, cester_assert_true(1);)
