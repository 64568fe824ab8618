/** The methods of `str`. Those whose rules differ between Python and JavaScript are modelled for ASCII only. */
import { newList } from "../../domain/collections.js";
import type { CallSite } from "../../domain/context.js";
import { limits } from "../../domain/limits.js";
import { rowNamed } from "../../domain/modelling.js";
import { concatenated, pathIn } from "../../domain/paths.js";
import { asInteger, asString, constant, isUnknown, stringsOf, type Value } from "../../domain/values.js";
import { braceFormat, stringValue } from "../formatting.js";
import { itemsOf } from "../iteration.js";

const spaces = " \t\n\r\v\f\x1c\x1d\x1e\x1f";
const isAscii = (text: string): boolean => !/[\u0080-\uffff]/.test(text);
const capitalize = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1).toLowerCase();

function strip(text: string, characters: string | undefined, left: boolean, right: boolean): string {
  const all = Array.from(text);
  const kept = (each: string): boolean =>
    characters === undefined
      ? !spaces.includes(each) && !/[\p{Z}\x85]/u.test(each)
      : !characters.includes(each);
  if (!all.some(kept)) return "";
  return all.slice(left ? all.findIndex(kept) : 0, right ? all.findLastIndex(kept) + 1 : undefined).join("");
}

/** Methods whose arguments are all strings. */
const textMethods: Record<string, (text: string, a?: string, b?: string) => string | boolean | undefined> = {
  lower: (text) => text.toLowerCase(),
  upper: (text) => text.toUpperCase(),
  casefold: (text) => (isAscii(text) ? text.toLowerCase() : undefined),
  capitalize: (text) => (isAscii(text) ? capitalize(text) : undefined),
  title: (text) => (isAscii(text) ? text.replace(/[a-z]+/gi, capitalize) : undefined),
  isdigit: (text) => (isAscii(text) ? /^\d+$/.test(text) : undefined),
  strip: (text, characters) => strip(text, characters, true, true),
  lstrip: (text, characters) => strip(text, characters, true, false),
  rstrip: (text, characters) => strip(text, characters, false, true),
  removeprefix: (text, prefix = "") => (text.startsWith(prefix) ? text.slice(prefix.length) : text),
  removesuffix: (text, suffix = "") =>
    text.endsWith(suffix) ? text.slice(0, text.length - suffix.length) : text,
  replace: (text, old, replacement) =>
    old && replacement !== undefined && (text.split(old).length - 1) * replacement.length <= limits.characters
      ? text.split(old).join(replacement)
      : undefined,
};

function split(text: string, [separator, most]: readonly Value[]): string[] | undefined {
  if (!separator) return isAscii(text) ? text.split(new RegExp(`[${spaces}]`)).filter(Boolean) : undefined;
  const by = asString(separator);
  const count = most ? asInteger(most) : -1n;
  if (!by || count === undefined) return undefined;
  const parts = text.split(by);
  const last = Number(count);
  return last < 0 || parts.length <= last + 1 ? parts : [...parts.slice(0, last), parts.slice(last).join(by)];
}

export function stringMethod(text: string, name: string, call: CallSite): Value | undefined {
  const { env, at, args, keywords } = call;
  const [first] = args;
  if (name === "format") return braceFormat(text, call);
  if (keywords.size > 0) return undefined;
  if (name === "split") {
    const parts = split(text, args);
    return parts && newList(env.run.heap, parts.map(constant));
  }
  if (name === "join" && first) {
    const items = itemsOf(env, first, at);
    if (isUnknown(items)) return { ...items, aliases: [] };
    const parts = stringsOf(items);
    if (parts) return stringValue(parts.join(text), at);
    const pieces = items.flatMap((item) => [text, pathIn(item, false)]).slice(1);
    return pieces.every((piece) => piece !== undefined) ? concatenated(pieces) : undefined;
  }
  if ((name === "startswith" || name === "endswith") && first && args.length === 1) {
    const options = stringsOf(first.kind === "tuple" ? first.items : args);
    const test = name === "startswith" ? "startsWith" : "endsWith";
    return options && constant(options.some((each) => text[test](each)));
  }
  if (name === "zfill") {
    const width = Number(asInteger(first));
    return width < 1000 && /^\w*$/.test(text) ? constant(text.padStart(width, "0")) : undefined;
  }
  const strings = stringsOf(args);
  const result = strings && rowNamed(textMethods, name)?.(text, ...strings);
  return result === undefined ? undefined : constant(result);
}
