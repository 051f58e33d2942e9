/* Windows: running another program. */

/* Quotes a word as the C library of the other program will read it: backslashes are doubled only
 * where a quote follows them. */
static void put_command_word(struct text *line, const char *word) {
  size_t slashes = 0;
  if (line->size) text_char(line, ' ');
  if (*word && !word[strcspn(word, " \t\n\"")]) {
    text_put(line, word);
    return;
  }
  text_char(line, '"');
  for (;; word++) {
    if (*word == '"') slashes++;
    for (; slashes && (*word == '"' || !*word); slashes--) text_char(line, '\\');
    if (!*word) break;
    slashes = *word == '\\' ? slashes + 1 : 0;
    text_char(line, *word);
  }
  text_char(line, '"');
}

static int run_with_files(const char *const *words, const int files[3], struct ending *ending) {
  struct text line = {NULL, 0, 0};
  STARTUPINFOA start;
  PROCESS_INFORMATION child;
  int started;
  for (; *words; words++) put_command_word(&line, *words);
  memset(&start, 0, sizeof start);
  start.cb = sizeof start;
  start.dwFlags = STARTF_USESTDHANDLES;
  start.hStdInput = handle_of(files[0]);
  start.hStdOutput = handle_of(files[1]);
  start.hStdError = handle_of(files[2]);
  started = CreateProcessA(NULL, line.data, NULL, NULL, TRUE, 0, NULL, NULL, &start, &child) ||
            system_refused();
  text_free(&line);
  if (!started) return 0;
  WaitForSingleObject(child.hProcess, INFINITE);
  ending_from(child.hProcess, ending);
  CloseHandle(child.hThread);
  CloseHandle(child.hProcess);
  return 1;
}

static int platform_run_program(const char *const *words, const char *input, struct text *out,
                                struct text *err, struct ending *ending) {
  int files[3], count = 0, size = (int)strlen(input), ran;
  while (count < 3 && (files[count] = open_scratch(platform_temp_root(), NULL)) >= 0) count++;
  ran = count == 3 && _write(files[0], input, (unsigned)size) == size &&
        _lseek(files[0], 0, SEEK_SET) == 0 && run_with_files(words, files, ending);
  if (ran) {
    read_scratch(files[1], out);
    read_scratch(files[2], err);
  }
  while (count > 0) _close(files[--count]);
  return ran;
}
