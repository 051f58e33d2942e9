// The DWARF reader gives the same types from every version, object format and byte order.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readDeclarations } from "../../codegen/objects/dwarf/declarations.ts";
import { spell } from "../../codegen/objects/dwarf/spell.ts";
import { readObject } from "../../codegen/objects/read.ts";
import { must, scratch } from "../support/shell.ts";

const cwd = scratch({
  "inc/types.h": `enum state { LOST = -2, FAR = 200 };
struct node { char gap[300]; unsigned a : 3, b : 7; enum state state; struct node *next; };
struct node first;`,
  "t.c": `#include "inc/types.h"
const char *const (*grid)[2][3];
int (*choose(double weight, ...))(void) { return 0; }`,
});

test.each([
  "gcc -gdwarf-2",
  "gcc -gdwarf-4",
  "gcc -gdwarf-5 -gdwarf64",
  "clang -gdwarf-5 -O2",
  "clang -gdwarf-4 --target=i686-linux-gnu",
  "clang -gdwarf-4 --target=powerpc64-linux-gnu",
  "clang -gdwarf-5 --target=arm64-apple-macos11",
  "clang -gdwarf --target=x86_64-w64-mingw32",
])("%s", async (command) => {
  const [compiler, ...flags] = command.split(" ");
  await must(compiler, [...flags, "-g", "-fno-common", "-c", "t.c"], { cwd });
  const object = readObject(readFileSync(join(cwd, "t.o")), "t.o");
  const found = readDeclarations(object, "t.o", (name) => name !== "weight");
  const described = found.map(
    ({ name, type, place }) =>
      `${place.file.replace("./", "")}:${place.line}: ${spell(type, name)}`,
  );
  expect(described.sort()).toEqual([
    "inc/types.h:3: struct node first",
    "t.c:2: const char *const (*grid)[2][3]",
    "t.c:3: int (*choose(double, ...))(void)",
  ]);

  const node = found.find(({ name }) => name === "first").type;
  const [, a, b, state, next] = node.members;
  expect([a, b].map(({ bitOffset, bitSize }) => [bitOffset, bitSize])).toEqual([
    [2400, 3],
    [2403, 7],
  ]);
  expect(state.type.enumerators).toEqual([
    { name: "LOST", value: "-2" },
    { name: "FAR", value: "200" },
  ]);
  expect(next.type.target).toBe(node);
});
