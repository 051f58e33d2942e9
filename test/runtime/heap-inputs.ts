// A library that harms the heap in each way, and cases that call it, for any platform.
import { header } from "../support/suite.ts";

/** Each body is a function of the library. Its name starts with the verdict that it should get. */
const BODIES = {
  fail_lost: "use(malloc(24));",
  fail_lost_list: "lose_list(1000);",
  fail_lost_cycle: "void **a = use(malloc(8)), **b = use(malloc(8)); *a = b; *b = a; use(a);",
  fail_lost_copy: 'use(strdup("abc"));',
  fail_lost_by_realloc: "use(realloc(use(malloc(1)), 5000));",
  fail_lost_aligned: "void *p; if (!posix_memalign(&p, 256, 10)) use(p);",
  fail_lost_pattern:
    'regex_t r; regcomp(&r, "a+b", REG_EXTENDED); memset(use(&r), 0, sizeof r); use(&r);',
  fail_lost_in_thread: "pthread_t t; pthread_create(&t, NULL, lose, NULL); pthread_join(t, NULL);",
  fail_lost_with_its_owner: "void **p = use(malloc(8)); *p = malloc(9); free(use(p));",
  fail_overrun: "char *p = use(malloc(10)); p[10] = 0; free(use(p));",
  fail_overrun_kept: "char *p = kept = malloc(10); ((char *)use(p))[13] = 1;",
  fail_overrun_by_copy: 'char *p = use(malloc(3)); strcpy(p, use("abc")); free(use(p));',
  fail_underrun: "char *p = use(calloc(1, 10)); p[-1] = 0; free(use(p));",
  fail_write_freed: "char *p = use(malloc(10)); free(use(p)); p[4] = 0; use(p);",
  fail_write_moved: "char *p = use(malloc(10)); kept = realloc(use(p), 11); p[0] = 0; use(p);",
  fail_second_free: "void *p = use(malloc(10)); free(use(p)); free(use(p));",
  fail_inner_free: "char *p = kept = malloc(40); free(use(p + 16));",
  fail_free_of_static: "static long numbers[8]; free(use(numbers + 4));",
  fail_free_of_local: "long numbers[8] = {0}; free(use(numbers + 4));",
  fail_read_freed: "void **p = use(calloc(1, 8)); free(use(p)); if (*p) *(volatile char *)*p = 0;",
  pass_freed: "free(use(malloc(24))); free(use(malloc(0))); free(use(NULL));",
  pass_cached: "kept = malloc(24);",
  pass_cached_list: "void **p = kept = malloc(8); *p = malloc(8); use(p);",
  pass_inner_pointer: "kept = (char *)malloc(24) + 23;",
  pass_thread_local: "static __thread void *volatile mine; mine = malloc(24);",
  pass_thread_key:
    "pthread_key_t k; pthread_key_create(&k, NULL); pthread_setspecific(k, malloc(9));",
  pass_mapped:
    "*(void *volatile *)mmap(NULL, 4096, 3, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) = malloc(9);",
  pass_packed:
    "static volatile struct __attribute__((packed)) { char c; void *p; } s; s.p = malloc(9);",
  pass_usable_size: "char *p = malloc(10); memset(p, 1, malloc_usable_size(p)); free(use(p));",
  pass_zeroed: "free(use(malloc(64))); char *p = use(calloc(8, 8)); if (p[63]) abort(); free(p);",
  pass_grown:
    'char *p = strdup("a"); for (int n = 2; n < 1 << 22; n += n / 3 + 1) p = use(realloc(p, n)); if (strcmp(p, "a")) abort(); free(p);',
  pass_too_large: "if (use(malloc((size_t)use((void *)-9))) || errno != ENOMEM) abort();",
  pass_streams:
    'printf("%f\\n", 1.5); fclose(tmpfile()); time_t now = 0; localtime(&now); setenv("A", "b", 1);',
  pass_threads:
    "pthread_t t[4]; for (int i = 0; i < 4; i++) pthread_create(&t[i], NULL, churn, NULL); for (int i = 0; i < 4; i++) pthread_join(t[i], NULL);",
};

const includes = "errno malloc pthread regex stdio stdlib string sys/mman time";
const names = Object.keys(BODIES);

export const heapCaseCount = names.length;

/** `use` hides a pointer from the optimiser, which could otherwise remove an allocation. */
export const heapFiles = {
  "lib/code.c": `#define _GNU_SOURCE
${includes.replace(/(\S+) ?/g, "#include <$1.h>\n")}
static void *volatile kept;
static void *use(void *pointer) { __asm__ volatile("" : "+r"(pointer) : : "memory"); return pointer; }
static void *lose(void *unused) { use(malloc(7)); return unused; }
static void *churn(void *unused) { for (int i = 0; i < 2000; i++) free(use(malloc(i))); return unused; }
static void lose_list(int length) {
  void **head = NULL;
  while (length--) { void **node = malloc(16); *node = head; head = use(node); }
}
${names.map((name) => `void ${name}(void) { ${BODIES[name]} }`).join("\n")}
`,
  "t.c":
    header +
    names.map((name) => `void ${name}(void); CESTER_CASE(${name}) { ${name}(); }\n`).join(""),
};

export const heapVerdicts = (prefix) =>
  Object.fromEntries(names.map((name) => [prefix + name, name.slice(0, 4)]));
