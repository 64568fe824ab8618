/** The functions whose result is not one row of the measured table. A new one is a row in the table at the end. */
import { arrayOf } from "../../schema/types.js";
import type { Site } from "../domain/context.js";
import { giveUp, known } from "../domain/modelling.js";
import { classOf } from "../domain/samples.js";
import type { Field, ResolvedColumn, Table } from "../domain/table.js";
import { isNone, isUnknown, none, type Value } from "../domain/values.js";
import { allNullable, anyNullable, commonFields } from "./coercion.js";
import { computed, requireOrder, withField } from "./columns.js";
import { computeSample } from "./compute.js";
import { anyValue, keptAs, typeOf } from "./conversions.js";
import { applyMeasured } from "./measured-calls.js";
import { callText, printed } from "./printing.js";

type Rule = (site: Site, table: Table, name: string, args: readonly ResolvedColumn[]) => ResolvedColumn;

const concatWithSeparator: Rule = (site, table, name, [separator, ...parts]) => {
  const all = parts.map((part) =>
    applyMeasured(site, table, "F.concat_ws(str, x)", name, [part], [known(separator?.literal)]),
  );
  const result = all.find(({ field }) => isUnknown(field)) ?? known(all[0]);
  return computed(result, callText(name, [known(separator), ...parts]));
};

const fieldsIn = (columns: readonly ResolvedColumn[]): Field[] => columns.map(({ field }) => known(field));

/** `concat` joins strings, or else binary values or arrays. */
const concat: Rule = (site, table, name, args) => {
  const isPlain =
    args.every((each) => typeOf(each) !== "binary") || args.every((each) => typeOf(each) === "binary");
  const join = (all: ResolvedColumn, each: ResolvedColumn): ResolvedColumn =>
    applyMeasured(site, table, "F.concat(x, y)", name, [all, each]);
  return computed(
    args.length > 1 && (isPlain || args.length === 2) ? args.reduce(join) : giveUp(),
    callText(name, args),
  );
};

/** Makes a function that gives one of its arguments, and a null only if they all are. */
function choosing(strings: boolean): Rule {
  return (site, table, name, args) => {
    const field = (): Field => {
      if (!strings) for (const each of args) requireOrder(site, each);
      const fields = commonFields(site, `\`${name}\``, fieldsIn(args), strings);
      return { type: known(fields[0]).type, nullable: allNullable(fields) };
    };
    const result = withField(site, table, name, field, callText(name, args));
    return name === "coalesce" ? withChosenSamples(result, (row) => firstPresent(args, row)) : result;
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
    return {
      type: "boolean",
      nullable: anyNullable(commonFields(site, "`isin`", fieldsIn([tested, ...values]))),
    };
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
        ? computeSample(name, inputs, "sql", false)
        : undefined;
  });
};

const array: Rule = (site, table, name, args) => {
  const field = (): Field => {
    const fields = args.length > 0 ? commonFields(site, "`array`", fieldsIn(args)) : giveUp();
    return { type: arrayOf(known(fields[0]).type, known(anyNullable(fields))), nullable: false };
  };
  return withField(site, table, name, field, callText(name, args));
};

export const functionRules: Record<string, Rule> = {
  array,
  coalesce: choosing(true),
  concat,
  concat_ws: concatWithSeparator,
  greatest: choosing(false),
  isin: isIn,
  least: choosing(false),
};
