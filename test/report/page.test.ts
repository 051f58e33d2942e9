import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { cester, scratch } from "../support/shell.ts";
import { openPage } from "./browser.ts";
import { suiteXml } from "./support.ts";

const MARKUP = '</pre><img src="x.png"><script>document.title = "ran"</script>&amp;{{total}}';
const escaped = MARKUP.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");
const CASES = `
<testcase classname="cart" name="quick" time="0.001"/>
<testcase classname="cart" name="slow" time="2.5"/>
<testcase classname="cart" name="later"><skipped message="not today"/></testcase>
<testcase classname="price" name="${escaped}" time="0.020" file="test/price.c" line="9">
  <failure message="m">expected 90</failure><system-out>${escaped}</system-out>
</testcase>`;

let page: Awaited<ReturnType<typeof openPage>>;
let path: string;
const texts = (selector) =>
  page.evaluate(
    `[...document.querySelectorAll("${selector}")].filter((node) => node.checkVisibility()).map((node) => node.textContent)`,
  );
const names = () => texts(".case .name");

beforeAll(async () => {
  const cwd = scratch({ "a.xml": suiteXml(CASES), "b.xml": "" });
  path = join(cwd, "page.html");
  await cester(["report", "a.xml", "b.xml", "--html", path], { cwd });
  page = await openPage(path);
});
afterAll(() => page?.close());

test("errors and failures come first and open, with their place and output", async () => {
  expect(await names()).toEqual([
    "b.xml",
    `price.${MARKUP}`,
    "cart.later",
    "cart.quick",
    "cart.slow",
  ]);
  expect(await texts(".case.fail .place")).toEqual(["test/price.c:9"]);
  expect(await texts("pre")).toEqual(["expected 90", MARKUP]);
  expect(await texts("#slowest .time")).toEqual(["2.50 s", "20 ms", "1 ms"]);
});

test("users' text stays text, and the page loads nothing", async () => {
  expect(await page.evaluate("document.title")).toBe("2 passed, 1 failed, 1 in error, 1 skipped");
  expect(await page.evaluate("[document.images.length, document.scripts.length]")).toEqual([0, 1]);
  expect(page.requests()).toEqual([pathToFileURL(path).href]);
});

test("the filter takes words and verdicts", async () => {
  await page.type("#filter", "CART");
  expect(await names()).toEqual(["cart.later", "cart.quick", "cart.slow"]);
  await page.click("input[value=pass]");
  expect(await names()).toEqual(["cart.later"]);
  await page.type("#filter", "expected price.c");
  expect(await names()).toEqual([`price.${MARKUP}`]);
  expect(await texts("#shown")).toEqual(["1"]);
});

test("a link to a slow case reaches it through the filter", async () => {
  await page.type("#filter", "nothing has this");
  expect(await names()).toEqual([]);
  await page.click("#slowest a");
  expect(await texts(".case[open]:target .name")).toEqual(["cart.slow"]);
  expect(await texts("#shown")).toEqual(["5"]);
});
