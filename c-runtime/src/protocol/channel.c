/* The ring of messages. Any thread of the worker may write to it, and one process reads it. */
#include "channel.h"

#include "../base/atomic.h"
#include "../base/text.h"
#include "../platform/child.h"
#include "../platform/lock.h"
#include "../platform/system.h"
#include "ending.h"
#include "messages.h"
#include "progress.h"

#include <string.h>

#define WAKE_EVERY 0x10000u

void channel_reset(struct channel *channel) {
  reset_progress(&channel->progress);
  channel->progress.anchor = NULL;
  channel->progress.phase = PHASE_NONE;
  channel->stop = 0;
  channel->reversed = 0;
  channel->lock = 0;
  channel->written = 0;
  channel->read = 0;
  channel->origin = 0;
}

OFTEN_CALLED static void ring_put(struct channel *channel, unsigned at, const void *bytes,
                                  unsigned size) {
  unsigned start = (at - channel->origin) % RING_SIZE;
  unsigned first = size < RING_SIZE - start ? size : RING_SIZE - start;
  if (size == 0) return;
  memcpy(channel->ring + start, bytes, first);
  if (first < size) memcpy(channel->ring, (const char *)bytes + first, size - first);
}

OFTEN_CALLED static void ring_get(const struct channel *channel, unsigned at, unsigned size,
                                  struct text *text) {
  unsigned start = (at - channel->origin) % RING_SIZE;
  unsigned first = size < RING_SIZE - start ? size : RING_SIZE - start;
  text_clear(text);
  text_add(text, channel->ring + start, first);
  if (first < size) text_add(text, channel->ring, size - first);
}

void channel_write(struct channel *channel, const struct message *message, const char *text) {
  unsigned size = (unsigned)sizeof *message + message->text_size;
  spin_lock(&channel->lock);
  while (RING_SIZE - (channel->written - channel->read) < size) {
    spin_unlock(&channel->lock);
    platform_wake_supervisor();
    platform_sleep(POLL_INTERVAL);
    spin_lock(&channel->lock);
  }
  /* An empty ring starts again at its first byte, because each new page costs a page fault. */
  if (channel->read == channel->written) channel->origin = channel->written;
  ring_put(channel, channel->written, message, sizeof *message);
  ring_put(channel, channel->written + (unsigned)sizeof *message, text, message->text_size);
  ATOMIC_ADD(&channel->written, size);
  spin_unlock(&channel->lock);
  /* Waking the supervisor early lets it read on another core before the ring fills. */
  if (channel->written % WAKE_EVERY < size) platform_wake_supervisor();
}

int channel_read(struct channel *channel, struct message *message, struct text *text) {
  unsigned waiting = channel->written - channel->read;
  if (waiting == 0) return 0;
  ATOMIC_FENCE();
  if (waiting < sizeof *message || waiting > RING_SIZE) return -1;
  ring_get(channel, channel->read, sizeof *message, text);
  memcpy(message, text->data, sizeof *message);
  if (message->text_size > waiting - sizeof *message) return -1;
  ring_get(channel, channel->read + (unsigned)sizeof *message, message->text_size, text);
  ATOMIC_ADD(&channel->read, (unsigned)sizeof *message + message->text_size);
  return 1;
}
