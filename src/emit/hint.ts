import { frameHintText, hintClass, type HintedColumn, typeHint } from "../schema/hint-text.js";
import type { HintKind } from "../schema/result.js";
import { checkedTarget, supports, type Target } from "../schema/target.js";
import { type DataType, isStruct, type StructField } from "../schema/types.js";
import { toSimpleString } from "./simple.js";

export interface HintTextOptions {
  /** The default is `spark-4`. */
  target?: Target;
  /** The default is `frame` for a struct, and `series` for any other type. */
  kind?: HintKind;
  /** The names of the index fields, which are the first fields of the schema. */
  index?: readonly string[];
}

/** This is thrown if no hint gives the schema. The message says why. */
export class Inexpressible extends RangeError {}

/** Writes a hint that the target resolves to the same names and types. Every hinted column is nullable. */
export function toHint(schema: DataType, options: HintTextOptions = {}): string {
  const target = checkedTarget(options.target);
  const { kind = isStruct(schema) ? "frame" : "series", index = [] } = options;
  if (kind === "frame" && isStruct(schema)) return frameHint(schema.fields, index.length, target);
  const element = typeHint(schema, target);
  if (!element) throw new Inexpressible(`no hint of ${target} gives ${toSimpleString(schema)}`);
  return kind === "scalar" ? element : `${hintClass("Series", target)}[${element}]`;
}

function frameHint(fields: readonly StructField[], levels: number, target: Target): string {
  if (fields.length === levels) throw new Inexpressible("a hint needs at least one column");
  if (levels > 0 && !supports(target, "indexHints")) {
    throw new Inexpressible(`no hint of ${target} has an index`);
  }
  const refused: string[] = [];
  const all = fields.map(({ name, type }, position): HintedColumn => {
    const hint = typeHint(type, target);
    if (!hint) refused.push(`${JSON.stringify(name)} (${toSimpleString(type)})`);
    return [position < levels && name === `__index_level_${position}__` ? null : name, hint ?? ""];
  });
  if (refused.length === 0) return frameHintText(all.slice(0, levels), all.slice(levels), target);
  const columns = `column${refused.length > 1 ? "s" : ""} ${refused.join(", ")}`;
  const hasDecimal = refused.some((each) => each.includes("decimal("));
  const advice = hasDecimal ? "; a hinted decimal is always decimal(38,18)" : "";
  throw new Inexpressible(`no hint of ${target} can express ${columns}${advice}`);
}
