/* Leak checks: who owns each allocation, and what is left when the owner ends. */

/* Counts down to the allocation that is to fail. */
static volatile long allocations_to_failure;

/* A watched call may pass through a link-time hook too. These keep it from counting twice. */
static THREAD_LOCAL int in_watched_call;
static THREAD_LOCAL const char *last_hooked_copy;

static void leaks_begin_case(void) {
  if (allocations_to_failure) allocations_to_failure = 0;
}

static int must_fail(void) {
  long left = allocations_to_failure;
  if (left <= 0) return 0;
  allocations_to_failure = left - 1;
  if (left > 1) return 0;
  errno = ENOMEM;
  return 1;
}

static void *track(void *address, size_t size, const char *site) {
  struct block block;
  /* What the AFTER fixtures and `main` allocate is nobody's to give back. */
  if (!address || !SETTING(CESTER__MEMTEST) || live.owner == PHASE_NONE ||
      live.owner > PHASE_BODY) {
    return address;
  }
  block.address = address;
  block.site = site;
  block.size = size;
  block.next = 0;
  block.owner = live.owner;
  blocks_add(&block);
  return address;
}

CESTER__API void *cester__malloc(size_t size, void *(*allocate)(size_t), const char *site) {
  void *address;
  if (must_fail()) return NULL;
  in_watched_call++;
  address = allocate(size);
  in_watched_call--;
  return track(address, size, site);
}

CESTER__API void *cester__calloc(size_t count, size_t size, void *(*allocate)(size_t, size_t),
                                 const char *site) {
  void *address;
  if (must_fail()) return NULL;
  in_watched_call++;
  address = allocate(count, size);
  in_watched_call--;
  return track(address, count * size, site);
}

/* A block that moves keeps its owner, and one that was never tracked stays so. */
static void *resize_block(void *address, size_t size, void *(*resize)(void *, size_t),
                          const char *site) {
  struct block block;
  int tracked = blocks_take(address, &block);
  void *moved;
  in_watched_call++;
  moved = resize(address, size);
  in_watched_call--;
  if (tracked && (moved || size > 0)) {
    if (moved) {
      block.address = moved;
      block.size = size;
      if (site) block.site = site;
    }
    blocks_add(&block);
  }
  return moved;
}

CESTER__API void *cester__realloc(void *address, size_t size, void *(*resize)(void *, size_t),
                                  const char *site) {
  if (size > 0 && must_fail()) return NULL;
  if (address) return resize_block(address, size, resize, site);
  return track(resize_block(NULL, size, resize, site), size, site);
}

CESTER__API char *cester__copied(char *copy, const char *site) {
  int counted = site && copy == last_hooked_copy;
  last_hooked_copy = site ? NULL : copy;
  if (!copy) return NULL;
  if (counted || !must_fail()) return (char *)track(copy, strlen(copy) + 1, site);
  free(copy);
  errno = ENOMEM;
  return NULL;
}

CESTER__API void cester__hook_free(void *address) {
  struct block block;
  blocks_take(address, &block);
}

CESTER__API void cester__free(void *address, void (*release)(void *)) {
  cester__hook_free(address);
  release(address);
}

static int watches_everything(void) { return SETTING(CESTER__MEMTEST_ALL) && !in_watched_call; }

CESTER__API void *cester__hook_malloc(size_t size, void *(*next)(size_t)) {
  return watches_everything() ? cester__malloc(size, next, NULL) : next(size);
}

CESTER__API void *cester__hook_calloc(size_t count, size_t size, void *(*next)(size_t, size_t)) {
  return watches_everything() ? cester__calloc(count, size, next, NULL) : next(count, size);
}

CESTER__API char *cester__hook_copy(char *copy) {
  return watches_everything() ? cester__copied(copy, NULL) : copy;
}

CESTER__API void *cester__hook_realloc(void *address, size_t size, void *(*next)(void *, size_t)) {
  if (watches_everything()) return cester__realloc(address, size, next, NULL);
  return resize_block(address, size, next, NULL);
}

CESTER__API void *cester__hook_move(void *address, size_t size, void *(*next)(void *, size_t)) {
  return resize_block(address, size, next, NULL);
}

CESTER__API void cester__fail_allocation(long nth, const char *site) {
  if (live.file && (live.file->unit->switches & CESTER__WITHOUT_MEMTEST)) {
    misuse(site, "no allocation is tracked under CESTER_NO_MEM_TEST; remove that switch");
  } else if (nth < 1 || !live.entry) {
    misuse(site, "it counts from 1, and works in a case or an EACH fixture");
  } else {
    allocations_to_failure = nth;
  }
}

static void report_leak(const struct block *block) {
  struct text lines = {NULL, 0, 0}, here = {NULL, 0, 0};
  int of_case = block->owner == PHASE_BODY;
  const char *site = block->site;
  if (!has_room_for_failure(of_case ? FAULT_LEAKED : 0) && of_case) return;
  if (!site) text_current_site(&here);
  begin_case_detail(&lines, "MemoryLeakError", site ? site : here.data,
                    of_case ? NULL : phase_name(block->owner));
  if (site) {
    text_format(&lines, " => Memory allocated in line '%u' not freed. Leaking '", site_line(site));
  } else {
    text_put(&lines, " => Memory allocated by the code under test not freed. Leaking '");
    site = here.data;
  }
  text_unsigned(&lines, block->size);
  text_add(&lines, "' Bytes ", sizeof "' Bytes ");
  add_link(&lines, site_field(site, SITE_PATH), site_line(site));
  text_free(&here);
  if (of_case) {
    send_detail(FAULT_LEAKED, &lines);
    return;
  }
  live.counters[CESTER__COUNT_ERRORS]++;
  send_message(MESSAGE_ERROR, (int)block->owner, FAULT_LEAKED, 0, lines.data, lines.size);
  text_free(&lines);
}

static void leaks_check(enum phase owner, int report) {
  if (blocks.owned[owner]) blocks_drain(owner, report ? report_leak : NULL);
}
