import type { Problem } from "../../schema/diagnostics.js";
import type { Place } from "../../schema/source.js";
import type { StructField } from "../../schema/types.js";

/** Finds names that clash. Spark takes such a hint, and then cannot tell the fields apart: by default it ignores case. */
export function clashes(fields: StructField[], places: Place[]): Problem[] {
  const seen = new Map<string, string>();
  return fields.flatMap(({ name }, position): Problem[] => {
    const earlier = seen.get(name.toLowerCase());
    seen.set(name.toLowerCase(), earlier ?? name);
    const at = places[position];
    if (earlier === undefined || !at) return [];
    const [first, second] = [earlier, name].map((each) => JSON.stringify(each));
    const subcode = earlier === name ? undefined : "case-clash";
    const message = subcode ? `${second} and ${first} differ only in case` : `two fields are named ${first}`;
    const help = "rename one: a job that uses either fails as ambiguous";
    return [{ code: "duplicate-name", subcode, message, at, help }];
  });
}
