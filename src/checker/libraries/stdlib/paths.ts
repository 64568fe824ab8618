/** The functions of `os` and `os.path` that put paths together, as they work on POSIX. Symbolic links are not followed. */
import { bindingIn, type CallSite, type Site } from "../../domain/context.js";
import { joinPath } from "../../domain/files.js";
import { python } from "../../domain/interpreter.js";
import { limits } from "../../domain/limits.js";
import { giveUp, known, orUndefined } from "../../domain/modelling.js";
import { pathIn, pathString } from "../../domain/paths.js";
import type { Model } from "../../domain/protocol.js";
import { because, unknown } from "../../domain/unknown.js";
import { constant, none, type PathText, tuple, type Value } from "../../domain/values.js";

export const isAbsolute = ({ start, rest }: PathText): boolean => start !== undefined || rest.startsWith("/");

/** Gives up on a URL that has a machine's folder in it, which is no path to `os` or `pathlib`. */
export function plainPath(value: Value | undefined): PathText {
  const path = pathIn(value) ?? giveUp(value);
  return path.scheme ? giveUp() : path;
}

export function joined(paths: readonly PathText[]): PathText {
  if (paths.reduce((length, { rest }) => length + rest.length, 0) > limits.characters) giveUp();
  return paths.reduce((left, right) => {
    if (isAbsolute(right)) return right;
    const needsSlash = left.rest === "" ? left.start !== undefined : !left.rest.endsWith("/");
    return { ...left, rest: left.rest + (needsSlash ? "/" : "") + right.rest };
  });
}

export function folderOf({ start, rest }: PathText): PathText {
  if (start !== undefined && rest === "") return { start: joinPath(start, ".."), rest };
  const head = rest.slice(0, rest.lastIndexOf("/") + 1);
  return { start, rest: start === undefined && /^\/+$/.test(head) ? head : head.replace(/\/+$/, "") };
}

/** Gives up where the name is that of one of the machine's folders. */
export function nameOf({ start, rest }: PathText): string {
  return start !== undefined && rest === "" ? giveUp() : rest.slice(rest.lastIndexOf("/") + 1);
}

export function normalised({ start, rest }: PathText): PathText {
  if (start === undefined && !rest.startsWith("/")) return { rest: joinPath(rest) };
  const parts = joinPath(`.${rest}`).split("/");
  const names = parts.filter((part) => part !== "." && part !== "..").join("/");
  // POSIX leaves a start of exactly two slashes as it is.
  if (start === undefined) return { rest: (/^\/\/(?!\/)/.test(rest) ? "//" : "/") + names };
  return { start: joinPath(start, ...parts.filter((part) => part === "..")), rest: names && `/${names}` };
}

/** The folder that `os.chdir` has gone to is kept among the globals, under a name that no variable can have. */
const movedTo = "*working folder";

export function workingFolder({ env: { run } }: Site): PathText {
  const moved = run.globals && bindingIn(run, run.globals, movedTo);
  return !moved ? { start: ".", rest: "" } : moved.partly ? giveUp() : plainPath(moved.value);
}

export function absolute(site: Site, path: PathText): PathText {
  return normalised(isAbsolute(path) ? path : joined([workingFolder(site), path]));
}

function changeFolder(call: CallSite): Value {
  const folder = orUndefined(() => pathString(absolute(call, plainPath(call.args[0]))));
  const lost = unknown(because("the working folder is changed to one that source does not tell", call.at));
  const { run } = call.env;
  run.raisePoints++;
  if (run.globals) python(call).bindIn(run, run.globals, movedTo, folder ?? lost);
  return none;
}

/**
 * Returns the path that a reader is given, for the host to find. A relative one starts where the program is started.
 * Only Python follows `os.chdir`: the JVM stays in the folder that it was started in, before or after the change.
 */
export function pathToRead(site: Site, value: Value | undefined, reader: "python" | "jvm"): string {
  const path = pathIn(value, reader === "python") ?? giveUp(value);
  if (isAbsolute(path) || /^[a-z][\w+.-]+:/i.test(path.rest)) return (path.start ?? "") + path.rest;
  const { start, rest } = workingFolder(site);
  if (start === "." && rest === "") return path.rest;
  return reader === "jvm" ? giveUp() : `${start ?? ""}${rest}/${path.rest}`;
}

function splitExtension(path: PathText): Value {
  const [extension = ""] = /(?<=[^.].*)\.[^.]*$/s.exec(nameOf(path)) ?? [];
  const rest = path.rest.slice(0, path.rest.length - extension.length);
  return tuple([pathString({ ...path, rest }), constant(extension)]);
}

/** Makes the model of a function that takes one path. */
const ofPath =
  (model: (path: PathText, site: Site) => Value): Model =>
  (call) =>
    call.args.length === 1 && call.keywords.size === 0 ? model(plainPath(call.args[0]), call) : undefined;

export const withoutHome = (path: PathText): PathText => (path.rest.startsWith("~") ? giveUp() : path);

/** Each of these may give up. */
export const pathFunctions: Record<string, Model> = {
  "os.chdir": changeFolder,
  "os.getcwd": (call) => pathString(workingFolder(call)),
  "os.fspath": ofPath(pathString),
  "os.path.join": ({ args }) => pathString(joined([known(args[0]), ...args.slice(1)].map(plainPath))),
  "os.path.dirname": ofPath((path) => pathString(folderOf(path))),
  "os.path.basename": ofPath((path) => constant(nameOf(path))),
  "os.path.normpath": ofPath((path) => pathString(normalised(path))),
  "os.path.abspath": ofPath((path, site) => pathString(absolute(site, path))),
  "os.path.realpath": ofPath((path, site) => pathString(absolute(site, path))),
  "os.path.expanduser": ofPath((path) => pathString(withoutHome(path))),
  "os.path.splitext": ofPath(splitExtension),
  "os.path.split": ofPath((path, { at }) => {
    const name = orUndefined(() => constant(nameOf(path)));
    return tuple([
      pathString(folderOf(path)),
      name ?? unknown(because("it depends on where the project is", at)),
    ]);
  }),
};

export const pathConstants = Object.fromEntries(
  Object.entries({ sep: "/", curdir: ".", pardir: ".." }).flatMap(([name, text]) =>
    ["os", "os.path"].map((module) => [`${module}.${name}`, text]),
  ),
);
