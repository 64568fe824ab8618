/** `groupby`. A grouping holds its `frame`, its `keys` and the columns that were `chosen` from it. */
import type { CallSite, Site } from "../../domain/context.js";
import { argumentsOf, giveUp, known, tableOf, unknownAt } from "../../domain/modelling.js";
import { attributeIn, newObject } from "../../domain/objects.js";
import { constant, type LibraryObject, none, type Unknown, type Value } from "../../domain/values.js";
import { isFrameAttribute } from "../../dtypes/measured.js";
import { findColumn } from "../../relational/labels.js";
import { objectModel } from "../common/object-model.js";
import { noteHandOver } from "../common/unknown-frames.js";
import { groupedCall } from "./hinted-calls.js";

export function newGrouping(frame: Value, call: CallSite): Value {
  return newObject(call, "GroupBy", { frame, keys: known(argumentsOf(call, "by").by), chosen: none });
}

/** Models `frame.groupby(key).column`. */
function chosen(site: Site, grouping: LibraryObject, name: string): Value | undefined {
  const frame = attributeIn(site, grouping, "frame");
  const isColumn =
    frame?.kind === "frame" &&
    !isFrameAttribute("pandas-on-spark", name) &&
    findColumn(tableOf(site, frame), constant(name));
  return isColumn ? withChosen(site, grouping, constant(name)) : undefined;
}

function withChosen(site: Site, grouping: LibraryObject, columns: Value): Value {
  const part = (name: string): Value => attributeIn(site, grouping, name) ?? giveUp();
  return newObject(site, grouping.of, { frame: part("frame"), keys: part("keys"), chosen: columns });
}

export const groupingModel = objectModel({
  attribute: chosen,
  otherAttribute: { library: "pandas-on-spark" },
  item: withChosen,
  method(grouping, name, call) {
    const frame: Unknown = { ...unknownAt(call, "it is grouped"), library: "pandas-on-spark" };
    const isHinted = /^(?:apply|transform)$/.test(name) && noteHandOver(frame, name, call);
    return isHinted ? groupedCall(grouping, name, call) : giveUp();
  },
  resultOf: () => "pandas-on-spark",
});
