/** Row types against real rows. Each row is written out as a literal of its type, for the compiler to judge. */
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, test } from "vitest";
import { toTypeScriptModule } from "../../src/build/typescript-module.js";
import { fromJSON } from "../../src/index.js";
import { folderWith } from "../support/command.js";
import { run } from "../support/consumers.js";
import { ask } from "../support/spark.js";
import { typeErrors } from "../support/type-check.js";

const day = "interval '1 02:03:04' day to second";
const values = [
  ...[
    "true",
    "1y",
    "1s",
    "1",
    "9223372036854775807L",
    "cast(-1.5 as decimal(38,18))",
    "cast(0 as decimal(38,18))",
  ],
  ...["1.5f", "float('nan')", "1.5d", "double('nan')", "double('inf')", "double('-inf')"],
  ...["'a'", "'a' collate utf8_lcase", "X'00ff'", "null", "time'01:02:03'", "parse_json('{\"a\": [1]}')"],
  ...["date'2020-01-02'", "timestamp'2020-01-02 03:04:05.123456'", "timestamp_ntz'2020-01-02 03:04:05'"],
  ...[day, "interval '1-2' year to month"],
];

/** Each value, required and nullable, on its own and in each kind of collection. */
const queries = [
  ...values.map((value) => {
    const maybe = `if(id = 0, ${value}, null)`;
    const columns = [
      value,
      maybe,
      `array(${value})`,
      `array(array(${maybe}))`,
      `map('k', ${value})`,
      `map(1, ${maybe})`,
      `named_struct('a b', ${value}, 'c', ${maybe})`,
    ];
    return `select ${columns.map((each, at) => `${each} as c${at}`).join(", ")} from range(2)`;
  }),
  `select ${["constructor", "toString", "__proto__", "*/"].map((name) => `if(id = 0, 1, null) as \`${name}\``).join(", ")} from range(2)`,
];

function literal(value) {
  if (value instanceof Date) return "new Date()";
  if (value instanceof Uint8Array) return "new Uint8Array()";
  if (Array.isArray(value)) return `[${value.map(literal)}]`;
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "object" || value === null) {
    return typeof value === "string" ? JSON.stringify(value) : String(value);
  }
  return `{${Object.entries(value).map(([key, each]) => `[${JSON.stringify(key)}]: ${literal(each)}`)}}`;
}

/** The queries with a row that does not fit. */
function misfits(tables, style) {
  const files = tables.map(({ json, rows }, at) => {
    const types = toTypeScriptModule(
      [{ name: "t", schema: fromJSON(json).schema, index: [], target: "spark-4" }],
      style,
    );
    return [`${at}.ts`, `${types}export const rows: TRow[] = ${literal(rows)};`];
  });
  return [
    ...new Set(
      typeErrors(folderWith(Object.fromEntries(files))).map((error) => tables[parseInt(error)].query),
    ),
  ];
}

let written;
const tables = () =>
  (written ??= ask("spark-4", "write_rows.py", [], JSON.stringify(queries)).map((each, at) => ({
    ...each,
    query: queries[at],
  })));

test("the rows of Spark's JSON files fit the json types", () => {
  const parsed = tables().map((each) => ({ ...each, rows: each.lines.map((line) => JSON.parse(line)) }));
  expect(parsed.map(({ rows }) => rows.length)).toEqual(queries.map(() => 2));
  expect(misfits(parsed, "json")).toEqual([]);
  // Every table has a null that JSON leaves out, so the check can tell the two styles apart.
  expect(misfits(parsed, "databricks").length).toBeGreaterThan(queries.length - 3);
});

test("what @databricks/sql makes of Spark's Arrow fits the databricks types", async () => {
  const folder = folderWith({ "package.json": "{}" });
  run(
    folder,
    "npm",
    "install",
    "--prefer-offline",
    "--no-audit",
    "--omit=optional",
    "--ignore-scripts",
    "@databricks/sql@2.1.0",
  );
  const require = createRequire(join(folder, "package.json"));
  const Converter = require("@databricks/sql/dist/result/ArrowResultConverter").default;
  const { TTypeId } = require("@databricks/sql/thrift/TCLIService_types");

  const idOf = (type) => {
    const family = (type.type ?? type).match(/^[a-z]+/)[0];
    const name =
      { long: "bigint", integer: "int", short: "smallint", byte: "tinyint", void: "null" }[family] ?? family;
    return TTypeId[`${name.toUpperCase()}_TYPE`] ?? TTypeId.STRING_TYPE;
  };
  // The client asks a server for intervals as text, and its Arrow cannot read them in any other form. A time and a
  // variant are `unknown`, and Spark cannot write the second with nulls.
  const readable = tables().filter(({ query }) => !/interval|time'|parse_json/.test(query));
  const converted = await Promise.all(
    readable.map(async (table) => {
      const columns = JSON.parse(table.json).fields.map(({ name, type }, at) => ({
        columnName: name,
        position: at + 1,
        typeDesc: { types: [{ primitiveEntry: { type: idOf(type) } }] },
      }));
      const batches = [{ batches: [Buffer.from(table.arrow, "base64")], rowCount: 2 }];
      const source = { hasMore: async () => batches.length > 0, fetchNext: async () => batches.pop() };
      const converter = new Converter({}, source, { schema: { columns } });
      const rows = [];
      while (await converter.hasMore()) rows.push(...(await converter.fetchNext({})));
      return { ...table, rows };
    }),
  );
  expect(converted.map(({ rows }) => rows.length)).toEqual(readable.map(() => 2));
  expect(misfits(converted, "databricks")).toEqual([]);
  expect(misfits(converted, "json").length).toBeGreaterThan(readable.length - 3);
});
