/** The methods that sum a frame up. `describe` and `summary` give a column of texts for each column of numbers or texts. */
import { arrayOf, familyOf, fieldOf, structOf } from "../../../schema/types.js";
import { type Site, targetSupports } from "../../domain/context.js";
import { argumentsOf, giveUp, items, known, text } from "../../domain/modelling.js";
import { exactRows, someRows, type Table } from "../../domain/table.js";
import { isUnknown } from "../../domain/values.js";
import { pathOf, reference } from "../../relational/build.js";
import { byPath, columnsLike } from "../../relational/names.js";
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
  ) {
    giveUp();
  }
  if (described.some(({ label }) => /[.`]/.test(text(label)))) giveUp();
  const names = ["summary", ...described.map(({ label }) => text(label))];
  return sparkTable(site, structOf(names.map((name) => fieldOf(name, "string"))), someRows(1));
}

export const statisticsMethods: Record<string, SparkMethod> = {
  freqItems: ofTable((table, call) => {
    const names = targetSupports(call, "newerFrameMethods")
      ? items(call, argumentsOf(call, "cols support").cols).map(text)
      : giveUp();
    const fields = names.map((name) => {
      const { type, nullable } = known(byPath(call, table, pathOf(name)).field);
      return fieldOf(`${name}_freqItems`, arrayOf(type, known(nullable)), false);
    });
    return sparkTable(call, structOf(fields), exactRows(1));
  }),
  describe: ofTable((table, call) => {
    const chosen = spreadArguments(call).map((name) => reference(call, text(name)));
    return summarised(
      call,
      chosen.length > 0 ? applyStep(call, table, { kind: "project", items: chosen }) : table,
    );
  }),
  summary: ofTable((table, call) => {
    const isStatistic =
      /^(?:count|mean|stddev|min|max|(?:approx_)?count_distinct|(?:100|\d\d?(?:\.\d+)?)%)$/i;
    const areKnown = spreadArguments(call).every((each) => isUnknown(each) || isStatistic.test(text(each)));
    return areKnown ? summarised(call, table) : giveUp();
  }),
};
