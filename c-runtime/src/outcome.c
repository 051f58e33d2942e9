/* From how a case ended, and what was expected of it, to its verdict. */

static const struct result_words *words_for(enum result result) {
  static const struct result_words table[] = {
      {"success", "", "", "Passed", "passed", "", "Expected to pass", "passed"},
      {"failure", "TestFailed", "the test case failed", "Failed", "failed", "Failed as expected",
       "Expected to Fail", "passed"},
      {"terminated", "PrematureTermination", "the test case was terminated",
       "Failed: Premature Termination ", "failed: Premature termination ",
       "Prematurely terminated as expected", "Expected to be Prematurely terminated",
       "exit gracefully"},
      {"segfault", "SegmentationFault", "the test case crashed", "Failed: Segmentation fault ",
       "failed: Segmentation fault ", "Segfault as expected", "Expected to Segfault", "passed"},
      {"unreleased_stream", "StreamCaptureError",
       "the test case failed to release captured streams", "Failed: Unreleased Stream ",
       "failed: Unreleased stream ", "Have unreleased stream as expected",
       "Expected to have unreleased stream", "all streams were released"},
      {"memory_leak", "MemoryLeakError", "the test case leaks memory", "Failed: Memory leak",
       "failed: Memory leak", "Leaked memory as expected", "Expected to Leak memory",
       "no memory was leaked"},
      {"timed_out", "TimedOut", "the test case timed out", "Failed: Timed out", "failed: Timed out",
       "Timed out as expected", "Expected to time out", "finished in time"},
      {"unknown", "TestFailed", "the test case did not run", "Failed", "failed", "",
       "Expected an unknown result", "passed"}};
  return &table[result];
}

static const struct {
  int number;
  const char *name;
  enum result result;
} known_signals[] = {
    {SIGSEGV, "SIGSEGV", RESULT_SEGFAULT},   {SIGABRT, "SIGABRT", RESULT_FAILURE},
    {SIGFPE, "SIGFPE", RESULT_FAILURE},      {SIGILL, "SIGILL", RESULT_FAILURE},
    {SIGINT, "SIGINT", RESULT_TERMINATED},   {SIGTERM, "SIGTERM", RESULT_TERMINATED},
#ifdef CESTER__POSIX
    {SIGBUS, "SIGBUS", RESULT_SEGFAULT},     {SIGTRAP, "SIGTRAP", RESULT_FAILURE},
    {SIGSYS, "SIGSYS", RESULT_FAILURE},      {SIGKILL, "SIGKILL", RESULT_TERMINATED},
    {SIGPIPE, "SIGPIPE", RESULT_TERMINATED}, {SIGALRM, "SIGALRM", RESULT_TERMINATED},
    {SIGHUP, "SIGHUP", RESULT_TERMINATED},   {SIGQUIT, "SIGQUIT", RESULT_TERMINATED},
    {SIGUSR1, "SIGUSR1", RESULT_TERMINATED}, {SIGUSR2, "SIGUSR2", RESULT_TERMINATED},
    {SIGSTOP, "SIGSTOP", RESULT_TERMINATED}, {SIGTSTP, "SIGTSTP", RESULT_TERMINATED},
    {SIGXCPU, "SIGXCPU", RESULT_TERMINATED}, {SIGXFSZ, "SIGXFSZ", RESULT_TERMINATED},
#endif
};

static size_t find_signal(int number) {
  size_t index = 0;
  while (index < COUNT_OF(known_signals) && known_signals[index].number != number) index++;
  return index;
}

static void text_signal(struct text *text, int number) {
  size_t index = find_signal(number);
  if (index < COUNT_OF(known_signals)) {
    text_put(text, known_signals[index].name);
  } else {
    text_format(text, "signal %d", number);
  }
}

static const struct wishes *wishes_of(const struct definition *test) {
  static const struct wishes none = {CESTER__WISH_RESULT, RESULT_SUCCESS, 0, 0, 0, 0, NULL};
  return test->wishes ? test->wishes : &none;
}

static enum result result_of(const struct wishes *wishes, const struct ending *ending) {
  size_t index;
  switch (ending->how) {
    case RETURNED: break;
    case SIGNALLED:
      index = find_signal(ending->code);
      return index < COUNT_OF(known_signals) ? known_signals[index].result : RESULT_TERMINATED;
    case EXITED: return ending->faults & FAULT_SANITIZER ? RESULT_FAILURE : RESULT_TERMINATED;
    case TIMED_OUT: return RESULT_TIMED_OUT;
    case NEVER_RAN: return RESULT_UNKNOWN;
    default: return RESULT_TERMINATED;
  }
  if (ending->faults & FAULT_LEAKED) return RESULT_MEMORY_LEAK;
  if (ending->faults & FAULT_UNRELEASED) return RESULT_UNRELEASED_STREAM;
  if (ending->faults & (FAULT_FAILED | FAULT_BROKEN)) return RESULT_FAILURE;
  if (wishes->soft_timeout > 0 && ending->seconds > wishes->soft_timeout) return RESULT_TIMED_OUT;
  return RESULT_SUCCESS;
}

static int is_met(const struct wishes *wishes, const struct ending *ending, enum result result) {
  /* The signal or status must be the only thing that went wrong, or it would hide a failure. */
  int otherwise_fine = !(ending->faults & (FAULT_FAILED | FAULT_SANITIZER));
  if (ending->faults & FAULT_BROKEN) return 0;
  if (wishes->expect != CESTER__WISH_RESULT) {
    enum how wanted = wishes->expect == CESTER__WISH_SIGNAL ? SIGNALLED : EXITED;
    return otherwise_fine && ending->how == wanted && ending->code == wishes->expected;
  }
  if (wishes->expected == RESULT_FAILURE) return result != RESULT_SUCCESS;
  return (int)result == wishes->expected;
}

static struct judgement judge(const struct wishes *wishes, const struct ending *ending) {
  struct judgement judgement;
  judgement.result = result_of(wishes, ending);
  if (judgement.result == RESULT_SUCCESS && (ending->faults & FAULT_SKIPPED)) {
    judgement.verdict = CESTER_VERDICT_SKIP;
  } else {
    judgement.verdict =
        is_met(wishes, ending, judgement.result) ? CESTER_VERDICT_PASS : CESTER_VERDICT_FAIL;
  }
  return judgement;
}

static int is_crash(const struct judgement *judgement, const struct ending *ending) {
  return judgement->verdict == CESTER_VERDICT_FAIL &&
         (ending->how == SIGNALLED || ending->how == EXITED);
}
