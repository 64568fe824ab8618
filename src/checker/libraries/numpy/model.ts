/** NumPy. Its arrays are frames of the pandas model, since pandas is built on them. */
import type { LibraryModel } from "../../domain/registry.js";
import { unknownFrom } from "../../domain/unknown.js";
import { dtypeName, scalarNames } from "../../dtypes/numpy.js";
import { sameDtype } from "../../dtypes/pandas.js";
import { frameFunctions } from "../common/functions.js";
import { arrayModels } from "./arrays.js";
import { dtypeAttribute, newDtype } from "./dtypes.js";
import { numpyAttribute } from "./names.js";
import { numberModels, numberOperator, plainNumber } from "./numbers.js";
import { writesOutput } from "./outputs.js";

const writers = /^numpy\.(?:copyto|fill_diagonal|place|put|putmask|put_along_axis|\w+\.at|ndarray\..*)$/;
const viewers =
  /^numpy\.(?:as\w*array|atleast_\w+|reshape|ravel|squeeze|transpose|swapaxes|\w*split|flip\w*|diagonal|expand_dims)$/;

export const numpy: LibraryModel = {
  packages: ["numpy"],
  classes: [...scalarNames, "ndarray"].map((name) => `numpy.${name}`),
  member: (owner, name, target, at) =>
    owner.name === "numpy" ? numpyAttribute(name, target, at) : undefined,
  functions: { "numpy.dtype": newDtype, ...numberModels, ...frameFunctions(arrayModels) },
  effect(name, call) {
    if (!name.startsWith("numpy.")) return undefined;
    return writers.test(name) || writesOutput(name, call)
      ? "anything"
      : viewers.test(name)
        ? "views"
        : "reads";
  },
  kinds: {
    scalar: {
      operator: numberOperator,
      truth: ({ of, value }) => (of.startsWith("np.") && value !== undefined ? value !== 0 : undefined),
    },
    unknown: { operator: numberOperator },
    ref: { call: plainNumber },
    dtype: {
      attribute: ({ at }, owner, name) => dtypeAttribute(owner, name) ?? unknownFrom([], at),
      equals: ({ env }, left, right) => sameDtype(left, right, env.run.target),
      text: dtypeName,
    },
  },
};
