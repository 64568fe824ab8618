/** Chooses the names that a function's constants and types get in generated code. */

/** These names cannot be declared in a module, or break one that is compiled to CommonJS. */
const reservedInJavaScript = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends
  false finally for function if implements import in instanceof interface let new null package private protected
  public return static super switch this throw true try typeof var void while with yield undefined globalThis
  exports require module Object __proto__ __esModule __dirname __filename`.split(/\s+/),
);

/** Every character that cannot be in a name becomes `_`, as the dots of `Job.score` do. */
export function identifier(text: string): string {
  return text
    .normalize("NFKC")
    .replace(/[^\p{XID_Continue}]|\p{Cf}/gu, "_")
    .replace(/^(?![\p{XID_Start}_])/u, "_");
}

export function javaScriptName(name: string): string {
  const plain = identifier(name);
  return reservedInJavaScript.has(plain) ? `${plain}_` : plain;
}

/** `score_all` gives `ScoreAll`. */
export function typeName(name: string): string {
  return identifier(identifier(name).replace(/(?:^|_+)(.?)/gu, (_, first: string) => first.toUpperCase()));
}

/** `scoreAll` gives `SCORE_ALL`. */
export function constantName(name: string): string {
  return identifier(name.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, "_").toUpperCase());
}

/**
 * A different name for each item. Of those that want the same one, the item whose own name needs the least change
 * keeps it, and the others get `_2`, `_3`... So the order of a file's functions does not decide their names.
 */
export function distinctNames<T extends { name: string }>(
  items: readonly T[],
  wanted: (name: string) => string,
  key: (name: string) => string = (name) => name,
): [T, string][] {
  const rank = ({ name }: T): number =>
    (identifier(name) === name ? 0 : 4) +
    (wanted(name) === name ? 0 : 2) +
    (name === name.toLowerCase() ? 0 : 1);
  const ranked = items.toSorted(
    (a, b) => rank(a) - rank(b) || Number(a.name > b.name) - Number(a.name < b.name),
  );
  const names = new Map<T, string>();
  const taken = new Set<string>();
  const claim = (item: T, name: string): void => {
    if (taken.has(key(name))) return;
    taken.add(key(name));
    names.set(item, name);
  };
  for (const item of ranked) claim(item, wanted(item.name));
  for (const item of ranked) {
    for (let count = 2; !names.has(item); count++) claim(item, `${wanted(item.name)}_${count}`);
  }
  return items.map((item) => [item, names.get(item) ?? ""]);
}
