/* Gives a property to libFuzzer. All inputs run in one trial, because libFuzzer must see the
 * counters of the process in which the code ran. */
#include "fuzz.h"

#include "../base/chars.h"
#include "../base/text.h"
#include "../platform/child.h"
#include "../platform/system.h"
#include "../worker/lifecycle.h"

#include <string.h>

#if PLATFORM_FORKS
#if PLATFORM_HAS_SANITIZERS
CESTER__EXTERN int LLVMFuzzerRunDriver(int *argc, char ***argv,
                                       int (*run)(const unsigned char *, size_t))
    __attribute__((__weak__));
#define FUZZER_DRIVER LLVMFuzzerRunDriver
#else
static int (*const FUZZER_DRIVER)(int *, char ***, int (*)(const unsigned char *, size_t)) = NULL;
#endif

static struct {
  struct search *search;
  struct drawn *drawn;
  double limit;
} fuzzing;

int has_fuzzer(void) { return FUZZER_DRIVER != NULL; }

static int run_input(const unsigned char *bytes, size_t size) {
  struct progress *progress = fuzzing.search->worker->progress;
  struct source source = example_source(NULL);
  source.kind = SOURCE_FUZZER;
  source.bytes = bytes;
  source.size = size;
  reset_progress(progress);
  fuzzing.search->record->size = 0;
  begin_draws(fuzzing.drawn, &source);
  run_here(fuzzing.search);
  if (progress->faults || progress->signal) end_process(0);
  return 0;
}

/* Crashes are left to the runtime's own handlers. The user's flags come last, so that they win. */
static void become_fuzzer(struct search *search) {
  static const char *const ours[] = {"-handle_segv=0", "-handle_bus=0", "-handle_abrt=0",
                                     "-handle_ill=0", "-handle_fpe=0"};
  /* LeakSanitizer has to find these when libFuzzer exits. */
  static struct text words, timeout;
  const TestInstance *instance = &search->worker->instance;
  unsigned index;
  int count;
  char **vector;
  text_format(&timeout, "-timeout=%u", fuzzing.limit > 0 ? (unsigned)fuzzing.limit + 1 : 0);
  text_pointer_item(&words, instance->argc > 0 ? instance->argv[0] : "suite");
  text_pointer_item(&words, timeout.data);
  for (index = 0; index < COUNT_OF(ours); index++) text_pointer_item(&words, ours[index]);
  for (index = 1; index < instance->argc; index++) {
    if (!starts_with(instance->argv[index], "--cester-"))
      text_pointer_item(&words, instance->argv[index]);
  }
  count = (int)(words.size / sizeof *vector);
  text_pointer_item(&words, NULL);
  vector = (char **)(void *)words.data;
  /* A run may take hours, so its progress is not held back for the report. */
  platform_restore_streams();
  search->before = NULL;
  search->case_flags |= CASE_IS_FUZZED;
  end_process(FUZZER_DRIVER(&count, &vector, run_input));
}

void run_fuzzer(struct search *search, struct drawn *drawn, struct trial *trial) {
  fuzzing.search = search;
  fuzzing.drawn = drawn;
  fuzzing.limit = search->limit;
  search->limit = 0;
  run_custom_trial(search, become_fuzzer, trial);
  search->limit = fuzzing.limit;
  search->slowest = 0;
}
#endif
