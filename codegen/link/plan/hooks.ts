// Sends calls to the C library's allocators through the leak tracker. The header `hooks.h` has a
// macro for each function that is named here.
import { callersOf, linkedDefinitions } from "../resolve/bindings.ts";
import { isMocked } from "../resolve/contested.ts";
import type { Reference } from "../resolve/names.ts";
import type { Planning } from "./planning.ts";

/** glibc's headers put one of these in front of `scanf` and its kin. */
const scanningPrefixes = ["__isoc99_", "__isoc23_"];

/** A variadic call cannot be passed on, so the hook calls the form that takes a `va_list`. */
const printing = [
  ["asprintf", "vasprintf"],
  ["__asprintf_chk", "__vasprintf_chk"],
] as const;
const scanning = scanningPrefixes.flatMap((prefix) =>
  ["scanf", "fscanf", "sscanf"].map((name) => [prefix + name, `${prefix}v${name}`] as const),
);
const variadic = new Map<string, string>([...printing, ...scanning]);

/** The tracker always has to see these, since they release or move a block that it may know. */
const releasing = ["free", "realloc", "reallocarray", "getline", "getdelim", "__getdelim"];
/** It sees these, and the next two lists, only under `CESTER_MEMTEST_ALL`. */
const allocating = [
  ...["malloc", "calloc", "strdup", "strndup", "wcsdup"],
  ...["aligned_alloc", "memalign", "valloc", "pvalloc", "posix_memalign"],
  ...["realpath", "getcwd", "canonicalize_file_name", "get_current_dir_name", "tempnam"],
  ...printing.flat(),
];
/** The hooks of these read what the function has stored, which only the real one is sure to do. */
const storing = [
  ...["scandir", "scandir64", "scandirat", "scandirat64", "backtrace_symbols"],
  ...scanning.flat(),
];
/** These store their block when the stream is closed, so `fclose` needs a hook as well. */
const opening = ["open_memstream", "open_wmemstream"];
/** A project's own function of any other name, such as `getline`, may have other parameters. */
const standard = ["free", "realloc", "malloc", "calloc", "strdup", "strndup"];

export const tracksEverything = ({ resolved }: Planning): boolean =>
  callersOf(resolved, "cester__memtest_all").length > 0;

function isOwn({ resolved }: Planning, text: string): boolean {
  const { names } = resolved;
  return (
    linkedDefinitions(resolved, names.get(text)).length > 0 || !names.libraryOf(text)?.isSystem
  );
}

/** Whether every call of a name reaches the C library. */
function isReal(planning: Planning, text: string): boolean {
  const { resolved } = planning;
  return !isOwn(planning, text) && !isMocked(resolved, resolved.names.get(text));
}

function indirectAllocators(planning: Planning): string[] {
  const real = (texts: readonly string[]): string[] =>
    texts.filter((text) => isReal(planning, text));
  const opened = real(opening).filter((text) => callersOf(planning.resolved, text).length > 0);
  const hasStreams = opened.length > 0 && isReal(planning, "fclose");
  return [...real(storing), ...(hasStreams ? [...opened, "fclose"] : [])];
}

function canHook(planning: Planning, text: string): boolean {
  const listForm = variadic.get(text);
  // The hook would pass over a mock of the one form, or reach a mock of the other.
  if (listForm) return isReal(planning, text) && isReal(planning, listForm);
  return standard.includes(text) || !isOwn(planning, text);
}

/** Puts a hook in front of the symbol that each call to an allocator was going to refer to. */
export function addHooks(planning: Planning, targets: Map<Reference, string>): void {
  const { resolved, dispatch } = planning;
  const { names } = resolved;
  const everything = tracksEverything(planning);
  // glibc lets `interpose.h` see every release, which spares compiling intermediate code for it.
  const isInterposed = !everything && names.libraryOf("__libc_free")?.file.kind === "shared";
  const more = everything ? [...allocating, ...indirectAllocators(planning)] : [];
  for (const text of [...releasing, ...more].filter((text) => canHook(planning, text))) {
    const name = names.get(text);
    const prefix = scanningPrefixes.find((one) => text.startsWith(one)) ?? "";
    for (const user of name.references) {
      const isInsideMock = isMocked(resolved, name) && user.skipsMock;
      if (!resolved.linked.has(user.input) || isInsideMock) continue;
      if (isInterposed && user.input.target === undefined) continue;
      const next = variadic.get(text) ?? targets.get(user) ?? names.unwrapped(text);
      targets.set(user, dispatch.hook(text.slice(prefix.length), next));
    }
  }
}
