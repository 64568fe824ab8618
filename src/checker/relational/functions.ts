/** The functions whose result the measured table cannot hold. A new one is a row in the table at the end. */
import {
  asNullable,
  type DataType,
  decimalOf,
  familyOf,
  fieldOf,
  isStruct,
  sameType,
  structOf,
} from "../../schema/types.js";
import { type Site, targetSupports } from "../domain/context.js";
import { giveUp, known, text, unlessRefused } from "../domain/modelling.js";
import { classOf } from "../domain/samples.js";
import type { Field, ResolvedColumn } from "../domain/table.js";
import { isNone, isUnknown, none, type Value } from "../domain/values.js";
import { typeInDdl } from "../dtypes/ddl.js";
import { aggregateRules } from "./aggregates.js";
import { allNullable, anyNullable, commonFields } from "./coercion.js";
import { collectionRules } from "./collections.js";
import { requireOrder, withField } from "./columns.js";
import { computeSample } from "./compute.js";
import { anyValue, keptAs, typeOf } from "./conversions.js";
import { asDecimal } from "./decimals.js";
import { applyMeasured, measuredResult } from "./measured-calls.js";
import { callText, printed } from "./printing.js";
import { fieldsIn, ofFields, type Rule } from "./rules.js";
import { timeRules } from "./times.js";

/** Makes a function that gives one of its arguments, and a null only if they all are. */
function choosing(strings: boolean): Rule {
  return (site, table, name, args) => {
    if (args.length < (name === "coalesce" ? 1 : 2) || (/^(?:nvl|ifnull)$/.test(name) && args.length > 2)) {
      giveUp();
    }
    const field = (): Field => {
      if (!strings) for (const each of args) requireOrder(site, each);
      const fields = commonFields(site, `\`${name}\``, fieldsIn(args), strings);
      return { type: known(fields[0]).type, nullable: allNullable(fields) };
    };
    const result = withField(site, table, name, field, callText(name, args));
    return strings ? withChosenSamples(result, (row) => firstPresent(args, row)) : result;
  };
}

function firstPresent(args: readonly ResolvedColumn[], row: number): Value | undefined {
  return args
    .map(({ samples }) => samples[row] ?? none)
    .find((sample, at) => !isNone(sample) || at === args.length - 1);
}

/** Gives a column the samples that `choose` finds, where they are null or already of its type. */
function withChosenSamples(
  column: ResolvedColumn,
  choose: (row: number) => Value | undefined,
): ResolvedColumn {
  const type = typeOf(column);
  const samples = column.samples.map((usual, row) => {
    const chosen = type && choose(row);
    const fits =
      chosen && !isUnknown(chosen) && (isNone(chosen) || classOf(chosen) !== "str" || type === "string");
    return fits ? keptAs(chosen, type) : usual;
  });
  return { ...column, samples };
}

const isIn: Rule = (site, table, name, [tested = giveUp(), ...values]) => {
  const field = (): Field => {
    requireOrder(site, tested);
    const given = fieldsIn([tested, ...values]);
    // Rows are compared field by field, whatever the names.
    const shapes = given.map(({ type }) =>
      isStruct(type) ? structOf(type.fields.map((each) => fieldOf("", asNullable(each.type)))) : type,
    );
    const areRows = shapes.some(isStruct);
    const common = (): Field[] => commonFields(site, "`isin`", given);
    const fields = !areRows
      ? common()
      : shapes.every((each) => sameType(each, known(shapes[0])))
        ? given
        : unlessRefused(common);
    return { type: "boolean", nullable: anyNullable(fields) };
  };
  const result = withField(site, table, name, field, printed`(${tested.text} IN ${callText("", values)})`);
  const areAlike = values.every(
    (each) => each.literal && classOf(each.literal) === classOf(anyValue(typeOf(tested) ?? "void")),
  );
  return withChosenSamples(result, (row) => {
    const inputs = [tested, ...values].map(({ samples }) => samples[row] ?? none);
    return isNone(inputs[0] ?? none)
      ? none
      : areAlike
        ? computeSample("isin", inputs, "sql", false)
        : undefined;
  });
};

function eitherOf(site: Site, what: string, values: Field[]): Field {
  const fields = commonFields(site, what, values);
  return { type: known(fields[0]).type, nullable: anyNullable(fields) };
}

const conditional: Rule = (site, table, name, args) => {
  const rule = ofFields(3, (_, { type }, ...values) =>
    type === "boolean" ? eitherOf(site, "`if`", values) : giveUp(),
  );
  return { ...rule(site, table, name, args), text: printed`(${callText("IF", args)})` };
};

const nullIf: Rule = (site, table, name, args) => {
  const field = (): Field => (
    measuredResult(site, "=", args),
    { type: known(args[0]?.field).type, nullable: true }
  );
  return withField(site, table, name, field, callText(name, args));
};

