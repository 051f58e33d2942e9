/* The signals that a thread blocks, which `longjmp` does not restore. */
#ifndef CESTER__PLATFORM_SIGNAL_MASK_H
#define CESTER__PLATFORM_SIGNAL_MASK_H

#include "../base/config.h"

INTERNAL void platform_save_signal_mask(void);
/* Blocks just the signals that this thread blocked when it last saved its mask. */
INTERNAL void platform_restore_signal_mask(void);

#endif
