/** What is assumed of a call that we do not model, and what is said about it. */
import { textOf } from "../../../schema/source.js";
import { type CallSite, allArguments, type Site } from "../../domain/context.js";
import { objectsOf } from "../../domain/frames.js";
import { python } from "../../domain/interpreter.js";
import { blamedHere, isRefusal } from "../../domain/modelling.js";
import { because, withNeeds, unknown } from "../../domain/unknown.js";
import { type Frame, isUnknown, none, type Unknown, type Value } from "../../domain/values.js";
import { words } from "../../domain/words.js";
import { methodResult } from "./unknown-frames.js";

/** Says why a call has no known result: an error, an argument that is unknown, or a gap in our models. */
export function reasonFor(call: CallSite, what: string, stopped: Unknown | undefined): Unknown {
  const given = allArguments(call);
  const blamed = stopped ?? given.filter(isUnknown).find(isRefusal);
  const speaksForItself = blamed && (isRefusal(blamed) || (blamed.cause.ofFrame && !given.includes(blamed)));
  const why = stopped
    ? `${what} is given a value that is unknown (${stopped.cause.message})`
    : `hint2schema does not model this use of ${what}`;
  const cause = speaksForItself ? blamed.cause : because(why, call.at);
  return unknown(withNeeds({ ...cause, ofFrame: true }, [stopped ?? none, ...given]));
}

/** Lets the frame escape. If the reason is an error that may be caught, the frame is only unknown. */
export function invalidate(site: Site, frame: Value, reason: Unknown): void {
  const { run } = site.env;
  const isCaught = isRefusal(reason) && run.heap.traces.length > 0;
  run.raisePoints++;
  const unlessCaught = because(`it is changed here, unless this raises (${reason.cause.message})`, site.at);
  run.interpreter.escape(run, [frame], isCaught ? unlessCaught : blamedHere(site, reason).cause);
}

const mutators = words(
  "insert isetitem pop update pipe fill put resize itemset sort partition append extend remove clear reverse setfield setflags",
);
/** The results of these methods may be views, through which the frame can be changed. */
const viewers =
  words(`astype copy get head iloc infer_objects items iteritems iterrows ravel reindex rename rename_axis
  reshape select_dtypes set_axis squeeze swapaxes tail to_frame to_numpy transpose truncate view xs`);

/** Tells whether a function's text assigns to an item or attribute, or changes something in place. */
function writes(value: Value): boolean {
  if (value.kind !== "function") return false;
  const { node, scope } = value.closure;
  const text = textOf({ source: scope.module.source, start: node.start, end: node.end });
  return /[\]\w]\s*[-+*/]=|\]\s*=(?!=)|\.\w+\s*=(?!=)|\binplace\b|\bdel\b/.test(text);
}

function mayChange({ library }: Frame | Unknown, name: string, call: CallSite): boolean {
  if (library === "spark") return false;
  if (mutators.has(name) || name.startsWith("_") || call.partial) return true;
  const inplace = call.keywords.get("inplace");
  if (inplace && python(call).truthOf(call.env, inplace) !== false) return true;
  // `inplace` may have been given by its position.
  if (call.args.slice(1).some((each) => each.kind === "constant" && each.value === true)) return true;
  const given = allArguments(call);
  // pandas-on-Spark hands the frame itself to a function in `assign`, and pandas its own rows and columns in `apply`.
  if (library === "pandas-on-spark") {
    return name === "assign" && given.some((each) => isUnknown(each) || writes(each));
  }
  return name !== "map" && given.some(writes);
}

/** Stands in for a method that we do not model, of an object that is certainly a frame. */
export function unmodelled(frame: Frame | Unknown, name: string, call: CallSite, reason: Unknown): Unknown {
  if (name === "pipe" || (name === "transform" && frame.library === "spark")) {
    python(call).callForeign([], call);
  } else python(call).readArguments(call);
  if (mayChange(frame, name, call)) invalidate(call, frame, reason);
  const hasCopyOption = call.keywords.has("copy") || call.keywords.has("deep");
  const copies = /^(?:astype|copy|rename|reindex)$/.test(name) && !hasCopyOption;
  const isView = viewers.has(name) && frame.library === "pandas" && !copies;
  return {
    ...unknown(reason.cause, isView ? [frame] : frame.kind === "frame" ? objectsOf(frame) : []),
    at: frame.kind === "unknown" ? frame.at : undefined,
    ...methodResult({ ...frame, fromLibrary: true }, name),
  };
}
