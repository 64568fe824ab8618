/** The evaluator as the models see it. */
import type { Interpreter } from "../domain/interpreter.js";
import { setAttribute } from "./attributes.js";
import { callForeign, invoke, invokeWith, readArguments, releaseCallbacks } from "./calls.js";
import { equal, truthOf } from "./comparison.js";
import { escape } from "./escape.js";
import { itemsOf, pairsOf } from "./iteration.js";
import { bindIn } from "./names.js";
import { setItem } from "./subscripts.js";
import { repr, str } from "./text.js";

export const interpreter: Interpreter = {
  invoke,
  invokeWith,
  setAttribute,
  setItem,
  bindIn,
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
