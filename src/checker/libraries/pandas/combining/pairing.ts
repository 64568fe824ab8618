/** Which rows of two frames a merge brings together. */
import type { Site } from "../../../domain/context.js";
import { limits } from "../../../domain/limits.js";
import { isMissing } from "../../../domain/samples.js";
import { exactRows, type Rows, someRows, type TableColumn } from "../../../domain/table.js";
import { isUnique, rowKeys, rowsByKey, sortedBy, valuesAt } from "../row-keys.js";
import { nowhere, type Taking, takingAt } from "../taking.js";

export type How = "inner" | "left" | "right" | "outer" | "cross";

export interface Keyed {
  keys: readonly TableColumn[];
  rows: Rows;
}

export interface Pairing {
  left: Taking;
  right: Taking;
  rows: Rows;
}

/** In pandas a null matches a null, and the rows come in the order of one frame or of the keys. In Spark neither holds. */
type Rules = "spark" | "pandas" | "pandas, sorted";

type Pair = readonly [left: number, right: number];

export const keepsLeft = (how: How): boolean => how === "left" || how === "outer";
export const keepsRight = (how: How): boolean => how === "right" || how === "outer";

export function unknownPairing(left: Keyed, right: Keyed, how: How): Pairing {
  const [a, b] = [left.rows.least, right.rows.least];
  const rows = someRows(
    how === "cross" ? Math.min(a, b) : Math.max(keepsLeft(how) ? a : 0, keepsRight(how) ? b : 0),
  );
  return { rows, left: { rows, hasGaps: keepsRight(how) }, right: { rows, hasGaps: keepsLeft(how) } };
}

function pairsOf(left: Keyed, right: Keyed, how: How, rules: Rules): Pair[] | undefined {
  const [own, others] = [rowKeys(left.keys, left.rows), rowKeys(right.keys, right.rows)];
  if (!own || !others) return undefined;
  const byKey = rowsByKey(others);
  const matches = own.map((key, row) =>
    rules === "spark" && valuesAt(left.keys, row).some(isMissing) ? [] : (byKey.get(key) ?? []),
  );
  if (matches.reduce((count, { length }) => count + length, 0) > limits.sampleRows) return undefined;
  const pairs = matches.flatMap((found, row) =>
    (found.length === 0 && keepsLeft(how) ? [nowhere] : found).map((other): Pair => [row, other]),
  );
  const matched = new Set(pairs.map(([, other]) => other));
  const unmatched = keepsRight(how) ? [...others.keys()].filter((row) => !matched.has(row)) : [];
  const all = [...pairs, ...unmatched.map((row): Pair => [nowhere, row])];
  return how === "right" ? all.sort((a, b) => a[1] - b[1]) : all;
}

/** Returns the pairs in the order that pandas gives them, if we can tell it. */
function inOrder(pairs: Pair[], left: Keyed, right: Keyed, how: How, rules: Rules): Pair[] | undefined {
  if (pairs.length <= 1) return pairs;
  if (rules === "spark" || !left.rows.ordered || !right.rows.ordered) return undefined;
  if (how === "outer" || rules === "pandas, sorted") {
    const keys = [...left.keys, ...right.keys];
    if (keys.some(({ samples }) => samples.some(isMissing))) return undefined;
    return sortedBy(pairs, ([a, b]) => (a === nowhere ? valuesAt(right.keys, b) : valuesAt(left.keys, a)));
  }
  // With as many rows as on the left, pandas takes each of those to have one match, and mixes them up if not.
  const isMixedUp =
    how === "inner" && pairs.length === left.rows.size && !isUnique(pairs.map(([a]) => String(a)));
  return isMixedUp ? undefined : pairs;
}

export function pairRows(site: Site, left: Keyed, right: Keyed, how: How, rules: Rules): Pairing {
  site.env.run.step((left.rows.size + right.rows.size) >> 2);
  const pairs = pairsOf(left, right, how, rules);
  if (!pairs) return unknownPairing(left, right, how);
  const ordered = inOrder(pairs, left, right, how, rules);
  const rows = { ...exactRows(pairs.length), ordered: ordered !== undefined };
  const side = (at: 0 | 1): Taking =>
    takingAt(
      (ordered ?? pairs).map((pair) => pair[at]),
      rows,
    );
  return { rows, left: side(0), right: side(1) };
}
