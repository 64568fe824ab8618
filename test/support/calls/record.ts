/** Records what Spark makes of the programs that have no answer yet. To ask all again, empty the recording. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { targets } from "../../../src/schema/target.js";
import { root } from "../command.js";
import { ask } from "../spark.js";
import { hashOf, recordedOutcomes, titledTexts } from "./outcomes.js";

function liveOutcomes(target: string, texts: string[]) {
  execFileSync("python3", [join(root, "test/spark/run.py"), "setup", target], { stdio: "inherit" });
  const folder = mkdtempSync(join(tmpdir(), "hint2schema-"));
  try {
    return ask(target, "run_calls.py", [target], JSON.stringify(texts), folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

for (const target of process.argv.length > 2 ? process.argv.slice(2) : targets) {
  const known = recordedOutcomes(target);
  const titles = titledTexts(target);
  const texts = [...titles.keys()];
  const fresh = texts.filter((text) => !known.has(hashOf(text)));
  console.log(`${target}: asking ${fresh.length} of ${texts.length} programs`);
  const answers = fresh.length > 0 ? liveOutcomes(target, fresh) : [];
  for (const [at, text] of fresh.entries()) known.set(hashOf(text), answers[at]);
  const records = [...titles].map(([text, title]) => ({
    title,
    program: hashOf(text),
    ...known.get(hashOf(text)),
  }));
  execFileSync("python3", ["-B", join(root, "test/spark/recordings.py"), "calls", target], {
    input: JSON.stringify(records),
  });
}
