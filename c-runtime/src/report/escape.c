/* Keeps users' text as text in each format, and the wording that the formats share. */

static const char *entity_for(char letter, enum escape escape) {
  int in_xml = escape == ESCAPE_XML || escape == ESCAPE_XML_ATTRIBUTE;
  switch (letter) {
    case '&': return in_xml ? "&amp;" : NULL;
    case '<': return in_xml ? "&lt;" : NULL;
    case '>': return in_xml ? "&gt;" : NULL;
    case '"': return in_xml ? "&quot;" : escape == ESCAPE_QUOTED ? "\\\"" : NULL;
    case '\\': return escape == ESCAPE_QUOTED ? "\\\\" : NULL;
    case '\n': return escape == ESCAPE_XML ? "\n" : in_xml ? "&#10;" : "\\n";
    case '\r': return in_xml ? "&#13;" : "\\r";
    case '\t':
      return escape == ESCAPE_XML_ATTRIBUTE ? "&#9;" : escape == ESCAPE_QUOTED ? "\\t" : "\t";
    default: return NULL;
  }
}

/* Control characters, and the separators that some parsers take for the end of a line. */
static unsigned awkward_point(const unsigned char *at, size_t length) {
  if (length == 1) return at[0] < 0x20 || at[0] == 0x7F ? 0x10000u | at[0] : 0;
  if (length == 2) return at[0] == 0xC2 && at[1] < 0xA0 ? at[1] : 0;
  if (at[0] == 0xE2 && at[1] == 0x80 && (at[2] & 0xFE) == 0xA8) return 0x2000u | (at[2] & 0x3F);
  return at[0] == 0xEF && at[1] == 0xBB && at[2] == 0xBF ? 0xFEFF : 0;
}

static void put_escaped(struct text *out, const char *bytes, size_t size, enum escape escape) {
  size_t at = 0, plain = 0;
  while (at < size) {
    size_t length = utf8_length(bytes + at, size - at);
    const char *entity = entity_for(bytes[at], escape);
    unsigned point = length ? awkward_point((const unsigned char *)bytes + at, length) : 0;
    char spelt[16];
    if (length && !entity && !point) {
      at += length;
      continue;
    }
    if (!entity && length && (escape == ESCAPE_QUOTED || length > 1)) {
      sprintf(spelt, "\\u%04x", point & 0xFFFF);
    } else if (!entity) {
      sprintf(spelt, escape == ESCAPE_QUOTED ? "\\\\x%02x" : "\\x%02x", (unsigned char)bytes[at]);
    }
    text_add(out, bytes + plain, at - plain);
    text_put(out, entity ? entity : spelt);
    plain = at += length ? length : 1;
  }
  if (at > plain) text_add(out, bytes + plain, at - plain);
}

static void put_quoted(struct text *out, const char *bytes, size_t size) {
  text_char(out, '"');
  put_escaped(out, bytes, size, ESCAPE_QUOTED);
  text_char(out, '"');
}

static void put_xml_attribute(struct text *out, const char *name, const char *value) {
  text_format(out, " %s=\"", name);
  put_escaped(out, value, strlen(value), ESCAPE_XML_ATTRIBUTE);
  text_char(out, '"');
}

static const char *suite_name(void) {
  return *this_suite()->name ? this_suite()->name : flags.program;
}

/* libcester names a suite after its one file, up to the first dot. */
static void put_dialect_name(struct text *out, const char *attribute,
                             const struct test_file *file) {
  const char *name = file ? file->id : suite_name();
  char *cut = must_copy(name, file && catalog.file_count == 1 ? strcspn(name, ".") : strlen(name));
  put_xml_attribute(out, attribute, cut);
  free_own(cut);
}

static void join_lines(struct text *out, const char *lines, size_t size, int with_extras) {
  const char *line = lines;
  for (; size && line < lines + size; line = next_field(line)) {
    if (*line && (with_extras || *line != LINE_EXTRA)) text_format(out, "%s\n", line + 1);
  }
}

static void put_case_name(struct text *out, const struct event *event) {
  size_t at = out->size;
  text_put(out, event->told.name);
  for (; event->group->settings.value[CESTER__FORMAT_NAMES] && at < out->size; at++) {
    if (out->data[at] == '_') out->data[at] = ' ';
  }
}

static void put_duration(struct text *out, double seconds, const char *short_unit,
                         const char *long_unit) {
  text_seconds(out, seconds > 60 ? seconds / 60 : seconds, 2);
  text_put(out, seconds > 60 ? long_unit : short_unit);
}

static const char *relative_path(const char *path) {
  const char *root = this_suite()->root;
  size_t length = strlen(root);
  if (length && starts_with(path, root) && path[length] == '/') path += length + 1;
  return starts_with(path, "./") ? path + 2 : path;
}

static const struct result_words *shown_words(const struct event *event) {
  enum result result = event->entry->judgement.result;
  if (event->told.verdict == CESTER_VERDICT_PASS) return words_for(RESULT_SUCCESS);
  return words_for(result == RESULT_SUCCESS ? RESULT_FAILURE : result);
}
