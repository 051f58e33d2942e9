// Runs the user's compiler on a probe: a throw-away form of a source, built only for its types.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import type { ObjectFile } from "../objects/model.ts";
import { readObject } from "../objects/read.ts";
import { dependenciesIn } from "../support/depfile.ts";
import { collect } from "../support/process.ts";
import { groupWords } from "../support/words.ts";
import { type Compilation, ProbeFailed } from "./model.ts";
import type { CompilerTraits } from "./preprocessed.ts";

/** Flags that would hide text or types from us, or leave files behind. */
const unwanted =
  /^-(g(?!cc-|z=none)|[PC]$|save-temps|f(syntax-only|embed-bitcode|pch-preprocess|directives-only))/;

/** Preprocessed text already holds what such a flag brings in. */
const forcesInclude = /^(-Xclang )?-(include|imacros)/;

/** Drops each flag that matches. `-Xclang` passes a flag and its value one at a time. */
function without(pattern: RegExp, words: readonly string[]): string[] {
  const groups = groupWords(words);
  const matches = (at: number): boolean => pattern.test(groups[at]?.join(" ") ?? "");
  const isValue = (at: number): boolean => groups[at - 1]?.[0] === "-Xclang" && matches(at - 1);
  return groups.filter((_, at) => !matches(at) && !isValue(at)).flat();
}

/** Every text has one character for each byte. */
export class ProbeCompiler {
  private readonly folder = mkdtempSync(join(tmpdir(), "cester-"));
  private readonly compilation: Compilation;
  private readonly command: readonly string[];

  constructor(compilation: Compilation) {
    this.compilation = compilation;
    // Warnings are left to the real compile, which would repeat them.
    this.command = [...without(unwanted, compilation.compiler), "-w"];
  }

  /** Reads a precompiled header as text, so that its fakes and its files are seen. */
  async preprocess(text: Buffer): Promise<{ text: string; headers: string[] }> {
    const copy = this.compilation.relocate(text, this.compilation.source);
    const depfile = join(this.folder, "dependencies");
    const output = await this.run(copy.text, [
      ...without(/^-Xclang -include-pch/, this.command),
      ...copy.flags,
      ...["-DCESTER__PROBE_SIGNATURES", "-E", "-MD", "-MF", depfile],
    ]);
    const read = dependenciesIn(readFileSync(depfile, "utf8"));
    return {
      text: output.toString("latin1"),
      headers: read.filter((path) => !path.includes(basename(this.folder))),
    };
  }

  async compile(preprocessed: string, { language, isClang }: CompilerTraits): Promise<ObjectFile> {
    const bytes = await this.run(Buffer.from(preprocessed, "latin1"), [
      ...without(forcesInclude, this.command),
      ...["-c", "-pipe", "-O0", "-g", "-gdwarf-5", "-fno-lto"],
      // In C++, clang otherwise leaves out the members of a struct that the file does not yet use.
      ...(isClang ? ["-fstandalone-debug"] : []),
      ...["-x", language === "c++" ? "c++-cpp-output" : "cpp-output"],
    ]);
    return readObject(bytes, this.compilation.source);
  }

  dispose(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }

  private async run(text: Buffer, command: readonly string[]): Promise<Buffer> {
    const input = join(this.folder, basename(this.compilation.source));
    const output = `${input}.made`;
    writeFileSync(input, text);
    const { status, stderr } = await collect([...command, input, "-o", output], input);
    if (status !== 0) throw new ProbeFailed(stderr);
    return readFileSync(output);
  }
}
