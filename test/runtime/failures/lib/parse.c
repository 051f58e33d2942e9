#include "parse.h"

#include <stdlib.h>

static int first(const int *list) { return *list; }

int head_of(const int *list) { return first(list) + 1; }

int apply(int (*function)(int)) { return function(1) + 1; }

void refuse(void) { abort(); }

/* clang-format off */
void spin(void) { for (;;) {} }
/* clang-format on */

struct node *push(struct node *list) {
  struct node *node = malloc(sizeof *node);
  node->next = list;
  return node;
}

void drop(struct node *node) { free(node); }
