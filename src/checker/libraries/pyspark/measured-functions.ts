/** Builds the call in SQL that a function of PySpark makes, by the measured table. */
import { type CallSite, targetSupports } from "../../domain/context.js";
import { giveUp, items, known, rowNamed } from "../../domain/modelling.js";
import { classOf } from "../../domain/samples.js";
import type { FunctionCall, SparkExpression } from "../../domain/spark-expression.js";
import { asInteger, constant, isNone, type Value } from "../../domain/values.js";
import { type PythonFunction, pythonFunction } from "../../dtypes/functions.js";
import { fits } from "../../dtypes/pandas.js";
import { columnOrLiteral, columnOrName, functionCall } from "../../relational/build.js";
import { nodesIn } from "../../relational/plans.js";

/** Before Spark 4, these build expressions in which the measurement cannot find the call. */
const unmeasured: Record<string, PythonFunction> = {
  "F.explode_outer": { parameters: "col", forms: [["explode_outer", "0cn"]] },
  "F.posexplode_outer": { parameters: "col", forms: [["posexplode_outer", "0cn"]] },
  "F.inline_outer": { parameters: "col", forms: [["inline_outer", "0cn"]] },
  "F.get": { parameters: "col index", forms: [["get", "0cn", "1cni"]] },
  "F.try_element_at": { parameters: "col extraction", forms: [["try_element_at", "0cn", "1cn"]] },
  "F.map_contains_key": { parameters: "col value", forms: [["unprinted map_contains_key", "0cn", "1csif"]] },
  "F.decode": { parameters: "col charset", forms: [["decode", "0cn", "1s"]] },
};

/** Returns the arguments of each parameter that is given any, by its position. */
function bound(
  parameters: readonly string[],
  args: readonly Value[],
  keywords: CallSite["keywords"],
): Map<number, readonly Value[]> {
  const rest = parameters.findIndex((each) => each.startsWith("*"));
  const given = new Map<number, readonly Value[]>(
    args.slice(0, rest < 0 ? undefined : rest).map((each, at) => [at, [each]]),
  );
  if (rest >= 0) given.set(rest, args.slice(rest));
  for (const [name, value] of keywords) {
    const at = parameters.findIndex((each) => each === name || each === `${name}?`);
    given.set(at < 0 || given.has(at) ? giveUp() : at, [value]);
  }
  return new Map(
    [...given].filter(([at, values]) => !(parameters[at]?.endsWith("?") && values.every(isNone))),
  );
}

/** `letters` name the classes that the parameter takes, and what it makes of each. */
function argument(call: CallSite, letters: string, value: Value): SparkExpression {
  const takes = (letter: string): boolean => letters.includes(letter);
  const { at } = call;
  if (value.kind === "expression" || value.kind === "unknown") {
    return takes("c") || value.kind === "unknown" ? columnOrLiteral(call, value) : giveUp();
  }
  const kind = classOf(value);
  if (kind === "str" && takes("n")) return columnOrName(call, value);
  if (kind === "int" && takes("d")) return columnOrLiteral(call, constant(Number(known(asInteger(value)))));
  if (kind === "int" && takes("w")) {
    return { kind: "literal", at, value, typed: { type: "long", text: asInteger(value)?.toString() } };
  }
  // Where the JVM takes no Column, it takes an `Int`.
  if (kind === "int" && !takes("c") && !takes("o") && !fits(known(asInteger(value)), "int32")) giveUp();
  const letter = isNone(value)
    ? "o"
    : ({ str: "s", int: "i", float: "f", bool: "b", missing: "f" }[kind ?? giveUp()] ?? "o");
  return takes(letter) && (value.kind === "constant" || value.kind === "scalar" || value.kind === "bytes")
    ? columnOrLiteral(call, value)
    : giveUp();
}

function constantIn(text: string): Value {
  return constant(
    /^-?\d+$/.test(text) ? BigInt(text) : (JSON.parse(text) as string | number | boolean | null),
  );
}

/** Spark rewrites these as other functions, and keeps their arguments only to print them. */
const rewritten =
  /^(?:get|nvl2?|ifnull|nullif|equal_null|to_(?:date|binary|timestamp\w*)|try_\w+|left|right|btrim|ilike|decode|split_part|regexp_(?:count|substr)|date_?part|extract|array_(?:size|compact|prepend)|map_contains_key|url_\w+|aes_\w+)$/;

/** Before Spark 4, the arguments that are kept stay as they were written, with any alias of a frame and any backticks. */
function printsUnresolved(call: CallSite, name: string, args: readonly SparkExpression[]): boolean {
  if (targetSupports(call, "functionsByName") || !rewritten.test(name)) return false;
  return [...nodesIn(call, args)].some(
    (node) => node.kind === "reference" && !/^[a-z_]\w*$/i.test(node.path.join(".")),
  );
}

/** `name` is such as `F.upper` or `Column.isNull`. A method's first argument is its Column. */
export function measuredCall(
  call: CallSite,
  name: string,
  args = call.args,
  keywords = call.keywords,
): FunctionCall {
  const measured = known(pythonFunction(call.env.run.target, name));
  const { parameters = giveUp(), forms = [] } = measured.forms ? measured : known(rowNamed(unmeasured, name));
  const given = bound(parameters.split(" "), args, keywords);
  const isForm = ([, ...parts]: string[]): boolean => {
    const used = parts.filter((part) => !part.startsWith("="));
    return used.length === given.size && used.every((part) => given.has(parseInt(part)));
  };
  const [heading = "", ...parts] = known(forms.find(isForm));
  const trees = parts.flatMap((part) => {
    if (part.startsWith("=")) return columnOrLiteral(call, constantIn(part.slice(1)));
    const values = known(given.get(parseInt(part)));
    const [first, second] = values;
    const all = part.includes("l") && first?.kind === "list" && !second ? items(call, first) : values;
    return all.map((value) => argument(call, part, value));
  });
  const marks = heading.split(" ");
  const sqlName = known(marks.at(-1));
  const isUnprinted = marks.includes("unprinted") || printsUnresolved(call, sqlName, trees);
  return {
    ...functionCall(call, sqlName, trees),
    ...(marks.includes("distinct") && { distinct: true }),
    ...(isUnprinted && { printsOtherwise: true }),
  };
}
