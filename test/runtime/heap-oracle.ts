// Generates programs that use the heap well or badly, and holds our verdicts to AddressSanitizer's.
import fc from "fast-check";
import { expect } from "vitest";
import { must, run, scratch } from "../support/shell.ts";
import { buildIn, header, library } from "../support/suite.ts";

const SLOTS = 4;
const USES = ["allocate", "allocate", "allocate", "link", "link", "free", "resize", "hide", "drop"];
const HARMS = ["overrun", "underrun", "writeFreed", "freeAgain"];

const stepOf = (kinds) =>
  fc.record({
    kind: fc.constantFrom(...kinds),
    slot: fc.nat(SLOTS - 1),
    other: fc.nat(SLOTS - 1),
    size: fc.oneof(fc.integer({ min: 8, max: 80 }), fc.integer({ min: 8, max: 70_000 })),
    offset: fc.nat(7),
  });

/** At most one step harms the heap, because the sanitizer stops at the first. */
const programs = fc.record({
  steps: fc.array(stepOf(USES), { minLength: 3, maxLength: 14, size: "max" }),
  harm: fc.option(stepOf(HARMS), { freq: 2 }),
  harmAt: fc.nat(14),
});

/** `sizes` has the size of each slot's block, so that a step does only what it is meant to. */
function writeStep({ kind, slot, other, size, offset }, sizes) {
  const [at, old] = [`slots[${slot}]`, sizes[slot]];
  const allocators = [`malloc(${size})`, `calloc(${size}, 1)`, `memalign(64, ${size})`];
  if (kind === "allocate" || !old) {
    sizes[slot] = size;
    const made = `${at} = ${allocators[offset % 3]};`;
    return kind === "allocate"
      ? made
      : made + writeStep({ kind, slot, other, size, offset }, sizes);
  }
  if (kind === "link") return `*(char *volatile *)${at} = slots[${other}];`;
  if (kind === "overrun") return `((volatile char *)${at})[${old + offset}] = 1;`;
  if (kind === "underrun") return `((volatile char *)${at})[${-1 - offset}] = 1;`;
  sizes[slot] = kind === "resize" ? size : 0;
  if (kind === "resize") return `${at} = realloc(${at}, ${size});`;
  const last = {
    free: `free(${at});`,
    hide: `inner[${other}] = ${at} + ${offset};`,
    drop: "",
    writeFreed: `free(${at}); ((volatile char *)${at})[${offset}] = 1;`,
    freeAgain: `free(${at}); free(${at});`,
  };
  return `${last[kind]} ${at} = NULL;`;
}

function writeProgram(seed) {
  const [{ steps, harm, harmAt }] = fc.sample(programs, { seed, numRuns: 1, unbiased: true });
  const sizes = [];
  const all = harm ? steps.toSpliced(harmAt, 0, harm) : steps;
  return `void program_${seed}(void) {\n${all.map((step) => writeStep(step, sizes)).join("\n")}\n}\n`;
}

/** Each finding, with the words by which the sanitizer and the runtime report it. */
const FINDINGS = {
  outside: [/heap-buffer-overflow/, /a write (past the end|before the start)/],
  freed: [/heap-use-after-free/, /a write after the free/],
  twice: [/attempting double-free/, /a second free/],
  leak: [/detected memory leaks/, /MemoryLeakError/],
};

function findingIn(text, passed, tool) {
  const found = Object.keys(FINDINGS).find((name) => FINDINGS[name][tool].test(text));
  return passed ? "sound" : (found ?? text);
}

/** Gives the findings, on which the two have agreed. */
export async function compareWithSanitizer(seeds, level) {
  const each = (write) => seeds.map(write).join("\n");
  const folder = scratch({
    "code.c": `#include <malloc.h>\nstatic char *volatile slots[${SLOTS}], *volatile inner[${SLOTS}];\n${each(writeProgram)}`,
    "main.c": `#include <stdlib.h>\nint main(int argc, char **argv) {
      ${each((seed) => `void program_${seed}(void); if (atoi(argv[1]) == ${seed}) program_${seed}();`)} }`,
    "t.c":
      header +
      each((seed) => `void program_${seed}(void); CESTER_CASE(s${seed}) { program_${seed}(); }`),
  });
  const sanitized = ["-w", level, "-fsanitize=address", "code.c", "main.c", "-o", "oracle"];
  await must("gcc", sanitized, { cwd: folder });
  const archive = await library(folder, ["code.c"], ["-w", level]);
  const report = await (await buildIn(folder, ["t.c", archive])).json();
  // A pointer that was left on the stack would hide a leak from the oracle.
  const env = { LSAN_OPTIONS: "use_stacks=0:use_registers=0", ASAN_OPTIONS: "symbolize=0" };
  const findings = [];
  for (const seed of seeds) {
    const { status, stderr } = await run("./oracle", [String(seed)], { cwd: folder, env });
    const { verdict, message } = report.case[`s${seed}`];
    findings.push(findingIn(stderr, status === 0, 0));
    expect(findingIn(message, verdict === "pass", 1), writeProgram(seed)).toBe(findings.at(-1));
  }
  return findings;
}

export const ALL_FINDINGS = new Set(["sound", ...Object.keys(FINDINGS)]);
