/**
 * Runs a file, and as few of the user's other modules as its hints allow: running all that a file imports can
 * mean hundreds of modules. The first round leaves them all unread. Each later round reads those that an
 * unknown value was traced to, and the last also those that could change what the others supplied.
 */
import type { FunctionDef } from "../parser/index.js";
import type { Target } from "../schema/target.js";
import { envOf, type Reading, Run } from "./context.js";
import { newModule } from "./eval/modules.js";
import { executeBlock } from "./eval/statements.js";
import { type Files, joinPath, type ParsedFile } from "./files.js";
import { resolve } from "./hints/resolve.js";
import { meddlersWith } from "./import-graph.js";
import { limits } from "./limits.js";
import type { Cause } from "./model/values.js";

/** `likely` holds the functions whose hints are worth reading modules for. `hasAnswers` says whether a run has any to report. */
export function runModule(
  file: ParsedFile,
  files: Files,
  target: Target,
  likely: ReadonlySet<FunctionDef>,
  hasAnswers: (run: Run) => boolean,
): Run {
  const { file: path } = file.source;
  const reading: Reading = { needed: new Set() };
  for (let round = 1; ; round++) {
    const run = new Run(target, file.source, files, reading);
    const { scope } = newModule(run, file, /(?:^|\/)__init__\.py$/.test(path) ? [joinPath(path, "..")] : []);
    run.globals = scope;
    executeBlock(envOf(run, scope), file.tree.body);
    run.rootAgenda.finish();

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

function needsOf(run: Run, likely: ReadonlySet<FunctionDef>): string[] {
  const causes = [...run.observations].flatMap(([node, seen]): Cause[] => {
    if (!likely.has(node) && !run.handed.has(node)) return [];
    const at = { source: run.source, start: node.start, end: node.end };
    return seen.flatMap(({ value }) => resolve(value, run.target, at).problems);
  });
  return [...run.wanted, ...causes.flatMap(({ needs }) => needs ?? [])];
}
