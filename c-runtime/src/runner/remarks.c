/* Errors, warnings and output that belong to no case. */

static struct remark *add_remark(struct group *group, enum remark_kind kind, const char *name,
                                 const char *text, size_t size) {
  struct remark *remark = (struct remark *)must_zero(1, sizeof *remark);
  remark->kind = kind;
  remark->name = name;
  remark->early = !group->cases_begun;
  text_add(&remark->text, text, size);
  *(group->remarks ? &group->last_remark->next : &group->remarks) = remark;
  group->last_remark = remark;
  if (kind == REMARK_ERROR) group->failed = 1;
  return remark;
}

static void print_error(const char *format, ...) {
  struct text text = {NULL, 0, 0};
  va_list values;
  text_put(&text, "cester: error: ");
  va_start(values, format);
  text_vformat(&text, format, values);
  va_end(values);
  text_char(&text, '\n');
  fputs(text.data, stderr);
  text_free(&text);
}

static void stray_error(const char *format, ...) {
  struct text *text = &add_remark(&ungrouped, REMARK_ERROR, "the run", NULL, 0)->text;
  va_list values;
  text_char(text, LINE_DETAIL);
  text_put(text, "RunError ");
  va_start(values, format);
  text_vformat(text, format, values);
  va_end(values);
  text_char(text, '\0');
}

static void run_warning(const char *format, ...) {
  va_list values;
  va_start(values, format);
  text_vformat(&add_remark(&ungrouped, REMARK_WARNING, "", NULL, 0)->text, format, values);
  va_end(values);
}
