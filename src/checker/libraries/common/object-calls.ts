/** Calls of library objects, and of their methods. */
import type { CallSite } from "../../domain/context.js";
import { attempt, unknownAt, giveUp, known, refuse, type Site, tableOf } from "../../domain/modelling.js";
import { attributeIn } from "../../domain/objects.js";
import {
  type ColumnExpression,
  type Frame,
  isUnknown,
  type LibraryObject,
  tuple,
  type Value,
} from "../../domain/values.js";
import { callForeign, callReading } from "../../python/calls.js";
import { opaque } from "../../relational/names.js";
import { shuffled } from "../../relational/rows.js";
import { groupedCall, hintedCall } from "../pandas-on-spark/hinted-calls.js";
import { schemaOf } from "../pandas/attributes.js";
import { derive } from "../pandas/derive.js";
import { accessorSignature, elementwise, mapped } from "../pandas/series.js";
import { conversionMethods } from "../pandas/shared-methods.js";
import { columnMethod } from "../pyspark/column-methods.js";
import { declaredResult, sparkMethods } from "../pyspark/methods.js";
import { sessionMethods } from "../pyspark/session.js";
import { typeMethod } from "../pyspark/type-classes.js";
import { isTypeObject } from "../pyspark/types.js";
import { callUdf } from "../pyspark/udfs.js";
import { noteHandOver } from "./unknown-frames.js";
import { invalidate, reasonFor } from "./unmodelled.js";

function ownerOf(site: Site, accessor: LibraryObject): Frame {
  const owner = attributeIn(site, accessor, " owner");
  return owner?.kind === "frame" ? owner : giveUp(owner);
}

function accessorMethod(accessor: LibraryObject, name: string, call: CallSite): Value {
  const frame = ownerOf(call, accessor);
  if (accessor.of === "pandas_on_spark") {
    return noteHandOver(frame, name, call) ? hintedCall(frame, name, call) : giveUp();
  }
  if (accessor.of === "na") {
    return /^(?:drop|fill)$/.test(name) ? known(sparkMethods[`${name}na`])(frame, call) : giveUp();
  }
  if (accessor.of === "spark") {
    const convert = (): Frame => known(conversionMethods.to_spark)(frame, call) as Frame;
    if (name === "frame" || name === "schema") {
      return name === "frame" ? convert() : schemaOf(call, convert());
    }
    return /^(?:cache|persist|repartition|coalesce|checkpoint|local_checkpoint|hint)$/.test(name)
      ? derive(call, frame, shuffled(tableOf(call, frame)))
      : giveUp();
  }
  // The labels of columns are few, and known, so their text can be worked out.
  if (
    frame.form === "index" &&
    /^(?:lower|upper|strip|title|capitalize)$/.test(name) &&
    call.args.length === 0
  ) {
    return mapped(call, frame, { kind: "ref", name: `builtins.str.${name}` });
  }
  const signature = accessorSignature(frame, `${accessor.of}.${name}`, call);
  // Whatever its options are, a test of text can select rows.
  const isTest = accessor.of === "str" && /^(?:contains|startswith|endswith|match|fullmatch)$/.test(name);
  return elementwise(call, frame, signature ?? (isTest ? "" : giveUp()), name);
}

function objectMethod(owner: LibraryObject, name: string, call: CallSite): Value {
  if (isTypeObject(owner)) return typeMethod(owner, name, call);
  const ofSession = Object.hasOwn(sessionMethods, owner.of) ? sessionMethods[owner.of] : undefined;
  if (ofSession) return ofSession(owner, name, call);
  if (owner.of === "GroupedData") {
    return /^applyIn(?:Pandas|Arrow)$/.test(name) ? declaredResult(call) : giveUp();
  }
  if (owner.of === "UserDefinedFunction") return name === "asNondeterministic" ? owner : giveUp();
  if (owner.of !== "GroupBy") {
    return /^[a-z]/.test(owner.of) && !/loc$/.test(owner.of) ? accessorMethod(owner, name, call) : giveUp();
  }
  const isHinted =
    /^(?:apply|transform)$/.test(name) &&
    noteHandOver({ ...unknownAt(call, ""), library: "pandas-on-spark" }, name, call);
  return isHinted ? groupedCall(owner, name, call) : giveUp();
}

const resultLibraries: Record<string, Frame["library"] | undefined> = {
  GroupBy: "pandas-on-spark",
  pandas_on_spark: "pandas-on-spark",
  GroupedData: "spark",
  na: "spark",
  Reader: "spark",
};

export function callObjectMethod(owner: LibraryObject, name: string, call: CallSite): Value {
  const result =
    call.partial && owner.of !== "Reader"
      ? undefined
      : attempt(() => ({ value: objectMethod(owner, name, call) }));
  if (result && !isUnknown(result)) return result.value;
  const reason = reasonFor(call, `\`${name}\``, result);
  callReading(call, []);
  const changes =
    /^(?:Builder|SparkConf)$/.test(owner.of) ||
    name === "add" ||
    name.startsWith("_") ||
    call.keywords.has("inplace");
  if (changes && !/^(?:get|contains|toDebug)/.test(name)) invalidate(call, owner, reason);
  if (owner.of === "RuntimeConfig" && name === "set") invalidate(call, owner, reason);
  return {
    ...reason,
    fromLibrary: true,
    library: name === "createDataFrame" || name === "range" ? "spark" : resultLibraries[owner.of],
  };
}

/** Any method of a Column gives a Column, and changes nothing. */
export function callColumnMethod(column: ColumnExpression, name: string, call: CallSite): Value {
  const result = call.partial ? undefined : attempt(() => columnMethod(column, name, call));
  if (result && !isUnknown(result)) return result;
  callReading(call, []);
  return opaque(call, reasonFor(call, `\`${name}\``, result));
}

/** Calling a udf, or a class of rows. */
export function callObject(called: LibraryObject, call: CallSite): Value {
  const result = call.partial
    ? undefined
    : attempt(() =>
        called.of === "namedtuple"
          ? namedTuple(called, call)
          : called.of === "UserDefinedFunction"
            ? callUdf(called, call)
            : giveUp(),
      );
  if (result && !isUnknown(result)) return result;
  return called.of === "UserDefinedFunction"
    ? opaque(call, reasonFor(call, "this udf", result))
    : callForeign([], call);
}

function namedTuple(type: LibraryObject, call: CallSite): Value {
  const fields = attributeIn(call, type, "_fields");
  const names = (fields?.kind === "tuple" ? fields.items : giveUp()).map((each) =>
    each.kind === "constant" ? String(each.value) : giveUp(),
  );
  const values = names.map((name, position) => call.args[position] ?? call.keywords.get(name) ?? giveUp());
  if (call.args.length + call.keywords.size !== names.length) {
    refuse(call, "the arguments do not match the tuple's fields");
  }
  return { ...tuple(values), fields: { of: "namedtuple", names } };
}
