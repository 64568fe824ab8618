/** The values in a column, as far as they decide its type. */
import { constant, type Scalar, type Traits, type Value } from "./values.js";

export const nan = constant(NaN);

/** Some value of a class, which is neither null nor NaN. */
export function scalar(of: string, details: Partial<Scalar> = {}): Scalar {
  return { ...details, kind: "scalar", of };
}

/** What pandas counts as missing. */
export function isMissing(cell: Value): boolean {
  if (cell.kind === "constant") return cell.value === null || Number.isNaN(cell.value);
  return cell.kind === "ref" && (cell.name === "pandas.NA" || cell.name === "pandas.NaT");
}

const constantClasses: Record<string, string> = {
  string: "str",
  bigint: "int",
  number: "float",
  boolean: "bool",
};

/** The name of a value's Python class, or `missing`. Undefined if it is unknown. */
export function classOf(cell: Value): string | undefined {
  if (isMissing(cell)) return "missing";
  if (cell.kind === "constant") return constantClasses[typeof cell.value];
  if (cell.kind === "scalar") return cell.of;
  return cell.kind === "unknown" ? undefined : cell.kind;
}

/** The classes of the cells that are not missing. */
export function classesOf(cells: readonly Value[]): Set<string | undefined> {
  const classes = new Set<string | undefined>();
  for (const cell of cells) classes.add(classOf(cell));
  classes.delete("missing");
  return classes;
}

export function isPlainCell(cell: Value): boolean {
  return cell.kind === "constant" || cell.kind === "scalar" || cell.kind === "bytes" || isMissing(cell);
}

/** The cell without its value: all that its column's type depends on. */
export function blurred(cell: Value): Value {
  if (isMissing(cell) || !isPlainCell(cell)) return cell;
  const { digits, zone, traits } = cell.kind === "scalar" ? cell : scalar("");
  return scalar(classOf(cell) ?? "", { digits, zone, traits });
}

/** What holds of a cell that is any one of these, which are of one class or missing. */
export function traitsOf(...cells: readonly Value[]): Traits {
  const wholes = new Set(cells.filter((cell) => !isMissing(cell)).map(isWhole));
  const some = (key: keyof Traits): true | undefined =>
    cells.some((cell) => cell.kind === "scalar" && cell.traits?.[key]) || undefined;
  return {
    gaps: cells.some(isMissing) || some("gaps"),
    widens: some("widens"),
    masked: some("masked"),
    unsettled: some("unsettled"),
    whole: wholes.size === 1 ? [...wholes][0] : undefined,
  };
}

/** The words that Arrow reads as a boolean or a number. */
export const readableWords = ["true", "false", "nan", "inf", "infinity"];

function isWhole(cell: Value): boolean | undefined {
  if (/^(?:np\.)?(?:int|bool)/.test(classOf(cell) ?? "")) return true;
  if (cell.kind !== "constant") return cell.kind === "scalar" ? cell.traits?.whole : undefined;
  if (typeof cell.value !== "string") return Number.isInteger(cell.value);
  if (/^\d+$/.test(cell.value)) return true;
  const text = cell.value.trim().toLowerCase();
  return /^[\s\d.,:/+etz-]*$/.test(text) || readableWords.includes(text) ? undefined : false;
}

/** Equal for two cells that can stand for each other. */
export function cellKey(cell: Value): unknown {
  if (cell.kind === "constant") return `${typeof cell.value} ${String(cell.value)}`;
  if (cell.kind === "scalar" && cell.items) {
    return JSON.stringify(cell.items.map((item) => String(cellKey(item))));
  }
  if (cell.kind === "scalar") return [cell.of, cell.value, cell.zone, cell.digits].join();
  return cell.kind === "ref" ? cell.name : cell.kind === "unknown" ? "unknown" : cell;
}
