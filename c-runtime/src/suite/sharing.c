/* Decides whether the cases of a file share a process. */

static int is_name_letter(char letter) { return isalnum((unsigned char)letter) || letter == '_'; }

static const char *skip_spaces(const char *text) { return text + strspn(text, " "); }

/* `text` is the name of a case's instance, a space, and a body that the expander has not seen. */
static int assigns_arg(const char *text) {
  size_t length = strcspn(text, " ");
  const char *at;
  for (at = text + length; *at; at++) {
    const char *after, *before = at - 1;
    if (strncmp(at, text, length) != 0 || is_name_letter(*before)) continue;
    after = skip_spaces(at + length);
    if (!starts_with(after, "->") || !starts_with(after = skip_spaces(after + 2), "arg")) continue;
    if (is_name_letter(after[3])) continue;
    after = skip_spaces(after + 3);
    while (before > text + length && *before == ' ') before--;
    if (*before == '&' && before[-1] != '&') return 1;
    if (after[0] == '=' && after[1] != '=') return 1;
  }
  return 0;
}

static int text_shares(const struct definition *all, unsigned count) {
  unsigned index;
  for (index = 0; index < count; index++) {
    enum kind kind = all[index].kind;
    int has_body = kind == KIND_TEST || kind == KIND_RANGE || kind == KIND_TABLE;
    if (has_body && *all[index].text && assigns_arg(all[index].text)) return 1;
  }
  return 0;
}

static int options_say(const struct test_file *file, const char *macro) {
  unsigned index;
  for (index = 0; index < file->block_count; index++) {
    const struct definition *block = &file->blocks[index];
    if (block->kind == KIND_OPTIONS && strstr(block->text, macro)) return 1;
  }
  return 0;
}

static enum mode mode_of(const struct test_file *file, int isolation) {
  int has_fixture = (active_kinds(file) & FIXTURE_KINDS) != 0;
  if (isolation == ISOLATION_OFF) return MODE_SHARED;
  if (isolation == ISOLATION_INDEPENDENT) return has_fixture ? MODE_FORKED : MODE_ISOLATED;
  return has_fixture || (file->kinds & KIND_BIT(KIND_SHARES)) ||
                 text_shares(file->cases, file->case_count) ||
                 text_shares(file->blocks, file->block_count)
             ? MODE_SHARED
             : MODE_ISOLATED;
}

/* The best guess before the options block has run. Shards use it; if it is wrong, replay still
 * gives each case its verdict. */
static int may_share_state(const struct test_file *file) {
  int independent = this_suite()->isolate || (file->kinds & KIND_BIT(KIND_INDEPENDENT)) ||
                    options_say(file, "CESTER_ISOLATION");
  if (options_say(file, "CESTER_NO_ISOLATION")) return 1;
  return mode_of(file, independent ? ISOLATION_INDEPENDENT : ISOLATION_DEFAULT) == MODE_SHARED;
}
