// Each case's name begins with the verdict that it must get.
#include <exotic/cester.h>

#include <climits>
#include <ostream>
#include <string>
#include <utility>
#include <vector>

namespace {

struct Money {
  int cents;
};
bool operator==(Money a, Money b) { return a.cents == b.cents; }
std::ostream &operator<<(std::ostream &out, Money money) { return out << money.cents << " cents"; }

struct Quiet {
  char level;
  bool operator==(const Quiet &other) const { return level == other.level; }
};

enum class Colour { red, green };
enum Plain { first, second };

}  // namespace

CESTER_CASE(pass_values) {
  char copy[8] = "tea";
  const char *text = copy;
  int *none = nullptr, numbers[] = {1, 2}, same[] = {1, 2};
  cester_assert_eq("tea", text);
  cester_assert_eq("tea", std::string(copy));
  cester_assert_eq(3, sizeof(char[3]));
  cester_assert_ne(-1, UINT_MAX);
  cester_assert_eq(1, second);
  cester_assert_eq(NULL, none);
  cester_assert_eq(none, nullptr);
  cester_assert_ne(nullptr, text);
  cester_assert_eq(numbers, same);
  cester_assert_eq(std::pair<int, int>(1, 2), std::make_pair(1, 2));
  cester_assert_ne(std::vector<int>{1, 2}, std::vector<int>{1, 3});
}

CESTER_CASE(fail_shown) { cester_assert_eq(Money{450}, Money{451}); }

CESTER_CASE(fail_not_shown) { cester_assert_eq(Quiet{1}, Quiet{2}); }

CESTER_CASE(fail_enum) { cester_assert_eq(Colour::red, Colour::green); }

CESTER_CASE(fail_signs) { cester_assert_eq(-1, UINT_MAX); }
