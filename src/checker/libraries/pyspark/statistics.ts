/** `describe` and `summary`, which give a column of texts for each column of numbers or texts. */
import { familyOf, fieldOf, structOf } from "../../../schema/types.js";
import type { Site } from "../../domain/context.js";
import { giveUp, known, text } from "../../domain/modelling.js";
import { someRows, type Table } from "../../domain/table.js";
import { isUnknown } from "../../domain/values.js";
import { reference } from "../../relational/build.js";
import { columnsLike } from "../../relational/names.js";
import { applyStep } from "../../relational/steps.js";
import { sparkTable } from "./create.js";
import { spreadArguments } from "./functions.js";
import { ofTable, type SparkMethod } from "./relations.js";

function summarised(site: Site, table: Table): Table {
  const { columns, open } = table;
  if (open) giveUp(open.reason);
  const described = columns.filter(({ field }) => {
    const { type } = known(field);
    return familyOf(type) === "string" && type !== "string"
      ? giveUp()
      : /^(?:byte|short|integer|long|float|double|decimal|string)$/.test(familyOf(type));
  });
  if (
    described.some((column) => columnsLike(table, text(column.label)).length > 1) ||
    columnsLike(table, "summary")[0]
  )
    {giveUp();}
  const names = ["summary", ...described.map(({ label }) => text(label))];
  return sparkTable(site, structOf(names.map((name) => fieldOf(name, "string"))), someRows(1));
}

export const statisticsMethods: Record<string, SparkMethod> = {
  describe: ofTable((table, call) => {
    const items = spreadArguments(call).map((name) => reference(call, text(name)));
    return summarised(call, items.length > 0 ? applyStep(call, table, { kind: "project", items }) : table);
  }),
  summary: ofTable((table, call) => {
    const isStatistic =
      /^(?:count|mean|stddev|min|max|(?:approx_)?count_distinct|(?:100|\d\d?(?:\.\d+)?)%)$/i;
    const areKnown = spreadArguments(call).every((each) => isUnknown(each) || isStatistic.test(text(each)));
    return areKnown ? summarised(call, table) : giveUp();
  }),
};
