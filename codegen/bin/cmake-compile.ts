// Internal: what a CMake build runs when it compiles. rules/cmake/steps.cmake writes the commands:
//   cmake-compile source SUITE_FOLDER SYSTEM COMPILER_ID:VERSION [LAUNCHER...] COMMAND...
//   cmake-compile runtime SYSTEM [LAUNCHER...] -- COMMAND...
//   cmake-compile library-failed LIST_OF_SUITES
import { markUsersUnbuilt } from "../cmake/built.ts";
import { compileRuntime, compileSource } from "../cmake/compile.ts";
import { step } from "../support/main.ts";

step(async ([job, ...words]): Promise<number> => {
  if (job === "source") await compileSource(words);
  else if (job === "runtime") await compileRuntime(words);
  else markUsersUnbuilt(decodeURIComponent(words[0] ?? ""));
  return 0;
});
