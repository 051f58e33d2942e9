import { existsSync, readdirSync, readFileSync, readlinkSync } from "node:fs";
import { vi } from "vitest";

/** The ids of the live processes that run this binary. */
export function processesOf(binary) {
  return readdirSync("/proc").filter((id) => {
    try {
      return /^\d+$/.test(id) && readlinkSync(`/proc/${id}/exe`) === binary;
    } catch {
      return false;
    }
  });
}

/** Waits for a file that a case writes to say that it has started. */
export function waitForFile(path) {
  const check = () => existsSync(path) && readFileSync(path).length > 0;
  return vi.waitUntil(check, { timeout: 60_000, interval: 20 });
}
