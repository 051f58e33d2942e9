// The link step: gather, resolve, route, write. It reads objects and never runs them, so it works
// for any target. All three front ends go through here.
import type { Diagnostic } from "../support/diagnostic.ts";
import { type Command, driverFlags } from "./gather/command.ts";
import type { Search } from "./gather/files.ts";
import { gather } from "./gather/gather.ts";
import { type CommandsOf, hidesMarks, type Input, type SourceOf } from "./gather/inputs.ts";
import { lowerInputs } from "./gather/lower.ts";
import type { BuiltFile, SuiteSettings } from "./model.ts";
import { unmentionedFakes } from "./resolve/mocks.ts";
import { type Resolved, resolve } from "./resolve/resolve.ts";
import { refuseBypasses } from "./routing/bypasses.ts";
import { type Routing, route } from "./routing/routing.ts";
import { renderDispatch } from "./write/dispatch.ts";
import { type LinkedObjects, makeObjects } from "./write/objects.ts";

export interface LinkRequest {
  readonly suite: SuiteSettings;
  /** The compiler driver that will link, and what it is to be given. */
  readonly driver: readonly string[];
  readonly command: Command;
  readonly sourceOf: SourceOf;
  readonly commandsOf?: CommandsOf | undefined;
  /** Where files go that the step makes for its own use. */
  readonly workFolder: string;
}

export interface LinkResult extends LinkedObjects {
  readonly resolved: Resolved;
  readonly files: readonly BuiltFile[];
  /** C source to compile against c-runtime/include, and to link ahead of the other objects. */
  readonly dispatch: string;
  /** Words that the link needs besides the user's. */
  readonly flags: readonly string[];
  /** The inputs as they were read. */
  readonly inputs: readonly Input[];
  /** The step had to compile intermediate code, so the routing is not about the inputs as they were read. */
  readonly hasLowered: boolean;
  /** The caller shows these. */
  readonly warnings: readonly Diagnostic[];
  /** Every name that an input or a library has, or that the routing looked for. */
  names(): string[];
}

/**
 * The inputs that hold no machine code, though the routing would edit them or has to see their calls.
 * Intermediate code does not show its `static` functions, and gcc's leaves out the builtins that it calls.
 */
function uneditable({ resolved, editor }: Routing): Input[] {
  const hasMocks = resolved.mocks.length > 0;
  return [...resolved.linked.keys()].filter(
    (input) => !input.target && (hasMocks || editor.editsOf(input)),
  );
}

function knownNames({ resolved: { names, inputs } }: Routing): string[] {
  const runtime = inputs.filter(({ marks }) => marks.isRuntime);
  return [
    ...[...names.all()].map(({ text }) => text),
    ...inputs.flatMap(unmentionedFakes).map(({ symbol }) => symbol),
    ...runtime.flatMap(({ globals }) => globals.map(({ name }) => name)),
    ...names.libraries.flatMap(({ definitions, imports, isSystem }) => [
      ...definitions.keys(),
      ...(isSystem ? [] : imports().keys()),
    ]),
  ];
}

export async function runLinkStep(request: LinkRequest, search: Search): Promise<LinkResult> {
  const { suite, driver, command, workFolder } = request;
  const gathered = gather(command, search, request.sourceOf, request.commandsOf);
  const compiler = [...driver, ...driverFlags(command)];
  let { inputs } = gathered;
  let chosen = inputs.filter(hidesMarks);
  let routing: Routing;
  // Machine code may use other symbols than its intermediate code did, so the routing is made again.
  do {
    if (chosen.length > 0) inputs = await lowerInputs(inputs, chosen, compiler, workFolder);
    routing = route(resolve({ ...gathered, inputs }), suite, gathered);
    const { copies } = routing.resolved;
    chosen = uneditable(routing).map((input) => copies.get(input) ?? input);
  } while (chosen.length > 0);
  refuseBypasses(routing.resolved, gathered.commandsOf);

  return {
    ...makeObjects(routing),
    resolved: routing.resolved,
    files: routing.files,
    dispatch: renderDispatch(routing, suite),
    flags: [
      // The checked heap finds a block's callers by this index, which gcc omits under `-static`.
      ...(routing.heap?.isStatic ? ["-Wl,--eh-frame-hdr"] : []),
      ...(routing.main.wrapped ? ["-Wl,--wrap=main"] : []),
    ],
    inputs: gathered.inputs,
    hasLowered: inputs !== gathered.inputs,
    warnings: routing.warnings,
    names: () => knownNames(routing),
  };
}
