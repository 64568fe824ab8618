/** Calls of the methods of frames and of library objects, and what is assumed of those that we do not model. */
import type { CallSite } from "../../domain/context.js";
import { current } from "../../domain/frames.js";
import {
  argumentsOf,
  attempt,
  giveUp,
  isBeyondDeclaring,
  isRefusal,
  known,
  makeFrame,
  type Method,
  type Site,
  tableOf,
} from "../../domain/modelling.js";
import { newObject } from "../../domain/objects.js";
import { type Frame, isUnknown, none, type Unknown, type Value } from "../../domain/values.js";
import { toSpark } from "../../relational/conversions.js";
import { hintedCall } from "../pandas-on-spark/hinted-calls.js";
import { frameMethods } from "../pandas/frame-methods.js";
import { sequenceMethods } from "../pandas/sequences.js";
import { seriesMethods } from "../pandas/series-methods.js";
import { conversionMethods } from "../pandas/shared-methods.js";
import { declaredResult, sparkMethods } from "../pyspark/methods.js";
import { noteHandOver } from "./unknown-frames.js";
import { reasonFor, unmodelled } from "./unmodelled.js";

function rowOf(table: Record<string, Method>, name: string): Method | undefined {
  return Object.hasOwn(table, name) ? table[name] : undefined;
}

/** A declared frame of no known library counts as Spark's once it is used as only that can be. */
function sparkView(site: Site, frame: Frame, name: string, call: CallSite): Frame | undefined {
  const isSparkOnly =
    rowOf(sparkMethods, name) &&
    !/^(?:drop|drop_duplicates|dropna|fillna|groupby|sample|transform|where|filter)$/.test(name);
  const takesColumn =
    /^(?:filter|where)$/.test(name) &&
    call.args[0] &&
    call.args[0].kind !== "list" &&
    call.args[0].kind !== "unknown";
  const table = tableOf(site, frame);
  return table.assumed && frame.form === "frame" && (isSparkOnly || takesColumn)
    ? makeFrame(site, "spark", "frame", toSpark(site, table))
    : undefined;
}

function modelledMethod(frame: Frame, name: string, call: CallSite): Value {
  const { library, form } = frame;
  const spark = library === "spark" ? frame : sparkView(call, frame, name, call);
  if (spark) return known(rowOf(sparkMethods, name))(spark, call);
  const isTabular = form === "frame" || form === "series";
  if (library === "pandas-on-spark" && isTabular) {
    if (name === "groupby") return grouping(frame, form === "frame" ? call : giveUp());
    if (noteHandOver(frame, name, call)) {
      return /_batch|_pandas/.test(name) && call.env.run.target !== "koalas"
        ? giveUp()
        : hintedCall(frame, name, call);
    }
  }
  const tables = [
    ...(isTabular ? [form === "frame" ? frameMethods : seriesMethods] : []),
    library === "pandas" ? sequenceMethods[form] : isTabular ? conversionMethods : {},
  ];
  return known(tables.map((table) => rowOf(table, name)).find(Boolean))(frame, call);
}

function grouping(frame: Value, call: CallSite): Value {
  return newObject(call, "GroupBy", {
    frame,
    keys: known(argumentsOf(call, "by").by ?? giveUp()),
    chosen: none,
  });
}

export function callFrameMethod(frame: Frame, name: string, call: CallSite): Value {
  const result = call.partial ? undefined : attempt(() => ({ value: modelledMethod(frame, name, call) }));
  if (result && !isUnknown(result)) return result.value;
  if (call.partial) noteHandOver(frame, name, call);
  const now = current(call.env.run.heap, frame);
  return unmodelled(frame, name, call, isUnknown(now) ? now : reasonFor(call, `\`${name}\``, result));
}

/** Some methods say what they give, whatever the frame holds. Undefined if the receiver may be no frame. */
export function callUnknownFrameMethod(receiver: Unknown, name: string, call: CallSite): Value | undefined {
  const isHinted = noteHandOver(receiver, name, call);
  const isDeclared = /^(?:mapIn|applyIn)(?:Pandas|Arrow)$/.test(name);
  const result =
    call.partial || !(isHinted || isDeclared || name === "groupby") || isBeyondDeclaring(receiver)
      ? undefined
      : attempt(() => {
          if (isHinted) return hintedCall(receiver, name, call);
          if (name === "groupby" && receiver.library === "pandas-on-spark") return grouping(receiver, call);
          return isDeclared ? declaredResult(call) : undefined;
        });
  if (result && !isUnknown(result)) return result;
  if (receiver.library) {
    return unmodelled(receiver, name, call, result && isRefusal(result) ? result : receiver);
  }
  // Some part of a frame, such as `frame.values` or `frame.write`.
  const frame = receiver.fromLibrary ? receiver.aliases.find((each) => each.kind === "frame") : undefined;
  if (!frame || receiver.aliases.some(({ kind }) => kind === "dict" || kind === "function")) return undefined;
  return { ...unmodelled({ ...receiver, library: frame.library }, name, call, receiver), library: undefined };
}
