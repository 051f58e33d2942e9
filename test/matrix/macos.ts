// Builds for macOS on Linux, and reads the linked image with LLVM's tools. Nothing here can run it.
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { must, scratch } from "../support/shell.ts";
import { fromConda } from "./installed.ts";

const libc = join(await fromConda("zig"), "lib/zig/libc");
const imageStart = 0x1_0000_0000;

/** Lays Apple's headers and library stub out as an SDK. `processor` is arm64 or x86_64. */
export function macosPlatform(processor) {
  const sdk = scratch();
  mkdirSync(join(sdk, "usr/lib"), { recursive: true });
  symlinkSync(join(libc, "include/any-macos-any"), join(sdk, "usr/include"));
  for (const name of ["System", "m"]) {
    symlinkSync(join(libc, "darwin/libSystem.tbd"), join(sdk, `usr/lib/lib${name}.tbd`));
  }
  const target = `${processor}-apple-macos13`;
  const env = {
    CC: "clang",
    CFLAGS: `--target=${target} -isysroot ${sdk}`,
    LDFLAGS: "-fuse-ld=lld",
  };
  const cmakeWords = [
    "-DCMAKE_SYSTEM_NAME=Darwin",
    `-DCMAKE_SYSTEM_PROCESSOR=${processor}`,
    `-DCMAKE_OSX_SYSROOT=${sdk}`,
    "-DCMAKE_C_COMPILER=clang",
    `-DCMAKE_C_COMPILER_TARGET=${target}`,
    "-DCMAKE_EXE_LINKER_FLAGS=-fuse-ld=lld",
    "-DCMAKE_INSTALL_NAME_TOOL=false",
  ];
  return { env, ranlib: "llvm-ranlib", cmakeWords };
}

/** The variable that a function jumps through at once, if it does. */
function jumpsThrough(body, names) {
  const x86 = /^\w+:\tjmpq\t\*_(\w+)\(%rip\)/.exec(body);
  if (x86) return x86[1];
  const arm = /^\w+:\tadrp\tx16, .*; (0x\w+)\n\w+:\tldr\tx16, \[x16(?:, #(\w+))?\]/.exec(body);
  return arm ? names.get(Number(arm[1]) + Number(arm[2] ?? 0)) : undefined;
}

/** The symbols whose addresses a function loads. */
function addressesIn(body, names) {
  const x86 = [...body.matchAll(/\tleaq\t_(\w+)\(%rip\)/g)].map(([, name]) => name);
  const arm = body.matchAll(/\tadrp\t(x\d+), .*; (0x\w+)\n\w+:\tadd\t\1, \1, #(\w+)/g);
  return [
    ...x86,
    ...[...arm].map(([, , page, offset]) => names.get(Number(page) + Number(offset))),
  ];
}

/**
 * Gives `calls`, the functions that each function calls, and `routes`, where each slot leads for
 * each source. A call that goes through a slot is given as the name of the slot's variable.
 * `pointers` has the slots that each function can reach through an address that it takes.
 */
export async function inspect(binary) {
  const bytes = readFileSync(binary);
  const listed = (await must("llvm-nm", ["--defined-only", binary])).stdout;
  const symbols = [...listed.matchAll(/^([\da-f]+) \w _(\S+)$/gm)].map(([, at, name]) => [
    Number.parseInt(at, 16),
    name,
  ]);
  const names = new Map(symbols);
  const pointerAt = (address) => Number(bytes.readBigUInt64LE(address - imageStart));
  const textAt = (address) =>
    bytes.toString("utf8", address - imageStart, bytes.indexOf(0, address - imageStart));

  const { stdout } = await must("llvm-objdump", ["--macho", "-d", "--no-show-raw-insn", binary]);
  const bodies = [...stdout.matchAll(/^_(\S+):\n((?:[\da-f]+:.*\n)*)/gm)];
  const slots = new Map(bodies.map(([, name, body]) => [name, jumpsThrough(body, names)]));
  const calls = {};
  const pointers = {};
  for (const [, name, body] of bodies) {
    const targets = body.matchAll(/\t(?:bl?|callq|jmp)\t(?:.*symbol stub for: )?_(\S+)/g);
    calls[name] = [...targets].map(([, target]) => slots.get(target) ?? target);
    pointers[name] = addressesIn(body, names).flatMap((target) => slots.get(target) ?? []);
  }

  const routes = [];
  const [table] = symbols.find(([, name]) => name === "cester__suite.routes") ?? [];
  for (let at = table; at !== undefined && pointerAt(at) !== 0; at += 7 * 8) {
    const [source, name, slot, mock, real] = [0, 1, 2, 3, 4].map((field) =>
      pointerAt(at + 8 * field),
    );
    routes.push({
      source: textAt(source).split("/").at(-1),
      name: textAt(name),
      slot: names.get(slot),
      mock: names.get(mock),
      real: names.get(real),
    });
  }
  return { calls, pointers, routes };
}
