/* When an allocation fails, zlib must say so and must free what it had already allocated. */
#include <exotic/cester.h>
#include <zlib.h>

static const Bytef text[] = "to be, or not to be";
static Bytef packed[64], unpacked[64];
static uLongf packed_size = sizeof packed, unpacked_size = sizeof unpacked;

CESTER_SWEEP(a_round_trip_survives) {
  int status = compress(packed, &packed_size, text, sizeof text);
  if (status == Z_OK) status = uncompress(unpacked, &unpacked_size, packed, packed_size);
  cester_assert_eq(CESTER_FAULT_INJECTED() ? Z_MEM_ERROR : Z_OK, status);
}

CESTER_SWEEP(copying_a_stream_survives) {
  z_stream stream = {0}, copy = {0};
  int status = deflateInit(&stream, Z_DEFAULT_COMPRESSION);
  if (status == Z_OK) status = deflateCopy(&copy, &stream);
  cester_assert_eq(CESTER_FAULT_INJECTED() ? Z_MEM_ERROR : Z_OK, status);
  if (status == Z_OK) deflateEnd(&copy);
  deflateEnd(&stream);
}

CESTER_CASE(inflate_survives_a_failing_allocation) {
  z_stream stream = {0};
  CESTER_FAIL_ALLOCATION(1);
  cester_assert_eq(Z_MEM_ERROR, inflateInit(&stream));
}
