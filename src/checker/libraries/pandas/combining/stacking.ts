/** The column that pandas makes of several, one below the other. */
import type { Site } from "../../../domain/context.js";
import { giveUp, known, partOrUnknown } from "../../../domain/modelling.js";
import { isMissing, nan } from "../../../domain/samples.js";
import { sameType } from "../../../../schema/types.js";
import { exactRows, type Rows, type TableColumn } from "../../../domain/table.js";
import { isUnknown, type Value } from "../../../domain/values.js";
import { columnName, stored } from "../../../dtypes/casts.js";
import { outcomeOf } from "../../../dtypes/measured.js";
import { holdsNulls, isMasked, isTime } from "../../../dtypes/pandas.js";
import { anyNullable } from "../../../relational/coercion.js";
import { unknownColumn } from "../../../relational/conversions.js";
import { nullableDtype } from "../taking.js";

/** One of the parts. A frame that lacks the column has none here, and its rows get nulls. */
export interface Piece {
  column: TableColumn | undefined;
  rows: Rows;
}

type Form = "frame" | "series";

const signatures = { series: "pd.concat([x, y])", frame: "pd.concat([x.to_frame(), y.to_frame()])[0]" };

export function stackedRows(all: readonly Rows[]): Rows {
  const total = (key: "size" | "least"): number => all.reduce((sum, rows) => sum + rows[key], 0);
  const [exact, ordered] = [all.every((rows) => rows.exact), all.every((rows) => rows.ordered)];
  return { ...exactRows(total("size")), exact, ordered, least: total("least") };
}

/** Returns the dtype that holds the values of all these. Gives up where pandas would turn them into other objects. */
export function commonDtype(site: Site, dtypes: readonly string[], form: Form): string {
  const distinct = [...new Set(dtypes)];
  if (distinct.length > 2 && distinct.some((dtype) => dtype.startsWith("bool"))) giveUp();
  const kind = (dtype: string): string => (dtype === "object" ? "object/str" : dtype);
  const common = distinct.reduce((a, b) => {
    const [dtype] = known(
      outcomeOf("pandas groups", site.env.run.target, signatures[form], kind(a), kind(b)),
    );
    return dtype === "raises" ? giveUp() : known(dtype);
  });
  return common === "object" && distinct.some((dtype) => isTime(dtype) || isMasked(dtype))
    ? giveUp()
    : common;
}

function stackedDtype(site: Site, pieces: readonly Piece[], form: Form): string {
  const own = pieces.flatMap(({ column }) => (column ? known(column.dtype) : []));
  // Categoricals stay so only if they have the same categories.
  if (own.includes("category") && new Set(pieces.map(({ column }) => column?.categories)).size > 1) giveUp();
  const common = commonDtype(site, own, form);
  // pandas may leave out a part that is empty or has only nulls, depending on how the frame is laid out in memory.
  const counts = ({ column, rows }: Piece): boolean => {
    const isValue = (sample: Value): boolean => !isMissing(sample) && !isUnknown(sample);
    if (rows.least === 0 || !column || !holdsNulls(known(column.dtype))) return rows.least > 0;
    return rows.exact ? column.samples.some(isValue) : column.samples.every(isValue);
  };
  const sure = pieces.filter(counts).flatMap(({ column }) => (column ? known(column.dtype) : []));
  const isMixed = new Set(own).size > 1;
  if (isMixed && (sure.length === 0 || commonDtype(site, sure, form) !== common)) giveUp();
  const gaps = pieces.filter(({ column }) => !column);
  if (gaps.length === 0) return common;
  const isSure = holdsNulls(common) ? sure.length > 0 || !isMixed : gaps.some(counts) && sure.length > 0;
  return isSure && !(isMixed && own.includes("bool")) ? nullableDtype(common) : giveUp();
}

/** Columns that were declared with one type keep it. */
function stackedField(pieces: readonly Piece[]): TableColumn["field"] {
  const fields = pieces.flatMap(({ column }) =>
    column?.field && !isUnknown(column.field) ? column.field : [],
  );
  const [first] = fields;
  const isSame =
    first && fields.length === pieces.length && fields.every(({ type }) => sameType(type, first.type));
  return isSame ? { type: first.type, nullable: anyNullable(fields) } : undefined;
}

export function stacked(site: Site, label: Value, pieces: readonly Piece[], form: Form): TableColumn {
  const rows = stackedRows(pieces.map((piece) => piece.rows));
  site.env.run.step(rows.size >> 3);
  const why = `hint2schema cannot tell what dtype pandas finds for the parts of ${columnName({ label })}`;
  const dtype = partOrUnknown(site, why, () => stackedDtype(site, pieces, form));
  if (isUnknown(dtype)) return { ...unknownColumn({ library: "pandas" }, { rows }, dtype), label };
  // Booleans among numbers become numbers, even where the column then holds objects.
  const own = pieces.flatMap(({ column }) => (column ? known(column.dtype) : []));
  const kept = (dtype === "object" && !own.includes(dtype) && own.find((each) => each !== "bool")) || dtype;
  const samples = pieces.flatMap(({ column, rows: { size } }) =>
    column?.dtype === dtype
      ? column.samples
      : (column?.samples ?? Array<Value>(size).fill(nan)).map((sample) => stored(sample, kept)),
  );
  return { label, dtype, samples, field: stackedField(pieces), categories: pieces[0]?.column?.categories };
}
