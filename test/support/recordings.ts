import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";

export const targets = ["spark-4", "spark-3.5", "koalas"] as const;

/** What real Spark answered, as test/spark/run.py recorded it. */
function recordsIn(name) {
  const text = gunzipSync(
    readFileSync(new URL(`../../fixtures/spark/${name}.jsonl.gz`, import.meta.url)),
  ).toString();
  return text
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
}

export function recordings(target) {
  const records = recordsIn(target);
  return {
    hints: records.filter((each) => "hint" in each),
    programs: records.filter((each) => "files" in each),
  };
}

/** `imports` go before each program. */
export function frameRecordings(target) {
  const [{ imports }, ...records] = recordsIn(`${target}.frames`);
  return { imports, ofSet: (name) => records.filter(({ set }) => set === name) };
}
