// Prints `N passed, N failed` for a folder of STEP.status files and Vitest's STEP.json reports.
// It is plain JavaScript so that it still runs when installing the packages has failed.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";

const folder = process.argv[2];
let passed = 0;
let failed = 0;
let skipped = 0;
for (const name of readdirSync(folder).filter((file) => file.endsWith(".status"))) {
  const step = basename(name, ".status");
  const path = join(folder, `${step}.json`);
  const report = existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : {};
  const { numPassedTests = 0, numFailedTests = 0, numTotalTests = 0 } = report;
  const succeeded = readFileSync(join(folder, name), "utf8").trim() === "0";
  if (!succeeded) console.log(`npm run ${step} failed`);
  passed += numPassedTests;
  // A step can fail with no test to blame: a linter, a set-up or a file that does not load.
  failed += Math.max(numFailedTests, succeeded ? 0 : 1);
  skipped += numTotalTests - numPassedTests - numFailedTests;
}
console.log(`${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ""}`);
process.exitCode = failed === 0 && passed > 0 ? 0 : 1;
