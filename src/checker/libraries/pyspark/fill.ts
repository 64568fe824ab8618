/** `fillna` of a Spark frame, which is a `coalesce` of each column with the value cast to its type. */
import { dtypeOf } from "../../../schema/dtypes.js";
import { familyOf } from "../../../schema/types.js";
import type { CallSite, Site } from "../../domain/context.js";
import { argumentsOf, entries, giveUp, known, text } from "../../domain/modelling.js";
import { classOf, isMissing } from "../../domain/samples.js";
import type { Table, TableColumn } from "../../domain/table.js";
import { asNumber, constant, isUnknown, type Value } from "../../domain/values.js";
import { isInteger } from "../../dtypes/pandas.js";
import { anyValue } from "../../relational/conversions.js";
import { byName, literal, subsetNames } from "../../relational/names.js";
import { cast } from "../../relational/operators.js";

const numbers = /^(?:byte|short|integer|long|float|double|decimal)$/;
/** The families of columns that one value for the whole frame fills, by the class of the value. */
const filledBy: Record<string, RegExp | undefined> = {
  int: numbers,
  float: numbers,
  str: /^string$/,
  bool: /^boolean$/,
};

function filled(site: Site, table: Table, column: TableColumn, value: Value): TableColumn {
  const { type, nullable } = known(column.field);
  if (typeof type !== "string" || !filledBy[classOf(value) ?? ""]) giveUp(value);
  const filler = cast(site, table, literal(site, value).resolve(table), type);
  const mayFail = known(filler.field).nullable;
  // NaN is first turned into a null, which makes any column of floats nullable.
  const mayBeNull = type === "float" || type === "double" || nullable;
  const alwaysFits = isInteger(dtypeOf(type)) && Math.abs(Number(asNumber(value))) < 128;
  const samples = column.samples.map((sample, row) => {
    if (!isUnknown(sample) && !isMissing(sample)) return sample;
    const fill = filler.samples[row] ?? sample;
    if (isUnknown(fill)) return alwaysFits ? anyValue(type) : fill;
    return !isUnknown(sample) ? fill : isMissing(fill) ? sample : anyValue(type);
  });
  const field = { type, nullable: mayBeNull === true || mayFail === false ? mayFail : mayBeNull };
  return { ...column, field, samples, id: {} };
}

export function fillNulls(table: Table, call: CallSite): Table {
  const { value, subset } = argumentsOf(call, "value subset");
  const named = (name: Value): TableColumn => {
    const { id } = /[.`]/.test(text(name)) ? giveUp() : byName(call, table, text(name));
    const [found, twin] = table.columns.filter((column) => column.id === id);
    return id && found && !twin ? found : giveUp();
  };
  const values = new Map<TableColumn, Value>();
  if (value?.kind === "dict") {
    for (const [name, each] of entries(call, value)) {
      const column = named(name);
      if (values.has(column)) giveUp();
      values.set(column, each);
    }
  } else {
    const families = value?.kind === "constant" ? known(filledBy[classOf(value) ?? ""]) : giveUp(value);
    const number = classOf(known(value)) === "int" ? asNumber(known(value)) : undefined;
    const names = subset && subsetNames(call, subset);
    for (const column of names?.map(named) ?? table.columns) {
      const { type } = known(column.field);
      if (/^string./.test(typeof type === "string" ? type : "")) giveUp();
      // PySpark passes a lone integer on as a float.
      if (families.test(familyOf(type))) {
        values.set(column, number === undefined ? known(value) : constant(Number(number)));
      }
    }
  }
  const columns = table.columns.map((column) => {
    const each = values.get(column);
    return each ? filled(call, table, column, each) : column;
  });
  return { ...table, columns };
}
