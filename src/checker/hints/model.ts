/** Return hints and `typing`, as the evaluator meets them. */
import type { Place } from "../../schema/source.js";
import type { Site } from "../domain/context.js";
import type { ObjectModel } from "../domain/protocol.js";
import type { LibraryModel } from "../domain/registry.js";
import type { FunctionValue, Value } from "../domain/values.js";
import { words } from "../domain/words.js";
import { customaryNames } from "../dtypes/customary-names.js";
import { forgetHint, readAnnotations } from "./annotations.js";
import { hintFromSubscript } from "./subscription.js";
import { isTypeLike, subscriptType, unionOf } from "./typing.js";

/** The model of `|` between types, as in `int | None`. */
const union: ObjectModel = {
  operator: (_, operator, left, right) =>
    operator === "|" && right && isTypeLike(left) && isTypeLike(right) ? unionOf([left, right]) : undefined,
};

function hintItem({ env, at }: Site, owner: Value, key: Value, ownerAt: Place): Value | undefined {
  const hint = hintFromSubscript({ env, at }, owner, key, ownerAt);
  if (hint?.kind === "frameHint" && hint.problems.length > 0) env.run.raisePoints++;
  return hint ?? (owner.kind === "ref" ? subscriptType(env, owner, key, at) : undefined);
}

/** Notes a use of `__annotations__`. The evaluator then reads or sets the attribute as it does any other. */
function watchAnnotations({ env, at }: Site, { closure }: FunctionValue, name: string): undefined {
  if (name === "__annotations__") forgetHint(env.run, closure, at);
}

export const hints: LibraryModel = {
  packages: words("typing typing_extensions"),
  synonyms: { typing_extensions: "typing", "typing.Text": "builtins.str" },
  customaryNames,
  readAnnotations,
  kinds: {
    ref: { ...union, item: hintItem },
    unknown: { item: hintItem },
    function: {
      attribute: watchAnnotations,
      setAttribute: (site, owner, name) => watchAnnotations(site, owner, name) ?? false,
    },
    generic: union,
    class: union,
    frameHint: union,
    seriesHint: union,
  },
};
