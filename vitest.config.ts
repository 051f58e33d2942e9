// Chooses the tests of `npm test`, `npm run test:unit` and `npm run test:matrix`.
import { defineConfig } from "vitest/config";
import { templateModule } from "./tools/handlebars-plugin.ts";

const matrix = "test/matrix/**/*.test.ts";

/** These need only Node and the npm packages. Name a new one `*.unit.test.ts`. */
const unit = ["test/**/*.unit.test.ts"];

function selection(): { include: string[]; exclude: string[] } {
  if (process.env["CESTER_MATRIX"]) return { include: [matrix], exclude: [] };
  return { include: process.env["CESTER_UNIT"] ? unit : ["test/**/*.test.ts"], exclude: [matrix] };
}

export default defineConfig({
  plugins: [
    {
      name: "handlebars",
      transform: (text, path) => (path.endsWith(".hbs") ? templateModule(text) : undefined),
    },
  ],
  test: {
    ...selection(),
    globalSetup: "test/support/fresh-bundles.ts",
    testTimeout: 600_000,
    hookTimeout: 600_000,
    maxWorkers: "100%",
  },
});
