import { expect, test } from "vitest";
import { Files, parseFile } from "../src/checker/domain/files.js";
import { runFile } from "../src/checker/driver/compile-file.js";
import { sqlShuffles } from "../src/parser/index.js";

/** The tree of a Column, without the places of its nodes. It goes through JSON, which only plain data survives. */
function treeOf(column, target = undefined) {
  const file = parseFile("job.py", `from pyspark.sql import functions as F\ncolumn = ${column}\n`);
  const { globals } = runFile(file, new Files(undefined), { target });
  const { tree } = globals.variable("column").content.value;
  const plain = (key, value) =>
    key === "at" ? undefined : typeof value === "bigint" ? Number(value) : value;
  return JSON.parse(JSON.stringify(tree, plain));
}

test("a Column is a tree of plain data", () => {
  expect(treeOf('(1 + F.col("order.id")).alias("next")')).toEqual({
    kind: "alias",
    name: "next",
    operand: {
      kind: "call",
      name: "+",
      args: [
        { kind: "reference", path: ["order", "id"] },
        { kind: "literal", value: { kind: "constant", value: 1 } },
      ],
    },
  });
});

test.each([
  ["id >= 2", 'F.col("id") >= 2'],
  ["tag = 'a' AS first", '(F.col("tag") == "a").alias("first")'],
  // Spark 4 leaves the type as text until a frame uses it.
  ["CAST(`a.b`.c AS bigint)", 'F.col("`a.b`.c").cast("long")', "spark-3.5"],
])("the SQL %s is the same tree as %s", (sql, api, target = "spark-4") => {
  expect(treeOf(`F.expr(${JSON.stringify(sql)})`, target)).toEqual(treeOf(api, target));
});

test.each(["", "a < = 1", "1 . 5", "'open", "cast(a as", "(".repeat(1e5), "cast(".repeat(1e5)])(
  "SQL that we cannot read is opaque (%#)",
  (text) => expect(treeOf(`F.expr(${JSON.stringify(text)})`).kind).toBe("opaque"),
);

test("the words of a query count only outside its strings, names and comments", () => {
  expect(sqlShuffles("select a from t group\n by a")).toBe(true);
  expect(sqlShuffles("select 'join', `distinct` from t -- order by a")).toBe(false);
});
