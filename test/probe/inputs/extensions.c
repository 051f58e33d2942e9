/* Types beyond C99, and unusual ones. Each case's name begins with the verdict that it must get. */
#include <exotic/cester.h>

typedef float quad __attribute__((vector_size(16)));
enum __attribute__((packed)) size { SMALL, LARGE };

struct mixed {
  const int id;
  _Atomic int count;
  union {
    int whole;
    float part;
  };
  struct {
    int inner;
  };
  enum size size : 2;
  char tail[];
};

typedef void (*fatal)(void) __attribute__((noreturn));

quad scale(quad by, float _Complex turn, int count, int rows[count][count]);
const int rank_of(const enum size size);
void split(char *restrict *words, fatal fail);
int renamed(void) __asm__("its_symbol");

CESTER_FAKE(scale);
CESTER_FAKE(rank_of);
CESTER_FAKE(split);
CESTER_FAKE(renamed);

CESTER_CASE(pass_fakes) {
  quad ones = {1, 1, 1, 1};
  cester_expect(scale, ones, 2, 0, NULL)->returns = ones + ones;
  cester_expect(rank_of, LARGE)->returns = 2;
  cester_expect(split, NULL, abort);
  cester_expect(renamed)->returns = 3;
  cester_assert_eq((quad){2, 2, 2, 2}, scale(ones, 2, 0, NULL));
  cester_assert_eq(2, rank_of(LARGE));
  split(NULL, abort);
  cester_assert_eq(3, renamed());
}

CESTER_CASE(pass_operands) {
  _Atomic int count = 3;
  char text[count];
  text[0] = '\0';
  cester_assert_eq(3, count);
  cester_assert_eq("", text);
  cester_assert_ne(L"ab", L"ac");
#ifdef __SIZEOF_INT128__
  cester_assert_eq(-((__int128)1 << 100), -0x1p100);
  cester_assert_ne((__int128)1 << 64, 0);
#endif
}

CESTER_CASE(fail_unnamed_members) {
  struct mixed first = {1, 1, {1}, {1}, SMALL}, second = {1, 1, {2}, {2}, LARGE};
  cester_assert_eq(first, second);
}
