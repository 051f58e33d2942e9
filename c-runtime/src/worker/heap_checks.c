/* Turns the checked heap on for the cases that get it, and reports what it finds. */
#include "heap_checks.h"

#include "../base/text.h"
#include "../heap/allocator.h"
#include "../heap/blocks.h"
#include "../heap/lost.h"
#include "../plan/catalog.h"
#include "../platform/sanitizers.h"
#include "../protocol/details.h"
#include "../protocol/ending.h"
#include "../protocol/site.h"
#include "failures.h"
#include "records.h"
#include "worker.h"

#if PLATFORM_CHECKS_HEAP
/* Naming the frames of a stack takes another process, so only this many leaks are told apart. */
#define LEAK_LIMIT 10

static struct {
  /* The last number that was given to an owner. */
  unsigned last_owner;
  /* The checks have begun and not ended, whether or not a setting has turned them off. */
  int are_open;
  int were_on_at_end;
  /* Valgrind has the heap, but is asked for leaks in the cases that would have been checked. */
  int are_wanted;
  size_t lost_before;
} heap_checks;

static void add_kept_stack(struct text *lines, enum stack_role role,
                           const struct kept_stack *kept) {
  if (kept) add_stack(lines, role, kept->frames, (unsigned)kept->depth, NULL);
}

static void put_bytes(struct text *lines, size_t count) {
  text_unsigned(lines, count);
  text_put(lines, count == 1 ? " byte" : " bytes");
}

static void put_damage(struct text *lines, const struct heap_error *error) {
  static const char *const wordings[] = {"",
                                         "a write before the start of",
                                         "a write past the end of",
                                         "a write after the free of",
                                         "a second free of",
                                         "a free of an address that is not the start of",
                                         "a free of an address that was never allocated"};
  text_format(lines, " => %s", wordings[error->kind]);
  if (error->kind == HEAP_FOREIGN_FREE) return;
  text_put(lines, " a block of ");
  put_bytes(lines, error->size);
  if (error->kind == HEAP_SECOND_FREE) return;
  text_put(lines, ", at offset ");
  text_signed(lines, error->offset);
}

/* A case that harms the heap fails whatever is expected of it, as it does under a sanitizer. */
static void report_damage(const struct heap_error *error) {
  struct worker *worker = this_worker();
  struct text lines = EMPTY_TEXT, site = EMPTY_TEXT;
  int is_write = error->kind <= HEAP_WRITE_AFTER_FREE;
  if (!count_failure(worker, FAULT_FAILED | FAULT_BROKEN)) return;
  text_current_site(worker, &site);
  begin_case_detail(worker, &lines, "HeapError", site.data, NULL);
  put_damage(&lines, error);
  end_line(&lines);
  add_link(&lines, site_field(site.data, SITE_PATH), site_line(site.data));
  if (worker->failure_count <= LEAK_LIMIT) {
    add_kept_stack(&lines, STACK_OF_ALLOCATION, error->allocated);
    add_kept_stack(&lines, STACK_OF_RELEASE, error->freed);
    add_kept_stack(&lines, is_write ? STACK_OF_RELEASE : STACK_OF_WRONG_RELEASE, error->call);
  }
  text_free(&site);
  send_details(worker, FAULT_FAILED | FAULT_BROKEN, &lines);
}

static void report_lost(struct worker *worker, const struct heap_error *leak) {
  struct text lines = EMPTY_TEXT, size = EMPTY_TEXT;
  enum phase owner = worker->current ? PHASE_BODY : PHASE_BEFORE_ALL;
  if (!begin_leak(worker, &lines, owner, leak->site, leak->total_size)) return;
  if (leak->count > 1) {
    put_bytes(&size, leak->size);
    add_context(&lines, "  %u blocks were lost together, and the first has %s",
                (unsigned)leak->count, size.data);
    text_free(&size);
  }
  /* The first line has already said where a case itself allocated. */
  if (!leak->site || (leak->allocated && leak->allocated->depth > 2))
    add_kept_stack(&lines, STACK_OF_ALLOCATION, leak->allocated);
  send_leak(worker, &lines, owner);
}

