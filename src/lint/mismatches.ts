/** Compares a body's result with its declared schema: which column meets which type, and what happens then. */
import { isUnknown } from "../checker/domain/values.js";
import type { WrittenHint } from "../checker/hints/conclude.js";
import type { Application } from "../checker/udf/applications.js";
import { type Route, type Verdict, verdictOn } from "../checker/udf/conversions.js";
import type { Declaration } from "../checker/udf/declarations.js";
import type { Result, ResultColumn } from "../checker/udf/results.js";
import { toSimpleString } from "../emit/simple.js";
import type { Target } from "../schema/target.js";
import { type DataType, isStruct, type StructField } from "../schema/types.js";
import { levelsOf } from "./proposal.js";
import type { Report } from "./rule.js";
import { appliedHere, callableName, functionName, harmPhrases, listed, returnedSchema } from "./wording.js";

export type ResolvedHint = WrittenHint & { schema: DataType };

/** Returns the hint that Spark reads, if it resolves and is of a kind that the call takes. */
export function hintInForce(found: Application): ResolvedHint | undefined {
  const { hint, api } = found;
  return hint?.schema && readsHint(found) && api.takes.includes(hint.kind)
    ? { ...hint, schema: hint.schema }
    : undefined;
}

export function readsHint({ api, callable: { binding } }: Application): boolean {
  return api.takes.length > 0 && (binding === "function" || !api.wraps);
}

/** Returns the body's result, unless it is of a form that the call refuses or reshapes. */
export function comparable({ api, body: { result }, hint }: Application): Result | undefined {
  if (isUnknown(result) || (api.needs && !api.needs.some((form) => form === result.form))) return undefined;
  const isReshaped =
    api.gives === "group" &&
    (result.form === "array" || (result.form === "frame") !== (hint?.kind === "frame"));
  return isReshaped || (api.gives === "batch" && result.form !== hint?.kind) ? undefined : result;
}

export function dataFields({ schema, index }: { schema: DataType; index: readonly string[] }): StructField[] {
  return isStruct(schema) ? schema.fields.slice(index.length) : [];
}

/** Returns the fields that a frame has to have, for the functions that return one. */
export function declaredFields({ schema }: Declaration): StructField[] | undefined {
  return schema && !isUnknown(schema) && isStruct(schema) ? schema.fields : undefined;
}

export function frameRoute({ routes: [route = "udf"] }: Declaration): Route {
  return route === "pandas_udf" ? "struct_udf" : route;
}

interface Pair {
  subject: string;
  declared: DataType;
  column: ResultColumn | undefined;
  /** This is the same column, computed from the rows that are written in the source. */
  written?: ResultColumn;
}

function judged(pair: Pair, target: Target, routes: readonly Route[]): Verdict | undefined {
  const { declared, column, written } = pair;
  const general = column && verdictOn(column.cases, declared, target, routes);
  if (!written?.dtype) return general;
  const particular = verdictOn(written.cases, declared, target, routes);
  return particular && !particular.isCertain ? general : particular;
}

export interface TypeMismatch extends Report {
  isCertain: boolean;
}

const kindPhrases: Record<string, string | undefined> = {
  bool: "booleans",
  int: "integers",
  whole: "floats",
  fraction: "fractions",
  digits: "text",
  text: "text",
  day: "text",
  truth: "text",
  bytes: "bytes",
  words: "lists of text",
  "np.bool": "NumPy booleans",
  "np.int": "NumPy integers",
  "np.float": "NumPy floats",
};

const arrowPhrases: Partial<Record<Route, string>> = { arrow_udf: " with Arrow", udf: " without Arrow" };

function reported(
  pairs: Pair[],
  target: Target,
  routes: readonly Route[],
  about: { who: string; by: string; result: Result } & Omit<Report, "message">,
): TypeMismatch[] {
  const { who, by, result, ...rest } = about;
  const found = pairs.flatMap((pair) => {
    const verdict = judged(pair, target, routes);
    return verdict ? [{ ...pair, verdict }] : [];
  });
  const certain = found.filter(({ verdict }) => verdict.isCertain);
  const [first, ...others] = certain.length > 0 ? certain : found;
  if (!first) return [];
  const { subject, declared, verdict } = first;
  const setting = (routes.length === 1 && routes[0] && arrowPhrases[routes[0]]) || "";
  const subjects = others.slice(0, 5).map((each) => each.subject.replace(/^ in /, ""));
  const more = others.length > 0 ? ` (so too ${subjects.join(", ")})` : "";
  const kind = kindPhrases[verdict.kind] ?? `${verdict.kind}s`;
  const what = `${who} ${verdict.isCertain ? "returns" : "may return"} ${kind}${subject} where ${by} says ${toSimpleString(declared)}${more}`;
  const message = `${what}, and ${verdict.isCertain ? "" : "then "}${harmPhrases[verdict.harm]} on ${target}${setting}`;
  const isTyped = result.columns.some(({ type }) => type);
  const schema = isTyped ? `; it returns ${returnedSchema(result, target)}` : "";
  return [{ ...rest, message: message + schema, isCertain: verdict.isCertain }];
}

const inColumn = (name: string | bigint | null | undefined): string => ` in column ${listed([name])}`;

/** A hint's columns are matched by position. */
export function againstHint(found: Application, target: Target): TypeMismatch[] {
  const [hint, result] = [hintInForce(found), comparable(found)];
  if (!hint || !result) return [];
  const { api, whole } = found;
  const fields = dataFields(hint);
  const isFrame = hint.kind === "frame";
  if (isFrame ? fields.length !== result.columns.length : api.gives === "row" && result.form === "frame") {
    return [];
  }
  const pairs = result.columns.map((column, at): Pair => ({
    subject: result.form === "frame" ? inColumn(column.label) : "",
    declared: fields[at]?.type ?? hint.schema,
    column,
    written: whole?.columns[at],
  }));
  const levels = levelsOf(found, result) ?? [];
  if (isStruct(hint.schema) && levels.length === hint.index.length) {
    for (const [at, column] of levels.entries()) {
      pairs.push({ subject: " in the index", declared: hint.schema.fields[at]?.type ?? "void", column });
    }
  }
  const route = api.route === "struct_udf" && !isFrame ? "pandas_udf" : api.route;
  const about = { who: callableName(found.callable), by: "its hint", result };
  return reported(pairs, target, [route], { ...about, at: hint.at, related: appliedHere(found) });
}

/** A declared schema's columns are matched by name, if they have names. */
export function againstSchema(found: Declaration, target: Target): TypeMismatch[] {
  const { schema, results, whole } = found;
  if (!schema || isUnknown(schema)) return [];
  return results.flatMap((result, position) => {
    const written = whole?.length === results.length ? whole[position] : undefined;
    const about = { who: functionName(found.closure), by: "the schema", result, at: found.at };
    if (result.form !== "frame") {
      const fits = found.routes.every(
        (route) => /^(?:arrow_|aggregate_)?udf$/.test(route) === (result.form === "value"),
      );
      const pair = { subject: "", declared: schema, column: result.columns[0], written: written?.columns[0] };
      return fits && !found.title.endsWith("InPandas") ? reported([pair], target, found.routes, about) : [];
    }
    const byName = result.columns.some(({ label }) => typeof label !== "bigint");
    const pairs = (declaredFields(found) ?? []).map(({ name, type }, at): Pair => {
      const place = byName ? result.columns.findIndex(({ label }) => label === name) : at;
      const column = result.columns[place];
      return { subject: inColumn(name), declared: type, column, written: written?.columns[place] };
    });
    return reported(pairs, target, [frameRoute(found)], about);
  });
}
