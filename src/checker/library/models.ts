import type { Model } from "../context.js";
import { asString } from "../model/values.js";
import { builtinModels } from "./builtins.js";
import { iteratorModels } from "./iterators.js";
import { numpyModels } from "./numpy.js";
import { pandasModels } from "./pandas.js";
import { scalarModels } from "./scalars.js";
import { stringMethod } from "./strings.js";

/** The model of a library function, by its canonical dotted name. */
export function modelOf(name: string): Model | undefined {
  if (!name.startsWith("builtins.str.")) {
    return (
      builtinModels[name] ??
      iteratorModels[name] ??
      numpyModels[name] ??
      pandasModels[name] ??
      scalarModels[name]
    );
  }
  // An unbound method, as in `sorted(names, key=str.lower)`.
  return (call) => {
    const text = asString(call.args[0]);
    const method = name.slice("builtins.str.".length);
    return text === undefined ? undefined : stringMethod(text, method, { ...call, args: call.args.slice(1) });
  };
}
