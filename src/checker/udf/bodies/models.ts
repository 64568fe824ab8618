/** Which model stands for a call, attribute, subscript or assignment inside a body. One that has none gives up. */
import { contentOf, newDict } from "../../domain/collections.js";
import type { CallSite, Site } from "../../domain/context.js";
import { keyOf } from "../../domain/keys.js";
import {
  argumentsOf,
  attempt,
  giveUp,
  isRefusal,
  items,
  known,
  type Method,
  tableOf,
  text,
  unknownAt,
} from "../../domain/modelling.js";
import { attributeIn } from "../../domain/objects.js";
import { isPlainValue, scalar } from "../../domain/samples.js";
import {
  asInteger,
  constant,
  type Frame,
  integer,
  isNone,
  isUnknown,
  none,
  tuple,
  type Value,
} from "../../domain/values.js";
import { lastName } from "../../domain/words.js";
import { isFrameAttribute } from "../../dtypes/measured.js";
import { setColumn } from "../../libraries/pandas/selection.js";
import { eachColumn } from "../../libraries/pandas/series.js";
import { attributeOf } from "../../python/attributes.js";
import { invoke } from "../../python/calls.js";
import { escape } from "../../python/escape.js";
import { itemOf, setItem } from "../../python/subscripts.js";
import { accessorMethod, columnFunction, labelledFrame, textItem, toDatetime } from "./accessors.js";
import { forEachOption, isChoice, oneOf } from "./choices.js";
import { element, operandIn, operated, typicalSample } from "./columns.js";
import { valueFunction } from "./functions.js";
import { holdsRows, isRowWise, notePrinted } from "./notes.js";
import { constructRecord, isRecord, recordField, recordFields, rowOf } from "./records.js";
import { assignWhere, numpySelect, numpyWhere } from "./selecting.js";
import { asColumnValue, isAlongRows, ofArrays, ofFrames, ofSeries } from "./series.js";
import { anyEntry, valueAttribute, valueItem, valueMethod } from "./values.js";

const methodTables: Partial<Record<Frame["form"], Record<string, Method>>> = {
  frame: ofFrames,
  series: ofSeries,
  array: ofArrays,
};

const functions: Record<string, (call: CallSite) => Value> = {
  "numpy.where": numpyWhere,
  "numpy.select": numpySelect,
  "pandas.Series": constructRecord,
  "pandas.to_datetime": toDatetime,
};

const isPandas = (value: Value): value is Frame => value.kind === "frame" && value.library === "pandas";

/** The frame behind `.str`, `.dt`, `.loc` or `.iloc`. */
function ownerOf(site: Site, accessor: Value, names: RegExp): Frame | undefined {
  const owner =
    accessor.kind === "object" && names.test(accessor.of) ? attributeIn(site, accessor, " owner") : none;
  return owner && isPandas(owner) ? owner : undefined;
}

export function callModel(called: Value, call: CallSite, usual: () => Value): Value {
  const receiver = called.kind === "method" ? called.receiver : called;
  const operands = [receiver, ...call.args];
  const takesChoices =
    called.kind === "method" ? !isPandas(receiver) && receiver.kind !== "list" : !call.args.some(isPandas);
  if (takesChoices && operands.some(isChoice)) {
    return forEachOption(call, operands, ([each = none, ...args]) =>
      invoke(called.kind === "method" ? { ...called, receiver: each } : each, { ...call, args }),
    );
  }
  if (called.kind === "method") return methodModel(receiver, called.name, call, usual);
  return called.kind === "ref" ? functionModel(called.name, call, usual) : giveUp();
}

function methodModel(receiver: Value, name: string, call: CallSite, usual: () => Value): Value {
  const [first = none, second = none] = call.args;
  if (isPandas(receiver)) {
    const table = methodTables[receiver.form] ?? {};
    if (name === "select_dtypes") noteDtypes(call, receiver);
    return known(Object.hasOwn(table, name) ? table[name] : undefined)(receiver, call);
  }
  if (isRecord(receiver)) {
    if (name === "get") {
      return attributeIn(call, receiver, text(first)) ? recordField(call, receiver, first) : second;
    }
    if (name === "copy") {
      return {
        ...receiver,
        attributes: newDict(
          call.env.run.heap,
          new Map(known(contentOf(call.env.run.heap, known(receiver.attributes).slot))),
        ),
      };
    }
    escape(call.env.run, [receiver], unknownAt(call, `hint2schema does not model \`${name}\` here`).cause);
  }
  if (receiver.kind === "object") {
    if (receiver.of === "Hash" && name === "hexdigest") return scalar("str");
    return accessorMethod(known(ownerOf(call, receiver, /^(?:str|dt)$/)), receiver.of, name, call);
  }
  if (receiver.kind === "dict" && name === "get" && keyOf(first) === undefined && first.kind !== "tuple") {
    return oneOf(call, [...anyEntry(call, receiver), second]);
  }
  if (!isPlainValue(receiver)) giveUp();
  if (receiver.kind === "constant" && !isUnknown(usual())) return usual();
  valueAttribute(call, receiver, name);
  return valueMethod(receiver, name, call);
}

function functionModel(name: string, call: CallSite, usual: () => Value): Value {
  const own = Object.hasOwn(functions, name) ? functions[name] : undefined;
  if (own) return own(call);
  if (name === "pandas.DataFrame") return withLabels(call, usual());
  const [first = none] = call.args;
  if (name.startsWith("builtins.str.")) {
    return invoke(
      { kind: "method", receiver: first, name: lastName(name) },
      { ...call, args: call.args.slice(1) },
    );
  }
  const frame = call.args.find(isPandas);
  if (frame && name !== "builtins.len") return columnFunction(name, frame, call);
  const isExact = !call.args.some(({ kind }) => kind === "scalar") && !name.startsWith("hashlib.");
  return isExact && !isUnknown(usual()) ? usual() : valueFunction(name, call);
}

