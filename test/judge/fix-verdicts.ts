/** Fixes generated programs, and holds each fix that is graded safe to what Spark does before and after it. */
import { availableParallelism } from "node:os";
import * as ownChecker from "../support/calls/checking.js";
import { answersTo, linesFrom } from "./answers.js";
import { changeOf } from "./fix-changes.js";

export interface Run {
  target: string;
  seed: string;
  count: number;
  checker?: typeof ownChecker;
}

/** The grade of the fix of a program's call, and the fixed text if that is safe. */
function gradeOf(source: string, { target, checker = ownChecker }: Run) {
  const callLine = source.split("\n").findIndex((line) => line.startsWith("result = ")) + 1;
  try {
    const findings = checker.findingsIn(source, target);
    const finding = findings.find(({ code, line }) => code === "no-hint" && line === callLine);
    const grade = !finding?.fix ? "none" : checker.hasSafeFix(finding) ? "safe" : "unsafe";
    return { grade, fixed: grade === "safe" && checker.fixed(source, target, false, findings) };
  } catch (error) {
    return { grade: "none", crash: error.stack };
  }
}

async function* graded(run: Run, ...flags: string[]) {
  const seen = new Set();
  for await (const program of linesFrom(run.target, "fix_programs.py", [run.seed, ...flags])) {
    if (seen.size < seen.add(program.source).size) yield { ...program, ...gradeOf(program.source, run) };
  }
}

/** Reads programs until `count` of them have a safe fix. */
async function taken(programs: ReturnType<typeof graded>, count: number) {
  const found = [];
  for (let safe = 0; safe < count; safe += found.at(-1).fixed ? 1 : 0) {
    found.push((await programs.next()).value);
    if (safe === 0 && found.length === 5000) throw new Error("None of 5,000 programs has a safe fix.");
  }
  return found;
}

/** Notes on each program whether it is `judged`, which one that raises before its fix is not, and any `change`. */
export async function askSpark(target: string, programs) {
  const questions = programs.map(({ source, fixed }) => ({ source, fixed }));
  for (const [at, { before, after }] of (await answersTo(target, "run_fixes.py", questions)).entries()) {
    const change = before.error ? undefined : changeOf(before, after, programs[at].hasNull);
    Object.assign(programs[at], { before, after, judged: !before.error, change });
  }
}

/** Returns the programs of a seed, up to the one that makes `count` safe fixes judged on Spark. */
export async function judgeFixes(run: Run) {
  const stream = graded(run);
  const programs = [];
  const judged = () => programs.filter((each) => each.judged);
  try {
    while (judged().length < run.count) {
      // Each round starts Spark, so it asks for a few more to make up for those that raise.
      const round = await taken(stream, Math.ceil((run.count - judged().length) * 1.2) + 3);
      const safe = round.filter(({ fixed }) => fixed);
      await askSpark(run.target, safe);
      if (safe.length > 20 && !safe.some((each) => each.judged)) throw new Error(safe[0].before.error);
      programs.push(...round);
    }
  } finally {
    await stream.return();
  }
  return programs.slice(0, programs.indexOf(judged()[run.count - 1]) + 1);
}

async function askPandas({ target, seed }: Run, programs) {
  const questions = programs.map(({ number, fixed }) => [number, fixed]);
  let at = 0;
  for await (const { cuts } of linesFrom(target, "sift_fixes.py", [seed], questions)) {
    const program = programs[at++];
    const working = cuts.filter(({ before }) => !before.error);
    program.sifted = working.length > 0;
    program.suspectCut = working.findLast(({ before, after }) => changeOf(before, after, program.hasNull));
  }
}

/** Sifts `count` safe fixes with pandas, and asks Spark about the shortest suspects, each with the cut that shows it. */
export async function siftFixes(run: Run, suspectsToAsk: number) {
  const stream = graded(run, "bare");
  const programs = await taken(stream, run.count).finally(() => stream.return());
  const safe = programs.filter(({ fixed }) => fixed);
  const cores = availableParallelism();
  const shareOf = (core: number) => safe.filter((_, at) => at % cores === core);
  await Promise.all(Array.from({ length: cores }, (_, core) => askPandas(run, shareOf(core))));

  const codeLength = ({ source }) => source.length - source.search(/^(?:def|result) /m);
  const suspects = safe.filter(({ suspectCut }) => suspectCut).sort((a, b) => codeLength(a) - codeLength(b));
  for (const each of suspects) {
    const cut = (text) => text.replace(/(?<=^PARTITIONS, BATCH_ROWS = ).*/m, `1, ${each.suspectCut.rows}`);
    Object.assign(each, { source: cut(each.source), fixed: cut(each.fixed) });
  }
  await askSpark(run.target, suspects.slice(0, suspectsToAsk));
  return { programs, suspects };
}

const told = ({ error, names, types, shown }) =>
  error ?? `${types.map((type, at) => `${names[at] ?? ""} ${type}`.trim()).join(", ")}: ${shown}`;

/** A program that can be run as it is, with what became of it in comments. */
export function report({ number, source, fixed, change, before, after }) {
  const old = new Set(source.split("\n"));
  const added = fixed.split("\n").filter((line) => line && !old.has(line));
  const comments = [
    ...added.map((line) => `Fix: ${line}`),
    `Before: ${told(before)}`,
    `After: ${told(after)}`,
  ];
  return `# === Program ${number}: ${change}\n${source}${comments.map((line) => `# ${line}\n`).join("")}`;
}
