/** `agg` with a function that pandas has no method for, which it calls on the series of each group. */
import type { CallSite } from "../../../domain/context.js";
import { python } from "../../../domain/interpreter.js";
import { giveUp, known } from "../../../domain/modelling.js";
import { isPlainValue } from "../../../domain/samples.js";
import { exactRows, type TableColumn } from "../../../domain/table.js";
import { isAnyFloat } from "../../../domain/choices.js";
import type { Value } from "../../../domain/values.js";
import { picked } from "../../../relational/rows.js";
import { inDryRun } from "../batch-columns.js";
import { derive } from "../derive.js";
import { columnOfResults } from "../elements.js";
import type { Grouping } from "./grouping.js";
import type { Groups } from "./groups.js";

/** The most groups for which a function is called. */
const mostGroups = 1000;

/** What the function changes is kept, so it has to see each group once, and all in order. */
export function calledOnGroups(
  call: CallSite,
  { owner, values }: Grouping,
  { rows, members }: Groups,
  column: TableColumn,
  func: Value,
): TableColumn {
  const isInOrder = rows.ordered && values.rows.ordered && rows.size > 0 && rows.size <= mostGroups;
  // pandas tries to cast the results back to any other dtype.
  if (
    !members ||
    !isInOrder ||
    inDryRun(call) ||
    !/^(?:int64|float64|bool|object)$/.test(known(column.dtype))
  ) {
    giveUp();
  }
  const results = members.map((own) => {
    const group = picked({ ...values, columns: [column] }, own, exactRows(own.length));
    const result = python(call).invokeWith(func, call, derive(call, owner, group, "copy", "series"));
    return isPlainValue(result) || isAnyFloat(result) || result.kind === "list" ? result : giveUp(result);
  });
  return columnOfResults(call, results, rows, column.label);
}
