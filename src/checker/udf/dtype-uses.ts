/**
 * A hint can leave a column with another dtype than the sample did, although its values are the same: `<U0` for
 * text, `bool` for booleans with nulls, an integer for integers with nulls, and any type for only nulls. This finds the code that can tell.
 */
import type { Place } from "../../schema/source.js";
import { type DataType, familyOf } from "../../schema/types.js";
import { type Site, targetSupports } from "../domain/context.js";
import { lineageOf } from "../domain/lineage.js";
import { asNumber, isUnknown, type Value } from "../domain/values.js";
import { words } from "../domain/words.js";
import { tableIn } from "./batches.js";

export type ChangedDtype = "text" | "boolean" | "integer" | "other";

export interface DtypeUse {
  at: Place;
  name: string;
  tells: readonly ChangedDtype[];
}

export function changedDtypeOf(type: DataType): ChangedDtype {
  const family = familyOf(type);
  if (family === "boolean") return "boolean";
  if (family === "string" || family === "binary") return "text";
  return /^(?:byte|short|integer|long)$/.test(family) ? "integer" : "other";
}

/** Only frames and series have these, so they count even where we do not know whose they are. */
const showing = words("dtype dtypes select_dtypes");

const tellers: [names: ReadonlySet<string>, tells: ChangedDtype[]][] = [
  [
    words("dtype dtypes select_dtypes info inferred_type is_object is_boolean is_integer is_floating"),
    ["text", "boolean", "integer"],
  ],
  [words("interpolate"), ["text", "boolean"]],
  [words("all any"), ["boolean"]],
  // A null prints as `None` in a column of no type, and as `NaT` or `nan` in others.
  [words("astype"), ["integer", "other"]],
  // An integer prints in another way, overflows, and reaches a function as an integer.
  [
    words("** pow * mul multiply prod cumprod apply applymap map transform apply_batch transform_batch"),
    ["integer"],
  ],
];

/** Spark 4 takes two columns of different dtypes to be unequal in every row. */
const comparing = words("== != eq ne equals compare get_dummies");

export class DtypeUses {
  /** The fields of the columns that are known not to come from a function. */
  private readonly original = new WeakSet<object>();
  /** For each call that was given a function, the uses since. */
  private readonly lists: DtypeUse[][] = [];
  /** These are in functions that we have not seen called, and that may be called at any time. */
  private readonly untimed: DtypeUse[] = [];

  /** Takes note of a frame whose columns come from data. */
  sourced(site: Site, frame: Value): void {
    const table = frame.kind === "frame" ? tableIn(site, frame) : undefined;
    if (!table || isUnknown(table)) return;
    for (const { field } of [...table.index, ...table.columns]) if (field) this.original.add(field);
  }

  /** Returns a list that goes on to collect the uses after this point. */
  fromHere(): readonly DtypeUse[] {
    const list = [...this.untimed];
    this.lists.push(list);
    return list;
  }

  /** Is called for each attribute, method, function and operator. */
  see(site: Site, name: string, operands: readonly Value[]): void {
    const isCompared = comparing.has(name) && targetSupports(site, "comparesDtypes");
    const listed = tellers.find(([names]) => names.has(name))?.[1] ?? [];
    if (!isCompared && listed.length === 0) return;
    // Text equals no number, whatever its dtype is.
    const hasNumber = operands.some((each) => asNumber(each) !== undefined);
    const all: ChangedDtype[] = !isCompared ? listed : hasNumber ? ["boolean"] : ["text", "boolean"];
    const tells = all.filter((kind) =>
      operands.some((each) => this.mayHold(site, each, kind, showing.has(name))),
    );
    if (tells.length === 0) return;
    const isUntimed = site.env.run.summarising.length > 0;
    for (const list of [...this.lists, ...(isUntimed ? [this.untimed] : [])]) {
      const isNew = tells.some((kind) => !list.some((use) => use.tells.includes(kind)));
      if (isNew) list.push({ at: site.at, name, tells });
    }
  }

  private mayHold(site: Site, value: Value, kind: ChangedDtype, isCertain: boolean): boolean {
    const lineage = lineageOf(value);
    // A function that is run for unknown arguments may be one that is given batches.
    if (!lineage) {
      return isCertain && site.env.run.summarising.length === 0 && isUnknown(value) && !value.library;
    }
    if (lineage.library !== "pandas-on-spark") return false;
    const table = tableIn(site, lineage.of?.[0] ?? value);
    if (isUnknown(table)) return true;
    return table.columns.some(
      ({ field }) =>
        !field || (!this.original.has(field) && (isUnknown(field) || changedDtypeOf(field.type) === kind)),
    );
  }
}
