// Internal: the compiler launcher of a CMake suite.
// Usage: cmake-compile SUITE_FOLDER --target=elf|other -- [LAUNCHER...] COMMAND...
import { compileForCMake } from "../cmake/compile.ts";
import { step } from "../support/main.ts";

step(compileForCMake);
