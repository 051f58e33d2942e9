/* A hash table of call stacks, in memory that no allocator knows of. Frames are copied and compared
 * in loops, because ThreadSanitizer watches `memcpy` and `memcmp` but cannot see our locks. */
#include "stacks.h"

#include "../platform/lock.h"
#include "../platform/system.h"

#define STACK_PAGES_SIZE 0x20000ul

static struct {
  volatile int lock;
  struct kept_stack **buckets;
  size_t capacity;
  size_t count;
  char *spare;
  size_t spare_size;
} kept_stacks;

static void *take_stack_memory(size_t size) {
  char *taken;
  if (size > STACK_PAGES_SIZE / 2) return platform_pages(NULL, 0, size);
  if (size > kept_stacks.spare_size) {
    if ((taken = (char *)platform_pages(NULL, 0, STACK_PAGES_SIZE)) == NULL) return NULL;
    kept_stacks.spare = taken;
    kept_stacks.spare_size = STACK_PAGES_SIZE;
  }
  kept_stacks.spare_size -= size;
  return kept_stacks.spare + kept_stacks.spare_size;
}

RARELY_CALLED static void add_stack_buckets(void) {
  size_t capacity = kept_stacks.capacity ? 8 * kept_stacks.capacity : 128, index;
  struct kept_stack **buckets = (struct kept_stack **)take_stack_memory(capacity * sizeof *buckets);
  struct kept_stack *kept;
  if (!buckets) return;
  for (index = 0; index < kept_stacks.capacity; index++) {
    while ((kept = kept_stacks.buckets[index]) != NULL) {
      kept_stacks.buckets[index] = kept->next;
      kept->next = buckets[kept->hash & (capacity - 1)];
      buckets[kept->hash & (capacity - 1)] = kept;
    }
  }
  kept_stacks.buckets = buckets;
  kept_stacks.capacity = capacity;
}

ALWAYS_INLINED static const struct kept_stack *find_or_add_stack(void *const *frames,
                                                                 size_t depth) {
  struct kept_stack **bucket, *kept;
  size_t hash = 0, index;
  for (index = 0; index < depth; index++) hash = hash * 33 + (size_t)frames[index];
  hash ^= hash >> 15;
  if (kept_stacks.count >= kept_stacks.capacity) add_stack_buckets();
  if (!kept_stacks.buckets) return NULL;
  bucket = &kept_stacks.buckets[hash & (kept_stacks.capacity - 1)];
  for (kept = *bucket; kept; kept = kept->next) {
    if (kept->hash != hash || kept->depth != depth) continue;
    for (index = 0; index < depth && kept->frames[index] == frames[index]; index++) continue;
    if (index == depth) return kept;
  }
  kept = (struct kept_stack *)take_stack_memory(sizeof *kept + depth * sizeof *frames);
  if (!kept) return NULL;
  kept->next = *bucket;
  kept->hash = hash;
  kept->depth = depth;
  kept->frames = (void **)(kept + 1);
  for (index = 0; index < depth; index++) kept->frames[index] = frames[index];
  kept_stacks.count++;
  return *bucket = kept;
}

OFTEN_CALLED const struct kept_stack *keep_stack(void *const *frames, size_t depth) {
  const struct kept_stack *kept;
  spin_lock(&kept_stacks.lock);
  kept = find_or_add_stack(frames, depth);
  spin_unlock(&kept_stacks.lock);
  return kept;
}

void recover_stacks(void) { spin_unlock(&kept_stacks.lock); }
