/* The table of live blocks: a hash table over one array, kept outside the heap that it watches. */

#define FIRST_ROOM (PLATFORM_HAS_PROCESSES ? 128u : 8u)

static struct {
  volatile int lock;
  /* Indexes count from 1, so that 0 can end a chain. There are as many buckets as there is room. */
  struct block *all;
  unsigned *buckets;
  unsigned room;
  unsigned used;
  unsigned first_free;
  volatile unsigned count;
  unsigned owned[PHASE_AFTER_ALL + 1];
} blocks;

/* Neighbouring addresses get neighbouring buckets, which keeps the usual patterns in the cache. */
static unsigned *bucket_of(const void *address) {
  size_t key = (size_t)address >> 4;
  return &blocks.buckets[(key + (key >> 8) + (key >> 17)) & (blocks.room - 1)];
}

static void link_block(unsigned index) {
  unsigned *bucket = bucket_of(blocks.all[index - 1].address);
  blocks.all[index - 1].next = *bucket;
  *bucket = index;
}

static void grow_blocks(void) {
  unsigned room = blocks.room ? blocks.room * (PLATFORM_HAS_PROCESSES ? 4 : 2) : FIRST_ROOM, index;
  unsigned *buckets = (unsigned *)must_have(platform_pages(NULL, 0, room * sizeof *buckets));
  blocks.all = (struct block *)must_have(
      platform_pages(blocks.all, blocks.room * sizeof *blocks.all, room * sizeof *blocks.all));
  platform_pages(blocks.buckets, blocks.room * sizeof *buckets, 0);
  blocks.buckets = buckets;
  blocks.room = room;
  for (index = 1; index <= blocks.used; index++) link_block(index);
}

static int unlink_block(const void *address, struct block *taken) {
  unsigned *link = bucket_of(address), index;
  while (*link && blocks.all[*link - 1].address != address) link = &blocks.all[*link - 1].next;
  if ((index = *link) == 0) return 0;
  *taken = blocks.all[index - 1];
  *link = taken->next;
  blocks.all[index - 1].address = NULL;
  blocks.all[index - 1].next = blocks.first_free;
  blocks.first_free = index;
  blocks.owned[taken->owner]--;
  blocks.count = blocks.count - 1;
  if (blocks.count == 0) blocks.used = blocks.first_free = 0;
  return 1;
}

static void blocks_unlock(void) { ATOMIC_RELEASE(&blocks.lock); }

static void blocks_add(const struct block *block) {
  struct block earlier;
  unsigned index;
  spin_lock(&blocks.lock);
  if (blocks.count) unlink_block(block->address, &earlier);
  if (!blocks.first_free && blocks.used == blocks.room) grow_blocks();
  index = blocks.first_free ? blocks.first_free : ++blocks.used;
  if (blocks.first_free) blocks.first_free = blocks.all[index - 1].next;
  blocks.all[index - 1] = *block;
  link_block(index);
  blocks.owned[block->owner]++;
  blocks.count = blocks.count + 1;
  blocks_unlock();
}

static int blocks_take(const void *address, struct block *taken) {
  int found;
  if (!address || !blocks.count) return 0;
  spin_lock(&blocks.lock);
  found = unlink_block(address, taken);
  blocks_unlock();
  return found;
}

static void blocks_drain(enum phase owner, void (*visit)(const struct block *)) {
  unsigned index;
  for (index = 0; blocks.owned[owner] && index < blocks.used; index++) {
    struct block block;
    int found;
    spin_lock(&blocks.lock);
    found = blocks.all[index].address && blocks.all[index].owner == owner &&
            unlink_block(blocks.all[index].address, &block);
    blocks_unlock();
    if (found && visit) visit(&block);
  }
}
