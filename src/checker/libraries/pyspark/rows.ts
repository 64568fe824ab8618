/** Spark's Row, which is a tuple that may have names. */
import type { CallSite } from "../../domain/context.js";
import { giveUp } from "../../domain/modelling.js";
import { stringsOf, tuple, type Tuple, type Value } from "../../domain/values.js";

export function newRow(call: CallSite): Value {
  if (call.args.length > 0) {
    return call.keywords.size > 0 ? giveUp() : { ...tuple(call.args), fields: { of: "Row" } };
  }
  return { ...tuple([...call.keywords.values()]), fields: { of: "Row", names: [...call.keywords.keys()] } };
}

/** `Row("a", "b")` is a class of its own, which makes rows with those names. */
export function namedRow({ items, fields }: Tuple, { args, keywords, partial }: CallSite): Value | undefined {
  const names = stringsOf(items);
  if (!names || fields?.of !== "Row" || fields.names) return undefined;
  const fits = !partial && keywords.size === 0 && args.length === items.length;
  return fits ? { kind: "tuple", items: args, fields: { of: "Row", names } } : undefined;
}
