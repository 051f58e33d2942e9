import { spawn } from "node:child_process";
import { once } from "node:events";
import { pathToFileURL } from "node:url";
import { vi } from "vitest";
import { scratch } from "../support/shell.ts";

const FLAGS = [
  "--headless",
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--remote-debugging-pipe",
  ...(process.getuid() === 0 ? ["--no-sandbox"] : []),
];

/** Opens a file in Chromium, and drives it over the DevTools pipe. */
export async function openPage(path) {
  const stdio = ["ignore", "ignore", "ignore", "pipe", "pipe"];
  const child = spawn("chromium", [...FLAGS, `--user-data-dir=${scratch()}`], {
    stdio,
    timeout: 180_000,
  });
  await once(child, "spawn");
  const ended = once(child, "exit");
  const messages = [];
  let unread = "";
  child.stdio[4].setEncoding("utf8").on("data", (chunk) => {
    const texts = (unread + chunk).split("\0");
    unread = texts.pop();
    messages.push(...texts.map((text) => JSON.parse(text)));
  });
  const awaited = (wanted) =>
    vi.waitUntil(() => messages.find(wanted), { timeout: 90_000, interval: 5 });

  let count = 0;
  let sessionId: string | undefined;
  async function send(method, params = {}) {
    const id = ++count;
    child.stdio[3].write(`${JSON.stringify({ id, method, params, sessionId })}\0`);
    const { result, error } = await awaited((message) => message.id === id);
    if (error || result.exceptionDetails) throw new Error(JSON.stringify(error ?? result));
    return result;
  }
  const evaluate = async (expression) =>
    (await send("Runtime.evaluate", { expression, returnByValue: true })).result.value;

  const { targetId } = await send("Target.createTarget", { url: "about:blank" });
  ({ sessionId } = await send("Target.attachToTarget", { targetId, flatten: true }));
  await send("Network.enable");
  await send("Page.navigate", { url: pathToFileURL(path).href });
  await vi.waitUntil(
    () => evaluate('location.protocol === "file:" && document.readyState === "complete"'),
    90_000,
  );
  return {
    evaluate,
    requests: () =>
      messages
        .filter(({ method }) => method === "Network.requestWillBeSent")
        .map(({ params }) => params.request.url),
    click: (selector) => evaluate(`document.querySelector(${JSON.stringify(selector)}).click()`),
    async type(selector, text) {
      await evaluate(
        `{ const box = document.querySelector("${selector}"); box.focus(); box.select(); }`,
      );
      await send("Input.insertText", { text });
    },
    async close() {
      child.kill();
      await ended;
    },
  };
}
