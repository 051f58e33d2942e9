// Decides what `cester init` writes for Bazel.
import renderModule from "../../templates/bazel/module.hbs";
import renderModuleRepository from "../../templates/bazel/module-repository.hbs";
import renderScaffold from "../../templates/bazel/scaffold.hbs";
import renderVendoredModule from "../../templates/bazel/vendored-module.hbs";
import renderWorkspace from "../../templates/bazel/workspace.hbs";
import { version } from "../support/install.ts";

/** Gives the text of a file of the project, or undefined if there is none. */
type Read = (name: string) => string | undefined;

const RULES_CC = 'bazel_dep(name = "rules_cc", version = "0.0.9")\n';
const MODULE_FILE = "MODULE.bazel";
/** Where there are two, Bazel reads the first. */
const WORKSPACE_FILES = ["WORKSPACE.bazel", "WORKSPACE"];
export const BOUNDARY_FILES = [...WORKSPACE_FILES, MODULE_FILE];

function isIgnored(read: Read, folder: string): boolean {
  const lines = (read(".bazelignore") ?? "").split(/\/?\r?\n/);
  return lines.some((line) => `${folder}/`.startsWith(`${line}/`));
}

/**
 * Bazel obeys `local_path_override` only in the root module. So the rules are loaded from the project's
 * own tree, unless Bazel ignores that folder, and the project can still be another module's dependency.
 */
function moduleWiring(read: Read): string {
  return isIgnored(read, "third_party/cester") ? renderModuleRepository({}) : renderModule({});
}

/** With `local_repository`, Bazel 7 would refuse the labels in MODULE.bazel that lead into the folder. */
const workspaceWiring = renderWorkspace({});

/** Gives the text to append to each of the project's files that lacks something. */
export function bazelAdditions(read: Read): Record<string, string> {
  const exists = (name: string): boolean => read(name) !== undefined;
  const found = [WORKSPACE_FILES.find(exists), MODULE_FILE].flatMap((name) =>
    name !== undefined && exists(name) ? name : [],
  );
  const names = found.length > 0 ? found : ["WORKSPACE", MODULE_FILE];
  const isWired = (name: string): boolean =>
    /^[^#\n]*\bcester(_build|\/rules)\b/m.test(read(name) ?? "");

  const additions: Record<string, string> = {};
  for (const name of names.filter((each) => !isWired(each))) {
    additions[name] = name === MODULE_FILE ? moduleWiring(read) : workspaceWiring;
  }
  // Bazel 9 has no C rules built in. A module that exists already has its own dependency on them.
  if (found.length === 0) additions[MODULE_FILE] = `${RULES_CC}\n${moduleWiring(read)}`;
  // `//...` would otherwise load the npm package's BUILD files as the project's own packages.
  const npmCopy = "node_modules/cester-build";
  if (!isIgnored(read, npmCopy)) additions[".bazelignore"] = `${npmCopy}\n`;
  return additions;
}

/** The files that third_party/cester/ needs beside those that are copied, by path within it. */
export function bazelVendoredFiles(): Record<string, string> {
  return {
    "BUILD.bazel": "# This package keeps the project's own `glob` calls out of this folder.\n",
    "MODULE.bazel": renderVendoredModule({ version }),
    WORKSPACE: 'workspace(name = "cester_build")\n',
  };
}

/** What an empty project needs beside its wiring, for sources in src/ and tests in test/. */
export function bazelScaffold(): Record<string, string> {
  return { "BUILD.bazel": renderScaffold({}) };
}
