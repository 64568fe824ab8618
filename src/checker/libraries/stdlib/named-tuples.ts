/** `collections.namedtuple`. */
import { type CallSite, allArguments } from "../../domain/context.js";
import { argumentsOf, giveUp, items, refuse, text } from "../../domain/modelling.js";
import { attributeIn, newObject } from "../../domain/objects.js";
import { asString, constant, type LibraryObject, tuple, type Value } from "../../domain/values.js";

export function namedTupleClass(call: CallSite): Value {
  const { field_names: given } = argumentsOf(call, "typename field_names");
  const written = asString(given)?.match(/[^\s,]+/g) ?? [];
  const names = asString(given) === undefined ? items(call, given).map(text) : written;
  return newObject(call, "namedtuple", { _fields: tuple(names.map(constant)) });
}

export function namedTuple(type: LibraryObject, call: CallSite): Value {
  const fields = attributeIn(call, type, "_fields");
  const names = fields?.kind === "tuple" ? fields.items.map(text) : giveUp();
  const values = names.map((name, position) => call.args[position] ?? call.keywords.get(name) ?? giveUp());
  if (allArguments(call).length !== names.length) {
    refuse(call, "the arguments do not match the tuple's fields");
  }
  return { ...tuple(values), fields: { of: "namedtuple", names } };
}
