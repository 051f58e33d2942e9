// Runs a program's body, and turns its result or error into messages and an exit status.
import { formatDiagnostic, ToolFailed, UserError } from "./diagnostic.ts";

/** Shows `error` as a user should see it, and gives the exit status for it. */
export function reportError(error: unknown): number {
  if (error instanceof ToolFailed) return error.status;
  if (error instanceof UserError) {
    process.stderr.write(formatDiagnostic("error", error.diagnostic));
  } else if (error instanceof Error && "syscall" in error) {
    const help = "check that the path exists, that you may use it and that the disk has room";
    process.stderr.write(formatDiagnostic("error", { message: error.message, help }));
  } else {
    throw error;
  }
  return 1;
}

type Body = (words: string[]) => Promise<number> | number;

/** Runs a program's body and turns its result or error into the exit status. */
export function main(body: Body): void {
  process.stdout.on("error", () => process.exit(1));
  step(body);
}

/** The same for a build step, which prints nothing itself and so need not open its output. */
export function step(body: Body): void {
  // rules/cmake/node.sh hid this variable from Node, but the tools that we run may need it.
  const certificates = process.env["CESTER__NODE_EXTRA_CA_CERTS"];
  if (certificates) process.env["NODE_EXTRA_CA_CERTS"] = certificates;
  delete process.env["CESTER__NODE_EXTRA_CA_CERTS"];
  (async (): Promise<number> => body(process.argv.slice(2)))()
    .catch(reportError)
    .then((status) => {
      process.exitCode = status;
      // All output has been written by then, and Node need not free its memory piece by piece.
      process.once("beforeExit", () => process.exit());
    });
}
