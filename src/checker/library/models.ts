import type { Model } from "../context.js";
import { asString } from "../model/values.js";
import { builtinModels } from "./builtins.js";
import { iteratorModels } from "./iterators.js";
import { numpyModels } from "./numpy.js";
import { pandasModels } from "./pandas.js";
import { scalarModels } from "./scalars.js";
import { stringMethod } from "./strings.js";

let models: ReadonlyMap<string, Model | undefined> | undefined;

/** The model of a library function, by its canonical dotted name. */
export function modelOf(name: string): Model | undefined {
  if (!name.startsWith("builtins.str.")) {
    // The tables' modules import one another, so not all of them are there yet when this one is loaded.
    models ??= new Map(
      [scalarModels, pandasModels, numpyModels, iteratorModels, builtinModels].flatMap(
        Object.entries<Model | undefined>,
      ),
    );
    return models.get(name);
  }
  // An unbound method, as in `sorted(names, key=str.lower)`.
  return (call) => {
    const text = asString(call.args[0]);
    const method = name.slice("builtins.str.".length);
    return text === undefined ? undefined : stringMethod(text, method, { ...call, args: call.args.slice(1) });
  };
}
