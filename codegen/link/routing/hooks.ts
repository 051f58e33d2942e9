// Where there is no checked heap, sends the suite's calls to the allocators through the leak tracker.
// The header `hooks.h` has a macro for each function that is named here.
import { callersOf, linkedDefinitions } from "../resolve/bindings.ts";
import { isMocked } from "../resolve/contested.ts";
import type { Reference } from "../resolve/names.ts";
import { hasCheckedHeap } from "./allocator.ts";
import type { Draft } from "./draft.ts";

/** The tracker always has to see these, since they release or move a block that it may know. */
const releasing = ["free", "realloc", "reallocarray", "getline", "getdelim", "__getdelim"];
const allocating = [
  ...["malloc", "calloc", "strdup", "strndup"],
  ...["aligned_alloc", "memalign", "posix_memalign"],
];
/** A project's own function of any other name, such as `getline`, may have other parameters. */
const standard = ["free", "realloc", "malloc", "calloc", "strdup", "strndup"];
/** The runtime's functions that need to see what the code under test allocates. */
const watchers = ["cester__memtest_all", "cester__fail_allocation", "cester__sweep"];

export const hooksAllocations = ({ resolved }: Draft): boolean =>
  !hasCheckedHeap(resolved) && watchers.some((text) => callersOf(resolved, text).length > 0);

function isOwn({ resolved }: Draft, text: string): boolean {
  const { names } = resolved;
  return (
    linkedDefinitions(resolved, names.get(text)).length > 0 || !names.libraryOf(text)?.isSystem
  );
}

/** Puts a hook in front of the symbol that each call to an allocator was going to refer to. */
export function addHooks(draft: Draft, targets: Map<Reference, string>): void {
  const { resolved, dispatch } = draft;
  if (hasCheckedHeap(resolved)) return;
  for (const text of [...releasing, ...(hooksAllocations(draft) ? allocating : [])]) {
    if (!standard.includes(text) && isOwn(draft, text)) continue;
    const name = resolved.names.get(text);
    for (const user of name.references) {
      const isInsideMock = isMocked(resolved, name) && user.skipsMock;
      if (!resolved.linked.has(user.input) || isInsideMock) continue;
      targets.set(user, dispatch.hook(text, targets.get(user) ?? resolved.names.unwrapped(text)));
    }
  }
}
