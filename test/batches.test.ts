import { expect, onTestFinished, test } from "vitest";
import { seriesMethods } from "../src/checker/libraries/pandas/series-methods.js";
import { findingsIn } from "./support/calls/checking.js";

const changesWith = (method: string) =>
  findingsIn(`import pyspark.pandas as ps
ps.range(9).pandas_on_spark.apply_batch(lambda pdf: pdf.assign(size=pdf.id.${method}()))
`).map(({ fix }) => fix.changes);

test("a method that is modelled later is unsafe until it has been measured", () => {
  seriesMethods.magnitude = seriesMethods.abs;
  onTestFinished(() => void delete seriesMethods.magnitude);
  expect(changesWith("abs")).toEqual([[]]);
  expect(changesWith("magnitude")).toEqual([
    ["`magnitude` on line 2 is not known to give the same result however Spark cuts the rows into batches"],
  ]);
});
