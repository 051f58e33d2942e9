/* POSIX: call stacks. The C library's `backtrace` loads the unwinder on first use, so a run in
 * which nothing fails pays nothing. musl has no such function, and gives only the faulting address.
 */
#include "stack.h"

#include "../../base/atomic.h"
#include "../../base/chars.h"
#include "../../base/memory.h"
#include "../../base/text.h"
#include "elf.h"

#include <errno.h>
#include <setjmp.h>
#include <string.h>
#include <unistd.h>

#if defined(__GLIBC__) && !defined(__UCLIBC__)
/* A name of our own keeps the single header from declaring `backtrace` to the test file. */
CESTER__EXTERN int cester__backtrace(void **frames, int limit) __asm__("backtrace");
#define UNWIND(frames) cester__backtrace(frames, STACK_LIMIT)
#elif defined(__APPLE__)
#include <execinfo.h>
#define UNWIND(frames) backtrace(frames, STACK_LIMIT)
#include <sys/ucontext.h>
#else
#define UNWIND(frames) 0
#endif

/* Not null while this thread is unwinding. */
static THREAD_LOCAL sigjmp_buf *volatile unwinder_exit;

void leave_failed_capture(void) {
  if (unwinder_exit) siglongjmp(*unwinder_exit, 1);
}

/* A corrupt stack makes the unwinder fault. The frames that it stored before then are still good.
 */
static void unwind(struct stack *stack) {
  sigjmp_buf exit_point;
  int cause = errno;
  memset(stack, 0, sizeof *stack);
  enter_runtime();
  if (sigsetjmp(exit_point, 0) == 0) {
    unwinder_exit = &exit_point;
    (void)UNWIND(stack->frames);
  }
  leave_runtime();
  unwinder_exit = NULL;
  errno = cause;
}

/* Keeps the frames from the one that is `skip` after `marker`. Keeps none if the marker is missing.
 */
static void keep_frames_from(struct stack *stack, const void *marker, unsigned skip) {
  unsigned at = 0, depth = 0;
  while (at < STACK_LIMIT && stack->frames[at] != marker) at++;
  for (at += skip; at < STACK_LIMIT && stack->frames[at]; at++)
    stack->frames[depth++] = stack->frames[at];
  stack->depth = depth;
}

void platform_capture_stack(struct stack *stack, const void *innermost) {
  unwind(stack);
  keep_frames_from(stack, innermost, 0);
}

#ifdef __APPLE__
/* Apple's unwinder follows frame pointers, and only on the thread's own stack. So it cannot start
 * from the signal stack, and is given the interrupted frame instead. */
void capture_interrupted_stack(struct stack *stack, const void *handler_return,
                               const siginfo_t *info, void *context) {
  mcontext_t machine = ((ucontext_t *)context)->uc_mcontext;
#ifdef __x86_64__
  size_t instruction = machine->__ss.__rip, frame = machine->__ss.__rbp;
#else
  size_t instruction = __darwin_arm_thread_state64_get_pc(machine->__ss);
  size_t frame = __darwin_arm_thread_state64_get_fp(machine->__ss);
#endif
  (void)handler_return, (void)info;
  stack->frames[0] = (void *)(instruction + 1);
  stack->depth = 1;
  if (__builtin_available(macOS 10.14, *))
    stack->depth += (unsigned)backtrace_from_fp((void *)frame, stack->frames + 1, STACK_LIMIT - 1);
}
#else
/* Returns the interrupted instruction, or null if this processor's registers are unknown.
 *
 * A call through a bad pointer faults before the callee has a frame, and the unwinder would stop
 * there. So the registers are set back to the call. The handler never returns to them. */
static void *rewind_bad_call(const siginfo_t *info, void *context) {
  size_t bad = info->si_signo == SIGSEGV && info->si_code > 0 ? (size_t)info->si_addr : ~(size_t)0;
#if defined(__linux__) && defined(__x86_64__) && defined(REG_RIP)
  greg_t *registers = ((ucontext_t *)context)->uc_mcontext.gregs;
  if ((size_t)registers[REG_RIP] == bad) {
    registers[REG_RIP] = *(const greg_t *)(size_t)registers[REG_RSP] - 1;
    registers[REG_RSP] += (greg_t)sizeof(greg_t);
  }
  return (void *)(size_t)registers[REG_RIP];
#elif defined(__linux__) && defined(__aarch64__) && defined(_GNU_SOURCE)
  mcontext_t *registers = &((ucontext_t *)context)->uc_mcontext;
  if (registers->pc == bad) registers->pc = registers->regs[30] - 4;
  return (void *)(size_t)registers->pc;
#else
  (void)bad, (void)context;
  return NULL;
#endif
}

