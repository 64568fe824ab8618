/** What the rules for functions are written with. A rule resolves a call whose result the measured table cannot hold. */
import type { ArrayType, MapType } from "../../schema/types.js";
import type { Site } from "../domain/context.js";
import { giveUp, known } from "../domain/modelling.js";
import type { Field, ResolvedColumn, Table } from "../domain/table.js";
import { withField } from "./columns.js";
import { callText } from "./printing.js";

export type Rule = (
  site: Site,
  table: Table,
  name: string,
  args: readonly ResolvedColumn[],
) => ResolvedColumn;

export const fieldsIn = (columns: readonly ResolvedColumn[]): Field[] =>
  columns.map(({ field }) => known(field));

/** Makes the rule of a function that Spark prints as it is called. Without a `count`, it takes any number of arguments. */
export function ofFields(count: number | undefined, result: (site: Site, ...fields: Field[]) => Field): Rule {
  return (site, table, name, args) => {
    const field = (): Field =>
      args.length === (count ?? args.length) ? result(site, ...fieldsIn(args)) : giveUp();
    return withField(site, table, name, field, callText(name, args));
  };
}

export function arrayIn({ type }: Field): ArrayType {
  return typeof type !== "string" && type.type === "array" ? type : giveUp();
}

export function mapIn({ type }: Field): MapType {
  return typeof type !== "string" && type.type === "map" ? type : giveUp();
}
