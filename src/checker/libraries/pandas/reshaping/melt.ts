/** `melt` in pandas. */
import type { CallSite } from "../../../domain/context.js";
import { argumentsOf, flag, makeFrame, refuse, text } from "../../../domain/modelling.js";
import type { Frame } from "../../../domain/values.js";
import { defaultIndex } from "../../../relational/conversions.js";
import { findColumn } from "../../../relational/labels.js";
import { stacked } from "../combining/stacking.js";
import { taken } from "../taking.js";
import { readMelt, variableSamples } from "./melt-arguments.js";

/** Models the function. The method passes its frame as the first argument. */
export function melt(call: CallSite): Frame {
  const given = argumentsOf(call, "frame id_vars value_vars var_name value_name * ignore_index");
  const melting = readMelt(call, given, "pandas");
  const { table, kept, melted, variable, value, repeated } = melting;
  const { rows } = repeated;
  if (findColumn(table, value)) {
    const message = `the frame already has a column ${JSON.stringify(text(value))}, so the melted values cannot take that name`;
    refuse(call, message, "python-error", "pass another `value_name`");
  }
  const columns = [
    ...kept.map((column) => taken(call, column, repeated)),
    { label: variable, dtype: "object", samples: variableSamples(melting) },
    stacked(
      call,
      value,
      melted.map((column) => ({ column, rows: table.rows })),
      "series",
    ),
  ];
  const index = flag(call, given.ignore_index, true)
    ? [defaultIndex(rows)]
    : table.index.map((level) => taken(call, level, repeated));
  return makeFrame(call, "pandas", "frame", { index, columns, rows });
}
