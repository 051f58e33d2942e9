// Writes THIRD_PARTY_NOTICES: the licence of each package that dist/ embeds. Usage: [--check]
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { readIfPresent, writeIfChanged } from "../codegen/support/files.ts";
import { checkout } from "./checkout.ts";

async function embeddedPackages(): Promise<string[]> {
  const { metafile } = await build({
    absWorkingDir: checkout,
    // Templates are left out here, so the runtime that they import is named.
    entryPoints: ["codegen/bin/*.ts", "handlebars/runtime.js"],
    loader: { ".hbs": "text" },
    bundle: true,
    platform: "node",
    metafile: true,
    outdir: "dist",
    write: false,
  });
  const folders = Object.keys(metafile.inputs).flatMap(
    (path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? [],
  );
  return [...new Set(folders)].sort();
}

function notice(folder: string): string {
  const read = (name: string): string => readFileSync(join(checkout, folder, name), "utf8");
  const { name, version } = JSON.parse(read("package.json")) as { name: string; version: string };
  const licence = readdirSync(join(checkout, folder)).find((file) => /^licen[cs]e/i.test(file));
  if (licence === undefined) throw new Error(`${folder} has no licence file`);
  return `== ${name} ${version} ==\n\n${read(licence).replaceAll("\r\n", "\n").trim()}\n`;
}

const heading = "The programs in dist/ embed code from these packages, under these licences.\n";
const text = [heading, ...(await embeddedPackages()).map(notice)].join("\n");
const path = join(checkout, "THIRD_PARTY_NOTICES");
if (!process.argv.includes("--check")) {
  writeIfChanged(path, text);
} else if (readIfPresent(path)?.toString() !== text) {
  console.error("THIRD_PARTY_NOTICES is out of date: run `npm run notices` and commit it");
  process.exitCode = 1;
}
