/* Stream capture. */

struct capture {
  struct capture *next;
  FILE *stream;
  struct redirection *redirection;
  const char *site;
  enum phase owner;
  struct text content;
};

static struct capture *captures;
static char *capture_folder;

static struct capture **find_capture(FILE *stream) {
  struct capture **link = &captures;
  while (*link && (*link)->stream != stream) link = &(*link)->next;
  return link;
}

/* `format` takes the stream's address, then `more`. */
static void say_of_stream(unsigned faults, const char *site, FILE *stream, const char *format,
                          const char *more) {
  struct text lines = {NULL, 0, 0}, address = {NULL, 0, 0};
  text_pointer(&address, stream);
  begin_case_detail(&lines, faults ? "StreamCaptureError" : "StreamCaptureWarning", site, NULL);
  text_format(&lines, format, address.data, more);
  text_char(&lines, '\0');
  if (faults) add_link(&lines, site_field(site, SITE_PATH), site_line(site));
  text_free(&address);
  send_detail(faults, &lines);
}

static struct capture **find_or_warn(FILE *stream, const char *site, const char *verb) {
  struct capture **link = find_capture(stream);
  if (!SETTING(CESTER__CAPTURE)) return NULL;
  if (*link) return link;
  say_of_stream(0, site, stream,
                ": No stream with the pointer address '%s' captured so nothing is %s ", verb);
  return NULL;
}

static void end_capture(struct capture **link) {
  struct capture *capture = *link;
  *link = capture->next;
  platform_end_redirection(capture->redirection);
  text_free(&capture->content);
  free_own(capture);
}

CESTER__API void cester__capture(FILE *stream, const char *site) {
  struct capture **link = find_capture(stream);
  struct redirection *redirection;
  const char *folder = capture_folder ? capture_folder : platform_temp_root();
  if (!SETTING(CESTER__CAPTURE)) return;
  if (!stream) {
    misuse(site, "the stream is null");
  } else if (*link) {
    say_of_stream(0, site, stream, ": The stream '%s' is already captured, in line %s",
                  site_field((*link)->site, SITE_LINE));
  } else if ((redirection = platform_redirect(stream, folder)) == NULL) {
    misuse(site, "it needs a stream with a descriptor and a scratch file in %s: %s", folder,
           strerror(errno));
  } else {
    *link = (struct capture *)must_zero(1, sizeof **link);
    (*link)->stream = stream;
    (*link)->redirection = redirection;
    (*link)->site = site;
    (*link)->owner = live.owner;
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
  struct capture *capture = *find_capture(stream);
  struct text fresh = {NULL, 0, 0};
  if (!capture || !SETTING(CESTER__CAPTURE)) return nothing;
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
  free_own(capture_folder);
  capture_folder = path && *path ? must_copy(path, strlen(path)) : NULL;
}

static void captures_release(enum phase owner, int report) {
  struct capture **link = &captures;
  while (*link) {
    const char *site = (*link)->site;
    FILE *stream = (*link)->stream;
    if ((*link)->owner != owner) {
      link = &(*link)->next;
      continue;
    }
    end_capture(link);
    if (!report || !SETTING(CESTER__CAPTURE)) continue;
    say_of_stream(FAULT_UNRELEASED, site, stream,
                  ": You forgot to realease the stream '%s' captured in line %s",
                  site_field(site, SITE_LINE));
  }
}
