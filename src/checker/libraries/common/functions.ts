/** The functions of libraries that make frames, or what frames are made with. */
import { allArguments, type CallSite } from "../../domain/context.js";
import { objectsOf } from "../../domain/frames.js";
import { python } from "../../domain/interpreter.js";
import { attempt } from "../../domain/modelling.js";
import type { Model } from "../../domain/protocol.js";
import { reachableFrom, unknown } from "../../domain/unknown.js";
import { isUnknown, type Unknown, type Value } from "../../domain/values.js";
import { lastName } from "../../domain/words.js";
import { libraryOfResult, unreadFrame } from "./unknown-frames.js";
import { reasonFor } from "./unmodelled.js";

/** Makes the rows of a registry's table out of models that may give up. */
export function frameFunctions(models: Record<string, Model>): Record<string, Model> {
  const guarded = Object.entries(models).map(
    ([name, model]) => [name, (call: CallSite) => callFunction(name, call, model)] as const,
  );
  return Object.fromEntries(guarded);
}

export function callFunction(name: string, call: CallSite, model: Model): Value | undefined {
  const result = attempt(() => model(call));
  return isUnknown(result) ? unmodelledFunction(name, call, result) : result;
}

/** Returns undefined for a call that gives no frame, unless a model gave up on it with a reason. */
export function unmodelledFunction(name: string, call: CallSite, stopped?: Unknown): Value | undefined {
  const library = libraryOfResult(name);
  if (!stopped && !library) return undefined;
  python(call).readArguments(call);
  const { cause } = reasonFor(call, `\`${lastName(name)}\``, stopped);
  if (library && /\.(?:read_|sql)/.test(name) && cause.code === "unknown-value" && !stopped?.cause.ofData) {
    const unread = unreadFrame(call, library);
    return { ...unread, cause: { ...unread.cause, needs: stopped?.cause.needs } };
  }
  const aliases = library === "pandas-on-spark" ? [] : sharedWith(name, call);
  return { ...unknown(cause, aliases), fromLibrary: true, library };
}

/** What is made from an array or a frame may be a view of it. A copy still shares the lists among its values. */
function sharedWith(name: string, call: CallSite): Value[] {
  const given = allArguments(call);
  const mayView = /\.(?:DataFrame|Series|asarray|array)$/.test(name);
  const frames = reachableFrom(given).filter((each) => each.kind === "frame");
  return frames.flatMap((each) =>
    call.keywords.has("copy") || (mayView && given.includes(each)) ? [each] : objectsOf(each),
  );
}

/** Tells whether a call of NumPy or pandas has a keyword that lets it write into, or keep, what it is given. */
export function namesOutput(keywords: CallSite["keywords"]): boolean {
  return ["out", "inplace", "copy", "target"].some((each) => keywords.has(each));
}