static void check_for_leaks(struct worker *worker, const void *live_stack) {
  struct heap_error leaks[LEAK_LIMIT];
  int count = find_leaks(live_stack, leaks, LEAK_LIMIT), index;
  for (index = 0; index < count; index++) report_lost(worker, &leaks[index]);
  if (count >= 0) return;
  record_case_misuse(
      worker,
      "cannot look for leaks without /proc/self/maps and two free descriptors; provide "
      "them, or call CESTER_NO_MEMTEST()");
}

static void ask_valgrind_for_leaks(struct worker *worker) {
  struct text lines = EMPTY_TEXT;
  size_t lost = valgrind_lost_bytes();
  if (lost <= heap_checks.lost_before ||
      !begin_leak(worker, &lines, PHASE_BODY, NULL, lost - heap_checks.lost_before))
    return;
  add_context(&lines, "  give valgrind --leak-check=full to see where it was allocated");
  send_leak(worker, &lines, PHASE_BODY);
}

static int has_own_allocator(const struct test_file *file) {
  const struct cester__file_id *known = HAS_LINK_STEP ? this_suite()->ids : NULL;
  while (known && known->source && known->id != file->id) known++;
  return known && known->has_own_allocator;
}

/* A file's BEFORE_ALL is checked only if all its cases are, since they use its blocks. */
static int gets_checks(const struct worker *worker) {
  unsigned index;
  if (!heap_checks.are_open || !SETTING(worker, CESTER__MEMTEST) || has_own_allocator(worker->file))
    return 0;
  if (SETTING(worker, CESTER__MEMTEST_ALL)) return 1;
  if (worker->current) return form_of(worker->file, worker->current->test) != FORM_LIBCESTER;
  for (index = 0; index < worker->planned->case_count; index++) {
    if (form_of(worker->file, worker->planned->cases[index].test) == FORM_LIBCESTER) return 0;
  }
  return 1;
}

/* What was done while the checks were off is mended without a report. */
void refresh_heap_checks(struct worker *worker) {
  struct allocator_policy *policy = allocator_policy();
  int are_wanted = gets_checks(worker), is_checking = are_wanted && can_check_heap();
  struct heap_error error;
  if (are_wanted && !heap_checks.are_wanted) heap_checks.lost_before = valgrind_lost_bytes();
  heap_checks.are_wanted = are_wanted;
  if (is_checking == policy->is_checking) return;
  while (find_damage(&error)) {
    if (policy->is_checking) report_damage(&error);
  }
  policy->report = report_damage;
  policy->is_checking = is_checking;
}

static void set_owner(unsigned owner) {
  struct checked_heap *heap = this_heap();
  struct block *block = NULL;
  lock_heap();
  heap->owned_count = 0;
  while (owner != heap_checks.last_owner && (block = next_block(&heap->arena, block)) != NULL)
    heap->owned_count += block->state == BLOCK_LIVE && block->owner == owner;
  heap->owner = owner;
  unlock_heap();
}

unsigned begin_heap_checks(struct worker *worker) {
  heap_checks.are_open = 0;
  refresh_heap_checks(worker);
  set_owner(++heap_checks.last_owner);
  heap_checks.are_open = 1;
  refresh_heap_checks(worker);
  return heap_checks.last_owner;
}

NEVER_INLINED void end_heap_checks(struct worker *worker, unsigned owner, int finds_leaks) {
  if (finds_leaks && heap_checks.are_wanted && worker->current) ask_valgrind_for_leaks(worker);
  heap_checks.were_on_at_end = allocator_policy()->is_checking;
  heap_checks.are_open = 0;
  refresh_heap_checks(worker);
  if (!finds_leaks) return;
  if (owner != this_heap()->owner) set_owner(owner);
  /* The frames below this one lie where the case's were, and may still hold its pointers. */
  check_for_leaks(worker, __builtin_frame_address(0));
}

void resume_heap_checks(void) { allocator_policy()->is_checking = heap_checks.were_on_at_end; }

void note_user_stack(const void *top) { this_heap()->stack_top = (const char *)top; }

int set_site_of_block(const void *address, const char *site) {
  struct block *block = block_at(address);
  if (block) block->site = site;
  return block != NULL;
}
#endif
