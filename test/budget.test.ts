import { expect, test } from "vitest";
import { compileSource, toDDL } from "../src/index.js";
import { findingsIn } from "./support/calls/checking.js";

const data = {
  dicts: '[{"id": n} for n in range(2000)]',
  numbers: "list(range(50000))",
  tuple: "tuple(range(50000))",
  text: '"ab " * 100000',
  pandas: 'pd.DataFrame({"a": range(20000), "b": 1.5})',
  spark: 'spark.createDataFrame([], ", ".join(f"c{n} int" for n in range(1000)))',
};

/** The loop has so few rounds that they would all be unrolled, if only its statements counted as steps. */
const job = (value, work) => `
import os, random, pandas as pd, pyspark.pandas as ps
from pyspark.sql import SparkSession
spark, FLAG = SparkSession.builder.getOrCreate(), os.environ.get("FLAG")
data, other, rounds = ${value}, ${value}, 0
for day in range(20000):
    ${work}
    rounds += 1
def counted(pdf) -> ps.DataFrame[f"n{rounds}": int]: ...
def types(): return [float]
def later(pdf) -> ps.DataFrame[types()]: ...
`;

function outcomes(source) {
  return compileSource(source).functions.map(({ schema, diagnostics }) =>
    schema ? toDDL(schema) : diagnostics[0].code,
  );
}

test("a loop that does little is unrolled to its end", () => {
  expect(outcomes(job("[1, 2]", "x = random.choice(data)"))).toEqual(["n20000 BIGINT", "c0 DOUBLE"]);
});

test.each([
  ["dicts", "x = random.choice(data)"],
  ["dicts", "x = data if FLAG else other"],
  ["dicts", "data.insert(0, day)"],
  ["numbers", "x = data[FLAG]"],
  ["numbers", "x = sorted(data)"],
  ["tuple", "x = data == other"],
  ["text", "x = len(data)"],
  ["pandas", "x = data.dropna()"],
  ["spark", "x = data.toPandas()"],
])("work on large %s in a loop, `%s`, draws on the budget and spares the rest of the file", (name, work) => {
  expect(outcomes(job(data[name], work))).toEqual(["unknown-value", "c0 DOUBLE"]);
});

test("check still finds what is wrong with a frame whose rows are past the budget", () => {
  const source = `${job(data.dicts, 'other.append((day, random.choice(data)["id"]))')}
frame = spark.createDataFrame(other, "day long, person long")
frame.groupBy("day").applyInPandas(lambda group: group[["day"]], "date long")
`;
  expect(findingsIn(source).map(({ code }) => code)).toEqual(["column-mismatch"]);
});

test("a function that keeps making its own kind and giving it away leaves the budget to the rest", () => {
  const source = `
import vendor, pyspark.pandas as ps
def register(cls=None, tags=None):
    if cls is None:
        return lambda cls: register(cls, tags)
    return cls
def pair(x):
    def left():
        def scored(pdf) -> ps.DataFrame[int]: ...
        return pair(x)
    return left, lambda: pair(x)
vendor.keep(register, pair)
def types(): return [float]
def later(pdf) -> ps.DataFrame[types()]: ...
`;
  expect(outcomes(source)).toEqual(["c0 BIGINT", "c0 DOUBLE"]);
});

test("code that never runs does not wake the function that it is in", () => {
  const source = `
import typing, vendor, pyspark.pandas as ps
SEEN = []
def register(func):
    if typing.TYPE_CHECKING:
        vendor.keep(SEEN)
def types(): return [float]
def later(pdf) -> ps.DataFrame[types()]: ...
def main():
    def scored(pdf) -> ps.DataFrame[types()]: ...
`;
  expect(outcomes(source)).toEqual(["c0 DOUBLE", "c0 DOUBLE"]);
});
