import { join } from "node:path";
import { afterAll, vi } from "vitest";
import { shellWord } from "../../codegen/support/quote.ts";
import { cacheEnv, cesterProgram, must, run, scratch } from "../support/shell.ts";

const sockets = [];
afterAll(() => Promise.all(sockets.map((socket) => run("tmux", ["-S", socket, "kill-server"]))));

/** A shell in a tmux server of its own, in which `cester` is the checkout's and `npx` does nothing. */
export async function openTerminal(cwd, variables = {}) {
  const socket = join(scratch(), "socket");
  sockets.push(socket);
  const tmux = (...words) =>
    must("tmux", ["-S", socket, "-f", "/dev/null", ...words], {
      env: { ...cacheEnv, ...variables },
    });
  await tmux(
    "new-session",
    "-d",
    "-x",
    "160",
    "-y",
    "50",
    "-c",
    cwd,
    "PS1='$ ' HISTFILE= exec bash --norc --noprofile",
  );
  let read = 0;
  const terminal = {
    keys: (...names) => tmux("send-keys", ...names),
    type: (text) => tmux("send-keys", "-l", "--", text),
    enter: (line) => terminal.type(`${line}\r`),

    /** Waits for `pattern` in what has not been read yet, and gives the text up to its end. */
    until: (pattern) =>
      vi.waitFor(
        async () => {
          const { stdout } = await tmux("capture-pane", "-p", "-J", "-S", "-");
          const text = stdout.replace(/ +$/gm, "").slice(read);
          const found = pattern.exec(text);
          if (!found) throw new Error(`${pattern} did not appear in:\n${text}`);
          const end = found.index + found[0].length;
          read += end;
          return text.slice(0, end);
        },
        { timeout: 90_000, interval: 50 },
      ),
  };
  await terminal.enter(
    `alias npx=' ' cester=${shellWord(`node ${shellWord(cesterProgram)}`)}; echo set$?`,
  );
  await terminal.until(/^set0/m);
  return terminal;
}
