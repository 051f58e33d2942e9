/* Stream capture and its assertions. The public header declares these functions. */
#include "../assert/description.h"
#include "../assert/scalars.h"
#include "../assert/strings.h"
#include "../base/memory.h"
#include "../base/text.h"
#include "../platform/console.h"
#include "../platform/errors.h"
#include "../platform/files.h"
#include "../platform/redirect.h"
#include "../protocol/details.h"
#include "../protocol/ending.h"
#include "../protocol/site.h"
#include "assertions.h"
#include "failures.h"
#include "worker.h"

#include <stdio.h>
#include <string.h>

struct capture {
  struct capture *next;
  FILE *stream;
  struct redirection *redirection;
  const char *site;
  enum phase owner;
  struct text content;
};

/* Every operation on a capture starts here, so this is where buffered C++ output catches up. */
static struct capture **find_capture(struct worker *worker, FILE *stream) {
  struct capture **link = &worker->captures;
  platform_flush_iostreams();
  while (*link && (*link)->stream != stream) link = &(*link)->next;
  return link;
}

/* `format` takes the stream's address, and then `more`. */
static void record_stream_line(struct worker *worker, unsigned faults, const char *site,
                               FILE *stream, const char *format, const char *more) {
  struct text lines = EMPTY_TEXT, address = EMPTY_TEXT;
  text_address(&address, stream);
  begin_case_detail(worker, &lines, faults ? "StreamCaptureError" : "StreamCaptureWarning", site,
                    NULL);
  text_format(&lines, format, address.data, more);
  end_line(&lines);
  if (faults) add_link(&lines, site_field(site, SITE_PATH), site_line(site));
  text_free(&address);
  send_details(worker, faults, &lines);
}

static struct capture **find_or_warn(FILE *stream, const char *site, const char *verb) {
  struct worker *worker = this_worker();
  struct capture **link = find_capture(worker, stream);
  if (!SETTING(worker, CESTER__CAPTURE)) return NULL;
  if (*link) return link;
  record_stream_line(worker, 0, site, stream,
                     ": No stream with the pointer address '%s' captured so nothing is %s ", verb);
  return NULL;
}

/* The streams whose captures have ended in this process, as an array. */
static struct text released_streams;

static int was_released(const FILE *stream) {
  size_t at = 0;
  while (at < released_streams.size &&
         memcmp(released_streams.data + at, &stream, sizeof stream) != 0)
    at += sizeof stream;
  return at < released_streams.size;
}

static void end_capture(struct capture **link) {
  struct capture *capture = *link;
  if (!was_released(capture->stream))
    text_pointer_item(&released_streams, (const char *)capture->stream);
  platform_flush_iostreams();
  *link = capture->next;
  platform_end_redirection(capture->redirection);
  text_free(&capture->content);
  memory_free(capture);
}

static void release_captures(struct worker *worker, enum phase owner, int report) {
  struct capture **link = &worker->captures;
  while (*link) {
    const char *site = (*link)->site;
    FILE *stream = (*link)->stream;
    if ((*link)->owner != owner) {
      link = &(*link)->next;
      continue;
    }
    end_capture(link);
    if (!report || !SETTING(worker, CESTER__CAPTURE)) continue;
    record_stream_line(worker, FAULT_UNRELEASED, site, stream,
                       ": You forgot to realease the stream '%s' captured in line %s",
                       site_field(site, SITE_LINE));
  }
}

CESTER__API void cester__capture(FILE *stream, const char *site) {
  struct worker *worker = this_worker();
  struct capture **link = find_capture(worker, stream);
  struct redirection *redirection;
  const char *folder = worker->capture_folder ? worker->capture_folder : platform_temp_root();
  if (!SETTING(worker, CESTER__CAPTURE)) return;
  if (!stream) {
    record_misuse(worker, site, "the stream is null");
  } else if (*link) {
    record_stream_line(worker, 0, site, stream, ": The stream '%s' is already captured, in line %s",
                       site_field((*link)->site, SITE_LINE));
  } else if ((redirection = platform_redirect(stream, folder)) == NULL) {
    record_misuse(worker, site, "it needs a stream with a descriptor and a scratch file in %s: %s",
                  folder, platform_last_error());
  } else {
    *link = (struct capture *)memory_zeroed(1, sizeof **link);
    (*link)->stream = stream;
    (*link)->redirection = redirection;
    (*link)->site = site;
    (*link)->owner = worker->owner;
    worker->release_captures = release_captures;
  }
}

CESTER__API void cester__reset(FILE *stream, const char *site) {
  struct capture **link = find_or_warn(stream, site, "reset");
  if (link) platform_empty_redirection((*link)->redirection);
}

CESTER__API void cester__release(FILE *stream, const char *site) {
  struct capture **link = find_or_warn(stream, site, "realeased");
  if (link) end_capture(link);
}

CESTER__API char *cester__content(FILE *stream) {
  static char nothing[1];
  struct capture *capture = *find_capture(this_worker(), stream);
  struct text fresh = EMPTY_TEXT;
  if (!capture || !SETTING(this_worker(), CESTER__CAPTURE)) return nothing;
  platform_redirected_text(capture->redirection, &fresh);
  /* Unchanged text keeps its address, so one expression may read the content twice. */
  if (fresh.size == capture->content.size &&
      memcmp(text_string(&fresh), text_string(&capture->content), fresh.size) == 0) {
    text_free(&fresh);
  } else {
    text_free(&capture->content);
    capture->content = fresh;
  }
  return capture->content.size ? capture->content.data : nothing;
}

CESTER__API void cester__capture_folder(const char *path) {
  struct worker *worker = this_worker();
  memory_free(worker->capture_folder);
  worker->capture_folder = path && *path ? memory_copy(path, strlen(path)) : NULL;
}

/* The dialect says that a released stream holds nothing, and suites assert that it equals "". */
static int checks_release(const FILE *stream, const char *site) {
  return site[1] == 'e' && !(site[0] & ORDER_NONE) && was_released(stream);
}

CESTER__API void cester__check_stream(FILE *stream, const char *text, const char *site) {
  struct description description = EMPTY_DESCRIPTION;
  const char *content = cester__content(stream);
  int passed;
  if (!SETTING(this_worker(), CESTER__CAPTURE)) {
    cester__check_nothing();
    return;
  }
  if (!*find_capture(this_worker(), stream) && !checks_release(stream, site)) {
    record_misuse(this_worker(), site,
                  "the stream is not captured, so what it received is unknown");
    return;
  }
  if (site[1] == 'e') {
    assert_strings(site, SITE_CONTENT, content, text, RETURN_ADDRESS());
    return;
  }
  passed = (text && strstr(content, text)) == !(site[0] & ORDER_NONE);
  if (!needs_description(passed, site)) return;
  describe_search(&description, site, content, text);
  record_assertion(passed, site, &description);
}
