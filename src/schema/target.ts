export const targets = ["spark-4", "spark-3.5", "koalas"] as const;

/** The library whose answers we reproduce. docs/hints.md gives the releases behind each name. */
export type Target = (typeof targets)[number];

const defaultTarget: Target = "spark-4";

/** Guards the library's entry points, which plain JavaScript can call with anything. */
export function checkedTarget(target: Target = defaultTarget): Target {
  if (targets.includes(target)) return target;
  throw new TypeError(`Unknown target ${JSON.stringify(target)}: expected one of ${targets.join(", ")}`);
}
