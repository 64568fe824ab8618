/** Says how a fix changed a result, beyond the differences that docs/fixes.md allows. */

/** What test/spark/run_fixes.py says of a program. The lists have an item for each level of the index and each column. */
export interface Outcome {
  error?: string;
  jobs?: number;
  names: string[];
  types: string[];
  hasValue: boolean[];
  hasNull: boolean[];
  isNumbered: boolean;
  rows: { exact: string; asDoubles: string };
  data: { exact: string; asDoubles: string };
  shown: string;
}

function mayRetype(before: Outcome, after: Outcome, at: number, inputHasNull: boolean) {
  const staysInteger = after.types[at].replace(/\b(?:big|small|tiny)?int\b/, "double") === before.types[at];
  const hadNoValue = !before.hasValue[at] || before.types[at] === "array<void>";
  return hadNoValue || (staysInteger && (inputHasNull || before.hasNull[at]));
}

export function changeOf(before: Outcome, after: Outcome, inputHasNull: boolean) {
  if (after.error) return "the job now raises";
  if (after.jobs) return "the call still runs a job";
  if (String(before.names) !== String(after.names)) return "other columns or names";
  const retyped = [...before.types.keys()].filter((at) => before.types[at] !== after.types[at]);
  if (!retyped.every((at) => mayRetype(before, after, at, inputHasNull))) return "other types";
  const numbers = retyped.length > 0 ? "asDoubles" : "exact";
  if (before.data[numbers] !== after.data[numbers]) return "other values";
  const isNumberedAnew = before.isNumbered && after.isNumbered;
  return isNumberedAnew || before.rows[numbers] === after.rows[numbers] ? undefined : "another index";
}
