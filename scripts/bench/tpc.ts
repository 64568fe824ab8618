/**
 * TPC-DS and TPC-H queries, resolved in one run. The queries are other people's text, so they are not kept here.
 * `TPC` names a folder that has them: see docs/measurements.md.
 */
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { type Group, hint2schema, pinned } from "./jobs.js";

interface Query {
  name: string;
  suite: string;
  query: string;
}

const annotateAll = `
import json, sqlglot
from sqlglot.optimizer.annotate_types import annotate_types
from sqlglot.optimizer.qualify import qualify
from sqlglot.schema import MappingSchema
suites, queries = json.load(open("input.json"))
schemas = {suite: MappingSchema(tables, dialect="spark") for suite, tables in suites.items()}
for each in queries:
    schema = schemas[each["suite"]]
    tree = qualify(sqlglot.parse_one(each["query"], dialect="spark"), schema=schema, dialect="spark")
    print(each["name"], [item.type.sql() for item in annotate_types(tree, schema=schema, dialect="spark").selects])`;

/** A program whose variable `schemas` has a field for each query, and so is known only if they all are. */
function program(tables: Record<string, Record<string, string>>, queries: readonly Query[]): string {
  const quoted = JSON.stringify;
  const lines = Object.entries(tables).flatMap(([suite, own]) => [
    ...Object.entries(own).map(
      ([name, ddl]) => `spark.createDataFrame([], ${quoted(ddl)}).createOrReplaceTempView(${quoted(name)})`,
    ),
    ...queries
      .filter((each) => each.suite === suite)
      .map(({ name, query }) => `schemas.add(${quoted(name)}, spark.sql(${quoted(query)}).schema)`),
  ]);
  const start = ["from pyspark.sql import SparkSession, types", "spark = SparkSession.builder.getOrCreate()"];
  return [...start, "schemas = types.StructType()", ...lines, ""].join("\n");
}

/** sqlglot takes each table as a map from names to types. */
function columnsOf(ddl: string): Record<string, string> {
  const columns = ddl.split(/,\s+(?!\d)/).map((column) => column.replace(/ not null$/i, "").split(" "));
  return Object.fromEntries(columns.map(([name = "", ...type]) => [name, type.join(" ")]));
}

const mapValues = <A, B>(all: Record<string, A>, change: (value: A) => B): Record<string, B> =>
  Object.fromEntries(Object.entries(all).map(([key, value]) => [key, change(value)]));

export const tpc: Group = (cwd) => {
  const folder = resolve(process.env.TPC ?? "../shared/cases");
  if (!existsSync(join(folder, "tpc-tables.json"))) {
    console.log("The group tpc is skipped, because TPC does not name a folder with the queries.");
    return [];
  }
  const read = (name: string): string => readFileSync(join(folder, name), "utf8");
  const tables = JSON.parse(read("tpc-tables.json")) as Record<string, Record<string, string>>;
  const queries = (read("tpc.spark-4.jsonl").match(/.+/g) ?? []).map((line) => JSON.parse(line) as Query);
  writeFileSync(join(cwd, "job.py"), program(tables, queries));
  writeFileSync(
    join(cwd, "input.json"),
    JSON.stringify([mapValues(tables, (own) => mapValues(own, columnsOf)), queries]),
  );

  const usual = { cwd, rounds: 15, prints: new RegExp(`^(?:[^]*?\\btpc\\w+-){${queries.length}}`) };
  return [
    {
      ...usual,
      name: "sqlglot, qualify and annotate",
      command: [pinned("sqlglot", "python"), "-c", annotateAll],
    },
    {
      ...usual,
      name: `${queries.length} TPC queries`,
      command: [...hint2schema, "job.py", "--variable", "schemas"],
      peer: "sqlglot, qualify and annotate",
      target: 0.33,
    },
  ];
};
