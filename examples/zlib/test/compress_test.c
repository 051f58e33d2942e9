/* Compression in memory, which needs no fakes. */
#include <exotic/cester.h>
#include <zlib.h>

static const Bytef text[] = "to be, or not to be, or not to be, or not to be";
static Bytef packed[128], unpacked[128];
static uLongf packed_size = sizeof packed, unpacked_size = sizeof unpacked;

static void pack(int level) {
  CESTER_REQUIRE(cester_assert_eq(Z_OK, compress2(packed, &packed_size, text, sizeof text, level)));
}

CESTER_RANGE_CASE(round_trips_at_level, level, Z_NO_COMPRESSION, Z_BEST_COMPRESSION) {
  pack(level);
  cester_assert_eq(Z_OK, uncompress(unpacked, &unpacked_size, packed, packed_size));
  cester_assert_eq(sizeof text, unpacked_size);
  cester_assert_mem_eq(text, unpacked, sizeof text);
}

CESTER_PROPERTY(any_bytes_round_trip) {
  size_t size;
  const Bytef *bytes = cester_draw_bytes(&size, 100);
  int level = cester_draw_int(Z_NO_COMPRESSION, Z_BEST_COMPRESSION);
  cester_assert_eq(Z_OK, compress2(packed, &packed_size, bytes, size, level));
  cester_assert_eq(Z_OK, uncompress(unpacked, &unpacked_size, packed, packed_size));
  cester_assert_eq(size, unpacked_size);
  cester_assert_mem_eq(bytes, unpacked, size);
}

CESTER_CASE(notices_a_damaged_checksum) {
  pack(Z_DEFAULT_COMPRESSION);
  packed[packed_size - 1] ^= 1;
  cester_assert_eq(Z_DATA_ERROR, uncompress(unpacked, &unpacked_size, packed, packed_size));
}

struct checksum {
  const char *text;
  uLong crc;
};

CESTER_TABLE_CASE(crc32_of, struct checksum, row) {
  cester_assert_eq(row.crc, crc32(0, (const Bytef *)row.text, strlen(row.text)));
}
CESTER_ROW(crc32_of, nothing, "", 0)
CESTER_ROW(crc32_of, the_check_string, "123456789", 0xCBF43926)
