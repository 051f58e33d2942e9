/* POSIX: a worker that starts the program again. A variable tells it what it has inherited. */
#include "spawn.h"

#include "../../base/chars.h"
#include "../../base/text.h"
#include "../console.h"
#include "../environment.h"
#include "../files.h"
#include "../sanitizers.h"
#include "../system.h"
#include "child.h"
#include "descriptors.h"
#include "handlers.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* It holds the worker's process id, the size of the shared memory, and then the descriptors. */
#define INHERITANCE_VARIABLE "CESTER_WORKER"
#define DESCRIPTOR_COUNT 10

static struct {
  struct child_link link;
  int memory_file;
  void *memory;
} inheritance;

/* Gives the place in which this process keeps one of the descriptors that a worker needs. */
static int *descriptor_at(int index) {
  if (index < 4) return &inheritance.link.pipes[index / 2][index % 2];
  if (index < 7) return &original_streams()[index - 4];
  return index < 9 ? &wake_pipe()[index - 7] : &inheritance.memory_file;
}

static void read_link(const char *link, char path[4096]) {
  ssize_t size = readlink(link, path, 4095);
  path[size > 0 ? size : 0] = '\0';
}

/* Valgrind and QEMU would be lost in an `exec`. They pretend only that the first of these links
 * leads to the program, so the second shows them. */
int needs_spawning(void) {
  char program[4096], running[4096];
  if (platform_thread_count() <= 1 + sanitizer_thread_count()) return 0;
  read_link("/proc/self/exe", program);
  read_link("/proc/thread-self/exe", running);
  return *program && equal(program, running);
}

void *map_inheritable(size_t size, int *file) {
  void *memory;
  *file = open_scratch(platform_temp_root(), NULL);
  if (*file < 0 || ftruncate(*file, (off_t)size) != 0) return NULL;
  memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, *file, 0);
  return memory == MAP_FAILED ? NULL : memory;
}

void restart_as_worker(int memory_file, size_t memory_size) {
  struct text line = EMPTY_TEXT, words = EMPTY_TEXT, ours = EMPTY_TEXT, variables = EMPTY_TEXT;
  const char *word;
  char **variable;
  int index;
  inheritance.link = *link_to_parent();
  inheritance.memory_file = memory_file;
  text_format(&ours, INHERITANCE_VARIABLE "=%d %u", (int)getpid(), (unsigned)memory_size);
  for (index = 0; index < DESCRIPTOR_COUNT; index++) {
    fcntl(*descriptor_at(index), F_SETFD, 0);
    text_format(&ours, " %d", *descriptor_at(index));
  }
  text_pointer_item(&variables, ours.data);
  for (variable = platform_environment(); variable && *variable; variable++)
    text_pointer_item(&variables, *variable);
  text_pointer_item(&variables, NULL);
  platform_command_line(&line);
  EACH_FIELD(word, &line) text_pointer_item(&words, word);
  text_pointer_item(&words, NULL);
  execve("/proc/self/exe", (char **)words.data, (char **)variables.data);
}

static long take_number(const char **text) {
  char *end;
  long number = strtol(*text, &end, 10);
  *text = end;
  return number;
}

/* A program that a constructor starts sees the variable too, but has another process id. */
void *platform_inherited_memory(void) {
  const char *numbers = platform_variable(INHERITANCE_VARIABLE);
  size_t size;
  void *memory;
  int index;
  if (!numbers || take_number(&numbers) != (long)getpid()) return inheritance.memory;
  size = (size_t)take_number(&numbers);
  keep_standard_streams();
  for (index = 0; index < DESCRIPTOR_COUNT; index++) {
    *descriptor_at(index) = (int)take_number(&numbers);
    fcntl(*descriptor_at(index), F_SETFD, FD_CLOEXEC);
  }
  unsetenv(INHERITANCE_VARIABLE);
  memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, inheritance.memory_file, 0);
  if (memory == MAP_FAILED) platform_exit(1);
  inheritance.link.relay = (volatile unsigned *)memory;
  platform_flush_all();
  platform_unbuffer_stdout();
  attach_to_parent(&inheritance.link);
  take_signals_as_worker();
  return inheritance.memory = (char *)memory + RELAY_SIZE;
}

void forget_inheritance(void) { inheritance.memory = NULL; }
