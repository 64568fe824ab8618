/** Operations on single values. They are looked up only if the class of an operand depends on its batch. */
import { optionsOf } from "../../domain/choices.js";
import { allArguments, type CallSite } from "../../domain/context.js";
import { giveUp, items, known } from "../../domain/modelling.js";
import { classOf, isPlainValue } from "../../domain/samples.js";
import { isNone, none, type Value } from "../../domain/values.js";
import { lastName } from "../../domain/words.js";
import { shortName } from "./calls.js";
import type { Step } from "./compare.js";
import { isUneven, singlesOf } from "./forms.js";
import { magnitudeOf } from "./magnitudes.js";
import { matchOf } from "./signatures.js";
import { computed, type Term } from "./terms.js";

const isSingle = (value: Value): boolean => optionsOf(value).every(isPlainValue);

/** Whether one of these values, or anything in them, has a class that depends on its batch. */
export function holdsUneven(values: readonly Value[], depth = 0): boolean {
  const inside = (value: Value): readonly Value[] => {
    if (value.kind === "tuple") return value.items;
    if (value.kind === "unknown") return value.aliases;
    if (value.kind === "scalar") return value.items ?? [];
    if (value.kind === "iterator") return value.sources;
    const holder = value.kind === "object" ? value.attributes : value.kind === "view" ? value.of : value;
    return holder && holder.kind !== "frame" && "slot" in holder ? holder.slot.members() : [];
  };
  return values.some((value) => isUneven(value) || (depth < 4 && holdsUneven(inside(value), depth + 1)));
}

export function onSingles(step: Step, signature: string, x: Value, y?: Value): Term {
  // The table has no arrays whose items depend on the batch. Only their length certainly does not.
  const isListed = (value: Value): boolean =>
    signature === "len(x)" ||
    !optionsOf(value).some((each) => each.kind === "scalar" && holdsUneven(each.items ?? []));
  const termOf = (value: Value): Term =>
    isSingle(value) && isListed(value) ? { forms: singlesOf(value), most: magnitudeOf(value) } : giveUp();
  return computed(step, `value ${signature}`, termOf(x), y && termOf(y));
}

export function singleOperator(
  step: Step,
  operator: string,
  [x = none, y]: readonly Value[],
): Term | undefined {
  if (!y) return onSingles(step, operator === "not" ? "not x" : `${operator}x`, x);
  if (operator === "%" && classOf(x) === "str") return singleText(step, y.kind === "tuple" ? y.items : [y]);
  if (/^is/.test(operator)) return isNone(y) ? onSingles(step, "x is None", x) : giveUp();
  if (!/in$/.test(operator)) return onSingles(step, `x ${operator} y`, x, y);
  if (y.kind === "dict" || y.kind === "set") return onSingles(step, "{2: 1}.get(x)", x);
  for (const item of items(step, y)) onSingles(step, "x in [y]", x, item);
  return undefined;
}

/** Taking a value out of a row or a container does not look at it. */
export function singleItem(step: Step, owner: Value, key: Value): undefined {
  const isMapping = owner.kind === "dict";
  if (holdsUneven([key])) onSingles(step, isMapping ? "{2: 1}.get(x)" : "[1, 2, 3, 4][x]", key);
}

export function singleText(step: Step, parts: readonly Value[]): undefined {
  for (const part of parts) if (holdsUneven([part])) onSingles(step, "str(x)", part);
}

/** These keep what they are given, or show it. */
const keeping =
  /^(?:pandas\.Series|builtins\.(?:print|dict|list|tuple|len|zip|enumerate)|append|copy|items|keys|values)$/;

export function singleCall(step: Step, called: Value, call: CallSite): Term | undefined {
  const name = called.kind === "ref" || called.kind === "method" ? called.name : giveUp();
  const [first = none, second = none] = call.args;
  if (keeping.test(name) && (name !== "builtins.len" || !isSingle(first))) return undefined;
  if (name === "format") return singleText(step, allArguments(call));
  if (called.kind === "method" && name === "get") return singleItem(step, called.receiver, first);
  if (name === "builtins.isinstance") {
    const classes = (second.kind === "tuple" ? second.items : [second]).map((each) =>
      each.kind === "ref" ? lastName(each.name) : giveUp(),
    );
    return onSingles(step, `isinstance(x, ${classes.sort().reverse().join(", ")})`, first);
  }
  const receiver = called.kind === "method" ? called.receiver : undefined;
  const { signature, operands } = known(matchOf(`value ${receiver ? `x.${name}` : shortName(name)}`, call));
  return onSingles(step, signature.slice("value ".length), operands.x ?? receiver ?? none, operands.y);
}
