/** Writes strings and numbers as Python does. */

const namedEscapes: Record<string, string> = { "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t" };

export function codeEscape(character: string): string {
  const hex = (character.codePointAt(0) ?? 0).toString(16);
  if (hex.length <= 2) return `\\x${hex.padStart(2, "0")}`;
  return hex.length <= 4 ? `\\u${hex.padStart(4, "0")}` : `\\U${hex.padStart(8, "0")}`;
}

/** Writes a literal that reads back as the same text. With the default quote, it is what `repr` gives. */
export function stringRepr(
  text: string,
  quote = text.includes("'") && !text.includes('"') ? '"' : "'",
): string {
  const body = text.replace(/[^ -~]|['"\\]/gu, (character) => {
    if (character === quote) return `\\${quote}`;
    return namedEscapes[character] ?? (/[\p{C}\p{Z}]/u.test(character) ? codeEscape(character) : character);
  });
  return quote + body + quote;
}

export function floatRepr(number: number): string {
  if (!Number.isFinite(number)) return Number.isNaN(number) ? "nan" : number > 0 ? "inf" : "-inf";
  const size = Math.abs(number);
  if (size !== 0 && (size < 1e-4 || size >= 1e16)) {
    return number.toExponential().replace(/e(?<sign>[+-])(?<digit>\d)$/, "e$<sign>0$<digit>");
  }
  const text = Object.is(number, -0) ? "-0" : String(number);
  return text.includes(".") ? text : `${text}.0`;
}
