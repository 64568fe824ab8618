/** The first run builds the grammar and loads tables. The first thread does that while the second one starts. */
import { compileFile } from "../checker/compile-file.js";
import { Files, parseFile } from "../checker/files.js";
import type { Purpose } from "../checker/screening/screen.js";
import { checkFile } from "../lint/check-file.js";

const job = `
import pyspark.pandas as ps
from pyspark.sql import functions as F

def step(pdf) -> ps.DataFrame["a": int]:
    return pdf.assign(a=pdf.a + 1)

def main(spark, names):
    for name in names:
        if name:
            spark.select(F.lower(name))
    ps.DataFrame({"a": [1]}).pandas_on_spark.apply_batch(step)
`;

export function warmUp(purpose: Purpose): void {
  const run = purpose === "list" ? compileFile : checkFile;
  run(parseFile("", job), new Files(undefined), {}, {});
}
