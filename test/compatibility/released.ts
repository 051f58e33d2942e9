// Sets up projects as version 0.2.0 left them. 0.2.0/ holds that version's examples, unchanged.
import { createHash } from "node:crypto";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { cester, must, scratch, write } from "../support/shell.ts";

const released = join(import.meta.dirname, "0.2.0");

const SHOP_CASES = [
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

/** Vendors the files of a version. An upgrade reads only their digests, so any text can stand for them. */
export function vendorReleased(folder, version = "0.2.0") {
  const paths = readFileSync(join(import.meta.dirname, `vendored-${version}.txt`), "utf8")
    .trim()
    .split("\n");
  const digest = (text) => createHash("sha256").update(text).digest("hex");
  write(join(folder, "third_party/cester"), {
    ...Object.fromEntries(paths.map((path) => [path, path])),
    MANIFEST: paths.map((path) => `${digest(path)}  ${path}\n`).join(""),
  });
}

export async function init(cwd) {
  const { status, output } = await cester(["init"], { cwd });
  expect(status, output).toBe(0);
}

/** The name of each test of the shop example, with the given value. */
export function shopTests(prefix, value) {
  return Object.fromEntries(SHOP_CASES.map((id) => [prefix + id, value]));
}

/** Gives an upgraded copy of an example, and checks that the upgrade edited none of its files. */
export async function upgradedExample(name) {
  const folder = scratch();
  cpSync(join(released, name), folder, { recursive: true });
  vendorReleased(folder);
  await init(folder);
  await must("diff", ["-r", "-x", "third_party", join(released, name), folder]);
  return folder;
}
