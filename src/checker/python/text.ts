/** Python's `str`, `repr` and `format`. Each gives undefined where we do not know the text. */
import { codeEscape, floatRepr, stringRepr } from "../../schema/python-text.js";
import { contentOf } from "../domain/collections.js";
import type { Env } from "../domain/context.js";
import { ask } from "../domain/protocol.js";
import { asNumber, asString, isKnownClass, isRef, isUnknown, type Value } from "../domain/values.js";

export function str(env: Env, value: Value): string | undefined {
  return asString(value) ?? ask(env.run, value, (model) => model.text?.(value)) ?? repr(env, value);
}

export function repr(env: Env, value: Value, depth = 0): string | undefined {
  env.run.step();
  switch (value.kind) {
    case "constant": {
      const literal = value.value;
      if (typeof literal === "string") return stringRepr(literal);
      if (typeof literal === "number") return floatRepr(literal);
      if (typeof literal === "boolean") return literal ? "True" : "False";
      return literal === null ? "None" : String(literal);
    }
    case "bytes":
      return `b${ascii(stringRepr(value.latin1))}`;
    case "ref":
      if (isRef(value, "builtins.Ellipsis")) return "Ellipsis";
      if (!isKnownClass(value) || !value.name.startsWith("builtins.")) return undefined;
      return `<class '${value.name.slice(9)}'>`;
    case "tuple":
    case "list": {
      const items = value.kind === "tuple" ? value.items : contentOf(env.run.heap, value.slot);
      if (value.kind === "tuple" && value.fields) return undefined;
      // The limit on depth stops at a list that holds itself.
      if (isUnknown(items) || depth > 20) return undefined;
      const texts = items.map((item) => repr(env, item, depth + 1));
      if (texts.includes(undefined)) return undefined;
      if (value.kind === "list") return `[${texts.join(", ")}]`;
      return `(${texts.join(", ")}${texts.length === 1 ? "," : ""})`;
    }
    default:
      return undefined;
  }
}

function ascii(text: string): string {
  return text.replace(/[^\0-\x7f]/gu, (character) => codeEscape(character));
}

export function convert(env: Env, value: Value, conversion: string): string | undefined {
  const text = conversion === "s" ? str(env, value) : repr(env, value);
  return conversion === "a" && text !== undefined ? ascii(text) : text;
}

const thousands = /\B(?=(\d{3})+$)/g;
const specPattern = /^(?:(.)?([<>^]))?([-+ ])?(0)?(\d{1,4})?([,_])?(?:\.(\d{1,2}))?([sdfxXob%])?$/su;

export function format(env: Env, value: Value, spec: string): string | undefined {
  if (spec === "") return str(env, value);
  const match = specPattern.exec(spec);
  if (!match) return undefined;
  const [, fill, align, sign, zero, width = "0", grouping, precision, type] = match;
  const text = asString(value);
  const number = asNumber(value);
  if (text !== undefined) {
    if (sign ?? zero ?? grouping ?? (type && type !== "s")) return undefined;
    const shown = Array.from(text).slice(0, precision ? Number(precision) : undefined);
    return pad(shown.join(""), Number(width), fill, align ?? "<");
  }
  if (number === undefined) return undefined;
  const digits = magnitude(number, type, precision);
  if (digits === undefined || (grouping && (zero ?? /[xXob]/.test(type ?? "")))) return undefined;
  const lead = number < 0 || Object.is(number, -0) ? "-" : (sign ?? "").replace("-", "");
  const body = grouping ? digits.replace(/^\d+/, (whole) => whole.replace(thousands, grouping)) : digits;
  if (zero && !align) return lead + body.padStart(Number(width) - lead.length, "0");
  return pad(lead + body, Number(width), fill ?? zero, align ?? ">");
}

const radixes: Record<string, number> = { d: 10, x: 16, X: 16, o: 8, b: 2 };

function magnitude(number: bigint | number, type = "", precision?: string): string | undefined {
  const size = number < 0 ? -number : number;
  if (type === "f") return fixed(Number(size), Number(precision ?? 6));
  if (type === "%") return fixed(Number(size) * 100, Number(precision ?? 6))?.concat("%");
  if (precision) return undefined;
  if (typeof size === "number") return !type && Number.isFinite(size) ? floatRepr(Math.abs(size)) : undefined;
  const radix = radixes[type || "d"];
  const digits = radix === undefined ? undefined : size.toString(radix);
  return type === "X" ? digits?.toUpperCase() : digits;
}

/** Works like `toFixed`, except that Python rounds an exact tie to the even digit. */
function fixed(size: number, precision: number): string | undefined {
  if (!(size < 1e21) || precision > 30) return undefined;
  const exact = Math.abs(size).toFixed(100);
  const end = exact.indexOf(".") + 1 + precision;
  const truncated = exact.slice(0, end).replace(/\.$/, "");
  const isTie = /^50*$/.test(exact.slice(end));
  return isTie && /[02468]$/.test(truncated) ? truncated : Math.abs(size).toFixed(precision);
}

function pad(text: string, width: number, fill = " ", align: string): string {
  const missing = Math.max(0, width - Array.from(text).length);
  const before = align === ">" ? missing : align === "^" ? missing >> 1 : 0;
  return fill.repeat(before) + text + fill.repeat(missing - before);
}
