/* Cases that run their body many times: sweeps, which fail each allocation or call in turn, and
 * properties, which draw their inputs. */
#ifndef CESTER__SEARCH_H
#define CESTER__SEARCH_H

CESTER__API void cester__sweep(void (*body)(TestInstance *));
CESTER__API int cester__fault_injected(void);
CESTER__API void cester__property(void (*body)(TestInstance *));
CESTER__API cester__wide cester__draw_int(cester__wide least, cester__wide most, const char *site);
CESTER__API double cester__draw_double(double least, double most, const char *site);
CESTER__API const unsigned char *cester__draw_bytes(size_t *size, size_t most, const char *site);
CESTER__API const char *cester__draw_text(size_t most, const char *site);
CESTER__API int cester__discard(const char *site);

/* The case that is recorded only hands the user's body to the runtime. */
#define CESTER__SEARCH(search, id, body, name, text)                   \
  static void body(TestInstance *);                                    \
  CESTER__CASE(id, "test", name, cester__inst, text) { search(body); } \
  static void body(CESTER__INSTANCE(cester__inst))

#define CESTER_SWEEP(name) \
  CESTER__SEARCH(cester__sweep, cester__search_##name, cester__case_##name, #name, "{sweep")
#define CESTER_FAULT_INJECTED() cester__fault_injected()

#define CESTER_PROPERTY(name) \
  CESTER__SEARCH(cester__property, cester__search_##name, cester__case_##name, #name, "{property")
#define CESTER_EXAMPLE(name, text) CESTER__NOTE("example", #name, text)
#define CESTER_ASSUME(...) \
  CESTER__LEAVE_IF(!(__VA_ARGS__) && cester__discard(CESTER__HERE("CESTER_ASSUME")))

#define cester_draw_int(least, most) cester__draw_int(least, most, CESTER__HERE("cester_draw_int"))
#define cester_draw_double(least, most) \
  cester__draw_double(least, most, CESTER__HERE("cester_draw_double"))
#define cester_draw_bytes(size, most) \
  cester__draw_bytes(size, most, CESTER__HERE("cester_draw_bytes"))
#define cester_draw_text(most) cester__draw_text(most, CESTER__HERE("cester_draw_text"))

#endif
