/* When an allocation fails, zlib must say so and must free what it had already allocated. */
#include <exotic/cester.h>
#include <zlib.h>

/* This makes the library's allocations count, both for leaks and for CESTER_FAIL_ALLOCATION. */
CESTER_OPTIONS(CESTER_MEMTEST_ALL();)

/* A deflate stream allocates its state and then four buffers. */
#define DEFLATE_ALLOCATIONS 5

CESTER_RANGE_CASE(deflate_survives_failing_allocation, nth, 1, DEFLATE_ALLOCATIONS) {
  z_stream stream = {0};
  CESTER_FAIL_ALLOCATION(nth);
  cester_assert_eq(Z_MEM_ERROR, deflateInit(&stream, Z_DEFAULT_COMPRESSION));
}

CESTER_CASE(deflate_makes_no_further_allocation) {
  z_stream stream = {0};
  CESTER_FAIL_ALLOCATION(DEFLATE_ALLOCATIONS + 1);
  CESTER_REQUIRE(cester_assert_eq(Z_OK, deflateInit(&stream, Z_DEFAULT_COMPRESSION)));
  cester_assert_eq(Z_OK, deflateEnd(&stream));
}

CESTER_CASE(inflate_survives_a_failing_allocation) {
  z_stream stream = {0};
  CESTER_FAIL_ALLOCATION(1);
  cester_assert_eq(Z_MEM_ERROR, inflateInit(&stream));
}
