/** `pyspark.sql.functions`, and the methods of a Column. Most are rows of the measured table. */
import { arrayOf, asNullable, fieldOf, sameType, structOf } from "../../../schema/types.js";
import type { CallSite, Site } from "../../domain/context.js";
import { argumentsOf, giveUp, items, known, partly, text, unknownAt } from "../../domain/modelling.js";
import type { Field, ResolvedColumn, Table } from "../../domain/table.js";
import {
  asString,
  type ColumnExpression,
  constant,
  isUnknown,
  none,
  type Value,
} from "../../domain/values.js";
import { signaturesOf } from "../../dtypes/measured.js";
import { sparkColumn } from "../../relational/conversions.js";
import { columnReference, columnOf, expression, literal, opaque, unnamed } from "../../relational/names.js";
import { applied } from "../../relational/operators.js";
import { parseSql } from "./sql.js";
import { schemaIn } from "./types.js";
import { makeUdf } from "./udfs.js";

/** The call as one of the table's signatures that start with `start`. `x` is the column whose method it is. */
export function measuredCall(
  call: CallSite,
  start: string,
  name: string,
  x?: ColumnExpression,
): ColumnExpression {
  const { args } = call;
  for (const signature of call.keywords.size > 0 ? [] : signaturesOf("spark", start)) {
    const parameters = signature.slice(start.length, -1).split(", ").filter(Boolean);
    const isColumn = (position: number): boolean => /^[xy]$/.test(parameters[position] ?? "");
    const fits = (each: Value, at: number): boolean =>
      isColumn(at)
        ? each.kind === "expression" || each.kind === "unknown" || asString(each) !== undefined
        : parameters[at] === "int"
          ? each.kind === "constant" &&
            typeof each.value === "bigint" &&
            each.value >= -(2n ** 31n) &&
            each.value < 2n ** 31n
          : asString(each) !== undefined;
    if (parameters.length !== args.length || !args.every(fits)) continue;
    const columns = [
      ...(x ? [x] : []),
      ...args.filter((_, at) => isColumn(at)).map((each) => columnOf(call, each)),
    ];
    const literals = args.filter((_, at) => !isColumn(at));
    return expression((table) =>
      applied(
        call,
        table,
        signature,
        name,
        columns.map((each) => each.resolve(table)),
        literals,
      ),
    );
  }
  return giveUp();
}

function columnsIn(call: CallSite, args = call.args): ColumnExpression[] {
  const [first] = args;
  if (call.keywords.size > 0) giveUp();
  return (args.length === 1 && first?.kind === "list" ? items(call, first) : args).map((each) =>
    columnOf(call, each),
  );
}

/** Of three or more values, Spark finds the common type pair by pair, unless strings are among other types. */
function folded(
  site: Site,
  table: Table,
  signature: string,
  name: string,
  columns: ResolvedColumn[],
): ResolvedColumn {
  const strings = new Set(
    columns.flatMap(({ field }) =>
      !field || isUnknown(field) || field.type === "void" ? [] : field.type === "string",
    ),
  );
  if (columns.length > 2 && strings.size > 1) {
    return opaque(
      site,
      unknownAt(site, `hint2schema does not know what \`${name}\` gives for these types`),
    ).resolve(table);
  }
  const result = columns.reduce((all, each) => applied(site, table, signature, name, [all, each]));
  return columns.length > 2 ? unnamed(site, result, undefined) : result;
}

export function withField(site: Site, table: Table, name: string, field: () => Field): ResolvedColumn {
  const found = partly(site, `hint2schema does not know what \`${name}\` gives here`, field);
  return isUnknown(found)
    ? opaque(site, found).resolve(table)
    : unnamed(site, sparkColumn(site, { ...found, name: "" }, table.rows), undefined);
}

