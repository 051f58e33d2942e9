// Internal: the linker launcher of a CMake suite.
// Usage: cmake-link SUITE_FOLDER [LAUNCHER...] --cester-linker COMMAND... --cester-variant=NAME...
import { linkForCMake } from "../cmake/link.ts";
import { step } from "../support/main.ts";

step(linkForCMake);
