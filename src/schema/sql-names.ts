/** How a name is written in Spark SQL. */

export function backticked(name: string): string {
  return `\`${name.replaceAll("`", "``")}\``;
}

/** Spark's lexer takes `12`, `1d` and `1e5` for numbers, so none of them can be a bare name. */
export function readsAsNumber(word: string): boolean {
  return /^\d+(?:[lsy]|(?:e\d+)?(?:f|d|bd)?)$/i.test(word);
}
