import { defineConfig } from "vitest/config";
import { templateModule } from "./tools/handlebars-plugin.ts";

export default defineConfig({
  plugins: [
    {
      name: "handlebars",
      transform: (text, path) => (path.endsWith(".hbs") ? templateModule(text) : undefined),
    },
  ],
  test: {
    include: [process.env["CESTER_MATRIX"] ? "test/matrix/**/*.test.ts" : "test/**/*.test.ts"],
    exclude: process.env["CESTER_MATRIX"] ? [] : ["test/matrix/**"],
    testTimeout: 600_000,
    hookTimeout: 600_000,
    maxWorkers: "100%",
  },
});
