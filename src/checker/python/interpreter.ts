/** The evaluator as the models see it. */
import type { BinaryOperator, CompareOperator, UnaryOperator } from "../../parser/index.js";
import type { Site } from "../domain/context.js";
import type { Interpreter } from "../domain/interpreter.js";
import { none, type Value } from "../domain/values.js";
import { binary, unary } from "./arithmetic.js";
import { setAttribute } from "./attributes.js";
import { callForeign, invoke, invokeWith, readArguments, releaseCallbacks } from "./calls.js";
import { comparison, equal, truthOf } from "./comparison.js";
import { escape } from "./escape.js";
import { itemsOf, pairsOf } from "./iteration.js";
import { bindIn } from "./names.js";
import { setItem } from "./subscripts.js";
import { repr, str } from "./text.js";

const comparisons = /^(?:[=!]=|[<>]=?|is|is not|in|not in)$/;

function operator({ env, at }: Site, name: string, [left = none, right]: readonly Value[]): Value {
  if (!right) return unary(env, name as UnaryOperator, left, at);
  return comparisons.test(name)
    ? comparison(env, name as CompareOperator, left, right, at)
    : binary(env, name as BinaryOperator, left, right, at);
}

export const interpreter: Interpreter = {
  invoke,
  invokeWith,
  setAttribute,
  setItem,
  bindIn,
  operator,
  itemsOf,
  pairsOf,
  truthOf,
  equal,
  str,
  repr,
  escape,
  readArguments,
  releaseCallbacks,
  callForeign,
};
