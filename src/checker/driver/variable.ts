/** The schema of a module's variable. */
import type { Problem } from "../../schema/diagnostics.js";
import { dtypesOfType } from "../../schema/dtypes.js";
import type { ColumnDtype } from "../../schema/result.js";
import { type DataType, isStruct, structOf } from "../../schema/types.js";
import { bindingIn, type Site, type VariableAnswer } from "../domain/context.js";
import { frameOrUnknown } from "../domain/frames.js";
import { attempt, contentIn, giveUp, known, unknownAt } from "../domain/modelling.js";
import { anyName } from "../domain/scope.js";
import { type Cause, type Frame, isNone, isUnknown, type Unknown, type Value } from "../domain/values.js";
import { frameCause } from "../libraries/common/unknown-frames.js";
import { dataTypeOf, isTypeObject } from "../libraries/pyspark/types.js";
import { lookup } from "../python/names.js";
import { fieldsOf, fromPandas, toSpark } from "../relational/conversions.js";
import { sparkName } from "../relational/labels.js";

/** Returns undefined if the module leaves no such variable. `site` is where it was last assigned. */
export function answerFor(site: Site, name: string): VariableAnswer | undefined {
  const { run, scope } = site.env;
  if (![name, anyName].some((each) => bindingIn(run, scope, each))) return undefined;
  const bound = lookup(site.env, name, site.at);
  const value = bound.kind === "frame" ? frameOrUnknown(run.heap, bound) : bound;
  const kind = bound.kind === "frame" && bound.form === "series" ? "series" : "frame";
  const blame = (reason: Unknown | undefined): Cause => {
    const { cause } = reason ?? unknownAt(site, "hint2schema cannot tell what Spark makes of it");
    return frameCause(site.env, cause, name);
  };
  if (isTypeObject(value)) {
    const type = attempt(() => dataTypeOf(site, value));
    return type === undefined || isUnknown(type)
      ? { kind, schema: null, problem: blame(type) }
      : { kind: isStruct(type) ? "frame" : "scalar", schema: type, dtypes: dtypesOfType(type) };
  }
  if (value.kind === "unknown") return { kind, schema: null, problem: blame(value) };
  if (value.kind !== "frame" || (value.form !== "frame" && value.form !== "series")) {
    return { kind, schema: null, problem: notAFrame(site, name, value) };
  }
  const schema = attempt(() => schemaOf(site, value));
  const dtypes = attempt(() => dtypesOf(site, value));
  return {
    kind,
    ...(schema === undefined || isUnknown(schema) ? { schema: null, problem: blame(schema) } : { schema }),
    ...(Array.isArray(dtypes) ? { dtypes } : { dtypesProblem: blame(dtypes) }),
  };
}

function notAFrame({ at }: Site, name: string, value: Value): Problem {
  const problem = (what: string, help?: string): Problem => {
    const message = `\`${name}\` is ${what}, not a frame, a series or a Spark type`;
    return { code: "not-a-frame", message, at, help };
  };
  if (value.kind === "function") return problem("a function", `for its hint, pass \`--function ${name}\``);
  if (isNone(value)) return problem("None", "a method that is called with `inplace=True` gives None");
  return problem(value.kind === "frame" ? "an array or an index" : "another kind of value");
}

function schemaOf(site: Site, frame: Frame): DataType {
  const { table, schema } = contentIn(site, frame);
  if (frame.library === "spark") {
    const reported = schema && attempt(() => dataTypeOf(site, schema.object));
    return reported && !isUnknown(reported) ? reported : structOf(fieldsOf(table));
  }
  const spark = toSpark(site, frame.library === "pandas" ? fromPandas(site, table) : table);
  return frame.form === "series" ? known(known(spark.columns[0]).field).type : structOf(fieldsOf(spark));
}

/** A Spark frame has the dtypes that pandas-on-Spark gives it, which do not depend on its rows. */
function dtypesOf(site: Site, frame: Frame): ColumnDtype[] {
  const { columns } = contentIn(site, frame).table;
  return columns.map(({ label, dtype }) => ({
    name: frame.form === "series" ? null : sparkName(site, label),
    dtype: known(dtype).includes("...") ? giveUp() : known(dtype),
  }));
}
