/**
 * States the share of `pyspark.sql.functions` that is covered. It runs the examples in the docstrings of the target's
 * PySpark, and a function is covered if we give Spark's exact schema for at least one of its own examples.
 *
 * Usage: tsx test/judge/functions.ts [--target TARGET]
 */
import { parseArgs } from "node:util";
import { compileSource, type Target, toJSON } from "../../src/index.js";
import { answersTo, linesFrom } from "./answers.js";

const { values } = parseArgs({ options: { target: { type: "string", default: "spark-4" } } });
const target = values.target as Target;

const examples = [];
const names = [];
let imports;
for await (const line of linesFrom(target, "function_examples.py")) {
  imports ??= line.imports;
  if (line.name) names.push(line.name);
  for (const source of line.sources ?? []) {
    const { variable, diagnostics } = compileSource(imports + source, { variable: "df", target });
    const error = diagnostics.find(({ code }) => !/^(?:unknown-|limit-)/.test(code))?.message;
    examples.push({ name: line.name, source, json: variable?.schema && toJSON(variable.schema), error });
  }
}

// Unknown is never wrong, so Spark is asked only about the others.
const answered = examples.filter(({ json, error }) => json ?? error);
const answers = await answersTo(
  target,
  "run_frames.py",
  answered.map(({ source }) => ({ source })),
);
const exact = answered.filter(({ json }, at) => json && json === answers[at].json);
const faults = answered.flatMap((ours, at) =>
  (ours.json ? ours.json === answers[at].json : answers[at].error) ? [] : [[ours, answers[at]]],
);
for (const [{ source, json, error }, theirs] of faults) {
  console.log(
    `# wrong schema\n${source}# We: ${JSON.stringify({ json, error })}\n# Spark: ${JSON.stringify(theirs)}\n`,
  );
}

const withExamples = new Set(examples.map(({ name }) => name));
const covered = new Set(exact.map(({ name }) => name));
const share = (part: number, whole: number) => `${part} of ${whole} (${((100 * part) / whole).toFixed(1)}%)`;
console.log(`Not covered: ${[...withExamples].filter((name) => !covered.has(name)).join(" ")}`);
console.log(
  `${target} has ${names.length} functions, of which ${withExamples.size} have an example that shows a frame.`,
);
console.log(`Covered: ${share(covered.size, withExamples.size)}`);
console.log(
  `Examples with the exact schema: ${share(exact.length, examples.length)}, and wrong: ${faults.length}`,
);
process.exitCode = faults.length > 0 ? 1 : 0;
