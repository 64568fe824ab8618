/** Calls: followed into the user's functions, modelled for known libraries, and otherwise assumed to do anything. */
import type { Call } from "../../parser/index.js";
import { type Place, textOf } from "../../schema/source.js";
import { type Env, givenTo, type CallSite } from "../domain/context.js";
import { because, derived, reachableFrom, isBare, pending, unknown, elementsOf } from "../domain/unknown.js";
import { asString, isUnknown, type Ref, type Tuple, type Unknown, type Value } from "../domain/values.js";
import { modelOf } from "../driver/registry.js";
import { callFrameMethod, callUnknownFrameMethod } from "../libraries/common/calls.js";
import { callEffect, readsArguments } from "../libraries/common/effects.js";
import { callFrameFunction } from "../libraries/common/models.js";
import { callColumnMethod, callObject, callObjectMethod } from "../libraries/common/object-calls.js";
import { methodResult } from "../libraries/common/unknown-frames.js";
import { attributeOf } from "./attributes.js";
import { containerMethod, readingMethods } from "./builtins/containers.js";
import { instantiate } from "./classes.js";
import { escape } from "./escape.js";
import { evaluate, evaluateAll } from "./expressions.js";
import { follow, whyUnfollowed } from "./following.js";
import { stringsOf } from "./formatting.js";
import { pairsOf } from "./iteration.js";

const noKeywords: CallSite["keywords"] = new Map();

export function evaluateCall(env: Env, node: Call): Value {
  const at = env.place(node);
  const callee = env.place(node.callee);
  const written = node.callee;
  const called =
    written.kind === "Attribute"
      ? calledAttribute(env, evaluate(env, written.value), written.name, callee)
      : evaluate(env, written);

  const positional = evaluateAll(env, node.args, at);
  const isSpelled = Array.isArray(positional);
  if (isSpelled && node.keywords.length === 0) {
    return invoke(called, { env, at, callee, args: positional, keywords: noKeywords, partial: false });
  }
  const gaps = isSpelled ? [] : [positional];
  const keywords = new Map<string, Value>();
  for (const keyword of node.keywords) {
    const value = evaluate(env, keyword.value);
    const pairs = keyword.name === null ? pairsOf(env, value, at) : [];
    if (keyword.name !== null) keywords.set(keyword.name, value);
    else if (isUnknown(pairs)) gaps.push(pairs);
    else for (const [key, each] of pairs) keywords.set(asString(key) ?? "", each);
  }
  const args = isSpelled ? positional.concat(gaps) : gaps;
  return invoke(called, { env, at, callee, args, keywords, partial: gaps.length > 0 });
}

/** What is called on a frame, a Spark column, a library object or an unknown is a method, even if we have not heard of it. */
function calledAttribute(env: Env, owner: Value, name: string, at: Place): Value {
  const { kind } = owner;
  const isMethod = kind === "unknown" || kind === "frame" || kind === "expression" || kind === "object";
  return isMethod ? { kind: "method", receiver: owner, name } : attributeOf(env, owner, name, at);
}

export function invoke(called: Value, call: CallSite): Value {
  return call.env.run.hooks?.call?.(called, call, () => dispatch(called, call)) ?? dispatch(called, call);
}

function dispatch(called: Value, call: CallSite): Value {
  switch (called.kind) {
    case "function":
      return follow(called, call) ?? callForeign([called], call, whyUnfollowed(call));
    case "method":
      return callMethod(called.receiver, called.name, call);
    case "ref":
      return callLibrary(called, call);
    case "class":
      return instantiate(called, call);
    case "object":
      return callObject(called, call);
    case "tuple":
      // `Row("a", "b")` makes rows with those names.
      return (
        (called.fields?.of === "Row" ? namedRow(called, call) : undefined) ?? callForeign([called], call)
      );
    default:
      return callForeign([called], call);
  }
}

function namedRow({ items, fields }: Tuple, { args, keywords, partial }: CallSite): Value | undefined {
  const names = stringsOf(items);
  const fits = names && !fields?.names && !partial && keywords.size === 0 && args.length === items.length;
  return fits ? { kind: "tuple", items: args, fields: { of: "Row", names } } : undefined;
}

/** Calls a value with positional arguments, on behalf of another call. */
export function invokeWith(called: Value, call: CallSite, ...args: Value[]): Value {
  return invoke(called, { ...call, args, keywords: new Map() });
}

function calleeText({ callee }: CallSite): string {
  const text = textOf(callee);
  return text.length <= 40 && !/[\r\n]/.test(text) ? `\`${text}\`` : "a call";
}