/** A new frame has the labels that are written, whatever its values are. */
function withLabels(call: CallSite, built: Value): Value {
  if (!isUnknown(built) || isRefusal(built)) return built;
  const { data, columns } = argumentsOf(call, "data index columns");
  return labelledFrame(call, items(call, columns ?? (data?.kind === "dict" ? data : giveUp())), built);
}

export function noteDtypes(site: Site, frame: Frame): void {
  attempt(() =>
    notePrinted(
      site,
      tableOf(site, frame).columns.flatMap(({ samples }) => samples),
    ),
  );
}

export function attributeModel(site: Site, owner: Value, name: string): Value {
  if (isChoice(owner)) {
    return forEachOption(site, [owner], ([each = none]) => attributeOf(site.env, each, name, site.at));
  }
  if (isPlainValue(owner)) return valueAttribute(site, owner, name);
  if (isRecord(owner)) {
    return isFrameAttribute("values", `Series.${name}`) ? giveUp() : recordField(site, owner, constant(name));
  }
  const table = isPandas(owner) ? tableOf(site, owner) : giveUp();
  if (table.rows.exact) giveUp();
  if (name === "empty") return table.rows.least > 0 ? constant(false) : scalar("bool");
  if (name === "shape" && isPandas(owner) && owner.form === "frame") {
    return tuple([scalar("int"), integer(table.columns.length)]);
  }
  return name === "size" ? scalar("int") : giveUp();
}

export function itemModel(site: Site, owner: Value, key: Value): Value {
  if (isChoice(owner) || (isChoice(key) && !isPandas(owner))) {
    return forEachOption(site, [owner, key], ([a = none, b = none]) =>
      itemOf(site.env, a, b, site.at, site.at),
    );
  }
  if (isRecord(owner)) return recordField(site, owner, key);
  if (isUnknown(owner) && owner.library === "pandas" && key.kind === "list") {
    return labelledFrame(site, items(site, key), owner);
  }
  const texts = ownerOf(site, owner, /^str$/);
  if (texts) return textItem(site, texts, key);
  const placed =
    ownerOf(site, owner, /^iloc$/) ?? (isPandas(owner) && owner.form === "array" ? owner : undefined);
  if (!placed) return valueItem(site, owner, key);

  const table = asInteger(key) === undefined ? giveUp() : tableOf(site, placed);
  if (table.rows.exact) giveUp();
  const column = known(table.columns[0]);
  return placed.form === "frame"
    ? rowOf(site, table)
    : element(typicalSample(site, column), known(column.dtype), true);
}

export function setModel(site: Site, owner: Value, key: Value, value: Value): void {
  if (isRecord(owner)) return setItem(site.env, known(owner.attributes), constant(text(key)), value, site.at);
  if (isPandas(owner) && isChoice(value)) {
    return setColumn(site, owner, key, asColumnValue(site, owner, value));
  }
  const frame = known(ownerOf(site, owner, /^loc$/));
  const [mask = none, label = none] = key.kind === "tuple" && frame.form === "frame" ? key.items : giveUp();
  assignWhere(site, frame, mask, label, value);
}

/** What the evaluator leaves out: arrays as operands, and a frame with a value for each of its columns. */
export function arrayOperator(site: Site, operator: string, operands: readonly Value[]): Value {
  const frames = operands.filter(isPandas);
  const frame = frames.find(({ form }) => form !== "array") ?? known(frames[0]);
  const row = operands.find(isRecord);
  if (operands.length !== 2 || (!row && !frames.some(({ form }) => form === "array"))) giveUp();
  const fields = row && frame.form === "frame" ? recordFields(site, row) : undefined;
  return eachColumn(site, frame, (column, table) => {
    if (fields ? fields.length !== table.columns.length : frame.form === "frame") giveUp();
    const sides = operands.map((each) =>
      each === frame
        ? column
        : operandIn(site, table, isRecord(each) ? recordField(site, each, column.label) : each),
    );
    const signature = `x ${/^[<>]/.test(operator) ? "<" : operator} y`;
    return { ...operated(site, table.rows, { signature, operator, operands: sides }), label: column.label };
  });
}

/** Whether a call that is given rows treats each of them alone, if it is one that we model. */
export function staysInRow(called: Value, call: CallSite): boolean {
  if (called.kind === "ref") {
    return !/^(?:builtins\.(?!abs|round|print|isinstance|list|zip|enumerate)|numpy\.(?:sum|prod|mean|median|min|max|std|var|cumsum)$)/.test(
      called.name,
    );
  }
  if (called.kind !== "method" || called.receiver.kind === "object" || called.receiver.kind === "list") {
    return true;
  }
  const { receiver, name } = called;
  // Rows that are looked for among other rows, or dropped by their labels.
  if (name === "isin") return !call.args.some((each) => holdsRows(call, each));
  const isFrame = receiver.kind === "frame" && receiver.form === "frame";
  const isReduction = /^(?:sum|prod|mean|median|min|max|std|var|count|nunique|any|all)$/.test(name);
  return isRowWise(name) || (isFrame && isReduction && attempt(() => isAlongRows(call)) === true);
}

/** Whether a subscript picks rows by their position or label. */
export function picksByPlace(owner: Value, key: Value): boolean {
  if (owner.kind !== "frame" && (owner.kind !== "object" || !/loc$/.test(owner.of))) return false;
  const [rows = none] = owner.kind === "object" && key.kind === "tuple" ? key.items : [key];
  if (rows.kind === "slice") return ![rows.start, rows.stop, rows.step].every(isNone);
  return rows.kind !== "frame" && (owner.kind === "object" || owner.form !== "frame");
}
