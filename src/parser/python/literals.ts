/** Works out the values of number and string tokens. */
import type { IToken } from "chevrotain";
import type { Span } from "../../schema/source.js";
import type { Expression, StringPart } from "./ast.js";
import { refuse, spanOf } from "./errors.js";
import { StringLiteral } from "./tokens.js";

/** This is CPython's limit. Reading a longer integer takes quadratic time. */
const mostDigits = 4300;

// Spans are spelled out on the hot paths: spreading one costs more than all the rest of a node.
export function numberLiteral({ image, startOffset: start, endOffset: end = start }: IToken): Expression {
  const text = /[_A-Z]/.test(image) ? image.replaceAll("_", "").toLowerCase() : image;
  if (text.endsWith("j")) return { kind: "Imaginary", value: Number(text.slice(0, -1)), start, end };
  const integer = text.startsWith("0x") || !/[.e]/.test(text);
  if (text.length > mostDigits && /^\d+$/.test(text)) {
    refuse(`an integer can have at most ${mostDigits} digits`, { start, end });
  }
  return { kind: "Constant", value: integer ? BigInt(text) : Number(text), start, end };
}

export function singleton({ image, startOffset: start, endOffset: end = start }: IToken): Expression {
  return { kind: "Constant", value: image === "None" ? null : image === "True", start, end };
}

/** One of the adjacent literals that Python joins into a string. */
export interface Piece {
  form: "plain" | "bytes" | "formatted" | "template";
  parts: StringPart[];
}

/** Reads the usual string, which has no prefix and nothing to decode, and returns undefined for any other. */
export function simpleString(token: IToken): Expression | undefined {
  const { image, startOffset: start, endOffset: end = start, tokenType } = token;
  if (tokenType !== StringLiteral || image.charCodeAt(0) > 39 || /[\\\r]/.test(image)) return undefined;
  const width = image.length >= 6 && image[1] === image[0] ? 3 : 1;
  return { kind: "Constant", value: image.slice(width, -width), start, end };
}

export function plainPiece(token: IToken): Piece {
  const { image } = token;
  const open = image.search(/["']/);
  const prefix = image.slice(0, open).toLowerCase();
  const width = image.length - open >= 6 && image.startsWith(image.charAt(open).repeat(3), open) ? 3 : 1;
  const body = image.slice(open + width, -width);
  const bytes = prefix.includes("b");
  if (bytes && /[\u0080-\uffff]/.test(body)) refuse("bytes can hold only ASCII characters", spanOf(token));
  return { form: bytes ? "bytes" : "plain", parts: decode(body, token, prefix.includes("r"), bytes) };
}

const escapes: Record<string, string> = {
  "\n": "",
  "\\": "\\",
  "'": "'",
  '"': '"',
  a: "\x07",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
};
const escapePattern = /\\([0-7]{1,3}|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|N\{[^}]+\}|[^])/g;

export function decode(body: string, token: IToken, raw: boolean, bytes = false): StringPart[] {
  const text = body.includes("\r") ? body.replace(/\r\n?/g, "\n") : body;
  if (raw || !text.includes("\\")) return [text];
  const parts: StringPart[] = [];
  let from = 0;
  for (const { 0: whole, 1: escape = "", index } of text.matchAll(escapePattern)) {
    if (bytes && /^[uUN]/.test(escape)) continue;
    parts.push(text.slice(from, index), escapes[escape] ?? numericEscape(escape, token, bytes) ?? whole);
    from = index + whole.length;
  }
  return [...parts, text.slice(from)];
}

function numericEscape(escape: string, token: IToken, bytes: boolean): StringPart | undefined {
  if (/^[0-7]/.test(escape)) return String.fromCharCode(parseInt(escape, 8) & (bytes ? 0xff : 0xffff));
  if (!/^[xuUN]/.test(escape)) return undefined;
  if (escape.startsWith("N{")) return { kind: "NamedCharacter", name: escape.slice(2, -1) };
  const code = parseInt(escape.slice(1), 16);
  if (code <= 0x10ffff) return String.fromCodePoint(code);
  const message = `invalid \\${escape.charAt(0)} escape: a raw string (r"...") keeps backslashes`;
  return refuse(message, spanOf(token));
}

/** Joins neighbouring text and drops what is empty. */
export function joinText(parts: StringPart[]): StringPart[] {
  const joined: StringPart[] = [];
  for (const part of parts) {
    const last = joined.at(-1);
    if (typeof part === "string" && typeof last === "string") joined[joined.length - 1] = last + part;
    else if (part !== "") joined.push(part);
  }
  return joined;
}

export function concatenate(pieces: Piece[], span: Span): Expression {
  const { start, end } = span;
  const count = (form: Piece["form"]): number => pieces.filter((piece) => piece.form === form).length;
  for (const form of ["bytes", "template"] as const) {
    if (count(form) % pieces.length > 0) {
      refuse(`cannot join a ${form} literal with another kind of string`, span);
    }
  }
  const parts = joinText(pieces.flatMap((piece) => piece.parts));
  const [text = ""] = parts;
  const template = count("template") > 0;
  if (template || count("formatted") > 0 || parts.length > 1 || typeof text !== "string") {
    return { kind: "Interpolation", template, parts, start, end };
  }
  return count("bytes") > 0
    ? { kind: "Bytes", latin1: text, start, end }
    : { kind: "Constant", value: text, start, end };
}
