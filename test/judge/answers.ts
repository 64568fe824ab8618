/** Talks to a target's Python, a line of JSON at a time, and keeps what Spark has answered from one run to the next. */
import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { appendFileSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../..", import.meta.url));
const scripts = join(root, "test/spark");

/** Yields each line of JSON that a script prints. The script is stopped when its caller has read enough. */
export async function* linesFrom(target: string, script: string, args: string[] = [], input: unknown[] = []) {
  const cwd = mkdtempSync(join(tmpdir(), "hint2schema-"));
  const python = join(root, ".venvs", target, "bin/python");
  const child = spawn(python, ["-B", join(scripts, script), target, ...args], { cwd });
  const ended = new Promise((resolve, reject) => child.on("close", resolve).on("error", reject));
  let errors = "";
  child.stderr.on("data", (text) => (errors = (errors + text).slice(-4000)));
  child.stdin.on("error", () => {}).end(input.map((each) => `${JSON.stringify(each)}\n`).join(""));
  try {
    // Spark 3.3 logs to stdout.
    for await (const line of createInterface(child.stdout)) if (line.startsWith("{")) yield JSON.parse(line);
    if ((await ended) !== 0) throw new Error(`${script} failed on ${target}:\n${errors}`);
  } finally {
    child.kill();
    rmSync(cwd, { recursive: true, force: true });
  }
}

const hashOf = (text: string) => createHash("sha256").update(text).digest("hex").slice(0, 24);

/**
 * Returns the `answer` that a script prints for each question. An answer is kept as soon as it comes, under the
 * target's pins and the script's text, so a run that was stopped goes on where it was.
 */
export async function answersTo(target: string, script: string, questions: unknown[]) {
  const sources = [`requirements/${target}.txt`, script].map((each) =>
    readFileSync(join(scripts, each), "utf8"),
  );
  const folder = join(root, "node_modules/.cache/hint2schema-judge");
  const file = join(folder, `${target}-${hashOf(sources.join())}.jsonl`);
  mkdirSync(folder, { recursive: true });
  const lines = existsSync(file) ? (readFileSync(file, "utf8").match(/^\[.*\]$/gm) ?? []) : [];
  const kept = new Map(lines.map((line) => JSON.parse(line)));

  const keys = questions.map((each) => hashOf(JSON.stringify(each)));
  const open = new Map(keys.flatMap((key, at) => (kept.has(key) ? [] : [[key, questions[at]]])));
  const waiting = [...open.keys()].reverse();
  if (open.size > 0) {
    for await (const { answer } of linesFrom(target, script, [], [...open.values()])) {
      const key = waiting.pop();
      kept.set(key, answer);
      appendFileSync(file, `${JSON.stringify([key, answer])}\n`);
      if (process.stderr.isTTY) process.stderr.write(`Spark has ${waiting.length} programs left to run. \r`);
    }
  }
  return keys.map((key) => kept.get(key));
}
