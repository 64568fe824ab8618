/** The arguments of `melt`, which pandas and pandas-on-Spark read alike. */
import type { Site } from "../../../domain/context.js";
import { keyOf } from "../../../domain/keys.js";
import { type Arguments, giveUp, items, text } from "../../../domain/modelling.js";
import type { Table, TableColumn } from "../../../domain/table.js";
import { constant, type Library, type Value } from "../../../domain/values.js";
import { columnNamed, plainLabel } from "../../../relational/labels.js";
import { relationIn } from "../combining/merge-arguments.js";
import { stackedRows } from "../combining/stacking.js";
import { positionsIn } from "../row-keys.js";
import { type Taking, takingAt } from "../taking.js";

export interface Melting {
  table: Table;
  /** The columns that are kept, those that `value_vars` names or else all, and those of them that are melted. */
  kept: TableColumn[];
  named: readonly TableColumn[];
  melted: TableColumn[];
  /** The labels of the two new columns. */
  variable: Value;
  value: Value;
  /** The rows of the frame, once for each melted column. */
  repeated: Taking;
}

export function readMelt(site: Site, given: Arguments, library: Library): Melting {
  const table =
    given.frame?.kind === "frame" && given.frame.form === "frame"
      ? relationIn(site, given.frame, library)
      : giveUp(given.frame);
  const columnsIn = (labels: Value): TableColumn[] =>
    (labels.kind === "constant" ? [labels] : items(site, labels)).map((label) =>
      columnNamed(site, table, plainLabel(label)),
    );
  const kept = given.id_vars ? columnsIn(given.id_vars) : [];
  const named = given.value_vars ? columnsIn(given.value_vars) : table.columns;
  const melted = [...new Set(named)].filter((column) => !kept.includes(column));
  // Where the labels have a name, that is the default.
  const variable = constant(
    given.var_name ? text(given.var_name) : table.labelNames ? giveUp(table.labelNames) : "variable",
  );
  const value = constant(given.value_name ? text(given.value_name) : "value");
  const labels = [...kept.map(({ label }) => label), variable, value];
  if (melted.length === 0 || new Set(labels.map(keyOf)).size < labels.length) giveUp();
  for (const { label } of melted) text(label);
  site.env.run.step((table.rows.size * melted.length) >> 2);
  const rows = stackedRows(melted.map(() => table.rows));
  const repeated = takingAt(
    melted.flatMap(() => positionsIn(table.rows)),
    rows,
  );
  return { table, kept, named, melted, variable, value, repeated };
}

/** Returns the label of the column that each row comes from. */
export function variableSamples({ melted }: Melting): Value[] {
  return melted.flatMap(({ label, samples }) => samples.map(() => constant(text(label))));
}
