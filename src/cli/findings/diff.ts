import type { Change } from "../../project/check-files.js";
import { load } from "../../project/lazy.js";
import { cellsIn } from "../../schema/notebook-text.js";

/** Writes a unified diff. A Jupyter notebook has one for each cell that changes. */
export function diffOf({ path, text, fixed, shown }: Change): string {
  const [before, after] = [partsOf(shown(path), text), partsOf(shown(path), fixed)];
  const patches = [...before].map(([name, old]) => {
    const now = after.get(name);
    if (old === now) return "";
    const patch = load("diff").createPatch(name, old, now ?? "", undefined, undefined, { context: 3 });
    return patch.slice(patch.indexOf("--- "));
  });
  return patches.join("");
}

function partsOf(name: string, text: string): Map<string, string> {
  const cells = cellsIn(text).filter(({ number }) => number);
  if (cells.length === 0) return new Map([[name, text]]);
  return new Map(
    cells.map(({ number, start, end }) => [`${name}:cell ${number}`, text.slice(start, end + 1)]),
  );
}
