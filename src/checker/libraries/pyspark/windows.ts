/** `Window`, whose methods build the specification that a Column's `over` takes. */
import type { CallSite } from "../../domain/context.js";
import { argumentsOf, giveUp, items, orUndefined, unknownAt } from "../../domain/modelling.js";
import { attributeIn, newObject } from "../../domain/objects.js";
import type { SparkExpression } from "../../domain/spark-expression.js";
import {
  asInteger,
  asString,
  constant,
  isUnknown,
  type LibraryObject,
  none,
  tuple,
  type Value,
} from "../../domain/values.js";
import { fits } from "../../dtypes/pandas.js";
import { columnOrName, opaqueExpression, sortOrder } from "../../relational/build.js";
import { joined, printed } from "../../relational/printing.js";
import { objectModel } from "../common/object-model.js";
import { spreadArguments } from "./functions.js";

/** Spark takes a bound that is at least this far away for no bound. */
const farthest = 2n ** 63n - 1n;

export const windowBounds: Record<string, Value> = {
  unboundedPreceding: constant(-farthest - 1n),
  unboundedFollowing: constant(farthest),
  currentRow: constant(0n),
};

/** Returns the frame as Spark prints it. The offset of a range prints by the type of the sort key. */
function frameText(call: CallSite, unit: string): Value {
  const { start, end } = argumentsOf(call, "start end");
  const [lower, upper] = [start, end].map(asInteger);
  if (lower !== undefined && upper !== undefined && lower > upper) giveUp();
  const bounds = [lower, upper].map((bound) => {
    if (bound === undefined || bound === 0n) return bound === 0n ? "CURRENT ROW" : undefined;
    if (bound <= -farthest || bound >= farthest) return `UNBOUNDED ${bound < 0 ? "PRECEDING" : "FOLLOWING"}`;
    return unit === "RANGE" ? undefined : fits(bound, "int32") ? `${bound} FOLLOWING` : giveUp();
  });
  const text = printed`${unit} BETWEEN ${joined(bounds, " AND ")}`;
  return text === undefined
    ? unknownAt(call, "hint2schema does not know how Spark prints this frame")
    : constant(text);
}

/** `spec` is undefined where the method is called on the class. Keys that we cannot read change no type. */
export function windowMethod(spec: LibraryObject | undefined, name: string, call: CallSite): Value {
  const held = (part: string): Value =>
    (spec && attributeIn(call, spec, part)) ?? (part === " frame" ? none : tuple([]));
  const parts = {
    " partitionBy": held(" partitionBy"),
    " orderBy": held(" orderBy"),
    " frame": held(" frame"),
  };
  if (name === "partitionBy" || name === "orderBy") {
    const keys = call.partial ? undefined : orUndefined(() => spreadArguments(call));
    return newObject(call, "WindowSpec", {
      ...parts,
      [` ${name}`]: tuple(keys ?? [unknownAt(call, "these keys are unknown")]),
    });
  }
  if (call.partial || (name !== "rowsBetween" && name !== "rangeBetween")) giveUp();
  return newObject(call, "WindowSpec", {
    ...parts,
    " frame": frameText(call, name === "rowsBetween" ? "ROWS" : "RANGE"),
  });
}

export const windowSpecModel = objectModel({ method: windowMethod, takesPartialCalls: true });

/** Builds `operand.over(window)`. A window that we do not know changes only the name of the result. */
export function over(call: CallSite, operand: SparkExpression): SparkExpression {
  const window = argumentsOf(call, "window").window ?? giveUp();
  const { at } = call;
  if (isUnknown(window)) {
    const keys = [opaqueExpression(call, window)];
    return { kind: "window", at, operand, partitionBy: keys, orderBy: keys };
  }
  const spec = window.kind === "object" && window.of === "WindowSpec" ? window : giveUp();
  const keys = (part: string): SparkExpression[] =>
    items(call, attributeIn(call, spec, part)).map((key) => columnOrName(call, key));
  const orderBy = keys(" orderBy").map((key) => (key.kind === "order" ? key : sortOrder(call, key, "asc")));
  const frame = attributeIn(call, spec, " frame");
  return {
    kind: "window",
    at,
    operand,
    partitionBy: keys(" partitionBy"),
    orderBy,
    frame: isUnknown(frame) ? frame : asString(frame),
  };
}
