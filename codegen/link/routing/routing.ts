// The third part of the link step: decides the edits and the generated code that let one binary be
// every test file's program. It is a pure function of what was resolved.
import type { Diagnostic } from "../../support/diagnostic.ts";
import type { Gathered } from "../gather/gather.ts";
import type { BuiltFile, SuiteSettings } from "../model.ts";
import { callersOf } from "../resolve/bindings.ts";
import type { Reference } from "../resolve/names.ts";
import type { Resolved } from "../resolve/resolve.ts";
import { type CheckedHeap, placeHeap } from "./allocator.ts";
import { refuseInterference } from "./alone.ts";
import { listFiles } from "./cases.ts";
import { separateConstructors } from "./constructors.ts";
import { destinationsOf } from "./destinations.ts";
import { Dispatch } from "./dispatch.ts";
import type { Draft } from "./draft.ts";
import { Editor } from "./editor.ts";
import { addHooks, hooksAllocations } from "./hooks.ts";
import { separateInlines } from "./inlines.ts";
import { chooseMain, type Main } from "./main.ts";
import { chooseOwner, type Routed } from "./owners.ts";
import { uncalledWarnings } from "./replacements.ts";
import { addRoutes } from "./routes.ts";
import { chainCallbacks, runtimeReferences, separateRuntime } from "./runtime.ts";

export interface Routing extends Draft {
  readonly files: readonly BuiltFile[];
  readonly main: Main;
  readonly heap: CheckedHeap | undefined;
  readonly hooksAllocations: boolean;
  readonly warnings: readonly Diagnostic[];
}

/** What code calls to skip a case while it runs. */
const skippingCalls = ["skip", "run_on", "register", "sweep", "property"].map(
  (name) => `cester__${name}`,
);

function maySkip(resolved: Resolved): boolean {
  return skippingCalls.some(
    (symbol) =>
      callersOf(resolved, symbol).length > 0 ||
      resolved.names.libraries.some(
        ({ isSystem, file }) => !isSystem && file.bytes.includes(symbol),
      ),
  );
}

function routeContested(draft: Draft, exportsAll: boolean): Map<string, Routed> {
  const { resolved } = draft;
  const ofRuntime = new Set(runtimeReferences(resolved.inputs).map(({ symbol }) => symbol.name));
  return new Map(
    resolved.contested.map((name) => {
      const destinations = destinationsOf(resolved, name, exportsAll);
      return [name.text, chooseOwner(draft, name, destinations, ofRuntime.has(name.text))];
    }),
  );
}

function pointReferences(draft: Draft, routed: Iterable<Routed>): void {
  const { resolved, editor, dispatch } = draft;
  const targets = new Map<Reference, string>();
  for (const input of resolved.linked.keys()) {
    for (const reference of resolved.names.referencesOf(input)) {
      const { symbol, name } = reference;
      if (symbol.name !== name.text) targets.set(reference, resolved.names.unwrapped(name.text));
    }
  }
  for (const one of routed) {
    for (const [user, target] of addRoutes(draft, one)) targets.set(user, target);
  }
  for (const user of dispatch.hasPlugins ? resolved.names.get("dlopen").references : []) {
    const isReal = (targets.get(user) ?? "dlopen") === "dlopen";
    if (isReal && resolved.linked.has(user.input)) targets.set(user, "cester__dlopen");
  }
  addHooks(draft, targets);
  for (const [user, target] of targets) {
    editor.point(user, user.isPointer ? dispatch.pointer(target) : target);
  }
}

export function route(
  resolved: Resolved,
  suite: SuiteSettings,
  { exportsAll, hasFuzzer }: Pick<Gathered, "exportsAll" | "hasFuzzer">,
): Routing {
  const draft = { resolved, editor: new Editor(), dispatch: new Dispatch() };
  const withRecords = resolved.inputs.filter(({ marks }) => marks.records.length > 0);
  const files = listFiles(withRecords, suite, maySkip(resolved));
  for (const input of withRecords) draft.editor.pinned.add(input);

  refuseInterference(resolved);

  // Every definition has its final symbol before anything is pointed at it.
  const main = chooseMain(draft, hasFuzzer);
  separateInlines(draft);
  chainCallbacks(draft);
  const routed = routeContested(draft, exportsAll);
  pointReferences(draft, routed.values());
  separateRuntime(draft, routed);
  separateConstructors(draft, main.input);

  return {
    ...draft,
    files,
    main,
    heap: placeHeap(draft, routed),
    hooksAllocations: hooksAllocations(draft),
    warnings: [...main.warnings, ...uncalledWarnings(resolved)],
  };
}
