/** Records what Spark makes of the programs that have no answer yet. To ask all again, delete the recording. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { targets } from "../../../src/schema/target.js";
import { root } from "../command.js";
import { ask } from "../spark.js";
import { hashOf, recordedOutcomes, textsToRun, writeOutcomes } from "./outcomes.js";

for (const target of process.argv.length > 2 ? process.argv.slice(2) : targets) {
  execFileSync("python3", [join(root, "test/spark/run.py"), "setup", target], { stdio: "inherit" });
  const known = recordedOutcomes(target);
  const texts = textsToRun(target);
  const fresh = texts.filter((text) => !known.has(hashOf(text)));
  console.log(`${target}: asking ${fresh.length} of ${texts.length} programs`);
  const folder = mkdtempSync(join(tmpdir(), "hint2schema-"));
  const answers =
    fresh.length > 0 ? ask(target, "run_calls.py", [target], JSON.stringify(fresh), folder) : [];
  rmSync(folder, { recursive: true });
  for (const [at, text] of fresh.entries()) known.set(hashOf(text), answers[at]);
  writeOutcomes(
    target,
    texts.map(hashOf).map((hash) => [hash, known.get(hash)]),
  );
}
