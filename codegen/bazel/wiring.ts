// What `cester init` writes for Bazel.
import renderModule from "../../templates/bazel/module.hbs";
import renderScaffold from "../../templates/bazel/scaffold.hbs";
import renderVendoredModule from "../../templates/bazel/vendored-module.hbs";
import renderWorkspace from "../../templates/bazel/workspace.hbs";

/** Text to append to the user's WORKSPACE. */
export const workspaceWiring: string = renderWorkspace({});

/** Text to append to the user's MODULE.bazel. */
export const moduleWiring: string = renderModule({});

/** The files that make third_party/cester/ a repository, by path within it. */
export function bazelVendoredFiles(): Record<string, string> {
  return {
    "MODULE.bazel": renderVendoredModule({}),
    WORKSPACE: 'workspace(name = "cester_build")\n',
  };
}

/** What an empty project needs beside its wiring, for sources in src/ and tests in test/. */
export function bazelScaffold(): Record<string, string> {
  return { "BUILD.bazel": renderScaffold({}) };
}
