/** The functions that make rows. Spark takes one only as a whole item of a projection, with or without an alias. */
import { asNullable, type DataType, familyOf, isStruct, sameType } from "../../schema/types.js";
import type { Site } from "../domain/context.js";
import { giveUp, known, refuse, rowNamed } from "../domain/modelling.js";
import type { FunctionCall, SparkExpression } from "../domain/spark-expression.js";
import type { Field, ResolvedColumn } from "../domain/table.js";
import { asInteger } from "../domain/values.js";
import { typeOf } from "./conversions.js";
import { arrayIn, fieldsIn } from "./rules.js";

/** Gives the columns that a generator makes of its arguments, with the names that they have without an alias. */
type Generator = (site: Site, args: readonly ResolvedColumn[]) => (Field & { name: string })[];

const onlyArgument = (args: readonly ResolvedColumn[]): Field =>
  known(args.length === 1 ? args[0]?.field : undefined);

const explode: Generator = (site, args) => {
  const { type } = onlyArgument(args);
  if (typeof type !== "string" && type.type === "array") {
    return [{ name: "col", type: type.elementType, nullable: type.containsNull }];
  }
  if (typeof type === "string" || type.type !== "map") {
    return type === "void"
      ? giveUp()
      : refuse(site, `only an array or a map can be exploded, and this is of type ${familyOf(type)}`);
  }
  return [
    { name: "key", type: type.keyType, nullable: false },
    { name: "value", type: type.valueType, nullable: type.valueContainsNull },
  ];
};

const posexplode: Generator = (site, args) => [
  { name: "pos", type: "integer", nullable: false },
  ...explode(site, args),
];

const inline: Generator = (_, args) => {
  const { elementType, containsNull } = arrayIn(onlyArgument(args));
  return isStruct(elementType) ? (containsNull ? asNullable(elementType) : elementType).fields : giveUp();
};

/** An outer generator gives a row of nulls where the plain one gives no row. */
function outer(plain: Generator): Generator {
  return (site, args) => plain(site, args).map((field) => ({ ...field, nullable: true }));
}

/** `stack` deals its values out to a number of rows. The values of one column must have the same type, or be null. */
const stack: Generator = (_, [rows = giveUp(), ...values]) => {
  const count = typeOf(rows) === "integer" ? Number(known(asInteger(rows.literal))) : 0;
  const width = count > 0 && values.length > 0 ? Math.ceil(values.length / count) : giveUp();
  const types = fieldsIn(values).map(({ type }, at): DataType =>
    type === "void" && !values[at]?.literal ? giveUp() : type,
  );
  return Array.from({ length: width }, (__, column) => {
    const [type = "void", ...others] = types.filter((each, at) => at % width === column && each !== "void");
    return others.every((each) => sameType(each, type))
      ? { name: `col${column}`, type, nullable: true }
      : giveUp();
  });
};

const jsonTuple: Generator = (_, args) => {
  if (args.length < 2 || fieldsIn(args).some(({ type }) => type !== "string")) giveUp();
  return args.slice(1).map((__, at) => ({ name: `c${at}`, type: "string", nullable: true }));
};

const generators: Record<string, Generator> = {
  explode,
  explode_outer: outer(explode),
  posexplode,
  posexplode_outer: outer(posexplode),
  inline,
  inline_outer: outer(inline),
  stack,
  json_tuple: jsonTuple,
};

export function generatorNamed(name: string): Generator | undefined {
  return rowNamed(generators, name);
}

/** Returns the call of a generator that an item of a projection is, under any aliases. */
export function generatorIn(item: SparkExpression): FunctionCall | undefined {
  let node = item;
  while (node.kind === "alias") node = node.operand;
  return node.kind === "call" && generatorNamed(node.name) ? node : undefined;
}
