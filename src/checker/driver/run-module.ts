/**
 * Runs a file, and as few of the user's other modules as its hints allow: running all that a file imports can
 * mean hundreds of modules. The first round leaves them all unread. Each later round reads those that an
 * unknown value was traced to, and the last also those that could change what the others supplied.
 */
import type { FunctionDef } from "../../parser/index.js";
import type { Target } from "../../schema/target.js";
import { type Env, envOf, type Given, type Reading, type Run } from "../domain/context.js";
import { type Files, joinPath, type ParsedFile } from "../domain/files.js";
import { isExhaustion, limits, tooComplex } from "../domain/limits.js";
import type { Cause } from "../domain/values.js";
import { resolve } from "../hints/resolve.js";
import { factsOf } from "../python/declarations.js";
import { newModule } from "../python/modules.js";
import { executeBlock } from "../python/statements.js";
import { supplyGlobals } from "./declared-frames.js";
import { meddlersWith } from "./import-graph.js";
import { lastBinding } from "./outline.js";
import { newRun } from "./registry.js";
import { answerFor } from "./variable.js";

/** `likely` holds the functions whose hints are worth reading modules for. `hasAnswers` says whether a run has any to report. */
export function runModule(
  file: ParsedFile,
  files: Files,
  target: Target,
  given: Given,
  likely: ReadonlySet<FunctionDef>,
  hasAnswers: (run: Run) => boolean,
): Run {
  const { file: path } = file.source;
  const reading: Reading = { needed: new Set() };
  for (let round = 1; ; round++) {
    const run = newRun(target, file.source, files, given, reading);
    const { scope } = newModule(run, file, /(?:^|\/)__init__\.py$/.test(path) ? [joinPath(path, "..")] : []);
    run.globals = scope;
    const env = envOf(run, scope);
    if (run.frames.size > 0) {
      run.moduleNames = factsOf(file.tree.body).locals;
      supplyGlobals(env, env.place({ start: 0, end: 0 }));
    }
    executeBlock(env, file.tree.body);
    if (run.variable !== undefined) readVariable(env, file, run.variable);
    run.rootWorklist.finish();

    if (run.stepsLeft <= 0) return run;

    const readMore = (paths: Iterable<string>): boolean => {
      const { size } = reading.needed;
      if (round < limits.importRounds) for (const each of paths) reading.needed.add(each);
      return reading.needed.size > size;
    };
    if (readMore(needsOf(run, likely))) continue;
    if (!hasAnswers(run)) return run;
    if (readMore(run.starred)) continue;
    if (reading.meddlers || run.supplied.size === 0) return run;
    reading.meddlers = meddlersWith(file, [...run.supplied.values()], files);
    if (reading.meddlers.modules.length === 0) return run;
  }
}

/** Functions that other code holds may have run by the end. Those that nothing calls have not. */
function readVariable(env: Env, { tree }: ParsedFile, name: string): void {
  const at = env.place(lastBinding(tree.body, name) ?? { start: 0, end: 0 });
  env.run.worklist.drain();
  env.run.steps = 0;
  try {
    env.run.answer = answerFor({ env, at }, name);
  } catch (thrown) {
    if (!isExhaustion(thrown)) throw thrown;
    env.run.answer = { kind: "frame", schema: null, problem: tooComplex(at) };
  }
}

function needsOf(run: Run, likely: ReadonlySet<FunctionDef>): string[] {
  // Only a module that is left unread can be needed.
  if (run.modules.size <= 1) return [];
  const causes = [...run.observations].flatMap(([node, seen]): Cause[] => {
    if (!likely.has(node) && !run.handed.has(node)) return [];
    const at = { source: run.source, start: node.start, end: node.end };
    return seen.flatMap(({ value }) => resolve(value, run.target, at).problems);
  });
  causes.push(...[run.answer?.problem ?? [], run.answer?.dtypesProblem ?? []].flat());
  return [...run.wanted, ...causes.flatMap(({ needs }) => needs ?? [])];
}
