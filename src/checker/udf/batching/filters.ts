/** The operations that drop rows. They can leave a batch with none, or with a dtype that only a dropped null explains. */
import { type Expression, parseExpression } from "../../../parser/index.js";
import type { CallSite } from "../../domain/context.js";
import { keyOf } from "../../domain/keys.js";
import { argumentsOf, giveUp, known, oneOrMany, tableOf, text } from "../../domain/modelling.js";
import { mapColumns, type TableColumn } from "../../domain/table.js";
import { asString, constant, type Frame } from "../../domain/values.js";
import { findColumn } from "../../relational/labels.js";
import type { Step } from "./compare.js";
import { allOf, formsOf, hasNoRows, partsOf } from "./forms.js";
import { isColumnForm } from "./table.js";
import { columnTerm, computed, either, type Stamp, type Term, termOf } from "./terms.js";

/** `isSifted` tells the columns whose nulls are all dropped. */
export function filtering(step: Step, isSifted: (column: TableColumn) => boolean = () => false): Stamp {
  return (result) =>
    mapColumns({ ...result, rows: { ...result.rows, least: 0 } }, (column) => {
      const before = formsOf(column, { ...result.rows, least: 1 });
      // Nothing is known to be safe with such a column, so nothing is lost.
      if (!allOf(before).every(isColumnForm)) return column;
      const left = computed(step, "x[mask]", { forms: [before], most: 0 });
      const [forms] = (
        result.columns.includes(column) && isSifted(column) ? computed(step, "x.dropna()", left) : left
      ).forms;
      // A group that is left with no rows is so without a hint too.
      const batch = forms?.batch.filter((form) => !step.isGrouped || !hasNoRows(form)) ?? [];
      return { ...column, forms: forms && { ...forms, batch, facts: before.facts } };
    });
}

export function dropna(step: Step, frame: Frame, call: CallSite): Stamp {
  const { how, subset } = argumentsOf(call, "* how subset inplace");
  const { columns, rows } = tableOf(step, frame);
  const labels = subset ? oneOrMany(step, subset).map(keyOf) : columns.map(({ label }) => keyOf(label));
  const looked = columns.filter(({ label }) => labels.includes(keyOf(label)));
  const hasNulls = (column: TableColumn): boolean =>
    allOf(formsOf(column, rows)).some((form) => !isColumnForm(form) || partsOf(form).missing);
  if (!looked.some(hasNulls)) return (result) => result;
  for (const column of looked.filter(hasNulls)) {
    if (allOf(formsOf(column, rows)).every(isColumnForm)) {
      computed(step, "x.isna()", columnTerm(column, rows));
    }
  }
  const dropsEach = looked.length === 1 || asString(how) !== "all";
  return filtering(step, ({ label }) => dropsEach && labels.includes(keyOf(label)));
}

/** pandas reads the text as Python, in which `&` and `|` bind as loosely as `and` and `or`. */
export function query(step: Step, frame: Frame, call: CallSite): Stamp {
  const table = tableOf(step, frame);
  const quoted: string[] = [];
  const source = text(argumentsOf(call, "expr * inplace").expr)
    .replace(/`([^`]*)`/g, (_, name: string) => `_quoted${quoted.push(name) - 1}`)
    .replace(/[&|]/g, (sign) => (sign === "&" ? " and " : " or "));
  const binary = (operator: string, x: Term, y: Term): Term =>
    computed({ ...step, name: operator }, `x ${operator} y`, x, y);

  const compare = (operator: string, left: Expression, right: Expression): Term => {
    if (right.kind !== "List" && right.kind !== "Tuple") return binary(operator, read(left), read(right));
    const found = either(right.items.map((item) => computed(step, "x.isin([v])", read(left), read(item))));
    return /^(?:in|not in|[=!]=)$/.test(operator) ? found : giveUp();
  };
  const read = (node: Expression): Term => {
    switch (node.kind) {
      case "Constant":
        return termOf(step, constant(node.value));
      case "Name": {
        const name = quoted[Number(/^_quoted(\d+)$/.exec(node.id)?.[1])] ?? node.id;
        return columnTerm(known(findColumn(table, constant(name))), table.rows);
      }
      case "Unary":
        return node.operand.kind === "Constant" && node.operator === "-"
          ? termOf(step, constant(-(node.operand.value as number)))
          : computed(step, `${node.operator.replace("not", "~")}x`, read(node.operand));
      case "Binary":
        return binary(node.operator, read(node.left), read(node.right));
      case "Boolean":
        return node.operands.map(read).reduce((x, y) => binary(node.operator === "and" ? "&" : "|", x, y));
      case "Compare":
        return node.rest
          .map(([operator, right], at) => compare(operator, node.rest[at - 1]?.[1] ?? node.left, right))
          .reduce((x, y) => binary("&", x, y));
      default:
        return giveUp();
    }
  };
  const parsed = parseExpression(source.trim());
  computed(step, "frame.loc[x]", "kind" in parsed ? read(parsed) : giveUp());
  return filtering(step);
}
