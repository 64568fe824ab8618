import { expect, test } from "vitest";
import { changeOf } from "./judge/fix-changes.js";

const digests = (exact: string, asDoubles = exact) => ({ exact, asDoubles });
const plain = {
  names: ["index None", "column 'n'"],
  types: ["bigint", "double"],
  hasValue: [true, true],
  hasNull: [false, false],
  isNumbered: true,
  rows: digests("rows"),
  data: digests("data"),
  shown: "",
};
const integers = { types: ["bigint", "int"], rows: digests("whole", "rows"), data: digests("whole", "data") };

test.each([
  ["a nullable integer that stays one", { hasNull: [false, true] }, integers, undefined],
  ["a double that could not have been a nullable integer", {}, integers, "other types"],
  [
    "a type for a column with no value",
    { hasValue: [true, false] },
    { types: ["bigint", "date"] },
    undefined,
  ],
  [
    "digits that only a double loses",
    integers,
    { ...integers, data: digests("near", "data") },
    "other values",
  ],
  ["a default index that is numbered anew", {}, { rows: digests("moved") }, undefined],
  ["an index that had gaps", { isNumbered: false }, { rows: digests("moved") }, "another index"],
])("the judge of fixes, given %s", (_, before, after, change) => {
  expect(changeOf({ ...plain, ...before }, { ...plain, ...after }, false)).toBe(change);
});
