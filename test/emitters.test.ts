import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { compileHint, toDDL, toJSON, toPython, toReport, toTable, toTree } from "../src/index.js";
import { startCPython } from "./support/cpython.js";
import { targets } from "./support/recordings.js";
import { names, schemas } from "./support/schemas.js";

const seeded = { seed: 1, numRuns: 1000 };
const withNames = (all) => ({
  type: "struct",
  fields: all.map((name) => ({ name, type: "long", nullable: true, metadata: {} })),
});

let cpython;
beforeAll(async () => void (cpython = await startCPython()), 120_000);

test("JSON is what Python's json module writes with PySpark's settings", () => {
  const rewrite = cpython.run(
    'lambda text: json.dumps(json.loads(text), separators=(",", ":"), sort_keys=True)',
  );
  fc.assert(
    fc.property(schemas, (schema) => void expect(toJSON(schema)).toBe(rewrite(JSON.stringify(schema)))),
    seeded,
  );
});

test("Python reads any name back from the python format, which stays on one line", () => {
  const read = cpython.run(
    "lambda text: json.dumps([each.args[0].value for each in ast.parse(text).body[0].value.args[0].elts])",
  );
  const property = fc.property(fc.array(names, { maxLength: 5 }), (all) => {
    expect(JSON.parse(read(toPython(withNames(all))))).toEqual(all);
    expect(toPython(withNames(all))).not.toMatch(/\p{Cc}/u);
  });
  fc.assert(property, seeded);
});

test.each(targets)("no name can break out of its place in the DDL of %s", (target) => {
  const property = fc.property(fc.array(names, { minLength: 1, maxLength: 5 }), (all) => {
    const fields = [
      ...toDDL(withNames(all), { target }).matchAll(/(?:(\w+)|`((?:[^`]|``)*)`) BIGINT(?:,|$)/gy),
    ];
    expect(fields.map(([, bare, quoted]) => bare ?? quoted.replaceAll("``", "`"))).toEqual(all);
  });
  fc.assert(property, seeded);
});

test("a name survives the way from a hint to its schema", () => {
  const literal = cpython.run("lambda text: repr(json.loads(text))");
  const property = fc.property(names, (name) => {
    expect(compileHint(`DataFrame[${literal(JSON.stringify(name))}: int]`).schema).toEqual(withNames([name]));
  });
  fc.assert(property, seeded);
});

test("tree and table keep each field on a line of its own", () => {
  const property = fc.property(fc.array(names, { maxLength: 5 }), (all) => {
    expect(toTree(withNames(all)).split("\n")).toHaveLength(all.length + 2);
    expect(toTable(withNames(all)).split("\n")).toHaveLength(all.length + 3);
    expect(toTable(withNames(all)).replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
  });
  fc.assert(property, seeded);
});

test("a table lines up wide characters, and marks the index", () => {
  const { schema, index } = compileHint('DataFrame[("id", int), [("名前です", str)]]');
  expect(toTable(schema, { index }).split("\n")).toEqual([
    "name      type    nullable  role",
    "--------  ------  --------  ------",
    "id        bigint  true      index",
    "名前です  string  true      column",
    "",
  ]);
});

test("the tree of a bare type starts with the type", () => {
  expect(toTree(compileHint("Series[list[int]]").schema)).toBe(
    "array\n |-- element: long (containsNull = true)\n",
  );
});

test("a report entry has an error only where the hint did not resolve", () => {
  const place = { file: null, function: null, line: null };
  expect(JSON.parse(toReport([compileHint("Series[np.int]"), compileHint("Series[np.uint8]")]))).toEqual([
    { ...place, kind: "series", schema: "long", index: [] },
    {
      ...place,
      kind: "series",
      schema: null,
      index: [],
      error: { code: "unsupported-type", message: expect.any(String) },
    },
  ]);
});

test("a string that is no type is not written into code", () => {
  expect(() => toPython("decimal(1,1)); evil(")).toThrow(/Not a type/);
  expect(() => toDDL("long", { target: "spark-2" })).toThrow(/Unknown target/);
});
