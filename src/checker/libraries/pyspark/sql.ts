/** The little SQL that we read: a column or a cast of one, with or without a new name. */
import type { Site } from "../../domain/context.js";
import { unknownAt } from "../../domain/modelling.js";
import { type ColumnExpression, constant } from "../../domain/values.js";
import { columnReference, expression, opaque } from "../../relational/names.js";
import { cast } from "../../relational/operators.js";
import { typeInDdl } from "./types.js";

const name = "(?:[a-z_]\\w*|`[^`]+`)";
const column = `${name}(?:\\.${name})*`;
const keyword = /^(?:true|false|null|not|distinct|interval|case)$/i;

export function parseSql(site: Site, sql: string): ColumnExpression {
  const written = sql.trim();
  const [, inner, alias] = new RegExp(`^([^]*\\S)\\s+as\\s+(${name})$`, "i").exec(written) ?? [];
  if (inner && alias) {
    const source = parseSql(site, inner);
    const label = constant(alias.replaceAll("`", ""));
    return expression((table) => ({
      ...source.resolve(table),
      label,
      named: true,
      text: undefined,
      id: undefined,
    }));
  }
  if (written === "*" || (new RegExp(`^${column}$`, "i").test(written) && !keyword.test(written))) {
    return columnReference(site, written);
  }
  const [, from, type] =
    new RegExp(`^cast\\s*\\(\\s*(${column})\\s+as\\s+(\\w+(?:\\([\\d, ]*\\))?)\\s*\\)$`, "i").exec(written) ??
    [];
  if (!from || !type || keyword.test(from)) {
    return opaque(site, unknownAt(site, "hint2schema does not work out the type of SQL expressions"));
  }
  return expression((table) =>
    cast(site, table, columnReference(site, from).resolve(table), typeInDdl(site, constant(type))),
  );
}
