/** The functions and classes of pandas. A new one is a row in the table at the end. */
import type { CallSite } from "../../domain/context.js";
import {
  argumentsOf,
  entries,
  giveUp,
  items,
  known,
  makeFrame,
  text,
  unknownAt,
} from "../../domain/modelling.js";
import type { Model } from "../../domain/protocol.js";
import { scalar } from "../../domain/samples.js";
import { someRows, type TableColumn } from "../../domain/table.js";
import { asNumber, asString, none, type Value } from "../../domain/values.js";
import { castColumn } from "../../dtypes/casts.js";
import { defaultIndex } from "../../relational/conversions.js";
import { frameFunctions } from "../common/functions.js";
import { anyValueOf, now, parsedMoment } from "../stdlib/values.js";
import { constructFrame, constructSeries } from "./constructors.js";
import { dtypeClasses, dtypeTests } from "./dtypes.js";
import { indexModels } from "./index-constructors.js";

/** `pd.read_csv` with the names and the dtype of every column. */
function readCsv(call: CallSite): Value {
  const { names, dtype } = argumentsOf(
    call,
    "filepath_or_buffer * names dtype sep delimiter header skiprows nrows encoding na_values",
  );
  const given =
    dtype?.kind === "dict"
      ? new Map(entries(call, dtype).map(([name, each]) => [text(name), each]))
      : undefined;
  const rows = someRows();
  const unread = unknownAt(call, "it is read at run time");
  const columns = items(call, names).map((label): TableColumn => {
    const column = castColumn(
      call,
      { label, dtype: unread, samples: [unread] },
      known(given ? given.get(text(label)) : dtype),
      true,
    );
    return /^datetime/.test(known(column.dtype)) ? giveUp() : column;
  });
  return makeFrame(call, "pandas", "frame", { index: [defaultIndex(rows)], columns, rows });
}

export const pandasFunctions: Record<string, Model> = {
  ...dtypeClasses,
  "pandas.Timestamp": parsedMoment("Timestamp"),
  "pandas.Timestamp.now": now("Timestamp"),
  "pandas.Timedelta": ({ args: [first] }) =>
    !first || asNumber(first) !== undefined || /^\d/.test(asString(first) ?? "")
      ? scalar("Timedelta")
      : undefined,
  "pandas.Period": anyValueOf("Period"),
  "pandas.Interval": anyValueOf("Interval"),
  ...frameFunctions({
    ...indexModels,
    ...dtypeTests,
    "pandas.DataFrame": (call) => constructFrame(call, "pandas"),
    "pandas.DataFrame.from_dict": (call) =>
      constructFrame(
        { ...call, args: [known(argumentsOf(call, "data").data)], keywords: new Map() },
        "pandas",
      ),
    "pandas.DataFrame.from_records"(call) {
      const { data = none, columns = none } = argumentsOf(call, "data * columns");
      return data.kind === "list" && items(call, data).length > 0
        ? constructFrame({ ...call, args: [data, none, columns], keywords: new Map() }, "pandas")
        : giveUp();
    },
    "pandas.Series": (call) => constructSeries(call, "pandas"),
    "pandas.read_csv": readCsv,
  }),
};
