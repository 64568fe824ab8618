/** The attributes of a pandas frame, series or index. pandas-on-Spark has them too. */
import { newList } from "../../domain/collections.js";
import type { Site } from "../../domain/context.js";
import { attempt, contentIn, giveUp, refuse, tableOf, unknownAt } from "../../domain/modelling.js";
import { scalar } from "../../domain/samples.js";
import { constant, type Frame, integer, tuple, type Value } from "../../domain/values.js";
import { isFrameAttribute } from "../../dtypes/measured.js";
import { findColumn, missingColumn, sparkName } from "../../relational/labels.js";
import { newAccessor } from "../common/object-model.js";
import { isBatch } from "./batch-columns.js";
import { indexIn, seriesIn } from "./derive.js";
import { arrayIn, dtypeOfColumn, dtypesOf, labelIndex, lengthIn } from "./sequences.js";

export function pandasAttribute(site: Site, frame: Frame, name: string): Value {
  const { form, library } = frame;

  const table = tableOf(site, frame);
  const [first, second] = table.columns;
  const isTabular = form === "frame" || form === "series";
  if (name === "index" && isTabular) return indexIn(site, frame);
  if (library === "pandas" && isBatch(site, table.rows)) {
    if (name === "empty") return table.rows.least > 0 ? constant(false) : scalar("bool");
    if (name === "size") return scalar("int");
    if (name === "shape" && form === "frame") return tuple([scalar("int"), integer(table.columns.length)]);
  }
  if (form === "frame") {
    if (name === "columns") {
      return labelIndex(
        site,
        table.columns.map(({ label }) => label),
        library === "pandas" ? contentIn(site, frame).data : undefined,
      );
    }
    if (name === "dtypes") return dtypesOf(site, table, table.columns);
    if (name === "shape") {
      return tuple([
        attempt(() => integer(lengthIn(site, frame))) ?? unknownAt(site, "it depends on the rows of a frame"),
        integer(table.columns.length),
      ]);
    }
  } else if (first) {
    const isMulti = form === "index" && second !== undefined;
    if (name === "dtypes" && form === "index") {
      return isMulti
        ? dtypesOf(site, table, table.columns)
        : refuse(site, "an index of one level has `dtype`, not `dtypes`", "undefined-name");
    }
    if (name === "dtype" || (name === "dtypes" && form === "series")) {
      return isMulti ? giveUp() : dtypeOfColumn(site, table, first);
    }
    if (name === "name" && (form === "series" || form === "index")) {
      return isMulti ? constant(null) : first.label;
    }
    if (name === "names" && form === "index") {
      return newList(
        site.env.run.heap,
        table.columns.map(({ label }) => label),
      );
    }
    if (name === "nlevels" && form === "index") return integer(table.columns.length);
    if (name === "values") return arrayIn(site, frame);
  }
  const isOfValues = name === "str" || (name === "dt" && isTabular);
  if (isOfValues ? form !== "frame" : isTabular && /^i?loc$/.test(name)) {
    return newAccessor(site, name, frame);
  }

  if (
    form !== "frame" ||
    isFrameAttribute(library, name) ||
    (table.assumed && isFrameAttribute("spark", name))
  ) {
    giveUp();
  }
  const column = findColumn(table, constant(name));
  return column
    ? seriesIn(site, frame, column)
    : missingColumn(
        site,
        JSON.stringify(name),
        table.columns.map(({ label }) => sparkName(site, label)),
      );
}
