// Where this copy of cester-build is, and its version.
import { join } from "node:path";
import { version as packageVersion } from "../../package.json";

export const version: string = packageVersion;

/** The folder that holds dist/, c-runtime/ and rules/: a checkout, a package or a vendored copy. */
export function installRoot(): string {
  return join(__dirname, "..");
}

export const includeFolder = (): string => join(installRoot(), "c-runtime/include");
