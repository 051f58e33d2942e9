#include <exotic/cester.h>

#include "lib/parse.h"

CESTER_CASE(unlinks_too_late) {
  struct node *node = push(NULL);
  drop(node);
  node->next = NULL;
}
