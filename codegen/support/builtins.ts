// The C library functions whose calls a compiler may rewrite, inline or remove. The lists leave out
// `setjmp`, `vfork`, `alloca` and `exit`, because correct code depends on the compiler knowing them.

const split = (text: string): string[] => text.trim().split(/\s+/);

export const copyingBuiltins: readonly string[] = split(`
  bcopy bzero memccpy memcpy memmove mempcpy memset stpcpy stpncpy strcat strcpy
  strncat strncpy`);

/** A constant expression never calls one of these, since nearly all have side effects. */
export const builtinsWithEffects: readonly string[] = [
  ...copyingBuiltins,
  ...split(`
  aligned_alloc calloc free malloc memalign posix_memalign realloc reallocf strdup strndup valloc
  strlcat strlcpy strtok strxfrm wmemcpy wmemmove
  atof atoi atol atoll getenv strcoll
  strtod strtof strtol strtold strtoll strtoul strtoull
  fopen fprintf fputc fputs fread fscanf fwrite printf putc putchar puts scanf
  snprintf sprintf sscanf vfprintf vfscanf vprintf vscanf vsnprintf vsprintf vsscanf`),
];

const mathematics = split(`
  acos acosh asin asinh atan atan2 atanh cabs cbrt ceil copysign cos cosh erf erfc exp exp10 exp2 expm1
  fabs fdim floor fma fmax fmin fmod frexp hypot ilogb ldexp lgamma llrint llround log log10 log1p
  log2 logb lrint lround modf nearbyint nextafter pow remainder rint round roundeven scalbn sin sinh sqrt tan
  tanh tgamma trunc`);

/** The compiler can evaluate these itself, and some code relies on that for an initialiser. */
export const foldableBuiltins: readonly string[] = [
  ...split(`
    abs labs llabs ffs ffsl ffsll isascii toascii
    bcmp index memchr memcmp memrchr rindex strcasecmp strchr strcmp strcspn strlen
    strncasecmp strncmp strnlen strpbrk strrchr strspn strstr wcschr wcscmp wcslen wcsncmp wmemchr
    wmemcmp isalnum isalpha isblank iscntrl isdigit isgraph islower isprint ispunct isspace isupper
    isxdigit tolower toupper`),
  ...mathematics.flatMap((name) => [name, `${name}f`, `${name}l`]),
];

/** The templates of the C++ library that clang 15 and later treat as builtins, and do not instantiate. */
export const cxxBuiltins: readonly string[] = split(`
  addressof __addressof as_const forward forward_like move move_if_noexcept`).map(
  (name) => `std-${name}`,
);
