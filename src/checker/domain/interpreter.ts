/** What a model may ask of the evaluator. It comes with the run, so that no model imports the evaluator. */
import type { Problem } from "../../schema/diagnostics.js";
import type { Place } from "../../schema/source.js";
import type { CallSite, Env, Run, Site } from "./context.js";
import type { Scope } from "./scope.js";
import type { Pairs, Unknown, Value } from "./values.js";

export interface Interpreter {
  /** Calls any value, such as a function of the user's. */
  invoke(called: Value, call: CallSite): Value;
  /** Calls a value with positional arguments, on behalf of another call. */
  invokeWith(called: Value, call: CallSite, ...args: Value[]): Value;
  /** `setAttribute`, `setItem` and `bindIn` delete when the value is null. */
  setAttribute(env: Env, owner: Value, name: string, value: Value | null, at: Place): void;
  setItem(env: Env, owner: Value, key: Value, value: Value | null, at: Place): void;
  bindIn(run: Run, scope: Scope, name: string, value: Value | null): void;
  /** Applies a unary, binary or comparison operator. */
  operator(site: Site, operator: string, operands: readonly Value[]): Value;

  /** `itemsOf` gives what a `for` loop visits, and `pairsOf` what `dict(...)` holds. */
  itemsOf(env: Env, value: Value, at: Place): readonly Value[] | Unknown;
  pairsOf(env: Env, value: Value, at: Place): Pairs | Unknown;
  /** `truthOf`, `equal`, `str` and `repr` return undefined where the source does not tell. */
  truthOf(env: Env, value: Value): boolean | undefined;
  equal(env: Env, a: Value, b: Value, at: Place): boolean | undefined;
  str(env: Env, value: Value): string | undefined;
  repr(env: Env, value: Value): string | undefined;

  /** From now on these objects may change at any time, and the functions among them may be called. */
  escape(run: Run, values: readonly Value[], cause: Problem): void;
  /** A call that has no model either reads its arguments, keeps its callbacks, or does anything. */
  readArguments(call: CallSite): void;
  releaseCallbacks(call: CallSite): void;
  callForeign(involved: readonly Value[], call: CallSite): Unknown;
}

export function python({ env }: Pick<Site, "env">): Interpreter {
  return env.run.interpreter;
}
