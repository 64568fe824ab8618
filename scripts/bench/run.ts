/** Times commands side by side, in turns, and reports each against its peer. Fails if a target is missed. */
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";

interface Job {
  name: string;
  command: string[];
  rounds: number;
  /** What it has to print, so that a command that fails fast cannot look good. */
  prints: RegExp;
  env?: NodeJS.ProcessEnv;
  /** The most that it may take, in multiples of `node -e 0`. */
  target?: number;
}

// Loading extra certificates slows every start of Node, which would flatter the ratios.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined };
const hint = 'DataFrame["id": int, "score": float]';
const node = process.execPath;
const python = ".venvs/spark-4/bin/python";

// An installation that cannot keep bytecode. Under NODE_OPTIONS, the launcher writes none.
const uncached = mkdtempSync(join(tmpdir(), "hint2schema-"));
for (const folder of ["bin", "dist"]) {
  cpSync(folder, join(uncached, folder), { recursive: true, filter: (path) => !path.endsWith(".cache") });
}

const askSpark = `
from pyspark.pandas import DataFrame, typedef
def f() -> ${hint}: ...
print(typedef.infer_return_type(f).spark_type.simpleString())`;

const jobs: Job[] = [
  { name: "node -e 0", command: [node, "-e", "0"], rounds: 60, prints: /^$/ },
  {
    name: "one hint",
    command: [node, "bin/hint2schema.cjs", hint],
    rounds: 60,
    prints: /^id BIGINT,score DOUBLE/,
    target: 2.5,
  },
  {
    name: "one hint, no bytecode cache",
    command: [node, join(uncached, "bin/hint2schema.cjs"), hint],
    rounds: 60,
    prints: /^id BIGINT,score DOUBLE/,
    env: { NODE_OPTIONS: " " },
  },
  {
    name: "the example job",
    command: [node, "bin/hint2schema.cjs", "examples/orders"],
    rounds: 60,
    prints: /band: STRING/,
  },
];
if (existsSync(python)) {
  jobs.push({
    name: "one hint, by PySpark",
    command: [python, "-c", askSpark],
    rounds: 6,
    prints: /id:bigint/,
  });
}

function milliseconds({ name, command: [program = "", ...args], prints, env: own }: Job): number {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(program, args, { env: { ...env, ...own }, encoding: "utf8" });
  const elapsed = performance.now() - start;
  if (status !== 0 || !prints.test(stdout)) throw new Error(`${name} failed: ${stdout}${stderr}`);
  return elapsed;
}

const times = jobs.map((): number[] => []);
try {
  jobs.forEach(milliseconds);
  for (let round = 0; round < 60; round++) {
    for (const [index, job] of jobs.entries()) {
      if (round % (60 / job.rounds) === 0) times[index]?.push(milliseconds(job));
    }
  }
} finally {
  rmSync(uncached, { recursive: true });
}

const medians = times.map((each) => each.sort((a, b) => a - b)[each.length >> 1] ?? NaN);
console.log(
  `Node ${process.versions.node}, ${cpus().length} x ${cpus()[0]?.model}; medians of interleaved runs`,
);
for (const [index, { name, target }] of jobs.entries()) {
  const median = medians[index] ?? NaN;
  const ratio = median / (medians[0] ?? NaN);
  const met = target === undefined || ratio <= target;
  const verdict = target === undefined ? "" : `  target ${target}: ${met ? "met" : "MISSED"}`;
  console.log(
    `${name.padEnd(28)}${median.toFixed(0).padStart(6)} ms${ratio.toFixed(2).padStart(8)} x${verdict}`,
  );
  if (!met) process.exitCode = 1;
}
