/**
 * Paths whose start only the machine knows: those that come from `__file__` or from the working folder. To all but the
 * models of paths and of readers, such a path is just some text, so that no folder's name can get into a schema.
 */
import { joinPath } from "./files.js";
import { limits } from "./limits.js";
import { scalar } from "./samples.js";
import { asString, constant, type PathText, type Value } from "./values.js";

/** Returns what is known of a `str`, or of a path object if `takesObjects` is set. */
export function pathIn(value: Value | undefined, takesObjects = true): PathText | undefined {
  const rest = asString(value);
  if (rest !== undefined) return { rest };
  const isPath = value?.kind === "scalar" && (value.of === "str" || (takesObjects && value.of === "Path"));
  return isPath ? value.path : undefined;
}

export function pathString(path: PathText): Value {
  return path.start === undefined ? constant(path.rest) : scalar("str", { path });
}

/** The value of `__file__`. Python makes it absolute, however the module is started. */
export function ownPath(file: string): Value {
  return pathString({ start: joinPath(file, ".."), rest: `/${file.slice(file.lastIndexOf("/") + 1)}` });
}

/** Joins texts and paths. It gives undefined unless the result is still a path that we can follow. */
export function concatenated(pieces: readonly (string | PathText)[]): Value | undefined {
  const whole: PathText = { rest: "" };
  for (const piece of pieces) {
    const { scheme = "", start, rest } = typeof piece === "string" ? ({ rest: piece } as PathText) : piece;
    if (start === undefined) whole.rest += rest;
    else if (whole.start !== undefined || !/^(?:file:(?:\/\/)?)?$/.test(whole.rest + scheme)) {
      return undefined;
    } else Object.assign(whole, { scheme: whole.rest + scheme || undefined, start, rest });
  }
  if (whole.rest.length > limits.characters) return undefined;
  // Text that is glued to the name of the first folder makes the name of another.
  return whole.start === undefined || /^(?:\/|$)/.test(whole.rest) ? pathString(whole) : undefined;
}
