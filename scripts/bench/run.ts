/** Times commands side by side, in turns, and reports each against its peer. Fails if a target is missed. */
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { medianOf } from "./median.js";
import { writeViteProject } from "./vite-project.js";

interface Job {
  name: string;
  command: string[];
  rounds: number;
  /** What it has to print, so that a command that fails fast cannot look good. */
  prints: RegExp;
  env?: NodeJS.ProcessEnv;
  cwd?: string;
  /** Runs before each round, outside the time. */
  prepare?: () => void;
  /** The name of the job that it is held against. The default is `node -e 0`. */
  peer?: string;
  /** The most that it may take, in multiples of its peer. */
  target?: number;
}

// Loading extra certificates slows every start of Node, which would flatter the ratios.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined };
const hint = 'DataFrame["id": int, "score": float]';
const node = process.execPath;
const python = ".venvs/spark-4/bin/python";

const scratch = mkdtempSync(join(tmpdir(), "hint2schema-"));

// An installation that cannot keep bytecode. Under NODE_OPTIONS, the launcher writes none.
const uncached = join(scratch, "uncached");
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

/** Vite builds a project whose schemas are written out, and then the same project with `hint` calls and the plugin. */
function viteJobs(lines: number): Job[] {
  const peer = `Vite, 500 modules of ${lines} lines`;
  const build = (name: string, plugin: boolean): Job => {
    const cwd = join(scratch, `${lines} ${name}`);
    writeViteProject(cwd, { functions: lines / 5 - 1, plugin });
    // With the compiler in the bundle, there would be one module more.
    return {
      name,
      cwd,
      command: [node, resolve("node_modules/vite/bin/vite.js"), "build"],
      rounds: 60,
      prints: / 504 modules transformed/,
    };
  };
  const cold = build("  with the plugin, first build", true);
  const prepare = (): void =>
    rmSync(join(cold.cwd ?? scratch, "node_modules/.vite"), { recursive: true, force: true });
  return [
    build(peer, false),
    { ...build("  with the plugin", true), peer, target: 1.1 },
    { ...cold, peer, prepare },
  ];
}
jobs.push(...viteJobs(10), ...viteJobs(100));

function milliseconds({
  name,
  command: [program = "", ...args],
  prints,
  env: own,
  cwd,
  prepare,
}: Job): number {
  prepare?.();
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(program, args, {
    cwd,
    env: { ...env, ...own },
    encoding: "utf8",
  });
  const elapsed = performance.now() - start;
  if (status !== 0 || !prints.test(stdout)) throw new Error(`${name} failed: ${stdout}${stderr}`);
  return elapsed;
}

/** For each job, by round. */
const times = jobs.map(() => new Map<number, number>());
try {
  jobs.forEach(milliseconds);
  for (let round = 0; round < 60; round++) {
    for (const [index, job] of jobs.entries()) {
      if (round % (60 / job.rounds) === 0) times[index]?.set(round, milliseconds(job));
    }
  }
} finally {
  rmSync(scratch, { recursive: true });
}

console.log(
  `Node ${process.versions.node}, ${cpus().length} x ${cpus()[0]?.model}; medians of interleaved runs`,
);
for (const [index, { name, peer, target }] of jobs.entries()) {
  const own = [...(times[index] ?? [])];
  const median = medianOf(own.map(([, time]) => time));
  const peerAt = jobs.findIndex((each) => each.name === (peer ?? "node -e 0"));
  // Each run against its peer's in the same round, because a machine's speed drifts by more than the targets allow.
  const ratio = medianOf(own.map(([round, time]) => time / (times[peerAt]?.get(round) ?? NaN)));
  const met = target === undefined || ratio <= target;
  const verdict = target === undefined ? "" : `  target ${target}: ${met ? "met" : "MISSED"}`;
  console.log(
    `${name.padEnd(34)}${median.toFixed(0).padStart(6)} ms${ratio.toFixed(2).padStart(8)} x${verdict}`,
  );
  if (!met) process.exitCode = 1;
}
