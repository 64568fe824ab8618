/**
 * The table of what operations do with each form of a batch's columns. `npm run spark:tables -- batches` measures it,
 * and test/spark/tables/on_batches.py explains it.
 */
import { cached } from "../../../schema/cached.js";
import type { Target } from "../../../schema/target.js";
import measured from "./batches.json" with { type: "json" };

interface Measured {
  columns: string[];
  singles: string[];
  literals: string[];
  answers: string[];
  results: string[];
  /** Lists of positions in these three. test/spark/tables/packing.py says how they are written. */
  lines: string[];
  /** By signature and then by the targets that agree: the lines of answers and of results, or else `moves`. */
  entries: Record<string, Record<string, string>>;
}

const table = measured as Measured;

export interface Outcome {
  /** A letter for the answers to each sort of row, `-` where they raise, and `.` where there are none. */
  answers: string;
  /** Whether a row's answer depends on the other rows. */
  isAcross: boolean;
  results: string[];
}

function entryOf(target: Target, signature: string): string | undefined {
  const byTargets = Object.hasOwn(table.entries, signature) ? table.entries[signature] : undefined;
  return Object.entries(byTargets ?? {}).find(([targets]) => targets.split(" ").includes(target))?.[1];
}

export const isMeasured = (target: Target, signature: string): boolean =>
  entryOf(target, signature) !== undefined;

/** Whether an operation was found to pass every form of column on as it is. */
export const onlyMoves = (target: Target, signature: string): boolean =>
  entryOf(target, signature) === "moves";

export const isColumnForm = (form: string): boolean => table.columns.includes(form);

export const allLiterals = (): readonly string[] => table.literals;

const expanded = new Map<number, number[]>();

function lineAt(at: number): number[] {
  return cached(expanded, at, () => {
    const [runs = "", back] = (table.lines[at] ?? "").split(":").reverse();
    const base = back ? lineAt(at - Number(back)) : [];
    const own = runs
      .split(" ")
      .flatMap((run) => Array<number>(Number(run.split("*")[1] ?? 1)).fill(parseInt(run)));
    return [
      ...own.map((each, place) => (Number.isNaN(each) ? (base[place] ?? 0) : each)),
      ...base.slice(own.length),
    ];
  });
}

const outcomes = new Map<string, Outcome | undefined>();

/** Returns undefined for what was not measured. `y` is empty if the operation has one operand. */
export function outcomeOf(target: Target, signature: string, x: string, y = ""): Outcome | undefined {
  return cached(outcomes, [target, signature, x, y].join(), () => unpacked(target, signature, x, y));
}

function unpacked(target: Target, signature: string, x: string, y: string): Outcome | undefined {
  const forms = [...(signature.startsWith("value ") ? table.singles : table.columns), ...table.literals];
  const entry = entryOf(target, signature) ?? "moves";
  if (entry === "moves" || entry.startsWith("y") !== (y !== "")) return undefined;
  const [answer = 0, result = 0] = entry
    .split(" ")
    .slice(-2)
    .map((at) => (y ? lineAt(Number(at))[forms.indexOf(y)] : Number(at)))
    .map((at) => (at === undefined ? 0 : lineAt(at)[forms.indexOf(x)]));
  const answers = table.answers[answer];
  if (!answers) return undefined;
  const named = (each: string): string => [...table.columns, ...table.singles][Number(each)] ?? each;
  const results = (table.results[result] ?? "").split(" ").filter(Boolean).map(named);
  return { answers: answers.replace("!", "").padEnd(9, "."), isAcross: answers.endsWith("!"), results };
}

const byCallee = new Map<string, string[]>();

/** Lists the signatures that call something, such as `x.round`. */
export function overloadsOf(callee: string): string[] {
  const calls = (signature: string): boolean => signature.startsWith(`${callee}(`) && signature.endsWith(")");
  return cached(byCallee, callee, () => Object.keys(table.entries).filter(calls));
}
