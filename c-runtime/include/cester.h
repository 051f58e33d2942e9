/* Lets "cester.h" and <cester.h> find the header too. */
#include "exotic/cester.h"
