/** Finds the measured signature that a call fits. test/spark/tables/batch_signatures.py says how they are written. */
import type { CallSite } from "../../domain/context.js";
import { classOf } from "../../domain/samples.js";
import { asString, type Value } from "../../domain/values.js";
import { isUneven } from "./forms.js";
import { overloadsOf } from "./table.js";

export interface Match {
  signature: string;
  /** The arguments that the signature calls `x`, `y` and `mask`. */
  operands: Partial<Record<string, Value>>;
}

const isOperand = (parameter: string): boolean => /^(?:x|y|mask)$/.test(parameter);

function takes(parameter: string, given: Value | undefined): boolean {
  if (!given || parameter === "any") return parameter === "any";
  if (isOperand(parameter)) return true;
  if (parameter === "int" || parameter === "str") {
    return classOf(given)?.replace(/^np\.int\d+/, "int") === parameter && !isUneven(given);
  }
  if (given.kind !== "constant") return false;
  const written = asString(given) === undefined ? String(given.value) : `'${asString(given)}'`;
  return written === parameter.replace(/^True$|^False$/, (word) => word.toLowerCase());
}

function bound(parameters: readonly string[], call: CallSite): Match["operands"] | undefined {
  const [args, keywords] = [[...call.args], new Map(call.keywords)];
  const operands: Match["operands"] = {};
  for (const written of parameters) {
    if (written === "...") return operands;
    if (written === "*") {
      if (args.length > 0) return undefined;
      continue;
    }
    const [parameter = "", name = ""] = written.split("=").reverse();
    const given = args.shift() ?? keywords.get(name);
    keywords.delete(name);
    if (!takes(parameter, given)) return undefined;
    if (isOperand(parameter)) operands[parameter] = given;
  }
  return args.length + keywords.size === 0 ? operands : undefined;
}

export function matchOf(callee: string, call: CallSite): Match | undefined {
  for (const signature of call.partial ? [] : overloadsOf(callee)) {
    const parameters = signature.slice(callee.length + 1, -1).split(", ");
    const operands = bound(parameters.filter(Boolean), call);
    if (operands) return { signature, operands };
  }
  return undefined;
}
