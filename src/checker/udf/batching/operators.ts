/** Reads an operator, an attribute or a subscript of a batch as measured operations on its columns. */
import { giveUp, known, tableOf } from "../../domain/modelling.js";
import { classOf } from "../../domain/samples.js";
import { asInteger, type Frame, isNone, none, type Value } from "../../domain/values.js";
import { isFrameAttribute } from "../../dtypes/measured.js";
import { ownerOf } from "../../libraries/common/object-model.js";
import { isPandas } from "../../libraries/pandas/derive.js";
import { findColumn } from "../../relational/labels.js";
import type { Step } from "./compare.js";
import { filtering } from "./filters.js";
import { onlyMoves } from "./table.js";
import {
  alongside,
  columnTerm,
  computed,
  inOrder,
  lengthTerm,
  partnersOf,
  type Stamp,
  stamped,
  termOf,
  termsIn,
} from "./terms.js";

const asItIs: Stamp = (result) => result;

/** Applies an operation to each column of the richer operand. */
export function paired(step: Step, signature: string, x: Value, y?: Value): Stamp {
  const frames = [x, y ?? none].filter(isPandas);
  const frame = frames.find(({ form }) => form === "frame") ?? known(frames[0]);
  const [xs, ys] = [x, y].map((operand) => operand && partnersOf(step, frame, operand));
  const terms = known(xs).map((term, at) =>
    ys && !ys[at] ? undefined : computed(step, signature, known(term), ys?.[at]),
  );
  return inOrder(terms);
}

export function readOperator(step: Step, operator: string, [x = none, y]: readonly Value[]): Stamp {
  // These ask about the object, or about its labels.
  if (/^is/.test(operator) || (/in$/.test(operator) && y?.kind === "frame" && y.form === "frame")) {
    return asItIs;
  }
  const prefix = [x, y ?? none].filter(isPandas).every(({ form }) => form === "array") ? "array " : "";
  return paired(step, prefix + (y ? `x ${operator} y` : `${operator}x`), x, y);
}

export function readAttribute(step: Step, owner: Value, name: string): Stamp {
  if (owner.kind === "object") return paired(step, `x.${owner.of}.${name}`, ownerOf(step, owner));
  if (!isPandas(owner)) giveUp();
  const isColumn = owner.form === "frame" && !isFrameAttribute("pandas", name);
  const isAccessor = /^(?:str|dt|i?loc)$/.test(name);
  if (/^(?:shape|size|empty)$/.test(name)) {
    return inOrder([computed(step, `x.${name}`, lengthTerm(step, owner))]);
  }
  const signature = `${owner.form === "frame" && name !== "index" ? "frame" : "x"}.${name}`;
  const isPassedOn = isColumn || isAccessor || onlyMoves(step.env.run.target, signature);
  return isPassedOn ? asItIs : paired(step, signature, owner);
}

export function textItem(step: Step, frame: Frame, key: Value): Stamp {
  const position = asInteger(key);
  const isEnd = position === 0n || position === -1n;
  const written = key.kind === "slice" ? "slice" : isEnd ? position : classOf(key);
  return paired(step, `x.str[${written}]`, frame);
}

const isEverything = (key: Value): boolean =>
  key.kind === "slice" && [key.start, key.stop, key.step].every(isNone);

export function readItem(step: Step, owner: Value, key: Value): Stamp {
  const frame = owner.kind === "object" ? ownerOf(step, owner) : isPandas(owner) ? owner : giveUp();
  if (owner.kind === "object" && owner.of === "str") return textItem(step, frame, key);
  const [rows = none] = owner.kind === "object" && key.kind === "tuple" ? key.items : [key];
  const isByLabels = rows.kind === "frame" ? tableOf(step, rows).rows.exact : rows.kind !== "slice";
  if (isEverything(rows) || (owner === frame && frame.form === "frame" && isByLabels)) return asItIs;
  if (rows.kind === "frame") {
    computed(step, owner === frame ? "frame[x]" : "frame.loc[x]", termOf(step, rows));
    return filtering(step);
  }
  // Any other key picks rows by their position or label.
  step.note("across");
  if (rows.kind === "slice") return filtering(step);
  for (const term of termsIn(step, frame)) computed(step, "x.iloc[0]", term);
  return asItIs;
}

/** Reads `frame[label] = value` or `frame.loc[rows, label] = value`. */
export function readAssignment(step: Step, owner: Value, key: Value, value: Value | null): Stamp {
  if (owner.kind !== "object") return isPandas(owner) && owner.form === "frame" ? asItIs : giveUp();
  const [rows = none, label = none] = key.kind === "tuple" && owner.of === "loc" ? key.items : giveUp();
  if (isEverything(rows)) return asItIs;
  const table = tableOf(step, ownerOf(step, owner));
  const [old, mask, given] = [findColumn(table, label), termOf(step, rows), termOf(step, value ?? giveUp())];
  computed(step, "frame.loc[x] = 0", mask);
  if (!old) computed(step, "frame.loc[x, 'new'] = 0", mask);
  const term = old
    ? computed(step, "x.loc[mask] = y", columnTerm(old, table.rows), given)
    : alongside(computed(step, "new.loc[mask] = x", given), mask);
  return (result) => {
    const changed = findColumn(result, label);
    return {
      ...result,
      columns: result.columns.map((each) => (each === changed ? stamped(each, term) : each)),
    };
  };
}
