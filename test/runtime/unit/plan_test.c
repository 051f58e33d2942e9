/* plan/: records and flags in, the list of what to run out. */
#include <exotic/cester.h>

#include "catalog.h"
#include "plan/sharing.h"

static struct sample sample;

/* The ids that the flags choose, in the order in which they start, or the reason for a refusal. */
static const char *queue_for(const char *flags) {
  static struct text ids;
  unsigned index, place;
  if (!plan_sample(&sample, flags))
    return text_string(sample.error.size ? &sample.error : &sample.plan.error);
  text_clear(&ids);
  for (index = 0; index < sample.plan.file_count; index++) {
    const struct planned_file *planned = &sample.plan.files[index];
    for (place = 0; place < planned->selected_count; place++) {
      text_format(&ids, "%s%s.%s", ids.size ? " " : "", planned->file->id,
                  planned->cases[planned->queue[place]].test->name);
    }
  }
  return text_string(&ids);
}

struct choice {
  const char *flags;
  const char *queue;
};

CESTER_TABLE_CASE(chooses, struct choice, row) {
  cester_assert_str_eq(row.queue, queue_for(row.flags));
}
/* clang-format off */
CESTER_ROW(chooses, all_by_file_then_source_order, "", "cart.adds cart.totals.small cart.ships till.opens till.adds")
CESTER_ROW(chooses, a_name_in_every_file, "--cester-test=adds", "cart.adds till.adds")
CESTER_ROW(chooses, in_the_order_given, "--cester-test=ships,cart.adds", "cart.ships cart.adds")
CESTER_ROW(chooses, the_rows_of_a_table, "--cester-test=totals", "cart.totals.small")
CESTER_ROW(chooses, by_the_whole_test_name, "--cester-test=shop.till.opens", "till.opens")
CESTER_ROW(chooses, no_glob_through_the_suite, "--cester-test=s*", "cart.ships")
CESTER_ROW(chooses, all_but_what_follows_a_dash, "--cester-test=till.*-adds", "till.opens")
CESTER_ROW(chooses, a_target, "--cester-case=cart.c:adds", "cart.adds")
CESTER_ROW(chooses, a_stand_in_for_an_absent_target, "--cester-case=cart.gone --cester-ifbuilt", "cart.gone")
CESTER_ROW(chooses, what_has_no_target, "--cester-unlisted=list", "cart.totals.small cart.ships till.adds")
CESTER_ROW(chooses, a_shared_file_whole, "--cester-shard=0/2", "cart.ships till.opens till.adds")
CESTER_ROW(chooses, the_rest_in_the_other_shard, "--cester-shard=1/2", "cart.adds cart.totals.small")
CESTER_ROW(chooses, each_pass, "--cester-test=opens --cester-repeat=2", "till.opens till.opens")
CESTER_ROW(chooses, nothing_for_a_slip, "--cester-test=opems", "no case matches `opems`\n  help: did you mean `till.opens`? --cester-list shows every case")
CESTER_ROW(chooses, nothing_for_a_bad_number, "--cester-jobs=1025", "Invalid cester option: --cester-jobs=1025\nIt takes auto, or a number from 1 to 1024.\n")
/* clang-format on */

CESTER_RANGE_CASE(a_shuffle_keeps_a_shared_file_in_order, seed, 0, 3) {
  char flags[40];
  sprintf(flags, "--cester-shuffle=%d", seed);
  cester_assert_not_null(strstr(queue_for(flags), "till.opens till.adds"));
  cester_assert_uint_eq(5, sample.plan.case_count);
}

CESTER_CASE(reads_seconds_and_refuses_a_unit) {
  /* Each sample takes the place of the last, which nothing frees. */
  CESTER_NO_MEMTEST();
  CESTER_REQUIRE(cester_assert_true(plan_sample(&sample, "--cester-timeout=12.25")));
  cester_assert_double_eq(12.25, sample.flags.timeout);
  cester_assert_false(plan_sample(&sample, "--cester-timeout=5s"));
  cester_assert_false(plan_sample(&sample, "--cester-timeout=."));
}

CESTER_CASE(a_fixture_makes_a_file_share_state_unless_it_is_independent) {
  const struct test_file *cart, *till;
  CESTER_REQUIRE(cester_assert_true(plan_sample(&sample, "")));
  cart = &sample.catalog.files[0];
  till = &sample.catalog.files[1];
  cester_assert_int_eq(MODE_ISOLATED, mode_of(cart, &sample.flags, ISOLATION_DEFAULT));
  cester_assert_int_eq(MODE_SHARED, mode_of(cart, &sample.flags, ISOLATION_OFF));
  cester_assert_int_eq(MODE_SHARED, mode_of(till, &sample.flags, ISOLATION_DEFAULT));
  cester_assert_int_eq(MODE_FORKED, mode_of(till, &sample.flags, ISOLATION_INDEPENDENT));
}
