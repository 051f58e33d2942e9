#include <exotic/cester.h>

CESTER_BEFORE_EACH(inst, name)
