/** Resolves operators and functions on Spark's columns by the measured table. */
import { atomicNames } from "../../schema/atomic-types.js";
import { dtypeOf } from "../../schema/dtypes.js";
import { asNullable, type DataType, digitsOf, familyOf, sameType, typesIn } from "../../schema/types.js";
import type { Site } from "../domain/context.js";
import {
  giveUp,
  known,
  orUndefined,
  partOrUnknown,
  refuse,
  rowNamed,
  unknownAt,
} from "../domain/modelling.js";
import { isMissing } from "../domain/samples.js";
import type { Field, ResolvedColumn, Table } from "../domain/table.js";
import { asNumber, asString, isUnknown, none, type Value } from "../domain/values.js";
import {
  argumentKind,
  classAt,
  needsConstant,
  outcomeFor,
  type Overload,
  overloadOf,
} from "../dtypes/functions.js";
import { kindOfType } from "../dtypes/measured.js";
import { anyNullable } from "./coercion.js";
import { computed } from "./columns.js";
import { computeSample } from "./compute.js";
import { keptAs, typeOf, unknownColumn } from "./conversions.js";
import { decimalCall, operatorOf } from "./decimal-calls.js";
import { writtenNumber } from "./literals.js";
import { comparesIntegers, requireUsualTimes, resultField, resultSample } from "./outcomes.js";
import { callText } from "./printing.js";

/** What compute.ts calls the operations whose samples it computes, where SQL has another name. */
const sampleNames: Record<string, string> = {
  "=": "==",
  and: "&",
  or: "|",
  not: "~",
  "&": "bitwise and",
  "|": "bitwise or",
  "~": "bitwise not",
  "<<": "shiftleft",
  ">>": "shiftright",
  negative: "negate",
  isnull: "isNull",
  isnotnull: "isNotNull",
};

/** Returns the table's kind for a literal, if it has one for such a value. */
function literalKind({ words }: Overload, arg: ResolvedColumn, type: DataType): string | undefined {
  const { literal } = arg;
  if (!literal) return undefined;
  const word = asString(literal)?.toLowerCase();
  if (word !== undefined) return words?.split(" ").includes(word) ? `'${word}` : "=string";
  const number = writtenNumber(arg);
  const isFraction = number > 0 && number < 1;
  if (digitsOf(type)) return isFraction ? "=share" : undefined;
  if (type === "integer") return number > 0 ? "=positive" : number < 0 ? "=negative" : "=zero";
  if (type === "double") return isFraction ? "=fraction" : "=double";
  return { void: "=null", long: "=long", boolean: "=boolean" }[familyOf(type)];
}

const isDecimalOperation = (name: string, args: readonly ResolvedColumn[]): boolean =>
  /^(?:[-+*/%=]|[<>]=?)$/.test(name) &&
  args.length === 2 &&
  args.some((each) => digitsOf(typeOf(each) ?? "void"));

/** Returns the parts of the table's outcome, or refuses the call where Spark certainly does. */
function outcomeOf(site: Site, name: string, overload: Overload, args: readonly ResolvedColumn[]): string[] {
  const types = args.map(({ field }) => known(field).type);
  const classes = args.map((arg, at) => {
    const type = known(types[at]);
    const asColumn = classAt(overload, at, argumentKind(type));
    // The digits of a decimal literal say more than its kind does.
    const kind = (
      digitsOf(type) ? asColumn !== "-" : isDecimalOperation(rowNamed(operatorOf, name) ?? name, args)
    )
      ? undefined
      : literalKind(overload, arg, type);
    return kind ? classAt(overload, at, kind) : asColumn;
  });
  const outcome = outcomeFor(overload, classes);
  const nested = types.filter((type) => typeof type !== "string");
  if (outcome === "raises") {
    // The table has no constants but plain literals, and so a function may take another where it refuses all else.
    const isUnmeasured = (arg: ResolvedColumn): boolean =>
      !name.includes("cast ") && !literalKind(overload, arg, known(typeOf(arg)));
    const mayFold = args.some((arg, at) => !arg.varies && (isUnmeasured(arg) || needsConstant(overload, at)));
    const isOperator = !/^[a-z]/.test(name);
    if ((mayFold && !isOperator) || (!classes.includes("-") && nested.length > Number(isOperator))) giveUp();
    // A date takes a text as a number of days only if that is a constant.
    if (mayFold && args.some((each) => !each.varies && !each.literal && typeOf(each) === "string")) giveUp();
    const shown = name.startsWith("cast ") ? "cast" : name;
    refuse(
      site,
      `\`${shown}\` does not apply to ${types.map(kindOfType).join(" and ")} on ${site.env.run.target}`,
    );
  }
  // Types with parameters were measured only beside their equals.
  const [code = "", ...rest] = outcome.split("|");
  const areAlike = (a: DataType, b: DataType): boolean =>
    familyOf(a) !== familyOf(b) ||
    sameType(a, b) ||
    digitsOf(a) !== undefined ||
    (typeof a === "string"
      ? argumentKind(a) !== argumentKind(b) || code === '"boolean"'
      : !code.includes("$") && sameType(asNullable(a), asNullable(b)));
  if (outcome === "unknown" || types.some((a, at) => types.slice(0, at).some((b) => !areAlike(a, b)))) {
    giveUp();
  }
  return [code, rest[0] ?? "", rest.slice(1).join("|")];
}

function typeFrom(code: string, args: readonly ResolvedColumn[]): DataType {
  return JSON.parse(code, (_, value: unknown) => {
    const [, at, part] = (typeof value === "string" && /^\$(\d)(?:\.(\w+))?$/.exec(value)) || [];
    if (at === undefined) return value;
    const { type } = known(args[Number(at)]?.field);
    return part ? (Reflect.get(Object(type), part) as unknown) : type;
  }) as DataType;
}

