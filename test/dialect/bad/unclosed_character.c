#include <exotic/cester.h>

static char letter = 'a;
