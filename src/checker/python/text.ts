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
      return literal === null
        ? "None"
        : literal === true
          ? "True"
          : literal === false
            ? "False"
            : String(literal);
    }
    case "bytes":
      return `b${ascii(stringRepr(value.latin1))}`;
    case "ref":
      if (isRef(value, "builtins.Ellipsis")) return "Ellipsis";
      return isKnownClass(value) && value.name.startsWith("builtins.")
        ? `<class '${value.name.slice(9)}'>`
        : undefined;
    case "tuple":
    case "list": {
      const items = value.kind === "tuple" ? value.items : contentOf(env.run.heap, value.slot);
      if (value.kind === "tuple" && value.fields) return undefined;
      // The depth stops at a list that holds itself.
      if (isUnknown(items) || depth > 20) return undefined;
      const texts = items.map((item) => repr(env, item, depth + 1));
      if (texts.includes(undefined)) return undefined;
      return value.kind === "list"
        ? `[${texts.join(", ")}]`
        : `(${texts.join(", ")}${texts.length === 1 ? "," : ""})`;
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
    return pad(
      Array.from(text)
        .slice(0, precision ? Number(precision) : undefined)
        .join(""),
      Number(width),
      fill,
      align ?? "<",
    );
  }
  const digits = number === undefined ? undefined : magnitude(number, type, precision);
  if (number === undefined || digits === undefined || (grouping && (zero ?? /[xXob]/.test(type ?? "")))) {
    return undefined;
  }
  const lead = number < 0 || Object.is(number, -0) ? "-" : (sign ?? "").replace("-", "");
  const body = grouping
    ? digits.replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, grouping))
    : digits;
  if (zero && !align) return lead + body.padStart(Number(width) - lead.length, "0");
  return pad(lead + body, Number(width), fill ?? zero, align ?? ">");
}

const radixes: Record<string, number> = { d: 10, x: 16, X: 16, o: 8, b: 2 };

function magnitude(number: bigint | number, type = "", precision?: string): string | undefined {
  const size = number < 0 ? -number : number;
  if (type === "f") return fixed(Number(size), Number(precision ?? 6));
  if (type === "%") return fixed(Number(size) * 100, Number(precision ?? 6))?.concat("%");
  if (precision) return undefined;
  if (typeof size === "number") {
    return type === "" && Number.isFinite(size) ? floatRepr(Math.abs(size)) : undefined;
  }
  const radix = radixes[type || "d"];
  const digits = radix === undefined ? undefined : size.toString(radix);
  return type === "X" ? digits?.toUpperCase() : digits;
}

/** Like `toFixed`, except that Python rounds an exact tie to the even digit. */
function fixed(size: number, precision: number): string | undefined {
  if (!(size < 1e21) || precision > 30) return undefined;
  const exact = Math.abs(size).toFixed(100);
  const cut = exact.indexOf(".") + 1 + precision;
  const truncated = exact.slice(0, cut).replace(/\.$/, "");
  return /^50*$/.test(exact.slice(cut)) && /[02468]$/.test(truncated)
    ? truncated
    : Math.abs(size).toFixed(precision);
}

function pad(text: string, width: number, fill = " ", align: string): string {
  const missing = Math.max(0, width - Array.from(text).length);
  const before = align === ">" ? missing : align === "^" ? missing >> 1 : 0;
  return fill.repeat(before) + text + fill.repeat(missing - before);
}
