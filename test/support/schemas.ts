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

const arrayOf = (elementType) => ({ type: "array", elementType, containsNull: true });

const structOf = (types, metadata = fc.constant({})) =>
  fc
    .array(
      fc.record(
        { name: names, type: types, nullable: fc.constant(true), metadata },
        { noNullPrototype: true },
      ),
      { minLength: 1, maxLength: 4 },
    )
    .map((fields) => ({ type: "struct", fields }));

/** Structs of only the types that hints give. */
export const hintableSchemas = structOf(
  fc.oneof(atomic, atomic.map(arrayOf), atomic.map(arrayOf).map(arrayOf)),
);

/** Structs of the types that every target has, some with comments. */
export const { struct: schemas } = fc.letrec((tie) => ({
  type: fc.oneof({ maxDepth: 3 }, atomic, tie("array"), tie("map"), tie("struct")),
  array: tie("type").map(arrayOf),
  map: fc
    .tuple(atomic, tie("type"))
    .map(([keyType, valueType]) => ({ type: "map", keyType, valueType, valueContainsNull: true })),
  struct: structOf(
    tie("type"),
    fc.oneof(
      fc.constant({}),
      names.map((comment) => ({ comment })),
    ),
  ),
}));
