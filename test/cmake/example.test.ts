// examples/shop as a developer meets it: listing, editing, debugging and the IDE's view.
import { appendFileSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { cmakeIn, copyOfExample, docBlock, PASSES, testFile } from "../support/cmake.ts";
import { cester, must, run, scratch } from "../support/shell.ts";

const CASES = [
  "cart_test.starts_empty",
  "cart_test.adds_up_its_items",
  "cart_test.survives_running_out_of_memory",
  "cart_test.hides_its_fields",
  "checkout_test.adds_the_carriers_quote",
  "checkout_test.ships_large_orders_free",
  "checkout_test.passes_on_a_refusal",
  "price_test.discount.none",
  "price_test.discount.rounds_half_up",
  "price_test.discount.above_all",
  "price_test.never_raises_a_price.1",
  "price_test.never_raises_a_price.2",
  "price_test.never_raises_a_price.3",
  "price_test.tax_share_of_gross",
  "receipt_test.lists_items_and_total",
];
const ALL_PASS = Object.fromEntries(CASES.map((id) => [`shop.${id}`, "pass"]));

const source = join(scratch(), "my shop");
const shop = cmakeIn(source);
const read = (name) => readFileSync(join(source, name), "utf8");
const lineOf = (name, text) => read(name).split(text)[0].split("\n").length;
const steps = ({ stdout }) => stdout.match(/(Building|Linking) .*|Re-running CMake/g) ?? [];

/** Runs `body` while a file has other text, then builds the original again. */
async function whileEdited(name, edit, body) {
  const original = read(name);
  shop.write({ [name]: edit(original) });
  try {
    await body();
  } finally {
    shop.write({ [name]: original });
    await shop.build();
  }
}

beforeAll(async () => {
  copyOfExample(source);
  expect((await cester(["init"], { cwd: source })).status).toBe(0);
  await shop.configure("-DCMAKE_BUILD_TYPE=Debug", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON");
  await shop.build();
});

test("each case is listed, passes, and runs alone", async () => {
  const listed = (await shop.ctest("-N")).stdout.match(/shop\.\S+/g);
  expect(listed).toEqual(Object.keys(ALL_PASS));
  expect((await shop.ctest("-j", "2")).verdicts).toEqual(ALL_PASS);
  const alone = await shop.ctest("-V", "-R", "adds_up_its_items");
  expect(alone.stdout).toContain("adds up its items");
  expect(alone.stdout).not.toContain("starts empty");
});

test("a build with nothing to do does nothing", async () => {
  expect((await shop.build()).stdout).toContain("no work to do");
  await shop.configure();
  expect(steps(await shop.build())).toEqual([]);
});

test("a failing case turns only its own test red, and goes when it is removed", async () => {
  const file = "test/price_test.c";
  const added =
    "CESTER_TEST(wrong, _,\n  cester_assert_long_eq(901, price_discounted(1000, 10));\n)\n";
  await whileEdited(
    file,
    (text) => text + added,
    async () => {
      expect(steps(await shop.build())).toEqual([
        "Building C object CMakeFiles/shop.dir/test/price_test.c.o",
        "Linking C executable shop",
      ]);
      const { verdicts, stdout } = await shop.ctest("-j", "2");
      expect(verdicts).toEqual({ ...ALL_PASS, "shop.price_test.wrong": "fail" });
      // The form that IDEs turn into a link.
      expect(stdout).toContain(`\n${join(source, file)}:${lineOf(file, "901")}: Failure`);
      expect(stdout).toMatch(/901.*900/s);
    },
  );
  expect(Object.keys(await shop.list())).toEqual(Object.keys(ALL_PASS));
  expect(shop.reports("shop.price_test.wrong")).toEqual([]);
});

test("a case that moves down its file is listed at its new line", async () => {
  const name = "shop.price_test.tax_share_of_gross";
  const before = (await shop.list())[name].line;
  await whileEdited(
    "test/price_test.c",
    (text) => `\n\n${text}`,
    async () => {
      await shop.build();
      expect((await shop.list())[name].line).toBe(before + 2);
    },
  );
});

test("the next link writes the list of tests again if it has been deleted", async () => {
  for (const path of ["shop", "shop.ctest/default/tests.cmake"]) rmSync(join(shop.folder, path));
  await shop.build();
  expect(Object.keys(await shop.list())).toEqual(Object.keys(ALL_PASS));
});

test("a new mock relinks with no reconfigure", async () => {
  const mock = "CESTER_MOCK_SIMPLE_FUNCTION(cart_cents(const struct cart *cart), long, 1)\n";
  await whileEdited(
    "test/receipt_test.c",
    (text) => text + mock,
    async () => {
      expect(steps(await shop.build())).toHaveLength(2);
      const { verdicts, stdout } = await shop.ctest("-j", "2");
      expect(verdicts).toEqual({ ...ALL_PASS, "shop.receipt_test.lists_items_and_total": "fail" });
      expect(stdout).toContain("total 3.91");
    },
  );
});

test("editing a header recompiles the files that include it", async () => {
  appendFileSync(join(source, "src/price.h"), "\n");
  const compiled = steps(await shop.build()).flatMap((step) => step.match(/\w+\.c(?=\.o)/) ?? []);
  expect(compiled.sort()).toEqual(["price.c", "price_test.c"]);
});

test.each([
  ["compile", "no_such_variable++;", /my shop\/test\/price_test\.c:4:\d+: error/],
  [
    "link",
    "extern int no_such_symbol; no_such_symbol++;",
    /uses `no_such_symbol`, which nothing defines/,
  ],
])("a failed %s leaves no green test", async (_, body, message) => {
  const broken = () => testFile({ tax_share_of_gross: body });
  await whileEdited("test/price_test.c", broken, async () => {
    const { status, output } = await shop.tryBuild();
    expect(status).not.toBe(0);
    expect(output).toMatch(message);
    const { verdicts } = await shop.ctest();
    expect(new Set(Object.values(verdicts))).toEqual(new Set(["fail"]));
    expect((await shop.ctest("-R", "starts_empty")).status).not.toBe(0);
    expect(shop.reports("shop.")).toEqual([]);
  });
  expect((await shop.ctest("-R", "tax_share")).status).toBe(0);
});

test("a new test file is found by the next build", async () => {
  shop.write({ "test/new_test.c": testFile({ works: PASSES }) });
  await shop.build();
  expect((await shop.ctest("-R", "new_test")).verdicts).toEqual({ "shop.new_test.works": "pass" });
  rmSync(join(source, "test/new_test.c"));
  await shop.build();
});

test("an IDE gets the real binary, and each case's own file and line", async () => {
  const tests = await shop.list();
  const [major, minor] = (await must("ctest", ["--version"])).stdout.match(/\d+/g).map(Number);
  const showsLines = major > 3 || minor >= 30;
  const written = {
    "shop.cart_test.starts_empty": ["test/cart_test.c", "CESTER_CASE(starts_empty"],
    "shop.cart_test.hides_its_fields": ["test/cart_test.c", "CESTER_COMPILE_ERROR_TEST("],
    "shop.price_test.discount.above_all": ["test/price_test.c", "CESTER_ROW(discount, above_all"],
  };
  for (const [name, [file, text]] of Object.entries(written)) {
    expect(tests[name]).toMatchObject({ file: join(source, file), line: lineOf(file, text) });
    const place = `${join(source, file)}:${lineOf(file, text)}`;
    expect(tests[name].properties.DEF_SOURCE_LINE).toBe(showsLines ? place : undefined);
    expect(tests[name].command[0]).toBe(join(shop.folder, "shop"));
  }
});

test.each([
  ["checkout_test.ships_large_orders_free", "test/checkout_test.c", "total_of(5000"],
  ["cart_test.adds_up_its_items", "test/cart_test.c", '"mug", 900'],
])("gdb stops in the body of %s, run with the IDE's command", async (id, file, text) => {
  const { command } = (await shop.list())[`shop.${id}`];
  const place = `${file}:${lineOf(file, text)}`;
  // The pause is longer than the limit, which must not hold under a debugger.
  const script = [`break ${place}`, "run", "shell sleep 0.5", "continue"];
  const words = ["-batch", "-nx", ...script.flatMap((line) => ["-ex", line]), "--args", ...command];
  const { output } = await must("gdb", [...words, "--cester-timeout=0.2"], { cwd: shop.folder });
  expect(output).toMatch(new RegExp(`Breakpoint 1, .* at .*${place}\\n`));
  expect(output).toContain("exited normally");
});

test.each(["cart_test.c", "checkout_test.c", "price_test.c", "receipt_test.c"])(
  "clangd finds no error in %s as written",
  async (name) => {
    const words = [`--check=${join(source, "test", name)}`];
    const { output } = await must("clangd", [...words, `--compile-commands-dir=${shop.folder}`]);
    expect(output).toContain("Compile command from CDB");
    expect(output).toContain("All checks completed, 0 errors");
  },
);

test("the docs show this project, and their commands run on it", async () => {
  expect(docBlock("cmake.md", "cester_test(shop")).toBe(read("CMakeLists.txt"));
  const commands = await must("sh", ["-ec", docBlock("cmake.md", "ctest")], { cwd: source });
  expect(commands.stdout).toMatch(/100% tests passed.* out of 1\n/);
  const debugged = await must("sh", ["-ec", docBlock("ides.md", "gdb")], { cwd: source });
  expect(debugged.stdout).toMatch(/Breakpoint 1, .*adds_up_its_items/);
});

test("building again gives the same bytes", async () => {
  const outputs = ["shop", "shop.ctest/default/tests.cmake"].map((name) => join(shop.folder, name));
  const before = outputs.map((path) => readFileSync(path));
  const time = statSync(outputs[0]).mtimeMs;
  rmSync(join(shop.folder, "CMakeFiles/shop.dir/test"), { recursive: true });
  await shop.build();
  expect(statSync(outputs[0]).mtimeMs).toBeGreaterThan(time);
  expect(outputs.map((path, index) => readFileSync(path).equals(before[index]))).toEqual([
    true,
    true,
  ]);
});

test("an upgrade of the vendored steps builds the suite again", async () => {
  const dist = join(source, "third_party/cester/dist");
  appendFileSync(join(dist, "cmake-link.cjs"), "// newer\n");
  expect(steps(await shop.build())).toEqual(["Linking C executable shop"]);
  appendFileSync(join(dist, "cmake-compile.cjs"), "// newer\n");
  const built = steps(await shop.build());
  expect(built.filter((step) => step.includes("shop.dir/test/"))).toHaveLength(4);
});

test("`cester run` gives the same verdict with no build system", async () => {
  const env = { CFLAGS: "-Isrc" };
  const result = await cester(["run", "test/*_test.c", "src/*.c"], { cwd: source, env });
  expect(result.status, result.output).toBe(0);
  expect(result.stdout).toContain(`Passing: ${CASES.length}`);
});

test("after a clean, the suite fails as unbuilt", async () => {
  await run("ninja", ["-t", "clean", "shop"], { cwd: shop.folder });
  const { verdicts, stdout } = await shop.ctest("-R", "NOT_BUILT");
  expect(verdicts).toEqual({ "shop.NOT_BUILT": "fail" });
  expect(stdout).toContain("shop: error: the suite is not built");
});
