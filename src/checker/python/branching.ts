/** Trying each way through code whose conditions are unknown. */
import type { Statement } from "../../parser/index.js";
import type { Problem } from "../../schema/diagnostics.js";
import type { Place } from "../../schema/source.js";
import type { Env, Run } from "../domain/context.js";
import { joinValues } from "../domain/join.js";
import { MergePoint } from "../domain/merge-point.js";
import { because, withNeeds } from "../domain/unknown.js";
import type { Value } from "../domain/values.js";
import { hasWidened } from "../domain/widening.js";
import { Worklist } from "../domain/worklist.js";
import { isAnnotated, someStatement } from "./declarations.js";
import { executeBlock } from "./statements.js";

export function dependsOn(condition: Value, at: Place): Problem {
  return withNeeds(because("it depends on a condition that is only known at run time", at), [condition]);
}

/** Runs each path from the current state and joins the outcomes. A path says whether it runs to its end. */
export function either({ heap }: Run, cause: Problem, paths: (() => boolean)[]): boolean {
  const merge = new MergePoint(heap);
  for (const path of paths) merge.next(path());
  return merge.close(false, cause);
}

/** Runs `path` or does not, and joins the two outcomes. */
export function perhaps(run: Run, cause: Problem, path: () => boolean): void {
  either(run, cause, [() => true, path]);
}

export function eitherValue(run: Run, cause: Problem, paths: (() => Value)[]): Value {
  const values: Value[] = [];
  const collecting = paths.map((path) => () => values.push(path()) > 0);
  either(run, cause, collecting);
  return joinValues(run.heap, values, cause);
}

/** Leaves a state that covers any number of runs of `body`, none included. */
export function repeatedly(run: Run, cause: Problem, body: () => boolean): void {
  const { heap } = run;
  const start = heap.tick();
  run.nesting++;
  for (let changed = true; changed;) {
    run.step();
    const round = heap.open();
    perhaps(run, cause, body);
    changed = false;
    round.before.forEach((old, slot) => {
      changed ||= hasWidened(heap, slot, old, start);
    });
    heap.commit();
  }
  run.nesting--;
}

/** Runs code that Python would not, and undoes it. */
export function hypothetically(run: Run, action: () => void): void {
  const { heap } = run;
  const { traces, wakesFrom } = heap;
  const worklist = new Worklist();
  heap.traces = [];
  heap.wakesFrom = heap.tick();
  try {
    heap.tentatively(() =>
      run.isolated({ worklist, reachability: "unreached" }, () => {
        action();
        worklist.finish();
      }),
    );
  } finally {
    Object.assign(heap, { traces, wakesFrom });
  }
}

/** Passes over a block that does not run. Its functions are still listed, with the hints they would have. */
export function skip(env: Env, body: readonly Statement[]): void {
  const { run, scope } = env;
  if (body.length === 0 || scope.module.source !== run.source) return;
  const unseen = (node: Statement): boolean => isAnnotated(node) && !run.observations.has(node);
  if (someStatement(body, unseen)) hypothetically(run, () => executeBlock({ ...env, exits: {} }, body));
}