void capture_interrupted_stack(struct stack *stack, const void *handler_return,
                               const siginfo_t *info, void *context) {
  struct stack found;
  void *instruction = rewind_bad_call(info, context);
  unwind(&found);
  keep_frames_from(&found, handler_return, 1);
  if (found.depth == 0 && instruction) found.frames[found.depth++] = instruction;
  /* Readers step back from a return address to its call, so the one exact address is moved forward.
   */
  if (found.depth > 0) found.frames[0] = (char *)found.frames[0] + 1;
  *stack = found;
}
#endif

/* This has the layout of `Dl_info`, which the C library declares only under a feature macro. */
struct loaded_object {
  const char *path;
  const char *base;
  const char *symbol;
  void *symbol_address;
};

#if defined(__APPLE__)
#include <dlfcn.h>
#include <mach-o/loader.h>
#define FIND_OBJECT(address, object) dladdr(address, (Dl_info *)(object))
#elif PLATFORM_HAS_SANITIZERS
/* The reference is weak, because an older glibc keeps `dladdr` in a library of its own. */
static int weak_dladdr(const void *address, struct loaded_object *object)
    __attribute__((__weakref__("dladdr")));
#define FIND_OBJECT(address, object) (weak_dladdr && weak_dladdr(address, object))
#else
#define FIND_OBJECT(address, object) ((void)(address), (void)(object), 0)
#endif

/* An ELF file that is not position-independent numbers its code by absolute address. A Mach-O
 * program numbers it from 4 GB, and all other files from 0. */
static size_t load_bias(const char *base) {
  const unsigned short fixed_executable = 2;
  int is_fixed = memcmp(base, "\177ELF", 4) == 0 && memcmp(base + 16, &fixed_executable, 2) == 0;
#ifdef __APPLE__
  if (((const struct mach_header_64 *)(const void *)base)->filetype == MH_EXECUTE)
    return (size_t)base - 0x100000000ul;
#endif
  return is_fixed ? 0 : (size_t)base;
}

static void put_own_path(struct text *path, const char *fallback) {
  char bytes[4096];
  ssize_t size = readlink("/proc/self/exe", bytes, sizeof bytes);
  text_add(path, size > 0 ? bytes : fallback, size > 0 ? (size_t)size : strlen(fallback));
}

void platform_locate(const void *address, struct code_place *place) {
  static const char in_this_program = 0;
  struct loaded_object object, own;
  place->offset = (size_t)address;
  if (!FIND_OBJECT(&in_this_program, &own)) {
    /* A static program has no loader to ask, and no other module. */
    put_own_path(&place->module, "");
  } else if (FIND_OBJECT(address, &object)) {
    place->offset -= load_bias(object.base);
    place->symbol = object.symbol;
    place->starts_symbol = object.symbol && object.symbol_address == address;
    if (object.base == own.base) {
      put_own_path(&place->module, object.path);
    } else {
      text_put(&place->module, object.path);
      place->is_system = starts_with(object.path, "/System/") || starts_with(object.path, "/lib") ||
                         starts_with(object.path, "/usr/lib") || !strchr(object.path, '/');
    }
  }
}

/* C++ writes `_Z`, an `L` for a static name, and the name's length. The compiler and the link step
 * put a suffix after the names that they change. */
static void put_symbol(struct text *text, const char *symbol) {
  unsigned long length;
  const char *name = starts_with(symbol, "_Z")
                         ? read_number(symbol + 2 + (symbol[2] == 'L'), 10, strlen(symbol), &length)
                         : NULL;
  if (name && length <= strlen(name)) {
    text_add(text, name, length);
  } else {
    text_add(text, symbol, span_until(symbol, ".@"));
  }
}

void platform_name_address(struct text *text, const void *address) {
  int cause = errno;
  struct code_place place;
  struct byte_range file;
  const char *symbol;
  size_t inside = 0;
  memset(&place, 0, sizeof place);
  platform_locate(address, &place);
  file = map_elf(text_string(&place.module));
  /* Apple's loader knows every symbol, but not their sizes. */
  symbol = file.at               ? elf_symbol_at(file, place.offset, &inside)
           : place.starts_symbol ? place.symbol
                                 : "";
  if (*symbol && *symbol != '.') {
    text_put(text, " <");
    put_symbol(text, symbol);
    text_format(text, inside ? "+%u>" : ">", (unsigned)inside);
  }
  unmap_elf(file);
  text_free(&place.module);
  errno = cause;
}
