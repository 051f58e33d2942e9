/* Windows and boards give no call stacks. */
#include "../stack.h"

void platform_capture_stack(struct stack *stack, const void *innermost) {
  (void)innermost;
  stack->depth = 0;
}

void platform_locate(const void *address, struct code_place *place) { (void)address, (void)place; }

int platform_mend_file(const struct code_place *place, const char *named, struct text *path) {
  return (void)place, (void)named, (void)path, 0;
}

void platform_name_address(struct text *text, const void *address) { (void)text, (void)address; }