function fieldFrom(
  site: Site,
  name: string,
  [code = "", nulls = ""]: string[],
  args: readonly ResolvedColumn[],
): Field {
  // Arithmetic can give each of the measured decimals its own type back, and still not every decimal.
  const isComputed =
    code === "decimal" ||
    (code.includes("$") &&
      isDecimalOperation(rowNamed(operatorOf, name) ?? name, args) &&
      digitsOf(typeFrom(code, args)) !== undefined);
  if (isDecimalOperation(name, args) && (nulls !== "?" || code === '"boolean"')) {
    const [neither = "", first = "", second = ""] = nulls;
    const flags = `${neither}${second}${first}${first === "1" ? first : second}`;
    return resultField(
      site,
      name,
      [isComputed ? "decimal" : JSON.stringify(typeFrom(code, args)), flags],
      args,
    );
  }
  const type = isComputed ? decimalCall(site, name, args) : typeFrom(code, args);
  // These give a timestamp whatever the session's default is.
  const keepsTimes = /^(?:(?:try_)?cast .*|current_timestamp|now|min|max|first|last)$/.test(name);
  if (!keepsTimes && !code.includes("$")) requireUsualTimes(site, type);
  // A newer Spark can make types that its own PySpark cannot read.
  if (typesIn(type).some((each) => typeof each === "string" && !atomicNames(each))) giveUp();
  if (nulls === "?") {
    return {
      type,
      nullable: unknownAt(site, `hint2schema does not know whether \`${name}\` can give a null here`),
    };
  }
  const passing = args.filter((_, at) => nulls[at + 1] === "1").map(({ field }) => known(field));
  return { type, nullable: nulls.startsWith("1") || anyNullable(passing) };
}

interface Result {
  field: Field;
  text?: string;
  nulls?: string;
}

/** A call with more arguments than were measured gives what its first does with each of the others. */
function variadicResult(
  site: Site,
  name: string,
  [first = giveUp(), ...rest]: readonly ResolvedColumn[],
): Result {
  const pairs = rest.map((each) => measuredResult(site, name, [first, each]));
  const fields = pairs.map(({ field }) => field);
  const isPlain = pairs[0]?.text === callText(name, [first, known(rest[0])]);
  const { type } = known(fields[0]);
  if (fields.some((each) => !sameType(each.type, type))) giveUp();
  return {
    field: { type, nullable: anyNullable(fields) },
    text: isPlain ? callText(name, [first, ...rest]) : undefined,
  };
}

export function measuredResult(site: Site, name: string, args: readonly ResolvedColumn[]): Result {
  const exact = overloadOf(site, `${name}/${args.length}`);
  const overload = exact ?? (args.length > 1 ? overloadOf(site, `${name}/2+`) : undefined) ?? giveUp();
  if (!exact && args.length > 2) return variadicResult(site, name, args);
  const outcome = outcomeOf(site, name, overload, args);
  const [, nulls, template = "?"] = outcome;
  const filled = (): string => template.replace(/\$(\d)/g, (_, at: string) => known(args[Number(at)]?.text));
  const isPrinted = template !== "?" && !comparesIntegers(name, args);
  const text = !isPrinted ? undefined : template ? orUndefined(filled) : callText(name, args);
  return { field: fieldFrom(site, name, outcome, args), text, nulls };
}

/** Many functions give one type for any arguments, and so also for those whose type is unknown. */
function typeForAny(site: Site, name: string, args: readonly ResolvedColumn[]): DataType | undefined {
  const outcomes = orUndefined(() => overloadOf(site, `${name}/${args.length}`))?.gives ?? [];
  const [code, other] = new Set(
    outcomes.filter((each) => each.includes("|")).map((each) => each.split("|")[0]),
  );
  // A text can have a collation, and an outcome that is unknown can have any type.
  const isSure =
    code === '"boolean"' ||
    (!outcomes.includes("unknown") && /^"(?:integer|long|double|date)"$/.test(code ?? ""));
  return isSure && other === undefined ? (JSON.parse(code ?? "") as DataType) : undefined;
}

export function applyMeasured(
  site: Site,
  table: Table,
  name: string,
  args: readonly ResolvedColumn[],
): ResolvedColumn {
  site.env.run.step(2 + (table.rows.size >> 3));
  const result = partOrUnknown(site, `hint2schema does not know what \`${name}\` gives here`, () =>
    measuredResult(site, name, args),
  );
  if (isUnknown(result)) {
    const column = unknownColumn({ library: "spark" }, table, result);
    const type = args.some(({ field }) => isUnknown(field)) ? typeForAny(site, name, args) : undefined;
    return computed(
      type ? { ...column, dtype: dtypeOf(type), field: { type, nullable: result } } : column,
      undefined,
    );
  }
  const { field, text, nulls } = result;
  const isNegation = name === "-" && args.length === 1;
  const operator = isNegation ? "negate" : (rowNamed(sampleNames, name) ?? name.replace(/^cast .*/, "cast"));
  const samples = Array.from({ length: table.rows.size }, (_, row): Value => {
    const inputs = args.map(({ samples }) => samples[row] ?? none);
    // Spark orders NaN above all numbers, and does not count it as missing.
    const hasNaN = inputs.some((sample) => isMissing(sample) && asNumber(sample) !== undefined);
    const isComputed = !hasNaN && !(name === "+" && args.length === 1);
    const sample = isComputed ? computeSample(operator, inputs, "sql", false, field.type) : undefined;
    return sample ? keptAs(sample, field.type) : resultSample(site, operator, field, inputs, nulls);
  });
  return computed({ label: none, dtype: dtypeOf(field.type), field, samples }, text);
}
