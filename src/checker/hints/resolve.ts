/** Turns the value of a return annotation into a schema, as the target's `infer_return_type` does. */
import { codes, type Problem } from "../../schema/diagnostics.js";
import type { HintKind } from "../../schema/result.js";
import type { Place } from "../../schema/source.js";
import { supports, type Target } from "../../schema/target.js";
import { type DataType, fieldOf, type StructField, structOf } from "../../schema/types.js";
import { asString, type Column, isNone, type SeriesHint, type Value } from "../domain/values.js";
import { hintDtype, sparkType } from "../dtypes/spark-type.js";
import { refusal } from "./advice.js";
import { kindOfClass, type SubscriptedKind } from "./kinds.js";
import { objectColumns, originOf } from "./object-columns.js";
import { noneType } from "./typing.js";
import { explain } from "./unknowns.js";

export interface Resolved {
  kind: HintKind;
  schema: DataType | null;
  index: string[];
  /** The dtype that pandas-on-Spark gives each field, or the one type of a series or scalar. */
  dtypes?: string[];
  problems: Problem[];
}

/** `typing.get_type_hints` takes `Annotated` off, except inside a DataFrame hint. Koalas does not call it. */
function withoutNotes(value: Value, target: Target): Value {
  if (!supports(target, "typeHints")) return value;
  if (value.kind === "seriesHint") return { ...value, element: withoutNotes(value.element, target) };
  if (value.kind !== "generic") return value;
  const args = value.args.map((each) => withoutNotes(each, target));
  return value.origin === "typing.Annotated" && args[0] ? args[0] : { ...value, args };
}

/** Returns the kind of frame or series hint that an annotation is or may be, and undefined for any other. */
export function subscriptedKind(value: Value): SubscriptedKind | undefined {
  if (value.kind === "frameHint") return "frame";
  if (value.kind === "seriesHint") return "series";
  const isAnnotated = value.kind === "generic" && value.origin === "typing.Annotated";
  const parts = value.kind === "unknown" ? value.aliases : isAnnotated ? value.args : [];
  return parts.map(subscriptedKind).find(Boolean);
}

export function resolve(annotation: Value, target: Target, at: Place): Resolved {
  const resolver = new Resolver(target, at);
  const result = resolver.annotation(withoutNotes(annotation, target));
  const { problems } = resolver;
  const failed = problems.some(({ code }) => codes[code].severity === "error");
  return failed ? { kind: result.kind, schema: null, index: [], problems } : { ...result, problems };
}

class Resolver {
  readonly problems: Problem[] = [];
  private readonly dtypes: string[] = [];

  constructor(
    private readonly target: Target,
    private readonly at: Place,
  ) {}

  annotation(value: Value): Omit<Resolved, "problems"> {
    if (value.kind === "frameHint") {
      for (const problem of value.problems) this.problems.push(problem);
      return this.frame(value.index, value.columns);
    }
    if (value.kind === "generic" && value.origin === "typing.Tuple") {
      if (value.args.length === 0) this.refuse("a frame hint needs at least one column");
      const columns = value.args.map((type) => ({ label: null, type }));
      return this.frame([], columns);
    }
    if (value.kind === "seriesHint") {
      return { kind: "series", schema: this.series(value), index: [], dtypes: this.dtypes };
    }
    const bare = kindOfClass(value);
    if (bare) {
      const [name, types] =
        bare === "series" ? ["Series", "float"] : ["DataFrame", '"id": int, "score": float'];
      const help = `give its types, as in \`${name}[${types}]\`, or remove the hint`;
      this.refuse(`Spark cannot take a bare \`${name}\` as a hint`, help);
      return { kind: bare, schema: null, index: [] };
    }
    // `get_type_hints` turns None into its class. Koalas hands None to NumPy, which reads it as float64.
    const type = isNone(value) && supports(this.target, "typeHints") ? noneType(value) : value;
    const kind = subscriptedKind(value) ?? "scalar";
    return { kind, schema: this.type(type), index: [], dtypes: this.dtypes };
  }

