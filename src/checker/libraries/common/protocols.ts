/** Python's operators, subscripts and iteration, for frames, Spark columns and library objects. */
import { backticked } from "../../../schema/sql-names.js";
import { current, objectsOf } from "../../domain/frames.js";
import {
  attempt,
  unknownAt,
  giveUp,
  contentIn,
  known,
  type Site,
  tableOf,
  text,
} from "../../domain/modelling.js";
import { attributeIn } from "../../domain/objects.js";
import { unknown } from "../../domain/unknown.js";
import {
  asInteger,
  asString,
  type Frame,
  isUnknown,
  type LibraryObject,
  type Unknown,
  type Value,
} from "../../domain/values.js";
import { escape } from "../../python/escape.js";
import { boundColumn, columnNamed, expression, member, opaque } from "../../relational/names.js";
import { columnOperator } from "../../relational/operators.js";
import { withChosen } from "../pandas/attributes.js";
import { overwrite } from "../pandas/derive.js";
import { getItem, locate, setColumn, setLocated } from "../pandas/selection.js";
import { itemsIn, lengthIn } from "../pandas/sequences.js";
import { binaryOperation, elementwise } from "../pandas/series.js";
import { sparkMethods } from "../pyspark/methods.js";
import { fieldAt, fieldsIn } from "../pyspark/types.js";
import { invalidate } from "./unmodelled.js";

const notModelled = "hint2schema does not model this operation";

/** Undefined unless an operand is a frame or a Spark column. */
export function frameOperator(site: Site, operator: string, left: Value, right?: Value): Value | undefined {
  const frame = left.kind === "frame" ? left : right?.kind === "frame" ? right : undefined;
  if (!frame && (left.kind === "expression" || right?.kind === "expression")) {
    const column = attempt(() => columnOperator(site, operator, left, right));
    return column && !isUnknown(column) ? column : opaque(site, column ?? unknownAt(site, notModelled));
  }
  if (!frame) return undefined;
  const result = attempt(() =>
    right
      ? binaryOperation(site, operator, left, right)
      : operator === "+"
        ? giveUp()
        : elementwise(site, frame, `${operator}x`, operator === "-" ? "negate" : operator),
  );
  if (result && !isUnknown(result)) return result;
  const library = frame.form === "frame" || frame.form === "series" ? frame.library : undefined;
  return { ...unknown((result ?? unknownAt(site, notModelled)).cause), fromLibrary: true, library };
}

/** `frame += 1` changes the values where they are in pandas, and makes a new object in pandas-on-Spark. */
export function augmentFrame(
  site: Site,
  frame: Frame,
  operator: string,
  operand: Value,
  isColumn: boolean,
): Value {
  const result = frameOperator(site, operator, frame, operand) ?? frame;
  if (frame.library !== "pandas") return result;
  const owner = isColumn && frame.form === "series" ? attempt(() => contentIn(site, frame).owner) : undefined;
  const isOwn = owner && !isUnknown(owner) && result.kind === "frame";
  // The column is about to be assigned back, so only the views of its frame are in doubt.
  const fresh = isOwn ? attempt(() => (overwrite(site, owner, tableOf(site, owner)), true)) : undefined;
  if (fresh === true) return result;
  invalidate(site, frame, unknownAt(site, "it is changed here in a way that hint2schema does not follow"));
  return current(site.env.run.heap, frame);
}

function sparkItem(site: Site, frame: Frame, key: Value): Value {
  const table = tableOf(site, frame);
  const position = asInteger(key);
  if (asString(key) === "*") return columnNamed(site, "*");
  if (key.kind === "constant") {
    return boundColumn(
      site,
      table,
      position === undefined ? text(key) : backticked(text(table.columns.at(Number(position))?.label)),
    );
  }
  const name = key.kind === "expression" ? "filter" : key.kind === "list" ? "select" : giveUp(key);
  return known(sparkMethods[name])(frame, { ...site, callee: site.at, args: [key], keywords: new Map() });
}

function locator(site: Site, accessor: LibraryObject): Frame {
  const owner = /^i?loc$/.test(accessor.of) ? attributeIn(site, accessor, " owner") : giveUp();
  return owner?.kind === "frame" ? owner : giveUp(owner);
}

/** Undefined unless the owner is one of these. */
export function libraryItem(site: Site, owner: Value, key: Value): Value | undefined {
  if (owner.kind === "expression") {
    return expression((table) => member(site, table, owner.resolve(table), key));
  }
  if (owner.kind !== "frame" && owner.kind !== "object") return undefined;
  const result = attempt(() => {
    if (owner.kind === "frame") {
      return { value: (owner.library === "spark" ? sparkItem : getItem)(site, owner, key) };
    }
    if (owner.of === "GroupBy") return { value: withChosen(site, owner, key) };
    return {
      value:
        owner.of === "StructType"
          ? fieldAt(site, owner, key)
          : locate(site, locator(site, owner), key, owner.of === "iloc"),
    };
  });
  if (result && !isUnknown(result)) return result.value;
  const frame = owner.kind === "frame" ? owner : attempt(() => locator(site, owner));
  const library = frame?.kind === "frame" && frame.form === "frame" ? frame.library : undefined;
  // What a mask or a list selects is a copy, and so is a single value. Anything else may be a view.
  const isSingleValue = key.kind === "tuple" && key.items.every(({ kind }) => kind === "constant");
  const isCopy =
    isSingleValue ||
    key.kind === "frame" ||
    key.kind === "list" ||
    (key.kind === "unknown" && key.library !== undefined);
  return {
    ...unknown(
      (result ?? unknownAt(site, "hint2schema does not model this subscript")).cause,
      !isCopy ? [owner] : frame?.kind === "frame" ? objectsOf(frame) : [],
    ),
    fromLibrary: true,
    library,
  };
}

/** A null value deletes. */
export function setLibraryItem(
  site: Site,
  owner: Frame | LibraryObject,
  key: Value,
  value: Value | null,
): void {
  const result = attempt(() => {
    if (owner.kind === "object") {
      setLocated(site, owner.of === "loc" ? locator(site, owner) : giveUp(), key, value);
    } else setColumn(site, owner.library === "spark" ? giveUp() : owner, key, value);
    return true as const;
  });
  if (result === true) return;
  const reason = result ?? unknownAt(site, "it is changed here in a way that hint2schema does not follow");
  if (owner.kind === "frame" && owner.library === "spark")
    site.env.run.heap.markEscaped(owner.slot, reason.cause);
  invalidate(site, owner, reason);
  // A frame takes a copy of another's values, and of a list's.
  if (value && value.kind !== "frame" && value.kind !== "list") escape(site.env.run, [value], reason.cause);
}

export function libraryItems(site: Site, value: Frame | LibraryObject): readonly Value[] | Unknown {
  return (
    attempt(() => (value.kind === "frame" ? itemsIn(site, value) : fieldsIn(site, value))) ??
    unknownAt(site, "hint2schema does not model iterating over this")
  );
}

export function libraryLength(site: Site, value: Frame | LibraryObject): number | undefined {
  const length = attempt(() =>
    value.kind === "frame" ? lengthIn(site, value) : fieldsIn(site, value).length,
  );
  return typeof length === "number" ? length : undefined;
}
