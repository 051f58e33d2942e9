// Learns the types of the functions that a source fakes, which it needs before it can be compiled.
//
// Nothing here parses C types. The compiler builds a probe of the file with debugging information,
// and what that shows goes in front of the file as macros.
import renderPrelude from "../../templates/probe/prelude.h.hbs";
import { exposingFlag } from "../options/exposing.ts";
import { TypeTable } from "../types/table.ts";
import { ProbeCompiler } from "./compiler.ts";
import { checkExpectations } from "./expectations.ts";
import { declarationProbe, declarationRecord, findUsedDeclarations } from "./exposed.ts";
import { describeFakes, hasConstMember } from "./fakes.ts";
import { describeHeaders, findHeaders } from "./headers.ts";
import { type Compilation, type Probed, ProbeFailed } from "./model.ts";
import { Preprocessed } from "./preprocessed.ts";
import { endOfFake, expectedCall, findRequests, probeText, readSignatures } from "./signatures.ts";

async function learn(
  whole: string,
  { source, compiler: command }: Compilation,
  compiler: ProbeCompiler,
): Promise<Omit<Probed, "headers"> | undefined> {
  // Only a source that includes our header may use the static names of an exposed one.
  const checksDeclarations = command.includes(exposingFlag) && whole.includes("cester__this_unit");
  if (!checksDeclarations && ![endOfFake, expectedCall].some((name) => whole.includes(name))) {
    return undefined;
  }
  const file = new Preprocessed(whole);
  const headers = findHeaders(file);
  const edits = headers.map(({ edit }) => edit);
  const lastFake = file.usesOf(endOfFake).at(-1) ?? 0;
  const declared = checksDeclarations ? findUsedDeclarations(file) : [];
  const probe = probeText(file, edits, checksDeclarations ? file.tokens.length : lastFake);
  const object = await compiler.compile(probe + declarationProbe(declared), file.compiler);

  const requests = [...findRequests(file), ...headers.flatMap((header) => header.declared)];
  requests.sort((a, b) => a.index - b.index);
  const found = readSignatures(file, requests, object);
  const { signatures, fakedHeaders } = describeHeaders(file, found, headers);
  const table = new TypeTable(object.isLittleEndian);
  const fakes = describeFakes(signatures, table);
  checkExpectations(file, signatures);
  return {
    prelude: renderPrelude({ table: table.words.join(", ") || "0", fakes, headers: fakedHeaders }),
    ending: checksDeclarations ? declarationRecord(source, file, declared, object) : "",
    hasConstResult: signatures.some(({ type }) => hasConstMember(type.result)),
    implied: signatures.filter((each) => each.isImplied).map((each) => each.name),
    lastLine: checksDeclarations ? undefined : file.sourceLineOf(lastFake),
  };
}

/** Gives undefined for a source that needs nothing. `text` is the expanded source. */
export async function probe(text: Buffer, compilation: Compilation): Promise<Probed | undefined> {
  const compiler = new ProbeCompiler(compilation);
  try {
    // What stops the preprocessor here stops the real compile too, which then reports it.
    const preprocessed = await compiler.preprocess(text).catch((error: unknown) => {
      if (!(error instanceof ProbeFailed)) throw error;
    });
    const learnt = preprocessed && (await learn(preprocessed.text, compilation, compiler));
    return learnt ? { ...learnt, headers: preprocessed.headers } : undefined;
  } finally {
    compiler.dispose();
  }
}
