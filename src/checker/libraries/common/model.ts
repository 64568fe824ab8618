/** What the libraries of frames have in common, and what stands behind their own models. */
import type { Target } from "../../../schema/target.js";
import type { CallSite } from "../../domain/context.js";
import { python } from "../../domain/interpreter.js";
import { attempt, isBeyondDeclaring, isRefusal, rowNamed } from "../../domain/modelling.js";
import type { ObjectModel } from "../../domain/protocol.js";
import type { LibraryModel } from "../../domain/registry.js";
import { unknownFrom, plainUnknownFrom } from "../../domain/unknown.js";
import { isUnknown, type Unknown, type Value } from "../../domain/values.js";
import { words } from "../../domain/words.js";
import { unmodelledFunction } from "./functions.js";
import { objectModel } from "./object-model.js";
import starTable from "./star-names.json" with { type: "json" };
import {
  attributeOfUnknown,
  converters,
  libraryOfClass,
  lineageOfClass,
  methodResult,
  ownHintReaders,
  sharedHintReaders,
  staysPandas,
} from "./unknown-frames.js";
import { unmodelled } from "./unmodelled.js";

/** Models a method whose result does not depend on the frame. Returns undefined if the model does not settle the call. */
export function onUnknownFrame(
  receiver: Unknown,
  name: string,
  call: CallSite,
  model: () => Value,
): Value | undefined {
  const result = call.partial || isBeyondDeclaring(receiver) ? undefined : attempt(model);
  if (!isUnknown(result)) return result;
  return receiver.library && isRefusal(result) ? unmodelled(receiver, name, call, result) : undefined;
}

function methodOfUnknown(receiver: Unknown, name: string, call: CallSite): Value | undefined {
  const { library, fromLibrary, aliases } = receiver;
  if (library) return unmodelled(receiver, name, call, receiver);
  // It may be a part of a frame, such as `frame.values` or `frame.write`.
  const frame = fromLibrary ? aliases.find((each) => each.kind === "frame") : undefined;
  if (frame && !aliases.some(({ kind }) => kind === "dict" || kind === "function")) {
    const result = unmodelled({ ...receiver, library: frame.library }, name, call, receiver);
    return { ...result, library: undefined };
  }
  const result = methodResult(receiver, name);
  if (!result.library || aliases.some(({ kind }) => kind !== "ref")) return undefined;
  python(call).readArguments(call);
  return Object.assign(plainUnknownFrom([receiver], call.at), result);
}

/** An unknown value may be a frame, and is sometimes known to be one. */
const unknownModel: ObjectModel<Unknown> = {
  attribute: ({ env, at }, owner, name) => attributeOfUnknown(env, owner, name, at),
  item: ({ at }, owner) => ({
    ...unknownFrom([owner], at),
    fromLibrary: owner.fromLibrary,
    library: owner.library === "spark" ? undefined : owner.library,
  }),
  method: methodOfUnknown,
  // A frame copies the names or the values that it is given, so these two change only the frame, as deleting would.
  setAttribute(site, owner, name, value) {
    const copies = value !== null && name === "columns";
    if (copies) python(site).setAttribute(site.env, owner, name, null, site.at);
    return copies;
  },
  setItem(site, owner, key, value) {
    const copies = owner.library !== undefined && value?.kind === "frame";
    if (copies) python(site).setItem(site.env, owner, key, null, site.at);
    return copies;
  },
};

/** The table is recorded from each target by `npm run spark:record`. */
function starNames(module: string, target: Target): [string, string?][] | undefined {
  const groups = rowNamed<Record<string, string>>(starTable, module);
  if (!groups) return undefined;
  return [...words(`${groups.all} ${groups[target]}`)].map((entry) => entry.split("=") as [string, string?]);
}

export const anyFrames: LibraryModel = {
  starNames,
  readingMethods: [...converters, ...ownHintReaders, ...sharedHintReaders, ...staysPandas],
  kinds: {
    unknown: unknownModel,
    object: objectModel({}),
    ref: {
      call: ({ name }, call) => unmodelledFunction(name, call),
      annotates(annotation, value) {
        const library = libraryOfClass(annotation);
        return library && { ...value, library, fromLibrary: true, lineage: lineageOfClass(annotation) };
      },
    },
  },
};
