import { create } from "xmlbuilder2";
import { readIfPresent } from "../support/files.ts";
import { type CaseResult, fault, type Note, type Results, type Verdict } from "./model.ts";

/** The part of the DOM that is used here. */
interface XmlNode {
  readonly nodeName: string;
  readonly textContent: string | null;
  readonly childNodes: Iterable<XmlNode>;
  getAttribute(name: string): string | null;
}

const OUTCOMES: readonly (readonly [string, Verdict])[] = [
  ["error", "error"],
  ["failure", "fail"],
  ["skipped", "skip"],
];

function childrenOf(node: XmlNode, ...names: string[]): XmlNode[] {
  return [...node.childNodes].filter(({ nodeName }) => names.includes(nodeName));
}

function textOf(node: XmlNode, ...names: string[]): string {
  return childrenOf(node, ...names)
    .map(({ textContent }) => textContent?.trimEnd() ?? "")
    .join("\n");
}

function numberOf(node: XmlNode, attribute: string): number {
  const value = Number(node.getAttribute(attribute));
  return Number.isFinite(value) && value > 0 ? value : 0;
}

function readCase(node: XmlNode, suite: XmlNode, origin: string): CaseResult {
  const unmarked = /^(notrun|disabled)$/.test(node.getAttribute("status") ?? "") ? "skip" : "pass";
  const [tag = "", verdict = unmarked] = OUTCOMES.find(([name]) => childrenOf(node, name)[0]) ?? [];
  const [outcome] = childrenOf(node, tag);
  return {
    group: node.getAttribute("classname") || suite.getAttribute("name") || origin,
    name: node.getAttribute("name") ?? "",
    origin,
    verdict,
    seconds: numberOf(node, "time"),
    file: node.getAttribute("file") ?? undefined,
    line: numberOf(node, "line") || undefined,
    message: outcome?.getAttribute("message") ?? undefined,
    type: outcome?.getAttribute("type") ?? undefined,
    details: textOf(node, "error", "failure", "skipped"),
    stdout: textOf(node, "system-out"),
    stderr: textOf(node, "system-err"),
  };
}

function readSuite(suite: XmlNode, origin: string, notes: Note[]): CaseResult[] {
  const text = textOf(suite, "system-out", "system-err");
  if (text.trim() !== "") notes.push({ origin, text });
  const cases = childrenOf(suite, "testcase", "testsuite", "testsuites").flatMap((child) =>
    child.nodeName === "testcase"
      ? readCase(child, suite, origin)
      : readSuite(child, origin, notes),
  );
  // The parser forgives much, so the counts are what shows that it lost nothing.
  const bad = cases.some(({ verdict }) => verdict === "fail" || verdict === "error");
  if (!bad && numberOf(suite, "failures") + numberOf(suite, "errors") > 0) {
    throw new Error("it counts failures that none of its cases shows");
  }
  if (numberOf(suite, "tests") > cases.length)
    throw new Error("it holds fewer cases than it counts");
  return cases;
}

function parse(xml: string, origin: string): Results {
  if (!xml.startsWith("<")) throw new Error(xml === "" ? "it is empty" : "it is not XML");
  const document = create({ skipWhitespaceOnlyText: false }, xml).node as unknown as XmlNode;
  const [root] = childrenOf(document, "testsuites", "testsuite");
  if (root === undefined) throw new Error("it is not JUnit XML");
  const end = [...root.childNodes].length === 0 ? "(/|</testsuites?)" : `</${root.nodeName}`;
  if (!new RegExp(`${end}\\s*>$`).test(xml.slice(-80))) throw new Error("it is cut short");
  const notes: Note[] = [];
  return { cases: readSuite(root, origin, notes), notes };
}

/** A file that is missing or broken gives an error, which shows what `log` gives. */
export function readJunit(path: string, origin: string, log?: () => string | undefined): Results {
  const xml = readIfPresent(path)?.toString().trim();
  if (xml === undefined) return fault(origin, `it left no result in ${path}`, log?.());
  try {
    return parse(xml, origin);
  } catch (error) {
    return fault(origin, `the result in ${path} is broken: ${(error as Error).message}`, log?.());
  }
}
