/** Small helpers for names. */
import { distance } from "fastest-levenshtein";

/** Makes a set from names that are written as running text. */
export function words(text: string): Set<string> {
  return new Set(text.trim().split(/\s+/));
}

export function lastName(dotted: string): string {
  return dotted.slice(dotted.lastIndexOf(".") + 1);
}

export function nearest(word: string, options: Iterable<string>): string | undefined {
  const alike = [...options].filter(({ length }) => Math.abs(length - word.length) <= 2 && length <= 200);
  const lower = word.toLowerCase();
  const scored = alike.map((option) => ({ option, far: distance(lower, option.toLowerCase()) }));
  const [best] = scored.filter(({ option }) => option !== word).sort((a, b) => a.far - b.far);
  return best && best.far <= (word.length > 3 ? 2 : 1) && word.length > 2 ? best.option : undefined;
}
