/** Draws one answer from all the values that an annotation was seen to have. */
import { type Problem, toDiagnostic } from "../../schema/diagnostics.js";
import type { CompiledHint, HintKind } from "../../schema/result.js";
import { contains, type Place, textOf } from "../../schema/source.js";
import { supports, type Target } from "../../schema/target.js";
import { isStruct } from "../../schema/types.js";
import type { Observation } from "../domain/context.js";
import type { Scope } from "../domain/scope.js";
import type { Value } from "../domain/values.js";
import { undefinedNameAdvice } from "./advice.js";
import { koalasNames } from "./annotations.js";
import { resolve, type Resolved } from "./resolve.js";

/** `at` is the place of the annotation. There must be at least one observation. */
export function conclude(observations: readonly Observation[], target: Target, at: Place): CompiledHint {
  return compiled(agreed(observations, target, at), target);
}

/** A hint as `check` holds it: with its place, its value and the problems behind its diagnostics. */
export interface WrittenHint extends CompiledHint {
  at: Place;
  value: Value;
  problems: readonly Problem[];
}

export function writtenHint(
  observations: readonly Observation[],
  target: Target,
  at: Place,
  value: Value,
): WrittenHint {
  const resolved = agreed(observations, target, at);
  return { ...compiled(resolved, target), at, value, problems: inOrder(resolved.problems) };
}

function agreed(observations: readonly Observation[], target: Target, at: Place): Resolved {
  const all = observations.map((observation) => ({ ...observation, ...resolveOne(observation, target, at) }));
  // Had Spark been given the function at an early time when its hint raises, the program would have ended there.
  const mayHappen = all.filter(({ reachability, schema, problems }) =>
    reachability === "early" ? schema !== null || problems.some(isUnknownCause) : reachability === "real",
  );
  const counted = mayHappen.length > 0 ? mayHappen : all.slice(-1);
  const first = counted.reduce((chosen, each) => (each.schema === null ? each : chosen));
  const texts = new Set(counted.map(({ kind, schema, index }) => JSON.stringify([kind, schema, index])));
  if (first.schema === null || texts.size === 1) return first;
  const message = "this hint gives different schemas at the different times that it can be evaluated";
  const help = "do not rebind or change the names that it uses, or give each schema a function of its own";
  return unresolved(first.kind, { code: "unknown-value", message, at, help });
}

function unresolved(kind: HintKind, problem: Problem): Resolved {
  return { kind, schema: null, index: [], problems: [problem] };
}

function isUnknownCause({ code }: Problem): boolean {
  return code === "unknown-value" || code === "unknown-frame" || code === "limit-exceeded";
}

function resolveOne({ value, blocker, textIn }: Observation, target: Target, at: Place): Resolved {
  const resolved = resolve(value, target, at);
  const problems = resolved.problems.map((problem) => within(at, advised(problem, target, textIn)));
  if (!blocker || resolved.schema === null) return { ...resolved, problems };
  const cause = advised(blocker.cause, target, textIn);
  const message = `Spark evaluates the parameters' annotations too, and one raises: ${cause.message}`;
  return unresolved(resolved.kind, { ...cause, message, at: blocker.at ?? cause.at });
}

function advised(problem: Problem, target: Target, textIn: Scope | undefined): Problem {
  const name = textOf(problem.related?.at ?? problem.at);
  if (problem.code !== "undefined-name" || problem.help || !/^\p{XID_Continue}+$/u.test(name)) return problem;
  const remedy = "remove the quotes, or `from __future__ import annotations`";
  if (textIn && !supports(target, "typeHints")) {
    const visible = `${koalasNames.join(", ")} and the contents of NumPy and pandas`;
    const help = `Koalas evaluates a quoted or postponed hint with only ${visible}: ${remedy}`;
    return { ...problem, help };
  }
  if (textIn && textIn.owner(name).kind !== "module") {
    return { ...problem, help: `a quoted or postponed hint sees only the module's names: ${remedy}` };
  }
  return { ...problem, help: undefinedNameAdvice(name) };
}

/** A problem with a hint points at the hint. If its cause is written elsewhere, that becomes the second place. */
function within(hint: Place, problem: Problem): Problem {
  if (contains(hint, problem.at)) return problem;
  const related = problem.related ?? { message: "it is written here", at: problem.at };
  return { ...problem, at: hint, related };
}

function inOrder(problems: readonly Problem[]): Problem[] {
  // `[np.uint8] * 50` is one mistake.
  const distinct = new Map(
    problems.map((each) => [`${each.at.start} ${each.related?.at.start} ${each.message}`, each]),
  );
  return [...distinct.values()].sort((a, b) => a.at.start - b.at.start);
}

function compiled({ kind, schema, index, dtypes: all, problems }: Resolved, target: Target): CompiledHint {
  const names =
    kind === "frame" && schema && isStruct(schema) ? schema.fields.map(({ name }) => name) : [null];
  const dtypes =
    schema && all?.map((dtype, position) => ({ name: names[position] ?? null, dtype })).slice(index.length);
  const diagnostics = inOrder(problems).map(toDiagnostic);
  return { kind, schema, index, ...(dtypes && { dtypes }), target, diagnostics };
}

export function failed(kind: HintKind, problem: Problem, target: Target): CompiledHint {
  return compiled(unresolved(kind, problem), target);
}
