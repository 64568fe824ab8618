/** Types that a program writes as text. */
import { parseDdl, type Read } from "../../parser/index.js";
import { Source, textOf } from "../../schema/source.js";
import type { DataType } from "../../schema/types.js";
import type { Site } from "../domain/context.js";
import { refuse, text } from "../domain/modelling.js";
import type { Value } from "../domain/values.js";
import { timestampType } from "./settings.js";

/** A fault is placed inside the string literal, where the text is written out there. */
export function typeOrRefusal(site: Site, value: Value, read: Read): DataType {
  if ("type" in read) return read.type;
  const { message, code, help, at } = read.problem;
  const literal = value.at ?? site.at;
  const shift = /^\w?["']/.test(textOf(literal)) ? textOf(literal).indexOf(at.source.text) : -1;
  const inside = { ...literal, start: literal.start + shift + at.start, end: literal.start + shift + at.end };
  return refuse({ ...site, at: shift < 0 ? literal : inside }, message, code, help);
}

export function typeInDdl(site: Site, ddl: Value): DataType {
  const options = { target: site.env.run.target, timestamp: () => timestampType(site) };
  site.env.run.step(text(ddl).length >> 4);
  return typeOrRefusal(site, ddl, parseDdl(new Source("<ddl>", text(ddl)), options));
}
