/** The methods of Spark's Column. */
import { familyOf } from "../../../schema/types.js";
import type { CallSite, Site } from "../../domain/context.js";
import { python } from "../../domain/interpreter.js";
import { argumentsOf, attempt, giveUp, items, known, text, unknownAt } from "../../domain/modelling.js";
import type { ObjectModel } from "../../domain/protocol.js";
import { isPlainValue } from "../../domain/samples.js";
import type { ResolvedColumn, Table } from "../../domain/table.js";
import {
  asInteger,
  asString,
  type ColumnExpression,
  constant,
  isUnknown,
  none,
  type Value,
} from "../../domain/values.js";
import { isFrameAttribute } from "../../dtypes/measured.js";
import { expression, member, opaque, unnamed } from "../../relational/names.js";
import { cast, columnOperator } from "../../relational/operators.js";
import { reasonFor } from "../common/unmodelled.js";
import { choice, measuredCall } from "./functions.js";
import { schemaIn } from "./types.js";

export function columnMethod(column: ColumnExpression, name: string, call: CallSite): Value {
  const [first = none, second = none] = call.args;
  const count = call.keywords.size > 0 ? -1 : call.args.length;
  const changed = (change: (resolved: ResolvedColumn, table: Table) => ResolvedColumn): Value =>
    expression((table) => change(column.resolve(table), table));
  if ((name === "alias" || name === "name") && count === 1) {
    return changed((resolved) => ({
      ...resolved,
      label: first.kind === "unknown" ? first : constant(text(first)),
      named: true,
      text: undefined,
      id: undefined,
    }));
  }
  if (name === "cast" || name === "astype") {
    const to = schemaIn(call, argumentsOf(call, "dataType").dataType);
    return changed((resolved, table) => cast(call, table, resolved, to));
  }
  if (/^(?:asc|desc)(?:_nulls_(?:first|last))?$/.test(name)) return column;
  if ((name === "getField" || name === "getItem") && count === 1) {
    return changed((resolved, table) => member(call, table, resolved, first));
  }
  if (name === "when" && count === 2) return choice(call, [...known(column.branches), [first, second]]);
  if (name === "otherwise" && count === 1) return choice(call, known(column.branches), first);
  if (name === "between" && count === 2) {
    return columnOperator(
      call,
      "&",
      columnOperator(call, ">=", column, first),
      columnOperator(call, "<=", column, second),
    );
  }
  if (name === "isin" && count > 0) {
    const values = count === 1 && first.kind === "list" ? items(call, first) : call.args;
    // It is null when any of its comparisons is, as long as none of them needs a cast.
    const kinds = new Set(
      values.map((each) =>
        isPlainValue(each)
          ? asString(each) === undefined
            ? asInteger(each) === undefined
              ? giveUp()
              : "int"
            : "str"
          : giveUp(each),
      ),
    );
    const tests =
      kinds.size === 1 && values.length <= 100
        ? values.map((each) => columnOperator(call, "==", column, each))
        : giveUp();
    const any = tests.reduce((all, each) => columnOperator(call, "|", all, each));
    return changed(({ field }, table) =>
      /^(?:string|byte|short|integer|long)$/.test(familyOf(known(field).type)) &&
      (known(field).type === "string") === kinds.has("str")
        ? unnamed(call, any.resolve(table), undefined)
        : opaque(
            call,
            unknownAt(call, "hint2schema does not know what `isin` gives for these types"),
          ).resolve(table),
    );
  }
  return measuredCall(call, `x.${name}(`, name, column);
}

function columnAttribute(site: Site, column: ColumnExpression, name: string): Value {
  return name.startsWith("_") || isFrameAttribute("spark", `Column.${name}`)
    ? { kind: "method", receiver: column, name }
    : expression((table) => member(site, table, column.resolve(table), constant(name)));
}

export const columnModel: ObjectModel<ColumnExpression> = {
  attribute: columnAttribute,
  item: (site, column, key) => expression((table) => member(site, table, column.resolve(table), key)),
  // Any method of a Column gives a Column, and changes nothing.
  method(column, name, call) {
    const result = call.partial ? undefined : attempt(() => columnMethod(column, name, call));
    if (result && !isUnknown(result)) return result;
    python(call).readArguments(call);
    return opaque(call, reasonFor(call, `\`${name}\``, result));
  },
  operator(site, operator, left, right) {
    if (right?.kind === "frame") return undefined;
    const column = attempt(() => columnOperator(site, operator, left, right));
    return column && !isUnknown(column)
      ? column
      : opaque(site, column ?? unknownAt(site, "hint2schema does not model this operation"));
  },
};
