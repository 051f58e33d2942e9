/* CESTER_MAP_MEMORY. The public header declares the function. */
#include "../base/memory.h"
#include "../base/text.h"
#include "../platform/signals.h"
#include "../platform/system.h"
#include "../protocol/ending.h"
#include "failures.h"
#include "worker.h"

#include <string.h>

/* One use of the macro. Each pair of addresses is a first byte and the byte after the last. */
struct mapping {
  struct mapping *older;
  size_t start, end;
  /* The pages that were mapped for it. An older mapping may own its first or its last page. */
  size_t pages_start, pages_end;
  int belongs_to_case;
};

static struct mapping *newest_mapping;

static int is_mapped(size_t start, size_t end) {
  const struct mapping *other = newest_mapping;
  while (other && (other->end <= start || other->start >= end)) other = other->older;
  return other != NULL;
}

/* This waits until the next case begins, because the exit handlers of a case may use its memory. */
static void unmap_last_case(struct worker *worker) {
  (void)worker;
  while (newest_mapping && newest_mapping->belongs_to_case) {
    struct mapping *mapping = newest_mapping;
    newest_mapping = mapping->older;
    if (mapping->pages_start < mapping->pages_end)
      platform_unmap(mapping->pages_start, mapping->pages_end - mapping->pages_start);
    memory_free(mapping);
  }
}

/* Returns 0 if any of the addresses is taken. */
static int add_mapping(size_t start, size_t end, int belongs_to_case) {
  size_t page = platform_mapping_unit();
  size_t first = start / page * page, last = (end - 1) / page * page;
  struct mapping mapping;
  mapping.older = newest_mapping;
  mapping.start = start;
  mapping.end = end;
  mapping.pages_start = is_mapped(first, first + page) ? first + page : first;
  mapping.pages_end = is_mapped(last, last + page) ? last : last + page;
  mapping.belongs_to_case = belongs_to_case;
  if (end < start || last + page < last || is_mapped(start, end)) return 0;
  if (mapping.pages_start < mapping.pages_end &&
      !platform_map_at(mapping.pages_start, mapping.pages_end - mapping.pages_start))
    return 0;
  /* A page that was there already may have been written to. */
  if (mapping.pages_start > start)
    memset((void *)start, 0, (end < mapping.pages_start ? end : mapping.pages_start) - start);
  if (mapping.pages_end < end && last > start) memset((void *)last, 0, end - last);
  newest_mapping = (struct mapping *)memory_copy((const char *)&mapping, sizeof mapping);
  return 1;
}

CESTER__API void cester__map_memory(size_t address, size_t size, const char *site) {
  static struct case_hook hook;
  struct worker *worker = this_worker();
  struct text shown = EMPTY_TEXT;
  hook.begin = unmap_last_case;
  add_case_hook(worker, &hook);
  if (!worker->current) unmap_last_case(worker);
  if (worker->progress->phase == PHASE_OPTIONS) {
    record_misuse(worker, site,
                  "cases do not get the memory of the options block; use it in CESTER_SETUP");
  } else if (size == 0) {
    record_misuse(worker, site, "the size is zero");
  } else if (add_mapping(address, address + size, worker->current != NULL)) {
    return;
  } else {
    text_hex(&shown, address, 1);
    record_misuse(worker, site, "the memory at 0x%s is taken, or the system does not give it out",
                  shown.data);
    text_free(&shown);
  }
  /* If the case went on, it would overwrite whatever has that address. */
  if (platform_can_leave()) abandon_case(worker);
}
