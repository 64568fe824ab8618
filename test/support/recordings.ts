import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";

export const targets = ["spark-4", "spark-3.5", "koalas"] as const;

/** What real Spark answered, as test/spark/run.py recorded it. */
export function recordings(target) {
  const text = gunzipSync(
    readFileSync(new URL(`../../fixtures/spark/${target}.jsonl.gz`, import.meta.url)),
  ).toString();
  const records = text
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
  return {
    hints: records.filter((each) => "hint" in each),
    programs: records.filter((each) => "files" in each),
  };
}
