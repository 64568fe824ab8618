/** The methods that make one Spark frame of two: joins and set operations. */
import type { CallSite } from "../../domain/context.js";
import { argumentsOf, flag, giveUp, items, refuse, rowNamed, text } from "../../domain/modelling.js";
import type { Value } from "../../domain/values.js";
import { columnOrLiteral, functionCall } from "../../relational/build.js";
import type { JoinType } from "../../relational/joins.js";
import type { SetOperation } from "../../relational/set-operations.js";
import { relationIn, type SparkMethod, step } from "./relations.js";

/** The names of the kinds of join, in lower case and without their underscores. */
const joinTypes: Record<string, JoinType> = {
  inner: "inner",
  cross: "inner",
  left: "left",
  leftouter: "left",
  right: "right",
  rightouter: "right",
  outer: "full",
  full: "full",
  fullouter: "full",
  semi: "semi",
  leftsemi: "semi",
  anti: "anti",
  leftanti: "anti",
};

function joinType(call: CallSite, how: Value | undefined): JoinType {
  const name = how ? text(how) : "inner";
  const help = "write inner, left, right, full, semi, anti or cross";
  return (
    rowNamed(joinTypes, name.toLowerCase().replaceAll("_", "")) ??
    refuse(call, `there is no join of the kind ${JSON.stringify(name)}`, "python-error", help)
  );
}

const join = step((call) => {
  const { other, on, how } = argumentsOf(call, "other on how");
  const base = { kind: "join", other: relationIn(call, other), type: joinType(call, how) } as const;
  if (!on) return base;
  const keys = on.kind === "list" ? items(call, on) : [on];
  // An unknown value may be a condition or a name, which give different columns.
  if (keys[0]?.kind !== "expression") return { ...base, using: keys.length > 0 ? keys.map(text) : giveUp() };
  const trees = keys.map((key) => (key.kind === "constant" ? giveUp() : columnOrLiteral(call, key)));
  return { ...base, condition: trees.reduce((all, each) => functionCall(call, "and", [all, each])) };
});

function setOperation(operator: SetOperation["operator"]): SparkMethod {
  return step((call) => ({
    kind: "combine",
    operator,
    other: relationIn(call, argumentsOf(call, "other").other),
  }));
}

export const combiningMethods: Record<string, SparkMethod> = {
  join,
  crossJoin: step((call) => ({
    kind: "join",
    type: "inner",
    other: relationIn(call, argumentsOf(call, "other").other),
  })),
  union: setOperation("union"),
  unionAll: setOperation("union"),
  intersect: setOperation("intersect"),
  intersectAll: setOperation("intersect"),
  subtract: setOperation("except"),
  exceptAll: setOperation("except"),
  unionByName: step((call) => {
    const { other, allowMissingColumns } = argumentsOf(call, "other allowMissingColumns");
    const pairing = flag(call, allowMissingColumns) ? "padded" : "names";
    return { kind: "combine", operator: "union", other: relationIn(call, other), pairing };
  }),
};
