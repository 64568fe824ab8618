/** Holds what the checker says of generated programs to what Spark does with them. */
import { isDeepStrictEqual } from "node:util";
import { compileSource, toJSON } from "../../src/index.js";
import { answersTo, linesFrom } from "./answers.js";

/** The families of test/spark/frame_programs.py, each with its share of a run. */
export const families = {
  spark: 0.45,
  pipelines: 0.15,
  sql: 0.15,
  pandas: 0.1,
  "pandas-on-spark": 0.05,
  "pandas-relations": 0.07,
  "pandas-on-spark-relations": 0.03,
};

/** Programs that Spark refuses are far easier to generate, so only this many are asked for each that gets a schema. */
const errorsPerSchema = 0.25;

function compile(source: string, target) {
  const { variable, diagnostics } = compileSource(source, { variable: "df", target });
  const [problem] = diagnostics;
  return {
    json: variable?.schema ? toJSON(variable.schema) : undefined,
    dtypes: variable?.dtypes?.map(({ dtype }) => dtype),
    error: problem && !/^(?:unknown-|limit-)/.test(problem.code) ? problem.message : undefined,
  };
}

/** Unknown is never wrong, so Spark is asked only about the programs for which we print a schema or an error. */
async function answered(target, family: string, seed: string, count: number) {
  const programs = [];
  const totals = { generated: 0, schemas: 0, errors: 0 };
  const seen = new Set();
  let imports;
  for await (const line of linesFrom(target, "frame_programs.py", [family, seed])) {
    imports ??= line.imports;
    const { setup = "", source, probes = [], runsPython } = line;
    if (!source || seen.size === seen.add(setup + source).size) continue;
    const ask = (text: string) => compile(imports + setup + text, target);
    const ours = ask(source);
    totals.generated++;
    if (ours.json || (ours.error && totals.errors < totals.schemas * errorsPerSchema)) {
      totals[ours.json ? "schemas" : "errors"]++;
      const knowsEveryPart = () => probes.map(ask).every(({ json, error }) => json ?? error);
      programs.push({ setup, source, ours, knowsEveryPart, runsPython });
    }
    if (totals.schemas >= count) break;
  }
  return { programs, totals };
}

/** These come from a job that fails on its data, after the schema was settled. */
const jobFailure =
  /^(?:NumberFormat|DateTime|Arithmetic|ArrayIndexOutOfBounds|SparkRuntime)Exception$|^(?:Py4JJava|Overflow)Error$/;

/** The first three are faults. The last two are programs that do not run to their end, which we assume that all do. */
export function verdictOf({ ours, knowsEveryPart, runsPython }, theirs) {
  if (ours.json && theirs.json && !isDeepStrictEqual(JSON.parse(ours.json), JSON.parse(theirs.json))) {
    return "wrong schema";
  }
  if (ours.dtypes && theirs.dtypes && String(ours.dtypes) !== String(theirs.dtypes)) return "wrong schema";
  if (ours.error) return theirs.error ? "agrees" : "false error";
  if (!theirs.error) return "agrees";
  const raisesInPython = runsPython && !theirs.dtypes && !/^(?:PySpark|Analysis|Arrow)/.test(theirs.error);
  if (
    raisesInPython ||
    jobFailure.test(theirs.error) ||
    /EMPTY_SCHEMA|^\[INVALID_PARAMETER_VALUE.* but got/.test(theirs.message)
  ) {
    return "fails on its data";
  }
  return knowsEveryPart() ? "schema that Spark refuses" : "fails in a part that we call unknown";
}

const faultNames = ["wrong schema", "false error", "schema that Spark refuses"];

/** Goes on until `count` programs have been given a schema. */
export async function judgeSchemas(target, family: string, seed: string, count: number) {
  const { programs, totals } = await answered(target, family, seed, count);
  const questions = programs.map(({ setup, source }) => ({ setup, source }));
  const answers = await answersTo(target, "run_frames.py", questions);
  const verdicts = {};
  const faults = [];
  for (const [at, program] of programs.entries()) {
    const verdict = verdictOf(program, answers[at]);
    verdicts[verdict] = (verdicts[verdict] ?? 0) + 1;
    if (faultNames.includes(verdict)) {
      faults.push({
        verdict,
        source: program.setup + program.source,
        ours: program.ours,
        theirs: answers[at],
      });
    }
  }
  return { totals, verdicts, faults };
}
