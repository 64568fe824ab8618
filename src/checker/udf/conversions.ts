/** What Spark makes of a value under a declared type, by the measured table. */
import type { Target } from "../../schema/target.js";
import { type DataType, familyOf } from "../../schema/types.js";
import { optionsOf } from "../domain/choices.js";
import type { Site } from "../domain/context.js";
import { attempt, items } from "../domain/modelling.js";
import { classOf, isFloatClass, isIntegerClass, isMissing, traitsOf } from "../domain/samples.js";
import { asString, type Value } from "../domain/values.js";
import { outcomeOf } from "../dtypes/measured.js";
import { isFloat } from "../dtypes/pandas.js";
import { dateValue } from "../dtypes/written-values.js";

/** The ways by which a function's result reaches Spark. They differ in what they let pass. */
export type Route =
  "mapInPandas" | "applyInPandas" | "struct_udf" | "pandas_udf" | "aggregate_udf" | "udf" | "arrow_udf";

/** The table's kinds of value, one of which some row certainly has. `?` is one that the table lacks. */
export type Case = readonly string[];

function textKinds(sample: Value): Case {
  const { whole } = traitsOf(sample);
  if (whole !== undefined) return [whole ? "digits" : "text"];
  return dateValue(asString(sample) ?? "") === undefined ? ["digits", "text", "day", "truth"] : ["day"];
}

function listKinds(site: Site, sample: Value): Case {
  const all = (sample.kind === "scalar" && sample.items) || attempt(() => items(site, sample));
  const present = Array.isArray(all) ? (all as Value[]).filter((each) => !isMissing(each)) : [];
  if (present.length > 0 && present.every((each) => classOf(each) === "int")) return ["list"];
  const hasWord = present.some((each) => classOf(each) === "str" && traitsOf(each).whole === false);
  return hasWord ? ["words"] : ["list", "words"];
}

/** `dtype` is that of the sample's column. A udf's value is in none, and keeps its own class. */
function kindsOf(site: Site, sample: Value, dtype: string | undefined): Case {
  const name = classOf(sample) ?? "?";
  const { whole, widens, unsettled } = traitsOf(sample);
  if (!dtype && name.startsWith("np.")) return [name.replace(/\d+$/, "")];
  if (isFloatClass(name) || (isIntegerClass(name) && dtype && isFloat(dtype))) {
    const kinds = whole === undefined ? ["whole", "fraction"] : [whole ? "whole" : "fraction"];
    return unsettled ? [...kinds, "int"] : kinds;
  }
  if (isIntegerClass(name)) return dtype && (widens ?? unsettled) ? ["int", "whole"] : ["int"];
  if (name === "str") return textKinds(sample);
  if (name === "list" || name === "array") return listKinds(site, sample);
  return [{ Timestamp: "datetime", "np.bool": "bool" }[name] ?? name];
}

export function casesOf(site: Site, samples: readonly Value[], dtype?: string): Case[] {
  const all = samples.map((sample) => [
    ...new Set(optionsOf(sample).flatMap((each) => (isMissing(each) ? [] : kindsOf(site, each, dtype)))),
  ]);
  return [...new Map(all.filter((kinds) => kinds.length > 0).map((kinds) => [kinds.join(), kinds])).values()];
}

export type Harm = "raises" | "null" | "truncates";

function harmOf(target: Target, route: Route, kind: string, declared: DataType): Harm | undefined {
  const family = familyOf(declared)
    .replace(/^(?:byte|short|integer)$/, "long")
    .replace(/^float$/, "double");
  const isNested = typeof declared !== "string";
  // The table's containers hold one integer, and say nothing of what other items do.
  const isOfIntegers = isNested && declared.type === "array" && declared.elementType === "long";
  if (isNested && /^(?:list|words|tuple|dict|set)$/.test(kind) && !(isOfIntegers && kind === "words")) {
    return undefined;
  }
  // Its one decimal has a fraction.
  if (kind === "Decimal" && family === "long" && route !== "udf") return undefined;
  const [outcome] = outcomeOf("returns", target, `${route}(x, v)`, kind, family) ?? [];
  if (outcome === "raises" || outcome === "null") return outcome;
  return outcome === "alters" && family === "long" && /fraction|float/.test(kind) ? "truncates" : undefined;
}

export interface Verdict {
  harm: Harm;
  /** The kind of value that is harmed. */
  kind: string;
  isCertain: boolean;
}

/** With several routes, a verdict is certain only if it is so on each. */
export function verdictOn(
  cases: readonly Case[],
  declared: DataType,
  target: Target,
  routes: readonly Route[],
): Verdict | undefined {
  const verdicts = cases.flatMap((kinds): Verdict[] => {
    const all = routes.flatMap((route) =>
      kinds.map((kind) => ({ kind, harm: harmOf(target, route, kind, declared) })),
    );
    const { kind, harm } = all.find((each) => each.harm) ?? {};
    return kind && harm ? [{ kind, harm, isCertain: all.every((each) => each.harm) }] : [];
  });
  return verdicts.find(({ isCertain }) => isCertain) ?? verdicts[0];
}

export type Fault = "missing" | "extra" | "recased" | "unnamed-missing" | "unnamed-extra";

/** Whether a frame whose labels differ from the declared names in this way fails the job. */
export function isFatal(target: Target, route: Route, fault: Fault): boolean {
  return outcomeOf("returns", target, `${route} ${fault}`)?.[0] === "raises";
}
