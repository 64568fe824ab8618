/** User-defined functions. A column that one computes has the type that it declares. */
import type { CallSite } from "../../domain/context.js";
import { argumentsOf, attempt, giveUp, known, text } from "../../domain/modelling.js";
import { attributeIn, newObject } from "../../domain/objects.js";
import { asString, constant, type LibraryObject, none, type Value } from "../../domain/values.js";
import { releaseCallbacks } from "../../python/calls.js";
import { columnOf, expression, unnamed } from "../../relational/names.js";
import { withField } from "./functions.js";
import { isTypeObject, schemaIn } from "./types.js";

/** `udf(f, type)`, or `udf(type)` as a decorator. The function is None until it has been given. */
export function makeUdf(call: CallSite, isPandas: boolean): Value {
  const given = argumentsOf(call, isPandas ? "f returnType functionType" : "f returnType * useArrow");
  const isDecorator = !given.f || asString(given.f) !== undefined || isTypeObject(given.f);
  if (given.f?.kind === "object" && given.f.of === "UserDefinedFunction" && !given.returnType) return given.f;
  if (given.f?.kind === "unknown" && !given.returnType) giveUp(given.f);
  const type =
    (isDecorator ? (given.f ?? given.returnType) : given.returnType) ??
    (isPandas ? giveUp() : constant("string"));
  releaseCallbacks(call);
  return newObject(call, "UserDefinedFunction", {
    " function": isDecorator ? none : functionName(given.f),
    " type": type,
  });
}

function functionName(value: Value | undefined): Value {
  const node = value?.kind === "function" ? value.closure.node : undefined;
  return constant(!node ? "" : node.kind === "Lambda" ? "<lambda>" : node.name.id);
}

export function callUdf(udf: LibraryObject, call: CallSite): Value {
  const [name = none, type = none] = [" function", " type"].map((each) => attributeIn(call, udf, each));
  if (asString(name) === undefined) {
    releaseCallbacks(call);
    return newObject(call, udf.of, { " function": functionName(call.args[0]), " type": type });
  }
  const columns = [...call.args, ...call.keywords.values()].map((each) => columnOf(call, each));
  const declared = attempt(() => schemaIn(call, type));
  return expression((table) => {
    const texts = columns.map((each) => each.resolve(table).text);
    const isPrinted = asString(name) !== "" && !texts.includes(undefined) && call.keywords.size === 0;
    const column = withField(call, table, "udf", () => ({ type: known(declared), nullable: true }));
    return unnamed(call, column, isPrinted ? `${text(name)}(${texts.join(", ")})` : undefined);
  });
}
