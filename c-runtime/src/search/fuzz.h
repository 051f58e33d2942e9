/* Gives a property to libFuzzer. */
#ifndef CESTER__SEARCH_FUZZ_H
#define CESTER__SEARCH_FUZZ_H

#include "../base/config.h"
#include "draws.h"
#include "trial.h"

#if PLATFORM_FORKS
INTERNAL int has_fuzzer(void);
/* Runs libFuzzer until it stops or an input fails. That input's values are then in `drawn`. */
INTERNAL void run_fuzzer(struct search *search, struct drawn *drawn, struct trial *trial);
#endif

#endif
