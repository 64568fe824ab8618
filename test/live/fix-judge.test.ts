import { expect, test } from "vitest";
import { askSpark, judgeFixes, report } from "../judge/fix-verdicts.js";
import { targets } from "../support/spark.js";

const start = `import datetime, pyspark.pandas as ps
from pyspark.sql import SparkSession
spark = SparkSession.builder.getOrCreate()
spark.conf.set("spark.sql.execution.arrow.maxRecordsPerBatch", 1)
rows = [(7, 1, "a b", datetime.datetime(2024, 1, 1)), (9, None, "c", datetime.datetime(2024, 1, 1, 12))]
psdf = spark.createDataFrame(rows, "id long, n long, s string, t timestamp").pandas_api("id")
`;

/** The column `c` that a function makes, the hint that a careless fix gives it, and what that changes. */
const hinted = [
  ["pdf.n", '("id", int), [("c", int)]', undefined],
  ["pdf.t.astype(str)", '("id", int), [("c", str)]', "other values"],
  ['pdf.s.str.split(" ").str[1].str.upper()', '("id", int), [("c", str)]', "the job now raises"],
  ["pdf.s.str.len()", '("id", int), [("c", float)]', "other types"],
  ["pdf.s", 'int, [("c", str)]', "other columns or names"],
  ["pdf.s", undefined, "the call still runs a job"],
];

test("the judge of fixes sees what a careless hint changes", async () => {
  const program = (
    column,
    hint = undefined,
  ) => `${start}def work(pdf)${hint ? ` -> ps.DataFrame[${hint}]` : ""}:
    return pdf.assign(c=${column})[["c"]]
result = psdf.pandas_on_spark.apply_batch(work)
`;
  const pairs = hinted.map(([column, hint]) => ({
    source: program(column),
    fixed: program(column, hint),
    hasNull: true,
  }));
  await askSpark("spark-4", pairs);
  expect(pairs).toMatchObject(hinted.map(([, , change]) => ({ judged: true, change })));
});

test.each(targets)("on %s, the first 30 safe fixes of one seed change nothing", async (target) => {
  const programs = await judgeFixes({ target, seed: "1", count: 30 });
  expect(programs.filter(({ crash }) => crash)).toEqual([]);
  expect(programs.filter(({ change }) => change).map(report)).toEqual([]);
  // A checker that called next to nothing safe would pass the rest.
  expect(programs.length).toBeLessThan(150);
});
