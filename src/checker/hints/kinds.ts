/** Telling frame hints from series hints, by class or, where nothing can be evaluated, by spelling. */
import type { Problem } from "../../schema/diagnostics.js";
import type { FrameHint, Value } from "../domain/values.js";

export type SubscriptedKind = "frame" | "series";

function kindNamed(name: string | undefined): SubscriptedKind | undefined {
  return name === undefined ? undefined : name === "Series" ? "series" : "frame";
}

/** Importing pandas-on-Spark gives pandas' two classes the subscript of its own. */
export function kindOfClass(value: Value): SubscriptedKind | undefined {
  if (value.kind !== "ref") return undefined;
  return kindNamed(/^(?:pyspark\.)?pandas\.(DataFrame|Series)$/.exec(value.name)?.[1]);
}

export function kindSpelledIn(text: string): SubscriptedKind | undefined {
  return kindNamed(/\b(?:DataFrame|Series)(?=\s*\[)/.exec(text)?.[0]);
}

/** A frame hint that has no columns to show, only its faults. */
export function brokenFrame(problems: Problem[]): FrameHint {
  return { kind: "frameHint", index: [], columns: [], problems };
}