  private refuse(message: string, help?: string, at = this.at): null {
    this.problems.push({ code: "invalid-hint", message, at, help });
    return null;
  }

  private series({ element }: SeriesHint): DataType | null {
    const type = this.type(element);
    // These targets call `issubclass` on the element, which a `typing` form or a dtype instance fails.
    const passes =
      element.kind === "generic"
        ? !element.origin.startsWith("typing.")
        : element.kind === "ref" || element.kind === "extension";
    if (!type || passes || supports(this.target, "anyHintUnit")) return type;
    const help = element.kind === "generic" ? "write the builtin `list[...]`" : "write the type itself";
    return this.refuse(`${this.target} cannot take this as the type of a Series`, help, element.at);
  }

  private frame(index: Column[], columns: Column[]): Omit<Resolved, "problems"> {
    const withNames = (all: Column[], unnamed: (position: number) => string) =>
      all.map((column, position) => ({ ...column, name: this.name(column, unnamed(position)) }));
    const named = [...withNames(index, (n) => `__index_level_${n}__`), ...withNames(columns, (n) => `c${n}`)];
    const objects = objectColumns(index, columns, this.target, this.at);
    if (objects) this.problems.push(objects);
    const fields = named.flatMap(({ name, type }) => {
      const mapped = originOf(type) ? null : this.type(type);
      return name !== undefined && mapped ? [fieldOf(name, mapped)] : [];
    });
    if (fields.length === named.length) {
      const places = named.map(({ label, type }) => label?.at ?? type.at ?? this.at);
      for (const problem of clashes(fields, places)) this.problems.push(problem);
    }
    const levels = fields.slice(0, index.length).map(({ name }) => name);
    return { kind: "frame", schema: structOf(fields), index: levels, dtypes: this.dtypes };
  }

  private name({ label }: Column, unnamed: string): string | undefined {
    if (!label) return unnamed;
    const name = asString(label);
    if (label.kind === "unknown") this.problems.push(explain(label, this.at));
    if (name === undefined || name.isWellFormed()) return name;
    const message = "this name holds half of a surrogate pair, which does not survive the way to Spark";
    this.problems.push({ code: "invalid-name", message, at: label.at ?? this.at });
    return undefined;
  }

  private type(value: Value): DataType | null {
    if (this.inspect(value) > 0) return null;
    const mapped = sparkType(value, this.target);
    if ("type" in mapped) {
      this.dtypes.push(hintDtype(value, mapped.type, this.target));
      return mapped.type;
    }
    this.problems.push(refusal(value, mapped.refused, this.target, this.at));
    return null;
  }

  /** Reports the unknown parts and removed aliases in a type, and counts the unknown ones. */
  private inspect(value: Value): number {
    if (value.kind === "generic") return value.args.reduce((gaps, each) => gaps + this.inspect(each), 0);
    if (value.kind === "unknown") this.problems.push(explain(value, this.at));
    if ("removed" in value && value.removed) {
      const { name, replacement, at } = value.removed;
      const message = `\`np.${name}\` is gone from the NumPy that ${this.target} is tested with, where it raises`;
      this.problems.push({ code: "removed-alias", message, at, help: `write \`${replacement}\`` });
    }
    return value.kind === "unknown" ? 1 : 0;
  }
}

/** Finds names that clash. Spark takes such a hint, and then cannot tell the fields apart: by default it ignores case. */
function clashes(fields: StructField[], places: Place[]): Problem[] {
  const seen = new Map<string, string>();
  return fields.flatMap(({ name }, position): Problem[] => {
    const earlier = seen.get(name.toLowerCase());
    seen.set(name.toLowerCase(), earlier ?? name);
    const at = places[position];
    if (earlier === undefined || !at) return [];
    const [first, second] = [earlier, name].map((each) => JSON.stringify(each));
    const subcode = earlier === name ? undefined : "case-clash";
    const message = subcode ? `${second} and ${first} differ only in case` : `two fields are named ${first}`;
    const help = "rename one: a job that uses either fails as ambiguous";
    return [{ code: "duplicate-name", subcode, message, at, help }];
  });
}
