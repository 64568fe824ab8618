/** Calls: followed into the user's functions, modelled for known libraries, and otherwise assumed to do anything. */
import type { Call } from "../../parser/index.js";
import { textOf } from "../../schema/source.js";
import type { Env, Invocation } from "../context.js";
import { containerMethod, readingMethods } from "../library/containers.js";
import { callEffect, readsArguments } from "../library/effects.js";
import { makesDistributed, noteHandOver, methodResult } from "../library/frames.js";
import { modelOf } from "../library/models.js";
import { because, derived, holdings, pending, unknown, yields } from "../model/unknown.js";
import { asString, isUnknown, type Ref, type Unknown, type Value } from "../model/values.js";
import { attributeOf } from "./attributes.js";
import { instantiate } from "./classes.js";
import { escape } from "./escape.js";
import { evaluate, evaluateAll } from "./expressions.js";
import { follow } from "./following.js";
import { pairsOf } from "./iteration.js";

export function evaluateCall(env: Env, node: Call): Value {
  const at = env.place(node);
  const callee = env.place(node.callee);
  const name = node.callee.kind === "Attribute" ? node.callee.name : undefined;
  const subject = evaluate(env, node.callee.kind === "Attribute" ? node.callee.value : node.callee);
  const called =
    name === undefined || subject.kind === "unknown" ? subject : attributeOf(env, subject, name, callee);

  const positional = evaluateAll(env, node.args, at);
  const gaps = isUnknown(positional) ? [positional] : [];
  const keywords = new Map<string, Value>();
  for (const keyword of node.keywords) {
    const value = evaluate(env, keyword.value);
    const pairs = keyword.name === null ? pairsOf(env, value, at) : [];
    if (keyword.name !== null) keywords.set(keyword.name, value);
    else if (isUnknown(pairs)) gaps.push(pairs);
    else for (const [key, each] of pairs) keywords.set(asString(key) ?? "", each);
  }
  const args = [...(isUnknown(positional) ? [] : positional), ...gaps];
  const call: Invocation = { env, at, callee, args, keywords, partial: gaps.length > 0 };
  return name !== undefined && subject.kind === "unknown"
    ? callUnknownMethod(subject, name, call)
    : invoke(called, call);
}

export function invoke(called: Value, call: Invocation): Value {
  switch (called.kind) {
    case "function":
      return follow(called, call) ?? callForeign([called], call, "hint2schema does not follow this call");
    case "method":
      return callMethod(called.receiver, called.name, call);
    case "ref":
      return callLibrary(called, call);
    case "class":
      return instantiate(called, call);
    default:
      return callForeign([called], call);
  }
}

/** Calls a value with positional arguments, on behalf of another call. */
export function invokeWith(called: Value, call: Invocation, ...args: Value[]): Value {
  return invoke(called, { ...call, args, keywords: new Map() });
}

function argumentsOf({ args, keywords }: Invocation): Value[] {
  return [...args, ...keywords.values()];
}

function calleeText({ callee }: Invocation): string {
  const text = textOf(callee);
  return text.length <= 40 && !/[\r\n]/.test(text) ? `\`${text}\`` : "a call";
}

/** A call into code that we cannot read, which may change or call whatever it is given. */
export function callForeign(involved: readonly Value[], call: Invocation, why?: string): Unknown {
  const { run } = call.env;
  const help = "pass a copy, or hold the values in a tuple";
  const cause = pending(
    because(`it is given to ${calleeText(call)}, which may change it`, call.at, help),
    involved,
  );
  escape(run, [...involved, ...argumentsOf(call)], cause);
  run.agenda.drain();
  const blamed = involved.find(isUnknown);
  if (blamed) return { ...unknown(blamed.cause), at: blamed.at };
  return unknown(
    because(why ?? `it comes from ${calleeText(call)}, which hint2schema does not run`, call.at),
  );
}

/** A call that only reads its arguments. Reading may still use up an iterator, or call a function with the rest. */
function callReading(call: Invocation, holds: readonly Value[]): Unknown {
  const given = argumentsOf(call);
  const active = holdings(given).filter(({ kind }) => kind === "function" || kind === "iterator");
  const callsBack =
    active.some(({ kind }) => kind === "function") || given.some(({ kind }) => kind === "method");
  const own = callForeign([], { ...call, args: callsBack ? given : active, keywords: new Map() });
  const blamed = given.find(isUnknown);
  return { ...unknown((blamed ?? own).cause, holds), at: blamed?.at };
}

function callLibrary(called: Ref, call: Invocation): Value {
  const modelled = call.partial ? undefined : modelOf(called.name)?.(call);
  if (modelled) return modelled;
  const effect = callEffect(called.name);
  if (effect === "anything") return callForeign([], call);
  if (effect === "aliases") return callReading(call, argumentsOf(call));
  return { ...callReading(call, []), inert: true, distributed: makesDistributed(called.name) };
}

export function callMethod(receiver: Value, name: string, call: Invocation): Value {
  const modelled = call.partial ? undefined : containerMethod(receiver, name, call);
  if (modelled) return modelled;
  if (receiver.kind === "constant") return callReading(call, []);
  if (readingMethods.has(name)) return callReading(call, [receiver, ...argumentsOf(call)]);
  const blamed = argumentsOf(call).find(isUnknown);
  const why = `\`${name}\` changes it ${blamed ? "with a value that is unknown" : "in a way that hint2schema does not follow"}`;
  escape(call.env.run, [receiver], pending(because(why, call.at), argumentsOf(call)));
  return callForeign([], call);
}

function callUnknownMethod(receiver: Unknown, name: string, call: Invocation): Value {
  noteHandOver(receiver, name, call);
  if (readingMethods.has(name)) {
    callReading(call, []);
    return { ...derived([receiver, ...argumentsOf(call)], call.at), ...methodResult(receiver, name) };
  }
  const attribute = attributeOf(call.env, receiver, name, call.callee);
  const mayBeOurs = receiver.holds.some(({ kind }) => kind !== "ref");
  if (name === "extend") {
    // It keeps the items and not their container, and uses up an iterator.
    const kept = call.args.flatMap((each) => (each.kind === "iterator" ? [each] : yields(each)));
    return callForeign([attribute], { ...call, args: kept });
  }
  if (mayBeOurs || !readsArguments(name, receiver.inert)) return callForeign([attribute], call);
  callReading(call, []);
  return { ...unknown((attribute as Unknown).cause), at: attribute.at, ...methodResult(receiver, name) };
}
