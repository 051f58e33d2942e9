/* Windows: redirected streams and scratch files. */

struct redirection {
  FILE *stream;
  int descriptor;
  int original;
  int scratch;
  long position;
};

static const char *platform_temp_root(void) {
  static char system_folder[MAX_PATH + 1];
  const char *root = getenv("TEST_TMPDIR");
  if (root && *root) return root;
  return GetTempPathA(sizeof system_folder, system_folder) ? system_folder : ".";
}

/* Opens a file that goes with its last handle, however the case ends. If `stream` is given, it is
 * reopened on the file, which is the one way to make a stream writable. */
static int open_scratch(const char *folder, FILE *stream) {
  char path[MAX_PATH];
  _mkdir(folder);
  if (!GetTempFileNameA(folder, "ces", 0, path)) return system_refused() - 1;
  if (stream) return freopen(path, "w+bD", stream) ? _dup(_fileno(stream)) : -1;
  return _open(path, _O_RDWR | _O_BINARY | _O_TEMPORARY);
}

/* Every descriptor of the file shares one position, so it is put back. */
static void read_scratch(int file, struct text *text) {
  char bytes[4096];
  long position = _lseek(file, 0, SEEK_CUR);
  int got;
  _lseek(file, 0, SEEK_SET);
  while ((got = _read(file, bytes, sizeof bytes)) > 0) text_add(text, bytes, (size_t)got);
  _lseek(file, position, SEEK_SET);
}

static int is_read_only(HANDLE file) {
  DWORD written;
  return GetFileType(file) == FILE_TYPE_DISK && !WriteFile(file, "", 0, &written, NULL);
}

static struct redirection *platform_redirect(FILE *stream, const char *folder) {
  struct redirection *made;
  int descriptor = _fileno(stream), original = _dup(descriptor), scratch, read_only;
  long position;
  if (original < 0) return NULL;
  read_only = stream == stdin || is_read_only(handle_of(descriptor));
  if (!read_only) fflush(stream);
  position = GetFileType(handle_of(descriptor)) == FILE_TYPE_DISK ? ftell(stream) : -1;
  if ((scratch = open_scratch(folder, read_only ? stream : NULL)) < 0) {
    _close(original);
    return NULL;
  }
  made = (struct redirection *)must_zero(1, sizeof *made);
  made->stream = stream;
  made->descriptor = _fileno(stream);
  made->original = original;
  made->scratch = scratch;
  made->position = position;
  _dup2(scratch, made->descriptor);
  rewind(stream);
  return made;
}

/* A case may have closed the stream, and then the FILE must not be touched. */
static int is_still_redirected(const struct redirection *redirection) {
  BY_HANDLE_FILE_INFORMATION theirs, ours;
  return GetFileInformationByHandle(handle_of(redirection->descriptor), &theirs) &&
         GetFileInformationByHandle(handle_of(redirection->scratch), &ours) &&
         theirs.nFileIndexLow == ours.nFileIndexLow && theirs.nFileIndexHigh == ours.nFileIndexHigh;
}

static void platform_redirected_text(struct redirection *redirection, struct text *text) {
  /* This writes what is waiting. `fflush` would also throw away what was read ahead. */
  if (is_still_redirected(redirection)) fseek(redirection->stream, 0, SEEK_CUR);
  read_scratch(redirection->scratch, text);
}

static void platform_empty_redirection(struct redirection *redirection) {
  if (is_still_redirected(redirection)) rewind(redirection->stream);
  _chsize(redirection->scratch, 0);
}

static void platform_end_redirection(struct redirection *redirection) {
  FILE *stream = redirection->stream;
  if (is_still_redirected(redirection)) {
    rewind(stream);
    _dup2(redirection->original, redirection->descriptor);
    if (redirection->position >= 0) fseek(stream, redirection->position, SEEK_SET);
  }
  _close(redirection->original);
  _close(redirection->scratch);
  free_own(redirection);
}

static int platform_make_temp_folder(struct text *path) {
  char root[MAX_PATH];
  unsigned attempt = 0;
  if (!_fullpath(root, platform_temp_root(), sizeof root)) return 0;
  do {
    text_clear(path);
    text_format(path, "%s%scester-%u-%u", root, *base_name(root) ? "\\" : "",
                (unsigned)GetCurrentProcessId(), attempt++);
    if (_mkdir(path->data) == 0) return 1;
  } while (errno == EEXIST);
  return 0;
}

static void remove_contents(const char *folder) {
  struct text path = {NULL, 0, 0};
  WIN32_FIND_DATAA item;
  HANDLE search;
  text_format(&path, "%s\\*", folder);
  if ((search = FindFirstFileA(path.data, &item)) != INVALID_HANDLE_VALUE) {
    do {
      if (equal(item.cFileName, ".") || equal(item.cFileName, "..")) continue;
      text_clear(&path);
      text_format(&path, "%s\\%s", folder, item.cFileName);
      platform_remove_folder(path.data);
    } while (FindNextFileA(search, &item));
    FindClose(search);
  }
  text_free(&path);
}

/* Links are removed and never followed. */
static void platform_remove_folder(const char *path) {
  DWORD kind = GetFileAttributesA(path);
  if (kind == INVALID_FILE_ATTRIBUTES) return;
  if (!(kind & FILE_ATTRIBUTE_REPARSE_POINT)) {
    SetFileAttributesA(path, FILE_ATTRIBUTE_NORMAL);
    if (kind & FILE_ATTRIBUTE_DIRECTORY) remove_contents(path);
  }
  (kind & FILE_ATTRIBUTE_DIRECTORY ? RemoveDirectoryA : DeleteFileA)(path);
}

static int platform_write_file(const char *path, const char *bytes, size_t size) {
  struct text partial = {NULL, 0, 0};
  FILE *file;
  int written;
  text_format(&partial, "%s.%u.partial", path, (unsigned)GetCurrentProcessId());
  file = fopen(partial.data, "wb");
  written = file && fwrite(bytes, 1, size, file) == size;
  if (file && fclose(file) != 0) written = 0;
  if (written && !MoveFileExA(partial.data, path, MOVEFILE_REPLACE_EXISTING)) {
    written = system_refused();
  }
  if (!written) DeleteFileA(partial.data);
  text_free(&partial);
  return written;
}
