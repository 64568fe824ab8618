import fc from "fast-check";

const awkward = [
  "`",
  "'",
  '"',
  "\\",
  "\n",
  "\r",
  "\0",
  " ",
  ",",
  ":",
  "<",
  ">",
  ".",
  "1",
  "e",
  "d",
  "L",
  "bd",
  "_",
  "a",
  "--",
  "/*",
  "${x}",
];

/** Any name that can reach Spark, with a bias to those that need quotes or escapes. */
export const names = fc.oneof(
  fc.string({ unit: fc.constantFrom(...awkward), maxLength: 4 }),
  fc.string({ unit: "binary", maxLength: 6 }),
  fc.constantFrom("select", "NOT", "null", "struct", "interval", "comment", "__proto__", "constructor"),
);

const atomic = fc.constantFrom(
  ..."binary boolean byte short integer long float double string date timestamp decimal(38,18)".split(" "),
  "interval day to second",
);

/** Structs of the types that hints give, and of other structs. */
export const { struct: schemas } = fc.letrec((tie) => ({
  type: fc.oneof({ maxDepth: 3 }, atomic, tie("array"), tie("struct")),
  array: tie("type").map((elementType) => ({ type: "array", elementType, containsNull: true })),
  struct: fc.array(fc.tuple(names, tie("type")), { minLength: 1, maxLength: 4 }).map((pairs) => ({
    type: "struct",
    fields: pairs.map(([name, type]) => ({ name, type, nullable: true, metadata: {} })),
  })),
}));
