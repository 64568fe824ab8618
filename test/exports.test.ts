import { expect, test } from "vitest";

test("the library exports what it promises, and nothing by accident", async () => {
  expect(Object.keys(await import("../dist/index.js")).sort()).toEqual(
    "compileHint compileSource fromDDL fromJSON hint schemaOf toDDL toHint toJSON toPython toReport toSimpleString toTable toTree".split(
      " ",
    ),
  );
});
