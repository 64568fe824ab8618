/** `fillna` of a Spark frame, which is a `coalesce` of each column with the value cast to its type. */
import { dtypeOf } from "../../schema/dtypes.js";
import { familyOf } from "../../schema/types.js";
import type { Site } from "../domain/context.js";
import { giveUp, known, text } from "../domain/modelling.js";
import { classOf, isMissing } from "../domain/samples.js";
import type { Table, TableColumn } from "../domain/table.js";
import { asNumber, constant, isNone, isUnknown, type Pairs, type Value } from "../domain/values.js";
import { isInteger } from "../dtypes/pandas.js";
import { pathOf } from "./build.js";
import { resolveCast } from "./casts.js";
import { anyNullable, castField } from "./coercion.js";
import { anyValue, sparkColumn } from "./conversions.js";
import { resolveLiteral } from "./literals.js";
import { byPath } from "./names.js";

const numbers = /^(?:byte|short|integer|long|float|double|decimal)$/;
/** The families of columns that one value for the whole frame fills, by the class of the value. */
const filledBy: Record<string, RegExp | undefined> = {
  int: numbers,
  float: numbers,
  str: /^string$/,
  bool: /^boolean$/,
};

function filled(site: Site, table: Table, column: TableColumn, value: Value): TableColumn {
  site.env.run.step(4 + (table.rows.size >> 3));
  const { type, nullable } = known(column.field);
  if (typeof type !== "string" || !filledBy[classOf(value) ?? ""]) giveUp(value);
  const filler = resolveCast(site, table, resolveLiteral(site, table, value), type);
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
  return { ...column, field, samples, id: { at: site.at }, qualifier: undefined };
}

/** Fills each of the named columns with a value of its own. */
export function fillColumns(site: Site, table: Table, values: readonly (readonly [string, Value])[]): Table {
  const byColumn = new Map(values.map(([name, value]) => [columnToFill(site, table, name), value]));
  return byColumn.size < values.length ? giveUp() : fillEach(site, table, byColumn);
}

/** Fills every column of the value's kind, or only those among `names`. */
export function fillAll(site: Site, table: Table, value: Value, names?: readonly string[]): Table {
  const families = known(filledBy[classOf(value) ?? ""]);
  // PySpark passes a lone integer on as a float.
  const filler = classOf(value) === "int" ? constant(Number(asNumber(value))) : value;
  const candidates = names?.map((name) => columnToFill(site, table, name)) ?? table.columns;
  const columns = candidates.filter(({ field }) => {
    const { type } = known(field);
    return typeof type === "string" && /^string./.test(type) ? giveUp() : families.test(familyOf(type));
  });
  return fillEach(site, table, new Map(columns.map((column) => [column, filler])));
}

function columnToFill(site: Site, table: Table, name: string): TableColumn {
  const { id } = /[.`]/.test(name) ? giveUp() : byPath(site, table, pathOf(name));
  const [found, twin] = table.columns.filter((column) => column.id === id);
  return id && found && !twin ? found : giveUp();
}

function fillEach(site: Site, table: Table, values: ReadonlyMap<TableColumn, Value>): Table {
  const columns = table.columns.map((column) => {
    const value = values.get(column);
    return value ? filled(site, table, column, value) : column;
  });
  return { ...table, columns };
}

/** `replace` puts a `CASE` around each column of the kind that the old values have, with the new ones cast to its type. */
export function replaceValues(site: Site, table: Table, pairs: Pairs, names?: readonly string[]): Table {
  const kinds = new Set(
    pairs
      .flat()
      .filter((each) => !isNone(each))
      .map((each) => known(filledBy[classOf(each) ?? ""])),
  );
  const [families] = kinds;
  if (!families || kinds.size > 1 || pairs.some(([old]) => isNone(old))) giveUp();
  const candidates = names?.map((name) => columnToFill(site, table, name)) ?? table.columns;
  const columns = table.columns.map((column) => {
    if (!candidates.includes(column)) return column;
    const { type, nullable } = known(column.field);
    if (!families.test(familyOf(type))) return column;
    const fields = pairs.map(([, value]) => {
      const written = isNone(value) ? "void" : families === numbers ? "double" : type;
      return castField(site, { type: written, nullable: isMissing(value) && written === "void" }, type);
    });
    const field = { type, nullable: anyNullable([{ type, nullable }, ...fields]) };
    return sparkColumn(site, { ...field, name: text(column.label) }, table.rows);
  });
  return { ...table, columns };
}
