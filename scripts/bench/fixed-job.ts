/** Runs the README's job on real Spark as it is written and after `check --fix`, in turns. */
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { medianOf } from "./median.js";

interface Measure {
  jobs: number;
  seconds: number;
  total: number;
}

const rounds = 3;
const cwd = mkdtempSync(join(tmpdir(), "hint2schema-"));
try {
  execFileSync("python3", ["test/spark/run.py", "setup", "spark-4"], { stdio: "inherit" });
  for (const name of ["before.py", "after.py"]) copyFileSync("examples/sales/job.py", join(cwd, name));
  execFileSync(process.execPath, [resolve("bin/hint2schema.cjs"), "check", "--fix", "after.py"], { cwd });
  const args = ["-B", resolve("test/spark/time_job.py"), String(rounds), "before.py", "after.py"];
  const output = execFileSync(resolve(".venvs/spark-4/bin/python"), args, {
    cwd,
    encoding: "utf8",
    stdio: "pipe",
  });
  const turns = JSON.parse(output.trimEnd().split("\n").at(-1) ?? "") as [Measure, Measure][];

  if (new Set(turns.flat().map(({ total }) => total)).size > 1) throw new Error("the results differ");
  for (const [side, name] of ["as written", "after --fix"].entries()) {
    const median = (key: keyof Measure): number => medianOf(turns.map((turn) => turn[side]?.[key] ?? NaN));
    console.log(`${name.padEnd(14)}${median("jobs")} jobs${median("seconds").toFixed(1).padStart(7)} s`);
  }
  const ratio = medianOf(turns.map(([before, after]) => after.seconds / before.seconds));
  console.log(`${ratio.toFixed(2)} x the time; medians of ${rounds} rounds`);
} finally {
  rmSync(cwd, { recursive: true });
}
