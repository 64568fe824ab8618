import type { Problem } from "../../schema/diagnostics.js";
import type { Place } from "../../schema/source.js";
import type { StructField } from "../../schema/types.js";

/** Spark resolves such a hint, and then cannot tell the fields apart: by default it ignores case. */
export function clashes(fields: StructField[], places: Place[]): Problem[] {
  const seen = new Map<string, string>();
  return fields.flatMap(({ name }, position): Problem[] => {
    const earlier = seen.get(name.toLowerCase());
    seen.set(name.toLowerCase(), earlier ?? name);
    const at = places[position];
    if (earlier === undefined || !at) return [];
    const [first, second] = [earlier, name].map((each) => JSON.stringify(each));
    const message =
      earlier === name ? `two fields are named ${first}` : `${second} and ${first} differ only in case`;
    return [
      {
        code: "duplicate-name",
        subcode: earlier === name ? undefined : "case-clash",
        message,
        at,
        help: "rename one: a job that uses either fails as ambiguous",
      },
    ];
  });
}
