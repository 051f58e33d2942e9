/* POSIX: redirected streams, scratch files and other programs. */

struct redirection {
  FILE *stream;
  int descriptor;
  int original;
  int scratch;
  long position;
};

static const char *platform_temp_root(void) {
  const char *root = getenv("TEST_TMPDIR");
  if (!root || !*root) root = getenv("TMPDIR");
  return root && *root ? root : "/tmp";
}

/* Opens a file with no name, so nothing is left however the case ends. If `stream` is given, it is
 * first reopened on the file, which is the one portable way to make a stream writable. */
static int open_scratch(const char *folder, FILE *stream) {
  struct text path = {NULL, 0, 0};
  int file, cause;
  text_format(&path, "%s/cester-XXXXXX", folder);
  file = mkstemp(path.data);
  if (file < 0 && errno == ENOENT && mkdir(folder, 0777) == 0) {
    memset(path.data + path.size - 6, 'X', 6);
    file = mkstemp(path.data);
  }
  cause = errno;
  if (file >= 0) {
    if (stream && !freopen(path.data, "w+", stream)) {
      cause = errno;
      close(file);
      file = -1;
    }
    unlink(path.data);
  }
  text_free(&path);
  errno = cause;
  return move_aside(file);
}

static void read_scratch(int file, struct text *text) {
  char bytes[4096];
  off_t at = 0;
  ssize_t got;
  while ((got = pread(file, bytes, sizeof bytes, at)) > 0) {
    text_add(text, bytes, (size_t)got);
    at += got;
  }
}

static struct redirection *platform_redirect(FILE *stream, const char *folder) {
  struct redirection made;
  int read_only;
  made.stream = stream;
  made.descriptor = fileno(stream);
  if (made.descriptor < 0) return NULL;
  fflush(stream);
  made.position = ftell(stream);
  read_only = stream == stdin || (fcntl(made.descriptor, F_GETFL) & O_ACCMODE) == O_RDONLY;
  if ((made.original = copy_aside(made.descriptor)) < 0) return NULL;
  if ((made.scratch = open_scratch(folder, read_only ? stream : NULL)) < 0) {
    int cause = errno;
    close(made.original);
    errno = cause;
    return NULL;
  }
  made.descriptor = fileno(stream);
  dup2(made.scratch, made.descriptor);
  rewind(stream);
  return (struct redirection *)must_copy((const char *)&made, sizeof made);
}

/* A case may have closed the stream, and then the FILE must not be touched. */
static int is_still_redirected(const struct redirection *redirection) {
  struct stat theirs, ours;
  return fstat(redirection->descriptor, &theirs) == 0 && fstat(redirection->scratch, &ours) == 0 &&
         theirs.st_ino == ours.st_ino && theirs.st_dev == ours.st_dev;
}

static void platform_redirected_text(struct redirection *redirection, struct text *text) {
  if (is_still_redirected(redirection)) fflush(redirection->stream);
  read_scratch(redirection->scratch, text);
}

static void platform_empty_redirection(struct redirection *redirection) {
  if (is_still_redirected(redirection)) rewind(redirection->stream);
  while (ftruncate(redirection->scratch, 0) != 0 && errno == EINTR) continue;
}

static void platform_end_redirection(struct redirection *redirection) {
  if (is_still_redirected(redirection)) {
    /* Drops what was read ahead from the scratch file, as well as flushing what was written. */
    fseek(redirection->stream, 0, SEEK_END);
    fflush(redirection->stream);
    dup2(redirection->original, redirection->descriptor);
    if (redirection->position >= 0) fseek(redirection->stream, redirection->position, SEEK_SET);
    clearerr(redirection->stream);
  }
  close(redirection->original);
  close(redirection->scratch);
  free_own(redirection);
}

static int platform_make_temp_folder(struct text *path) {
  const char *root = platform_temp_root();
  if (*root != '/' && platform_folder(path)) text_char(path, '/');
  text_format(path, "%s/cester-XXXXXX", root);
  return mkdtemp(path->data) != NULL;
}

/* Links are removed and never followed. */
static void remove_at(int parent, const char *name) {
  struct stat about;
  struct dirent *item;
  DIR *folder;
  int opened;
  if (fstatat(parent, name, &about, AT_SYMLINK_NOFOLLOW) != 0) return;
  if (S_ISDIR(about.st_mode)) {
    fchmodat(parent, name, 0700, 0);
    opened = openat(parent, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW);
    if (opened >= 0 && (folder = fdopendir(opened)) != NULL) {
      while ((item = readdir(folder)) != NULL) {
        if (!equal(item->d_name, ".") && !equal(item->d_name, ".."))
          remove_at(opened, item->d_name);
      }
      closedir(folder);
    }
  }
  unlinkat(parent, name, S_ISDIR(about.st_mode) ? AT_REMOVEDIR : 0);
}

static void platform_remove_folder(const char *path) { remove_at(AT_FDCWD, path); }

static int write_all(int file, const char *bytes, size_t size) {
  while (size > 0) {
    ssize_t put = write(file, bytes, size);
    if (put < 0 && errno != EINTR) return 0;
    if (put < 0) continue;
    bytes += put;
    size -= (size_t)put;
  }
  return 1;
}

static int platform_write_file(const char *path, const char *bytes, size_t size) {
  struct text partial = {NULL, 0, 0};
  struct stat about;
  /* A device or a pipe is written in place, since a rename would replace it. */
  int in_place = stat(path, &about) == 0 && !S_ISREG(about.st_mode);
  int file, written, cause;
  text_format(&partial, in_place ? "%s" : "%s.%d.partial", path, (int)getpid());
  file = open(partial.data, O_WRONLY | O_CREAT | O_TRUNC, 0666);
  written = file >= 0 && write_all(file, bytes, size);
  if (file >= 0 && close(file) != 0) written = 0;
  if (written && !in_place) written = rename(partial.data, path) == 0;
  cause = errno;
  if (!written && !in_place) unlink(partial.data);
  text_free(&partial);
  errno = cause;
  return written;
}

/* `files` are the program's three streams, and one that receives `errno` if it cannot start. */
static int run_with_files(const char *const *words, const int files[4], struct ending *ending) {
  pid_t parent = getpid(), id = fork();
  int stream, status, cause = 0;
  if (id < 0) return 0;
  if (id == 0) {
    die_with_parent(parent);
    for (stream = 0; stream < 3; stream++) dup2(files[stream], stream);
    execvp(words[0], (char *const *)words);
    cause = errno;
    _exit(write_all(files[3], (const char *)&cause, sizeof cause) ? 127 : 126);
  }
  while (waitpid(id, &status, 0) < 0) {
    if (errno != EINTR) return 0;
  }
  ending_from(status, ending);
  if (pread(files[3], &cause, sizeof cause, 0) <= 0) return 1;
  errno = cause;
  return 0;
}

static int platform_run_program(const char *const *words, const char *input, struct text *out,
                                struct text *err, struct ending *ending) {
  int files[4], opened = 0, ran = 0, cause;
  while (opened < 4 && (files[opened] = open_scratch(platform_temp_root(), NULL)) >= 0) opened++;
  if (opened == 4 && write_all(files[0], input, strlen(input)) &&
      lseek(files[0], 0, SEEK_SET) == 0) {
    ran = run_with_files(words, files, ending);
  }
  cause = errno;
  if (ran) {
    read_scratch(files[1], out);
    read_scratch(files[2], err);
  }
  while (opened > 0) close(files[--opened]);
  errno = cause;
  return ran;
}
