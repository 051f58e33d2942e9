/* Builds the made-up suite from records such as the header's macros leave. */
#include "catalog.h"

#include <string.h>

/* A real mark starts with the byte 1. With that byte, the link step would take these for real
 * cases. */
#define MARK(kind, order, path) "?cester\37" kind "\0\0" order "\0" order "\0" path "\0"

static void load_records(struct sample *sample) {
  static const struct {
    const char *mark;
    const char *name;
    int unit;
  } rows[] = {{MARK("before_each", "1", "till.c"), NULL, 1},
              {MARK("test", "2", "till.c"), "opens", 1},
              {MARK("test", "3", "till.c"), "adds", 1},
              {MARK("skip", "3", "cart.c"), "ships", 0},
              {MARK("test", "1", "cart.c"), "adds", 0},
              {MARK("row", "2", "cart.c"), "totals.small", 0}};
  static struct cester__record records[COUNT_OF(rows)];
  size_t index;
  for (index = 0; index < COUNT_OF(rows); index++) {
    records[index].mark = rows[index].mark;
    records[index].case_name = rows[index].name;
    records[index].unit = &sample->units[rows[index].unit];
  }
  sample->units[0].source = "cart.c";
  sample->units[1].source = "till.c";
  sample->suite.name = "shop";
  sample->suite.root = "";
  catalog_load(&sample->catalog, &sample->suite, records, records + COUNT_OF(records));
}

int plan_sample(struct sample *sample, const char *flags) {
  static char words[200];
  static char *argv[16] = {words};
  struct invocation invocation;
  memset(sample, 0, sizeof *sample);
  memset(&invocation, 0, sizeof invocation);
  load_records(sample);
  snprintf(words, sizeof words, "shop %s", flags);
  invocation.argv = argv;
  for (strtok(words, " "); argv[invocation.argc++];) argv[invocation.argc] = strtok(NULL, " ");
  invocation.argc--;
  default_settings(&sample->settings);
  return flags_read(&invocation, &sample->flags, &sample->settings, &sample->error) &&
         plan_make(&sample->plan, &sample->catalog, &sample->flags, "cart.adds\ntill.c:opens\n");
}
