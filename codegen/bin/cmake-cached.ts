// Internal: starts another step of a CMake build with a code cache.
// Usage: cmake-cached CACHE_FILE PROGRAM ARGUMENT...
import { realpathSync } from "node:fs";
import { runCached } from "../cmake/code-cache.ts";
import { decodePath } from "../cmake/quote.ts";

// What is left in `argv` is what the program would have had if Node had started it.
const [, cache = ""] = process.argv.splice(1, 2);
runCached(realpathSync.native(process.argv[1] ?? ""), decodePath(cache));
