/** What Spark made of each program, by a hash of its text. `npm run spark:record:calls` asks for those that are new. */
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { root } from "../command.js";
import { findingsIn, fixed } from "./checking.js";
import { callPrograms } from "./programs.js";

const pathOf = (target) => join(root, `fixtures/spark/${target}.calls.jsonl.gz`);

export const hashOf = (source) => createHash("sha256").update(source).digest("hex").slice(0, 16);

export function recordedOutcomes(target) {
  const lines = existsSync(pathOf(target))
    ? gunzipSync(readFileSync(pathOf(target)))
        .toString()
        .trimEnd()
        .split("\n")
    : [];
  return new Map(lines.map((line) => JSON.parse(line)).map(({ program, ...outcome }) => [program, outcome]));
}

export function writeOutcomes(target, outcomes) {
  const lines = [...outcomes].map(([program, outcome]) => `${JSON.stringify({ program, ...outcome })}\n`);
  writeFileSync(pathOf(target), gzipSync(lines.join("")));
}

/** A program as it is written and after its fixes. The unsafe ones are tried only where the program is owed one. */
export function versionsOf({ owed }, source, target) {
  const findings = findingsIn(source, target);
  return { findings, after: fixed(source, target, owed === "unsafe", findings) };
}

export function textsToRun(target, programs = callPrograms(target)) {
  const texts = programs.flatMap((program) =>
    program.sources.flatMap((source) => [source, versionsOf(program, source, target).after]),
  );
  return [...new Set(texts)];
}
