/** NumPy's own numbers, as values that data is written with. */
import type { Model } from "../../domain/protocol.js";
import { scalar } from "../../domain/samples.js";
import { asNumber } from "../../domain/values.js";

function numpyNumber(name: string): Model {
  return ({ args: [value, extra] }) => {
    const number = Number(asNumber(value));
    return extra || !Number.isFinite(number) ? undefined : scalar(`np.${name}`, { value: number });
  };
}

export const numberModels: Record<string, Model> = Object.fromEntries(
  "int8 int16 int32 int64 float32 float64".split(" ").map((name) => [`numpy.${name}`, numpyNumber(name)]),
);