/** `when(...).when(...)`. Without an `otherwise`, the last value is a null. */
export function choice(
  site: Site,
  branches: readonly (readonly [Value, Value])[],
  otherwise?: Value,
): ColumnExpression {
  const resolved = expression((table) => {
    const conditions = branches.map(([condition]) =>
      condition.kind === "constant" ? giveUp() : columnOf(site, condition).resolve(table),
    );
    // A literal condition ends the search early, and so changes what can be null.
    if (
      conditions.some(
        ({ literal: value, field }) => value ?? (field && !isUnknown(field) && field.type !== "boolean"),
      )
    ) {
      giveUp();
    }
    const values = [...branches.map(([, value]) => value), otherwise ?? none].map((each) =>
      (each.kind === "unknown" ? opaque(site, each) : literal(site, each)).resolve(table),
    );
    const result = folded(site, table, "F.when(condition, x).otherwise(y)", "when", values);
    return unnamed(site, result, undefined);
  });
  return otherwise ? resolved : { ...resolved, branches };
}

export function sparkFunction(name: string, call: CallSite): Value {
  const [first = none, second = none] = call.args;
  switch (name) {
    case "col":
    case "column":
      return columnReference(call, text(argumentsOf(call, "col").col));
    case "lit":
      return literal(call, call.args.length === 1 ? first : giveUp());
    case "expr":
      return parseSql(call, text(first));
    case "asc":
    case "desc":
      return columnOf(call, first);
    case "broadcast":
      return first;
    case "udf":
    case "pandas_udf":
      return makeUdf(call, name === "pandas_udf");
    case "when":
      return call.args.length === 2 ? choice(call, [[first, second]]) : giveUp();
    case "coalesce":
    case "concat":
    case "greatest":
    case "least": {
      const columns = call.args.length > 1 ? columnsIn(call) : giveUp();
      return expression((table) =>
        folded(
          call,
          table,
          `F.${name}(x, y)`,
          name,
          columns.map((each) => each.resolve(table)),
        ),
      );
    }
    case "concat_ws": {
      const parts = call.args
        .slice(1)
        .map((each) => measuredCall({ ...call, args: [first, each] }, "F.concat_ws(", name));
      return expression((table) => {
        const all = parts.map((each) => each.resolve(table));
        return unnamed(
          call,
          all.find(({ field }) => isUnknown(field)) ?? known(all[0]),
          all.length === 1 ? all[0]?.text : undefined,
        );
      });
    }
    case "array":
    case "struct": {
      const columns = columnsIn(call);
      return expression((table) => {
        const all = columns.map((each) => each.resolve(table));
        return withField(call, table, name, () => ({
          type: name === "array" ? arrayType(all) : structType(all),
          nullable: false,
        }));
      });
    }
    case "explode":
    case "explode_outer": {
      const source = columnOf(call, first);
      return expression((table) => {
        const { type } = known(source.resolve(table).field);
        if (typeof type === "string" || type.type !== "array") return giveUp();
        const field = { type: type.elementType, nullable: type.containsNull || name === "explode_outer" };
        return { ...withField(call, table, name, () => field), label: constant("col"), changesRows: true };
      });
    }
    case "from_json": {
      const source = columnOf(call, first);
      const type = asNullable(schemaIn(call, call.args[1] ?? call.keywords.get("schema")));
      return expression((table) =>
        known(source.resolve(table).field).type === "string"
          ? withField(call, table, name, () => ({ type, nullable: true }))
          : giveUp(),
      );
    }
    default:
      return measuredCall(call, `F.${name}(`, name);
  }
}

function arrayType(columns: ResolvedColumn[]): Field["type"] {
  const fields = columns.map(({ field }) => known(field));
  const { type } = known(fields[0]);
  return fields.every((field) => sameType(field.type, type))
    ? arrayOf(
        type,
        fields.some(({ nullable }) => known(nullable)),
      )
    : giveUp();
}

function structType(columns: ResolvedColumn[]): Field["type"] {
  return structOf(
    columns.map(({ field, label, named, text: printed }, position) => {
      const { type, nullable, metadata = {} } = known(field);
      if (named && printed?.startsWith("CAST(")) giveUp();
      return { ...fieldOf(named ? text(label) : `col${position + 1}`, type, known(nullable)), metadata };
    }),
  );
}
