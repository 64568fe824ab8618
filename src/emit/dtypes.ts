import type { ColumnDtype } from "../schema/result.js";
import { displayWidth, printable } from "./terminal-text.js";

/** Returns what pandas' `frame.dtypes.to_string()` gives, with nothing left out. A series has only its dtype. */
export function toDtypes(columns: readonly ColumnDtype[]): string {
  const rows = columns.map(
    ({ name, dtype }) => [name === null ? "" : `${printable(name)}    `, dtype] as const,
  );
  const widest = (side: 0 | 1): number =>
    rows.reduce((most, row) => Math.max(most, displayWidth(row[side])), 0);
  const width = widest(0) + widest(1);
  const lines = rows.map(([name, dtype]) => name + dtype.padStart(width - displayWidth(name)));
  return lines.join("\n") + (columns[0]?.name === null ? "" : "\n");
}
