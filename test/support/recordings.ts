import { readFileSync } from "node:fs";

export const targets = ["spark-4", "spark-3.5", "koalas"] as const;

/** What one target answered. test/spark/recordings.py writes these files, and describes their lines. */
export function recordsIn(name: string, target: string) {
  const text = readFileSync(new URL(`../../fixtures/spark/${name}.jsonl`, import.meta.url), "utf8");
  return (text.match(/.+/g) ?? []).flatMap((line) => {
    const parts = Object.entries(JSON.parse(line)).filter(([names]) => names.split(" ").includes(target));
    return parts.length > 0 ? Object.assign({}, ...parts.map(([, fields]) => fields)) : [];
  });
}

export function recordings(target) {
  return { hints: recordsIn("hints", target), programs: recordsIn("programs", target) };
}

/** `imports` go before each program. */
export function frameRecordings(target) {
  const [{ imports }, ...records] = [...recordsIn("frames", target), ...recordsIn("schemas", target)];
  return { imports, ofSet: (name) => records.filter(({ set }) => set === name) };
}
