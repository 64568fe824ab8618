/** Writes numbers and names for messages, JSON and Spark SQL. */

/** Writes 100000 as `100,000`. `toLocaleString` loads a locale first, which takes longer than compiling a hint. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(?:\d{3})+$)/g, ",");
}

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

/** Escapes one UTF-16 unit as JSON and JavaScript do. */
export function unicodeEscape(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

export function backticked(name: string): string {
  return `\`${name.replaceAll("`", "``")}\``;
}

/** Spark's lexer takes `12`, `1d` and `1e5` for numbers, so none of them can be a bare name. */
export function readsAsNumber(word: string): boolean {
  return /^\d+(?:[lsy]|(?:e\d+)?(?:f|d|bd)?)$/i.test(word);
}
