/* The link step finds the runtime's object by this. */
CESTER__API const char *cester__runtime_mark(void);
CESTER__API const char *cester__runtime_mark(void) { return "\1cester\37runtime"; }

/* The holder may have been killed, or left behind by a fork, so the wait is bounded. */
static void spin_lock(volatile int *lock) {
  int tries = 0;
  while (ATOMIC_SWAP(lock, 1) && tries++ < 20000) {
    if (tries > 100) platform_nap(MOMENT);
  }
}

static void ring_put(struct channel *channel, unsigned at, const void *bytes, unsigned size) {
  unsigned start = at % RING_SIZE;
  unsigned first = size < RING_SIZE - start ? size : RING_SIZE - start;
  if (size == 0) return;
  memcpy(channel->ring + start, bytes, first);
  memcpy(channel->ring, (const char *)bytes + first, size - first);
}

static void ring_get(const struct channel *channel, unsigned at, unsigned size, struct text *text) {
  unsigned start = at % RING_SIZE;
  unsigned first = size < RING_SIZE - start ? size : RING_SIZE - start;
  text_clear(text);
  text_add(text, channel->ring + start, first);
  text_add(text, channel->ring, size - first);
}

static void channel_write(struct channel *channel, const struct message *message,
                          const char *text) {
  struct message head = *message;
  unsigned size;
  if (head.size > MESSAGE_LIMIT) head.size = MESSAGE_LIMIT;
  size = (unsigned)sizeof head + head.size;
  spin_lock(&channel->lock);
  while (RING_SIZE - (channel->written - channel->read) < size) {
    ATOMIC_RELEASE(&channel->lock);
    platform_wake_runner();
    platform_nap(MOMENT);
    spin_lock(&channel->lock);
  }
  ring_put(channel, channel->written, &head, sizeof head);
  ring_put(channel, channel->written + (unsigned)sizeof head, text, head.size);
  ATOMIC_ADD(&channel->written, size);
  ATOMIC_RELEASE(&channel->lock);
  /* The runner then reads on another core while this process goes on. */
  if (channel->written % WAKE_EVERY < size) platform_wake_runner();
}

static int channel_read(struct channel *channel, struct message *message, struct text *text) {
  unsigned waiting = channel->written - channel->read;
  if (waiting == 0) return 0;
  ATOMIC_FENCE();
  if (waiting < sizeof *message || waiting > RING_SIZE) return -1;
  ring_get(channel, channel->read, sizeof *message, text);
  memcpy(message, text->data, sizeof *message);
  if (message->size > waiting - sizeof *message) return -1;
  ring_get(channel, channel->read + (unsigned)sizeof *message, message->size, text);
  ATOMIC_ADD(&channel->read, (unsigned)sizeof *message + message->size);
  return 1;
}

static void channel_begin_case(struct channel *channel) {
  channel->last_site = NULL;
  channel->faults = 0;
  channel->signal = 0;
  channel->ended = 0;
  channel->relay = 0;
}

static const char *site_at(ptrdiff_t offset) {
  return offset ? (const char *)((size_t)cester__runtime_mark() + (size_t)offset) : NULL;
}

static void channel_ending(const struct channel *channel, struct ending *ending) {
  int clean_exit = ending->how == EXITED && ending->code == 0;
  if (channel->signal) {
    ending->how = SIGNALLED;
    ending->code = channel->signal;
  } else if (channel->ended && clean_exit) {
    ending->how = RETURNED;
    ending->seconds = channel->ending.seconds;
  } else if (channel->ended && ending->how == EXITED) {
    /* Valgrind and ThreadSanitizer change the exit status to say that they found a fault. */
    ending->faults |= FAULT_SANITIZER;
  }
  ending->faults |= channel->faults;
  ending->phase = (int)(channel->signal ? channel->crash_phase : channel->phase);
  ending->last_site =
      channel->last_site ? (ptrdiff_t)((size_t)channel->last_site - (size_t)channel->anchor) : 0;
}
