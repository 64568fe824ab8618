import type { Model } from "../domain/context.js";
import { asString } from "../domain/values.js";
import { pandasModels } from "../dtypes/extension.js";
import { numpyModels } from "../dtypes/numpy.js";
import { scalarModels } from "../libraries/stdlib/values.js";
import { builtinModels } from "../python/builtins/functions.js";
import { iteratorModels } from "../python/builtins/iterators.js";
import { stringMethod } from "../python/builtins/strings.js";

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
