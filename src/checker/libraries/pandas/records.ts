/** A series that is one row: what `apply(axis=1)` hands a function, and what `pd.Series({...})` makes. */
import { oneOf, optionsOf } from "../../domain/choices.js";
import { dictOf } from "../../domain/collections.js";
import type { CallSite, Site } from "../../domain/context.js";
import { python } from "../../domain/interpreter.js";
import {
  argumentsOf,
  entries,
  giveUp,
  items,
  known,
  refuse,
  text,
  unknownAt,
} from "../../domain/modelling.js";
import { attributeIn } from "../../domain/objects.js";
import { classOf, isFloatClass, isIntegerClass, isMissing, nan, traitsOf } from "../../domain/samples.js";
import type { Table, TableColumn } from "../../domain/table.js";
import {
  constant,
  isListOrTuple,
  isUnknown,
  type LibraryObject,
  none,
  type Pairs,
  type Value,
} from "../../domain/values.js";
import { isFrameAttribute } from "../../dtypes/measured.js";
import { isFloat, isInteger, isMasked } from "../../dtypes/pandas.js";
import { objectModel } from "../common/object-model.js";
import { boxed } from "../numpy/numbers.js";
import { inDryRun, typicalSample } from "./batch-columns.js";
import { element, nullIn } from "./elements.js";
import { zipped } from "./sequences.js";
import { withTraits } from "./traits.js";

/** A record of numbers has one dtype for all of them. One of objects keeps each value as it is. */
export function isRecord(value: Value): value is LibraryObject & { of: "Numbers" | "Objects" } {
  return value.kind === "object" && (value.of === "Numbers" || value.of === "Objects");
}

export function newRecord(site: Site, of: "Numbers" | "Objects", fields: Pairs): LibraryObject {
  const attributes = dictOf(site.env, fields, site.at);
  return attributes.kind === "dict" && fields.length > 0 ? { kind: "object", of, attributes } : giveUp();
}

const isNumber = (value: Value): boolean => isIntegerClass(classOf(value)) || isFloatClass(classOf(value));

/** Returns the fields with the classes that their values have once a series holds them all. */
export function recordFields(site: Site, owner: LibraryObject): Pairs {
  const fields = entries(site, owner.attributes);
  const values = fields.map(([, value]) => value);
  const isObject = (each: Value): boolean => !isUnknown(each) && !isNumber(each) && !isMissing(each);
  if (owner.of === "Objects" || values.some((value) => optionsOf(value).every(isObject))) return fields;

  const all = values.flatMap(optionsOf);
  const isFraction = (each: Value): boolean => isFloatClass(classOf(each)) || isMissing(each);
  const classes = new Set(all.filter(isNumber).map((each) => known(classOf(each)).replace(/^np\.|64$/g, "")));
  const isPlain = all.every((each) => isNumber(each) || isMissing(each));
  const isMixed = classes.size > 1 && !classes.has("int") && !classes.has("float");
  if (!isPlain || isMixed || classes.has("float32")) {
    const unsure = unknownAt(site, "its dtype depends on the other values of its series");
    const settles = (value: Value): boolean => !optionsOf(value).some(isNumber);
    return fields.map(([label, value]) => [label, settles(value) ? value : unsure]);
  }
  const hasFloat = values.some((value) => optionsOf(value).every(isFraction));
  const mayHaveFloat = all.some((each) => isFraction(each) || traitsOf(each).widens);
  const common = hasFloat ? "np.float64" : classes.size > 1 ? "np.int64" : undefined;
  return fields.map(([label, value]) => {
    const isOwn = optionsOf(value).some((each) => isFraction(each) || traitsOf(each).widens);
    const converted = optionsOf(value).map((each) => {
      if (isMissing(each)) return nan;
      const traits = hasFloat
        ? { ...traitsOf(each), widens: false, unsettled: false }
        : { ...traitsOf(each), ...(mayHaveFloat && !isOwn && { unsettled: true }) };
      const own = known(classOf(each)).replace(/^(int|float)$/, "np.$164");
      return { ...boxed(each, (isFloatClass(own) ? own : (common ?? own)).slice(3)), traits };
    });
    return [label, oneOf(site, converted)];
  });
}

/** Returns one of a table's rows, or a stand-in for any of them if `row` is undefined. */
export function rowOf(site: Site, { columns }: Table, row?: number): LibraryObject {
  const dtypes = columns.map(({ dtype }) => known(dtype));
  const isNumeric = dtypes.every((dtype) => isInteger(dtype) || isFloat(dtype));
  const isBoxed = isNumeric || dtypes.every((dtype) => dtype === "bool");
  // One masked column masks a whole row of numbers.
  const isMaskable = ({ forms }: TableColumn): boolean =>
    forms?.batch.some((form) => form.endsWith("/NA")) === true;
  const fields = columns.map((column, at): [Value, Value] => {
    const dtype = known(dtypes[at]);
    const sample = row === undefined ? typicalSample(site, column) : known(column.samples[row]);
    if (isMasked(dtype) || dtype === "category") giveUp();
    const value = element(sample, dtype, isBoxed && (row === undefined || !dtype.endsWith("64")));
    if (row !== undefined || !traitsOf(value).someNull) return [column.label, value];
    const masked = isNumeric ? columns.some(isMaskable) : isMaskable(column);
    return [column.label, oneOf(site, [withTraits(value, { someNull: false, masked }), nullIn(column)])];
  });
  return newRecord(site, isNumeric ? "Numbers" : "Objects", fields);
}

export function recordOf(site: Site, fields: Pairs): LibraryObject {
  const named: Pairs = fields.map(([label, value]) => [constant(text(label)), value]);
  return newRecord(site, "Numbers", named);
}

/** Models `pd.Series` of a dict, or of a list with its labels. */
export function constructRecord(call: CallSite): Value {
  const { data, index } = argumentsOf(call, "data index");
  if (data?.kind === "dict" && !index) return recordOf(call, entries(call, data));
  if (!isListOrTuple(data) || !isListOrTuple(index)) giveUp();
  const [values, labels] = [items(call, data), items(call, index)];
  return values.length === labels.length ? recordOf(call, zipped(labels, values)) : giveUp();
}

function recordField(site: Site, owner: LibraryObject, label: Value): Value {
  const name = text(label);
  if (!attributeIn(site, owner, name)) refuse(site, `the row has no column ${JSON.stringify(name)}`);
  return (recordFields(site, owner).find(([each]) => text(each) === name) ?? giveUp())[1];
}

export const recordModel = objectModel({
  attribute: (site, owner, name) =>
    isFrameAttribute("values", `Series.${name}`) ? giveUp() : recordField(site, owner, constant(name)),
  item: recordField,
  setItem(site, owner, key, value) {
    if (!inDryRun(site)) giveUp();
    python(site).setItem(site.env, known(owner.attributes), constant(text(key)), value, site.at);
  },
  method(owner, name, call) {
    const [label = none, otherwise = none] = call.args;
    if (name === "get") {
      return attributeIn(call, owner, text(label)) ? recordField(call, owner, label) : otherwise;
    }
    if (name !== "copy" || !isRecord(owner)) giveUp();
    return newRecord(call, owner.of, entries(call, owner.attributes));
  },
  isChangedBy: () => true,
});
