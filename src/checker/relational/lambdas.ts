/** The higher-order functions, which are given lambdas. */
import { arrayOf, asNullable, mapOf, sameType } from "../../schema/types.js";
import type { Site } from "../domain/context.js";
import { giveUp, known, rowNamed, unknownAt } from "../domain/modelling.js";
import type { FunctionCall, Lambda, SparkExpression } from "../domain/spark-expression.js";
import type { Field, ResolvedColumn, Table } from "../domain/table.js";
import { constant } from "../domain/values.js";
import { anyNullable } from "./coercion.js";
import { comparable } from "./collections.js";
import { computed, withField } from "./columns.js";
import { sparkColumn } from "./conversions.js";
import type { Resolve } from "./naming.js";
import { joined, printed, variableText } from "./printing.js";
import { arrayIn, fieldsIn, mapIn } from "./rules.js";

/** Resolves a lambda's body for parameters of these fields. It may leave out the last `optional` of them. */
type Apply = (parameters: Field[], optional?: number) => Field;

interface HigherOrder {
  /** How many arguments stand before the lambdas. */
  values: number;
  result(values: [Field, Field], apply: Apply, finish?: Apply): Field;
}

const position: Field = { type: "integer", nullable: false };
const orNull = ({ type }: Field): Field => ({ type, nullable: true });
const itemOf = (array: Field): Field => ({
  type: arrayIn(array).elementType,
  nullable: arrayIn(array).containsNull,
});
const predicate = (body: Field): Field => (body.type === "boolean" ? body : giveUp());

function entryOf(map: Field): [key: Field, value: Field] {
  const { keyType, valueType, valueContainsNull } = mapIn(map);
  return [
    { type: keyType, nullable: false },
    { type: valueType, nullable: valueContainsNull },
  ];
}

const ofOne = (result: (source: Field, apply: Apply) => Partial<Field>): HigherOrder => ({
  values: 1,
  result: ([source], apply) => ({ type: source.type, nullable: source.nullable, ...result(source, apply) }),
});

const testing = ofOne((array, apply) => ({
  type: "boolean",
  nullable: anyNullable([array, predicate(apply([itemOf(array)]))]),
}));

const folding: HigherOrder = {
  values: 2,
  result([array, start], merge, finish) {
    const total = orNull(start);
    const next = merge([total, itemOf(array)]);
    // What a step gives has to fit the start, and so may have no nulls inside where that has none.
    if (!sameType(next.type, start.type) && !sameType(asNullable(next.type), start.type)) giveUp();
    const last = finish ? finish([total]) : total;
    return { type: last.type, nullable: anyNullable([array, last]) };
  },
};

const functions: Record<string, HigherOrder> = {
  transform: ofOne((array, apply) => {
    const { type, nullable } = apply([itemOf(array), position], 1);
    return { type: arrayOf(type, known(nullable)) };
  }),
  filter: ofOne((array, apply) => (predicate(apply([itemOf(array), position], 1)), {})),
  array_sort: ofOne((array, apply) =>
    apply([itemOf(array), itemOf(array)]).type === "integer" ? {} : giveUp(),
  ),
  exists: testing,
  forall: testing,
  aggregate: folding,
  reduce: folding,
  map_filter: ofOne((map, apply) => (predicate(apply(entryOf(map))), {})),
  transform_keys: ofOne((map, apply) => ({
    type: { ...mapIn(map), keyType: comparable(apply(entryOf(map)).type) },
  })),
  transform_values: ofOne((map, apply) => {
    const { type, nullable } = apply(entryOf(map));
    return { type: mapOf(mapIn(map).keyType, type, known(nullable)) };
  }),
  zip_with: {
    values: 2,
    result(arrays, apply) {
      const { type, nullable } = apply(arrays.map(itemOf).map(orNull));
      return { type: arrayOf(type, known(nullable)), nullable: anyNullable(arrays) };
    },
  },
  map_zip_with: {
    values: 2,
    result(maps, apply) {
      const [[key, left], [otherKey, right]] = [entryOf(maps[0]), entryOf(maps[1])];
      if (!sameType(key.type, otherKey.type)) giveUp();
      const { type, nullable } = apply([key, orNull(left), orNull(right)]);
      return { type: mapOf(key.type, type, known(nullable)), nullable: anyNullable(maps) };
    },
  },
};

/** Returns how many arguments a higher-order function takes before its lambdas. */
export function valuesBeforeLambdas(name: string): number | undefined {
  return rowNamed(functions, name)?.values;
}

/** Makes a resolver that also knows these nodes. */
export type Bind = (variables: ReadonlyMap<SparkExpression, ResolvedColumn>) => Resolve;

export function resolveHigherOrder(
  site: Site,
  table: Table,
  { name, args }: FunctionCall,
  resolve: Resolve,
  bind: Bind,
): ResolvedColumn {
  const rule = known(rowNamed(functions, name));
  const values = args.slice(0, rule.values).map(resolve);
  const texts = values.map(({ text }) => text);
  const applying =
    (lambda: Lambda): Apply =>
    (fields, optional = 0) => {
      const { parameters, operand } = lambda;
      if (parameters.length > fields.length || parameters.length < fields.length - optional) giveUp();
      const bound = parameters.map((variable, at) => {
        const column = sparkColumn(site, { ...known(fields[at]), name: "" }, table.rows);
        const label =
          variable.name === undefined
            ? unknownAt(site, "PySpark numbers the parameters of lambdas as it goes")
            : constant(variable.name);
        return [variable, { ...computed(column, variableText), label, varies: true }] as const;
      });
      const body = bind(new Map(bound))(operand);
      texts.push(printed`lambdafunction(${joined([body.text, ...parameters.map(() => variableText)])})`);
      return known(body.field);
    };
  const [apply = giveUp(), finish, more] = args
    .slice(rule.values)
    .map((each) => (each.kind === "lambda" ? applying(each) : giveUp()));
  if (more || (finish && rule !== folding)) giveUp();
  const result = withField(site, table, name, () =>
    rule.result(fieldsIn(values) as [Field, Field], apply, finish),
  );
  if (rule === folding && !finish) texts.push(`lambdafunction(${variableText}, ${variableText})`);
  return { ...result, text: texts.length < args.length ? undefined : printed`${name}(${joined(texts)})` };
}
