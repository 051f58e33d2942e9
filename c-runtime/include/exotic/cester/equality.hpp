/* `cester_assert_eq` in C++11 and later. Numbers and text compare as they do in C. Anything else
 * compares with `==`, and is shown with `<<` if it has that. */
#ifndef CESTER__EQUALITY_HPP
#define CESTER__EQUALITY_HPP

extern "C++" {

/* Every C++ test file reads this header, so it includes as little as it can. */
#include <type_traits>
#if __STDC_HOSTED__ && !defined(CESTER_NO_SYSTEM_HEADERS) && __has_include(<iosfwd>)
#define CESTER__HAS_STREAMS
#include <iosfwd>
#endif

namespace cester__equality {

/* Of the overloads that fit, the one of the highest rank is chosen. */
template <int Rank>
struct rank : rank<Rank - 1> {};
template <>
struct rank<0> {};
typedef rank<5> best;

template <bool Condition, typename Result = void>
using when = typename std::enable_if<Condition, Result>::type;

template <typename T>
using bare = typename std::remove_cv<T>::type;

template <typename T,
          typename Letter = typename std::remove_pointer<typename std::decay<T>::type>::type>
struct is_text : std::integral_constant<bool, std::is_same<bare<Letter>, char>::value &&
                                                  !std::is_same<bare<T>, char>::value> {};

/* An enum that converts to an integer by itself is a number, as in C. The runtime cannot read a
 * floating type such as `__float128`, so that is left to `==`. */
template <typename T, typename Bare = bare<T>>
struct is_number
    : std::integral_constant<
          bool, std::is_integral<T>::value || std::is_same<Bare, float>::value ||
                    std::is_same<Bare, double>::value || std::is_same<Bare, long double>::value ||
                    (std::is_enum<T>::value && std::is_convertible<Bare, long long>::value)> {};

/* Describes a number or a text for the runtime. */
template <typename T, bool IsText = is_text<T>::value>
struct alignas(16) operand {
  /* Unary plus turns a small type into `int`. */
  typedef decltype(+bare<T>()) Number;
  explicit operand(bare<T> given)
      : type{std::is_floating_point<Number>::value ? CESTER__REAL
             : Number(-1) < Number(0)              ? CESTER__SIGNED
                                                   : CESTER__UNSIGNED,
             sizeof(Number), std::is_same<bare<T>, char>::value, 0},
        value(+given) {}
  const volatile void *address() const { return &value; }
  cester__layout type;
  Number value;
};

template <typename T>
struct alignas(16) operand<T, true> {
  explicit operand(const volatile char *given)
      : type{CESTER__TEXT_POINTER, std::extent<T>::value, 0, 0}, value(given) {
    size_t length = 0;
    while (length < type.size && given[length]) length++;
    /* C++ cannot tell a string literal from another array whose only NUL is its last byte. */
    if (type.size && length + 1 != type.size) type.kind = CESTER__TEXT_ARRAY;
  }
  const volatile void *address() const {
    return type.kind == CESTER__TEXT_ARRAY ? static_cast<const volatile void *>(value) : &value;
  }
  cester__layout type;
  const volatile char *value;
};

template <typename A, typename B>
struct are_as_in_c : std::integral_constant<bool, (is_number<A>::value && is_number<B>::value) ||
                                                      (is_text<A>::value && is_text<B>::value)> {};

template <typename A, typename B>
bool equal_by_rank(const A &a, const B &b, rank<0>) {
  return static_cast<bool>(a == b);
}

template <typename A, typename B>
when<are_as_in_c<A, B>::value, bool> equal_by_rank(const A &a, const B &b, rank<2>) {
  operand<A> left(a);
  operand<B> right(b);
  return cester__are_equal(&left.type, left.address(), &right.type, right.address());
}

template <typename A, size_t ASize, typename B, size_t BSize>
bool equal_by_rank(const A (&a)[ASize], const B (&b)[BSize], rank<1>) {
  static_assert(ASize == BSize, "these arrays differ in length");
  for (size_t index = 0; index < ASize; index++) {
    if (!equal_by_rank(a[index], b[index], best())) return false;
  }
  return true;
}

/* A value as text. The report would cut a longer one short in any case. */
struct shown {
  void put(char letter) {
    if (size + 1 < sizeof letters) letters[size++] = letter;
    letters[size] = '\0';
  }
  void put(const volatile char *text, size_t limit = ~size_t(0)) {
    for (size_t index = 0; index < limit && text[index]; index++) put(char(text[index]));
  }
  void put(const cester__layout &type, const volatile void *value) {
    char text[64];
    cester__show_value(&type, value, text, sizeof text);
    put(text);
  }
  size_t size = 0;
  char letters[1024] = "";
};

template <typename T>
void show_by_rank(shown &out, const T &value, rank<0>) {
  const volatile unsigned char *bytes = &reinterpret_cast<const volatile unsigned char &>(value);
  for (size_t index = 0; index < sizeof value; index++) {
    out.put(index ? ' ' : '<');
    out.put("0123456789abcdef"[bytes[index] >> 4]);
    out.put("0123456789abcdef"[bytes[index] & 15]);
  }
  out.put('>');
}

template <typename T>
when<is_number<T>::value && !std::is_enum<T>::value> show_by_rank(shown &out, const T &value,
                                                                  rank<3>) {
  operand<T> number(value);
  out.put(number.type, number.address());
}

template <typename T>
when<std::is_enum<T>::value> show_by_rank(shown &out, const T &value, rank<1>) {
  show_by_rank(out, +static_cast<typename std::underlying_type<T>::type>(value), best());
}

/* A string is shown as text even in a file that has no streams. */
template <typename T>
when<std::is_same<typename T::traits_type::char_type, char>::value, decltype(void(T().data()))>
show_by_rank(shown &out, const T &value, rank<1>) {
  out.put(value.data(), value.size());
}

#ifdef CESTER__HAS_STREAMS
/* These depend on `T`, so that only a file which has included <ostream> makes use of them. */
template <typename T, typename Letter = when<sizeof(T *) != 0, char>>
struct sink : std::basic_streambuf<Letter> {
  explicit sink(shown &to) : out(to) {}
  int overflow(int letter) override { return out.put(char(letter)), 0; }
  shown &out;
};

template <typename T, typename Stream = std::basic_ostream<when<sizeof(T *) != 0, char>>>
auto show_by_rank(shown &out, const T &value, rank<2>)
    -> decltype(void(sizeof(Stream)), void(*static_cast<Stream *>(nullptr) << value)) {
  sink<T> buffer(out);
  Stream stream(&buffer);
  stream.precision(17);
  stream << value;
}
#endif

/* `<<` would take a pointer to bytes for text, and could not take a null one. */
template <typename T>
when<std::is_pointer<T>::value> show_by_rank(shown &out, const T &value, rank<3>) {
  const bare<T> pointer = value;
  alignas(4) const cester__layout type = {CESTER__POINTER, sizeof pointer, 0, 0};
  out.put(type, &pointer);
}

inline void show_by_rank(shown &out, decltype(nullptr), rank<3>) { out.put("nullptr"); }

template <typename T>
when<is_text<T>::value> show_by_rank(shown &out, const T &value, rank<5>) {
  const volatile char *text = value;
  out.put(text ? text : "NULL", std::extent<T>::value ? std::extent<T>::value : ~size_t(0));
}

template <typename T, size_t Size>
void show_by_rank(shown &out, const T (&values)[Size], rank<4>) {
  for (size_t index = 0; index < Size; index++) {
    out.put(index ? ", " : "{");
    show_by_rank(out, values[index], best());
  }
  out.put('}');
}

/* An enum takes the other way, so that its own `<<` can name it. */
template <typename A, typename B>
when<are_as_in_c<A, B>::value && !std::is_enum<A>::value && !std::is_enum<B>::value> report_by_rank(
    const char *site, const A &a, const B &b, rank<1>) {
  operand<A> left(a);
  operand<B> right(b);
  cester__check_equality(site, &left.type, left.address(), &right.type, right.address());
}

template <typename A, typename B>
void report_by_rank(const char *site, const A &a, const B &b, rank<0>) {
  if (equal_by_rank(a, b, best()) == (site[0] == '2')) {
    return cester__check_shown(site, nullptr, nullptr);
  }
  shown left, right;
  show_by_rank(left, a, best());
  show_by_rank(right, b, best());
  cester__check_shown(site, left.letters, right.letters);
}

template <typename A, typename B>
struct are_numbers : std::integral_constant<bool, is_number<A>::value && is_number<B>::value> {};

/* `NULL` would be deduced as an integer, so beside a pointer it is left to the other overloads. */
template <typename A, typename B>
struct has_null
    : std::integral_constant<bool, (std::is_pointer<A>::value && std::is_integral<B>::value) ||
                                       (std::is_integral<A>::value && std::is_pointer<B>::value)> {
};

/* Numbers are copied, because no reference binds to a volatile bit-field. */
template <typename A, typename B>
when<are_numbers<A, B>::value> check(const char *site, A a, B b) {
  report_by_rank(site, a, b, best());
}

template <typename A, typename B>
when<!are_numbers<A, B>::value && !has_null<A, B>::value> check(const char *site, const A &a,
                                                                const B &b) {
  report_by_rank(site, a, b, best());
}

template <typename T>
void check(const char *site, T *a, decltype(nullptr) b) {
  report_by_rank(site, a, b, best());
}

template <typename T>
void check(const char *site, decltype(nullptr) a, T *b) {
  report_by_rank(site, a, b, best());
}

} /* namespace cester__equality */
}

#endif