/** A call into code that we cannot read, which may change or call whatever it is given. */
export function callForeign(involved: readonly Value[], call: CallSite, why?: string): Unknown {
  giveAway(involved.concat(givenTo(call)), call, involved);
  return resultOf(call, involved.find(isUnknown), why);
}

function giveAway(values: readonly Value[], call: CallSite, involved: readonly Value[]): void {
  const { run } = call.env;
  if (!values.every(isBare)) {
    const help = "pass a copy, or hold the values in a tuple";
    const cause = because(`it is given to ${calleeText(call)}, which may change it`, call.at, help);
    escape(run, values, pending(cause, involved));
  }
  run.worklist.drain();
}

function resultOf(
  call: CallSite,
  blamed: Unknown | undefined,
  why?: string,
  aliases?: readonly Value[],
): Unknown {
  const result = unknown(
    blamed?.cause ??
      because(why ?? `it comes from ${calleeText(call)}, which hint2schema does not run`, call.at),
    aliases,
  );
  result.at = blamed?.at;
  return result;
}

/** Reading arguments may still use up an iterator, or call a function with the rest. */
export function readArguments(call: CallSite): void {
  const given = givenTo(call);
  if (given.every(isBare)) return call.env.run.worklist.drain();
  const active = reachableFrom(given).filter(({ kind }) => kind === "function" || kind === "iterator");
  const callsBack =
    active.some(({ kind }) => kind === "function") || given.some(({ kind }) => kind === "method");
  giveAway(callsBack ? given : active, call, []);
}

/** A call that only reads its arguments. */
export function callReading(call: CallSite, aliases: readonly Value[]): Unknown {
  readArguments(call);
  return resultOf(call, givenTo(call).find(isUnknown), undefined, aliases);
}

/** For a call that keeps the functions that it is given, and may run them at any time. */
export function releaseCallbacks(call: CallSite): void {
  giveAway(
    givenTo(call).filter(({ kind }) => kind === "function"),
    call,
    [],
  );
}

function callLibrary(called: Ref, call: CallSite): Value {
  const modelled =
    (call.partial ? undefined : modelOf(called.name)?.(call)) ?? callFrameFunction(called.name, call);
  if (modelled) return modelled;
  const effect = callEffect(called.name, call.keywords);
  if (effect === "anything") return callForeign([], call);
  if (effect === "aliases") return callReading(call, givenTo(call));
  const viewed = effect === "views" ? givenTo(call).filter(({ kind }) => kind === "frame") : [];
  const result = callReading(call, viewed);
  result.fromLibrary = true;
  return result;
}

export function callMethod(receiver: Value, name: string, call: CallSite): Value {
  if (receiver.kind === "unknown") return callUnknownMethod(receiver, name, call);
  if (receiver.kind === "frame") return callFrameMethod(receiver, name, call);
  if (receiver.kind === "object") return callObjectMethod(receiver, name, call);
  if (receiver.kind === "expression") return callColumnMethod(receiver, name, call);
  const modelled = call.partial ? undefined : containerMethod(receiver, name, call);
  if (modelled) return modelled;
  if (receiver.kind === "constant") return callReading(call, []);
  if (readingMethods.has(name)) return callReading(call, [receiver, ...givenTo(call)]);
  const blamed = givenTo(call).find(isUnknown);
  const why = `\`${name}\` changes it ${blamed ? "with a value that is unknown" : "in a way that hint2schema does not follow"}`;
  escape(call.env.run, [receiver], pending(because(why, call.at), givenTo(call)));
  return callForeign([], call);
}

function callUnknownMethod(receiver: Unknown, name: string, call: CallSite): Value {
  const ofFrame = callUnknownFrameMethod(receiver, name, call);
  if (ofFrame) return ofFrame;
  if (readingMethods.has(name)) {
    readArguments(call);
    return Object.assign(derived([receiver, ...givenTo(call)], call.at), methodResult(receiver, name));
  }
  const attribute = attributeOf(call.env, receiver, name, call.callee);
  const mayBeOurs = receiver.aliases.some(({ kind }) => kind !== "ref");
  if (name === "extend") {
    // It keeps the items and not their container, and uses up an iterator.
    const kept = call.args.flatMap((each) => (each.kind === "iterator" ? [each] : elementsOf(each)));
    return callForeign([attribute], { ...call, args: kept });
  }
  if (mayBeOurs || !readsArguments(name, receiver.fromLibrary)) return callForeign([attribute], call);
  readArguments(call);
  return Object.assign(resultOf(call, attribute as Unknown), methodResult(receiver, name));
}
