import { create } from "xmlbuilder2";
import { must } from "./shell.ts";

/** The cases of a JUnit report, after libxml2 has accepted it. Suite errors have verdict "error". */
export async function junitCases(xml) {
  await must("xmllint", ["--noout", "--huge", "-"], { input: xml });
  const isCase = ({ node }) => node.nodeName === "testcase";
  return create(xml.toString())
    .filter(isCase, false, true)
    .map(({ node }) => {
      const child = (name) => node.getElementsByTagName(name).item(0);
      const verdict = child("failure") ? "fail" : child("error") ? "error" : "pass";
      const [classname, name, file, line] = ["classname", "name", "file", "line"].map((key) =>
        node.getAttribute(key),
      );
      return {
        classname,
        name,
        file,
        line: Number(line),
        id: `${classname.split(".").at(-1)}.${name}`,
        verdict: child("skipped") ? "skip" : verdict,
        text: node.textContent,
      };
    });
}

/** Verdicts by case id, from any number of reports. It throws if a case is reported twice. */
export async function junitVerdicts(...reports) {
  const verdicts = {};
  for (const report of reports) {
    for (const { id, verdict } of await junitCases(report)) {
      if (verdict === "error") continue;
      if (id in verdicts) throw new Error(`${id} is reported twice`);
      verdicts[id] = verdict;
    }
  }
  return verdicts;
}
