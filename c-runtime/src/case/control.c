/* Leaving a case early, temporary folders, and running other programs. */

static THREAD_LOCAL struct {
  const char *last_site;
  unsigned said;
  unsigned failed;
} before_require;

/* Strings that last until the case ends, or until the file does. */
struct keepsakes {
  struct text folder;
  struct text strings;
};
static struct keepsakes of_case, of_file;

CESTER__API void cester__require(void) {
  before_require.last_site = live.channel->last_site;
  before_require.said = checks_said;
  before_require.failed = checks_failed;
  live.channel->last_site = NULL;
}

CESTER__API int cester__required(const char *site) {
  if (!live.channel->last_site) {
    live.channel->last_site = before_require.last_site;
    if (checks_said == before_require.said) {
      misuse(site, "it takes an assertion, as in CESTER_REQUIRE(cester_assert_true(x))");
    }
  }
  return checks_failed != before_require.failed;
}

CESTER__API int cester__skip(const char *reason, const char *site) {
  if (!platform_can_leave() || live.channel->phase > PHASE_BODY) {
    misuse(site, "it works in a case, the options block or a BEFORE fixture, on their own thread");
    return 0;
  }
  ATOMIC_OR(&live.channel->faults, FAULT_SKIPPED);
  send_message(MESSAGE_SKIP, 0, 0, 0, reason, reason ? strlen(reason) : 0);
  return 1;
}

CESTER__API int cester__leave(int can_throw) {
  if (!platform_can_leave()) return 0;
  live.left = 1;
  if (!can_throw || !live.file->unit->guard) platform_leave();
  return 1;
}

static struct keepsakes *keepsakes_now(void) { return live.entry ? &of_case : &of_file; }

static void drop_keepsakes(struct keepsakes *kept) {
  size_t index;
  if (!kept->folder.data && !kept->strings.data) return;
  for (index = 0; index < kept->strings.size / sizeof(char *); index++) {
    free_own(((char **)kept->strings.data)[index]);
  }
  text_free(&kept->strings);
  text_free(&kept->folder);
}

static void control_end_case(void) { drop_keepsakes(&of_case); }

static void control_end_file(void) { drop_keepsakes(&of_file); }

static const char *keep(struct text *text) {
  if (text->data) text_add(&keepsakes_now()->strings, (const char *)&text->data, sizeof(char *));
  return text_string(text);
}

/* The runner removes the folder, so that it goes however the case ends. */
CESTER__API const char *cester__temp_dir(const char *site) {
  struct text *folder = &keepsakes_now()->folder;
  if (folder->size) return folder->data;
  if (live.file && platform_make_temp_folder(folder)) {
    send_message(MESSAGE_TEMP_FOLDER, 0, 0, 0, folder->data, folder->size);
    return folder->data;
  }
  text_free(folder);
  misuse(site, "cannot make a folder in %s: %s", platform_temp_root(),
         live.file ? strerror(errno) : "no test file is running");
  /* Going on would have the case write wherever its paths then point. */
  cester__leave(0);
  abort();
  return NULL;
}

CESTER__API cester_program cester__run_program(const char *site, const char *input, ...) {
  struct text words = {NULL, 0, 0}, out = {NULL, 0, 0}, err = {NULL, 0, 0};
  struct ending ending;
  cester_program program;
  const char *word;
  va_list values;
  va_start(values, input);
  do {
    word = va_arg(values, const char *);
    text_add(&words, (const char *)&word, sizeof word);
  } while (word);
  va_end(values);
  word = *(const char **)words.data;
  program.status = -1;
  program.signal = 0;
  if (!word) {
    misuse(site, "the program's name is null");
  } else if (!platform_run_program((const char **)words.data, input ? input : "", &out, &err,
                                   &ending)) {
    misuse(site, "cannot run `%s`: %s", word, strerror(errno));
  } else {
    *(ending.how == EXITED ? &program.status : &program.signal) = ending.code;
  }
  text_free(&words);
  program.out = keep(&out);
  program.err = keep(&err);
  program.out_size = out.size;
  program.err_size = err.size;
  return program;
}
