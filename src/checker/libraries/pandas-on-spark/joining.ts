/** What the columns of pandas-on-Spark become in one of Spark's joins. */
import { dtypeOf } from "../../../schema/dtypes.js";
import { familyOf } from "../../../schema/types.js";
import type { Site } from "../../domain/context.js";
import { giveUp, known, refuse } from "../../domain/modelling.js";
import { isNaNValue, scalar } from "../../domain/samples.js";
import type { Field, TableColumn } from "../../domain/table.js";
import { isUnknown, none, type Value } from "../../domain/values.js";
import { columnName } from "../../dtypes/casts.js";
import { outcomeForTypes } from "../../dtypes/functions.js";
import { kindOfType } from "../../dtypes/measured.js";
import { anyNullable, commonFields } from "../../relational/coercion.js";
import { keptAs, typeOf } from "../../relational/conversions.js";
import {
  type How,
  type Keyed,
  keepsLeft,
  keepsRight,
  type Pairing,
  pairRows,
  unknownPairing,
} from "../pandas/combining/pairing.js";
import { anySample, samplesTaken, type Taking } from "../pandas/taking.js";

/** One side of a join. Spark makes its columns nullable by the kind of join, whatever the rows are. */
export interface JoinSide {
  taking: Taking;
  isOptional: boolean;
}

export interface Join {
  left: JoinSide;
  right: JoinSide;
  rows: Pairing["rows"];
}

/** Returns the values that Spark holds. For a categorical, those are its codes. */
export function sparkSamples({ dtype, samples }: TableColumn): readonly Value[] {
  return dtype === "category" ? samples.map(() => scalar("int")) : samples;
}

/** Makes a column whose dtype pandas-on-Spark reads off its Spark type, and so forgets a masked or categorical one. */
export function fromField(label: Value, field: TableColumn["field"], samples: readonly Value[]): TableColumn {
  const own = field ?? giveUp();
  return { label, dtype: isUnknown(own) ? own : dtypeOf(own.type), field: own, samples };
}

/** Whether Spark finds two keys equal just when their samples are. Refuses types that it cannot compare. */
function comparesPlainly(site: Site, left: TableColumn, right: TableColumn): boolean {
  const [a, b] = [known(typeOf(left)), known(typeOf(right))];
  const outcome = outcomeForTypes(site, "=", a, b);
  if (outcome === "raises") {
    refuse(site, `Spark cannot compare ${kindOfType(a)} with ${kindOfType(b)} in ${columnName(left)}`);
  }
  if (outcome === "unknown" || typeof a !== "string" || typeof b !== "string") giveUp();
  const kinds = [a, b].map((type) => (/^(?:byte|short|integer|long)$/.test(type) ? "long" : familyOf(type)));
  const isPlain = (key: TableColumn): boolean => key.dtype !== "category" && !key.samples.some(isNaNValue);
  return kinds[0] === kinds[1] && isPlain(left) && isPlain(right);
}

export function joinOf(site: Site, left: Keyed, right: Keyed, how: How): Join {
  const isPlain = left.keys
    .map((key, at) => comparesPlainly(site, key, known(right.keys[at])))
    .every(Boolean);
  const pairing = isPlain ? pairRows(site, left, right, how, "spark") : unknownPairing(left, right, how);
  return {
    left: { taking: pairing.left, isOptional: keepsRight(how) },
    right: { taking: pairing.right, isOptional: keepsLeft(how) },
    rows: pairing.rows,
  };
}

export function joinedColumn(site: Site, column: TableColumn, { taking, isOptional }: JoinSide): TableColumn {
  const { label, field } = column;
  const joined =
    field && !isUnknown(field)
      ? { type: field.type, metadata: field.metadata, nullable: isOptional || field.nullable }
      : field;
  return fromField(label, joined, samplesTaken(site, sparkSamples(column), taking, none));
}

/** Takes the left key, or the right one where that is null. */
export function eitherKey(site: Site, join: Join, left: TableColumn, right: TableColumn): TableColumn {
  const sides = [joinedColumn(site, left, join.left), joinedColumn(site, right, join.right)];
  const fields = commonFields(
    site,
    "a merge",
    sides.map(({ field }) => known(field)),
  );
  const field: Field = { type: known(fields[0]).type, nullable: anyNullable(fields) };
  const samples = join.left.taking.positions?.map(
    (row, at) => known(sides[row < 0 ? 1 : 0]).samples[at] ?? none,
  ) ?? [anySample(site, [...sparkSamples(left), ...sparkSamples(right)])];
  return fromField(
    left.label,
    field,
    samples.map((sample) => keptAs(sample, field.type)),
  );
}
