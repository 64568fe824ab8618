/** The attributes of the `numpy` module that stand for another name, or that some releases lack. */
import type { Place } from "../../../schema/source.js";
import type { Target } from "../../../schema/target.js";
import { rowNamed } from "../../domain/modelling.js";
import { raises } from "../../domain/unknown.js";
import { constant, ref, type Value } from "../../domain/values.js";
import { hasNumpy2, numpy1Names, scalarBySpelling } from "../../dtypes/numpy.js";
import { floatConstants } from "../stdlib/values.js";

/**
 * Aliases that come and go with NumPy's release, which a target does not fix: what each means, what to write
 * instead, and the targets whose pinned NumPy still has it. They resolve everywhere, with a warning elsewhere.
 */
const unsettledAliases = new Map<string, [meaning: string, replacement: string, present: Target[]]>([
  ["int", ["builtins.int", "int", ["koalas"]]],
  ["float", ["builtins.float", "float", ["koalas"]]],
  ["str", ["builtins.str", "str", ["koalas"]]],
  ["bool", ["builtins.bool", "bool", ["koalas", "spark-4"]]],
  ["float_", ["numpy.float64", "np.float64", ["koalas", "spark-3.5"]]],
  ["string_", ["numpy.bytes_", "np.bytes_", ["koalas", "spark-3.5"]]],
  ["unicode_", ["numpy.str_", "np.str_", ["koalas", "spark-3.5"]]],
]);

/** Aliases that we follow the pinned NumPy on: their meaning on the targets that have them. */
const pinnedAliases = new Map<string, Partial<Record<Target, string>>>([
  ["long", { "spark-4": "numpy.int64", koalas: "builtins.int" }],
  ["unicode", { koalas: "builtins.str" }],
  ["object", { koalas: "builtins.object" }],
  ["complex", { koalas: "builtins.complex" }],
]);

export function numpyAttribute(name: string, target: Target, at: Place): Value {
  const float = rowNamed(floatConstants, /^N[aA]N$/.test(name) && !hasNumpy2(target) ? "nan" : name);
  if (float !== undefined) return constant(float);
  if (name === "bool" && hasNumpy2(target)) return ref("numpy.bool_");
  const unsettled = unsettledAliases.get(name);
  if (unsettled) {
    const [meaning, replacement, present] = unsettled;
    return { ...ref(meaning), ...(!present.includes(target) && { removed: { name, replacement, at } }) };
  }
  const old = numpy1Names.get(name);
  if (old && !hasNumpy2(target)) return ref(`numpy.${old}`);
  const pinned = pinnedAliases.get(name);
  if (pinned?.[target]) return ref(pinned[target]);
  if (old ?? pinned) return raises(`the NumPy of ${target} has no \`${name}\``, at, "undefined-name");
  const isAttribute = /^[a-z_]{3,}\d*$/.test(name) && name !== "bytes";
  return ref(`numpy.${(isAttribute ? scalarBySpelling.get(name) : undefined) ?? name}`);
}