const between: Rule = (site, table, name, args) => {
  const [tested = giveUp(), low = giveUp(), high = giveUp(), more] = args;
  if (more) giveUp();
  // Spark 4 computes the value once, and so no longer sees that it is a literal.
  const value = targetSupports(site, "spark4Sql") ? { ...tested, literal: undefined } : tested;
  const bounds = [
    applyMeasured(site, table, ">=", [value, low]),
    applyMeasured(site, table, "<=", [value, high]),
  ];
  const result = applyMeasured(site, table, "and", bounds);
  return targetSupports(site, "spark4Sql") ? { ...result, text: callText(name, args) } : result;
};

/** With more than two arguments, `decode` compares the first with every second one, and gives the one after it. */
const decode: Rule = (site, table, name, args) => {
  const field = (): Field => {
    const [tested = giveUp(), ...rest] = args;
    if (args.length === 2) {
      return /^(?:binary|string)$/.test(familyOf(known(tested.field).type)) &&
        typeOf(known(rest[0])) === "string"
        ? { type: "string", nullable: targetSupports(site, "functionsByName") || anyNullable(fieldsIn(args)) }
        : giveUp();
    }
    const isResult = (at: number): boolean => at % 2 === 1 || at === rest.length - 1;
    for (const key of rest.filter((_, at) => !isResult(at))) measuredResult(site, "<=>", [tested, key]);
    // Without a default, the last value is a null of type string.
    const fallback: Field[] = rest.length % 2 === 0 ? [{ type: "string", nullable: true }] : [];
    return eitherOf(site, "`decode`", [...fieldsIn(rest.filter((_, at) => isResult(at))), ...fallback]);
  };
  return args.length > 1 ? withField(site, table, name, field, callText(name, args)) : giveUp();
};

/** Returns the decimal that a format such as `$99,999.00` stands for. We read only the usual formats. */
function formatType(format: ResolvedColumn | undefined): DataType {
  const usual = /^(?:S|MI)?\$?([09]+(?:[,G][09]+)*)(?:[.D]([09]+))?$/i;
  const [, whole = giveUp(), fraction = ""] = usual.exec(text(format?.literal)) ?? [];
  const precision = whole.replace(/\D/g, "").length + fraction.length;
  return precision <= 38 ? decimalOf(precision, fraction.length) : giveUp();
}

const toNumber: Rule = (site, table, name, args) =>
  ofFields(2, (_, { type, nullable }) => ({
    type: type === "string" ? formatType(args[1]) : giveUp(),
    nullable: name === "try_to_number" || nullable,
  }))(site, table, name, args);

/** A number is cast to a decimal first, which a float may not fit. */
const toText: Rule = (site, table, name, args) => {
  const [value = giveUp(), format, more] = args;
  const isNumber = /^(?:byte|short|integer|long|float|double|decimal)$/.test(
    familyOf(typeOf(value) ?? "void"),
  );
  if (!isNumber || !format || more) return applyMeasured(site, table, name, args);
  return ofFields(
    2,
    (_, { type, nullable }) => (
      formatType(format),
      { type: "string", nullable: !asDecimal(type) || nullable }
    ),
  )(site, table, "to_char", args);
};

/** Without a seed, Spark draws one, which may show in the name. */
const random: Rule = (site, table, name, args) => {
  const [seed, more] = args;
  if (more || (seed && (!seed.literal || !/^(?:integer|long)$/.test(familyOf(typeOf(seed) ?? "void"))))) {
    giveUp();
  }
  const shown = seed && callText(name === "randn" ? name : "rand", args);
  return withField(site, table, name, () => ({ type: "double", nullable: false }), shown);
};

/** The third argument names the type of the part, which Spark does not print. */
const variantPart: Rule = (site, table, name, args) => {
  const [source = giveUp(), path = giveUp(), written, more] = args;
  const field = (): Field => {
    const type = written ? unlessRefused(() => typeInDdl(site, known(written.literal))) : "variant";
    const isPlain = typeof type === "string" && !/^(?:(?:var)?char|interval|void|time\(|geo)/.test(type);
    return isPlain && !more && typeOf(source) === "variant" && typeOf(path) === "string"
      ? { type, nullable: true }
      : giveUp();
  };
  return withField(site, table, name, field, callText(name, [source, path]));
};

export const functionRules: Record<string, Rule> = {
  variant_get: variantPart,
  try_variant_get: variantPart,
  rand: random,
  randn: random,
  random,
  to_number: toNumber,
  try_to_number: toNumber,
  to_char: toText,
  to_varchar: toText,
  ...aggregateRules,
  ...collectionRules,
  ...timeRules,
  between,
  coalesce: choosing(true),
  nvl: choosing(true),
  ifnull: choosing(true),
  greatest: choosing(false),
  least: choosing(false),
  decode,
  if: conditional,
  in: isIn,
  "like several": (site, table, _, [tested]) =>
    withField(site, table, "like", () =>
      known(tested?.field).type === "string" ? { type: "boolean", nullable: true } : giveUp(),
    ),
  nullif: nullIf,
  nvl2: ofFields(3, (site, _, ...values) => eitherOf(site, "`nvl2`", values)),
};
