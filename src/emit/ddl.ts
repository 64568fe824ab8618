import { checkedTarget, supports, type Target } from "../schema/target.js";
import { backticked, readsAsNumber } from "../schema/text.js";
import { type DataType, isStruct, type StructField } from "../schema/types.js";
import { namesOf } from "./type-names.js";

export interface DdlOptions {
  /** The targets differ in which names they quote. The default is `spark-4`. */
  target?: Target;
}

/** Returns what Spark's `toDDL` gives for a struct, and its `sql` for any other type. */
export function toDDL(schema: DataType, options: DdlOptions = {}): string {
  const target = checkedTarget(options.target);
  if (!isStruct(schema)) return typeSql(schema, target);
  return schema.fields.map((field) => fieldSql(field, " ", true, target)).join(",");
}

function typeSql(type: DataType, target: Target): string {
  if (typeof type === "string") return namesOf(type).sql.toUpperCase();
  if (type.type === "array") return `ARRAY<${typeSql(type.elementType, target)}>`;
  if (type.type === "map") return `MAP<${typeSql(type.keyType, target)}, ${typeSql(type.valueType, target)}>`;
  if (type.type === "udt") return typeSql(type.sqlType, target);
  // Before Spark 4, a nested field does not show that it is required.
  return `STRUCT<${type.fields.map((field) => fieldSql(field, ": ", supports(target, "spark4Ddl"), target)).join(", ")}>`;
}

function fieldSql(field: StructField, separator: string, showNull: boolean, target: Target): string {
  const { name, type, nullable, metadata } = field;
  const required = showNull && !nullable ? " NOT NULL" : "";
  // Before Spark 4, `toDDL` leaves a backslash as it is, and then reads it as an escape, except before `_`
  // and `%`. We escape it where that is needed.
  const special = supports(target, "spark4Ddl") ? /['\\]/g : /'|\\(?![_%])/g;
  const comment =
    typeof metadata?.comment === "string" ? ` COMMENT '${metadata.comment.replace(special, "\\$&")}'` : "";
  return `${quote(name, target)}${separator}${typeSql(type, target)}${required}${comment}`;
}

/**
 * Before Spark 4, `toDDL` leaves a name bare even if it starts with a digit. It does so for `1d` and `1e5`
 * too, and then cannot parse them, because they read as numbers. Those we quote.
 */
function quote(name: string, target: Target): string {
  const bare = supports(target, "spark4Ddl")
    ? /^[a-z_]\w*$/i.test(name)
    : /^\w+$/.test(name) && !readsAsNumber(name);
  return bare ? name : backticked(name);
}
