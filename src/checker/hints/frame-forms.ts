/** Splitting the subscript of a DataFrame into index levels and columns. */
import type { Problem } from "../../schema/diagnostics.js";
import { type Place, textOf } from "../../schema/source.js";
import { supports } from "../../schema/target.js";
import type { Env } from "../domain/context.js";
import { because, raises, unknown } from "../domain/unknown.js";
import {
  asString,
  type Column,
  constant,
  type FrameHint,
  isNone,
  isRef,
  isUnknown,
  none,
  type Slice,
  type Value,
} from "../domain/values.js";
import { words } from "../domain/words.js";
import { itemsOf } from "../python/iteration.js";
import { str } from "../python/text.js";
import { brokenFrame } from "./kinds.js";
import { withoutDetail } from "./subscription.js";
import { typeArgument } from "./typing.js";
import { explain } from "./unknowns.js";

export function frameHint(env: Env, subscript: Value, at: Place): FrameHint {
  const forms = new Forms(env, at);
  const [first, second, third] = subscript.kind === "tuple" ? subscript.items : [];
  const indexed = first && second && !third && isColumnGroup(second);
  if (indexed && !supports(env.run.target, "indexHints")) {
    const help = "name only the columns, or compile with `--target spark-4`";
    forms.refuse("Koalas has no index forms", subscript, help);
    return brokenFrame(forms.problems);
  }
  // A tuple of two in the index position is always one name and one type.
  const levels = !indexed ? [] : isPair(first) ? [toSlice(first)] : forms.withPairs(first);
  const index = forms.columns(levels, "index");
  const columns = forms.columns(indexed ? forms.withPairs(second) : forms.spread(subscript), "column");
  if (columns.length === 0 && forms.problems.length === 0) {
    forms.refuse("a DataFrame hint needs at least one column", subscript);
  }
  const swapped = [subscript, first, second].map(swappedSides).find(Boolean);
  return { kind: "frameHint", index, columns, problems: forms.problems, swapped };
}

function isColumnGroup(value: Value): boolean {
  return value.kind === "list" || isZip(value) || (value.kind === "frame" && value.form === "series");
}

function isZip(value: Value): boolean {
  return value.kind === "iterator" && value.name === "zip";
}

function swappedSides(value: Value | undefined): FrameHint["swapped"] {
  const [types, names] = value?.kind === "iterator" && isZip(value) ? value.sources : [];
  if (!types?.at || !names?.at) return undefined;
  const isType = (each: Value): boolean => /^(?:ref|dtype|extension|generic)$/.test(each.kind);
  const are = (side: Value, test: (each: Value) => boolean): boolean => {
    const all = side.kind === "tuple" ? side.items : side.kind === "list" ? side.slot.members() : [];
    return all.length > 0 && all.every(test);
  };
  const hasTypes =
    (/\.dtypes\b/.test(textOf(types.at)) && !/\.(?:index|keys)\b(?!\.dtypes)/.test(textOf(types.at))) ||
    are(types, isType);
  const hasNames = /\.columns\b/.test(textOf(names.at)) || are(names, (each) => asString(each) !== undefined);
  return hasTypes && hasNames ? [types.at, names.at] : undefined;
}

function isPair(value: Value): boolean {
  return value.kind === "tuple" && value.items.length === 2;
}

function toSlice(pair: Value): Slice {
  const [start = none, stop = none] = pair.kind === "tuple" ? pair.items : [];
  return { kind: "slice", start, stop, step: none, at: pair.at };
}

const collections = words("tuple list dict set view range iterator bytes frame");

function isIterable(value: Value): boolean {
  return collections.has(value.kind) || asString(value) !== undefined;
}

const nameEveryColumn = 'name every column: `"name": type`';

/** Reads the parts of one subscript as columns, and collects the problems that it finds. */
class Forms {
  readonly problems: Problem[] = [];
  /** Koalas checks less than Spark, and has its own reading of what it does not check. */
  private readonly isLenient: boolean;

  constructor(
    private readonly env: Env,
    private readonly at: Place,
  ) {
    this.isLenient = !supports(env.run.target, "indexHints");
  }

  refuse(message: string, culprit: Value, help?: string, subcode?: Problem["subcode"]): [] {
    this.problems.push({ code: "invalid-hint", subcode, message, at: culprit.at ?? this.at, help });
    return [];
  }

  /** Beside an index, a list of `(name, type)` pairs counts as named columns. Nowhere else does it. */
  withPairs(group: Value): readonly Value[] {
    const items = this.spread(group);
    const hasPairs = group.kind === "list" && items.every((item) => item.kind === "unknown" || isPair(item));
    return hasPairs ? items.map((item) => (isPair(item) ? toSlice(item) : item)) : items;
  }

  /** The target iterates over whatever it can, and takes anything else as a single item. */
  spread(group: Value): readonly Value[] {
    const written = group.at ? textOf(group.at) : "type";
    if (asString(group)) {
      const help = `write \`"name": ${written}\`, or use the type itself`;
      return this.refuse("a dtype string needs a column name", group, help);
    }
    const isTypingList = group.kind === "generic" && group.origin === "typing.List";
    if (isTypingList && supports(this.env.run.target, "python311")) {
      const message = "from Python 3.11 on, a lone `List[...]` is unpacked, and Spark refuses what comes out";
      return this.refuse(message, group, `write \`${written},\` with a comma, or the builtin \`list[...]\``);
    }
    if (!isIterable(group)) return [group];
    const items = itemsOf(this.env, group, this.at);
    if (isUnknown(items)) return [items];
    if (isZip(group)) {
      if (items.every(isPair)) return items.map(toSlice);
      return this.refuse("the zip needs two sides: names, then types", group);
    }
    if (this.isLenient && group.kind === "iterator" && items.some(({ kind }) => kind === "slice")) {
      return this.refuse("Koalas cannot take named columns from a generator", group, "use a list");
    }
    return items;
  }

  columns(items: readonly Value[], role: "index" | "column"): Column[] {
    const named = items.some(({ kind }) => kind === "slice");
    return items.flatMap((item): Column[] => {
      if (item.kind === "slice") return this.namedColumn(item, role);
      if (item.kind === "unknown") return [{ label: null, type: item }];
      if (isIterable(item)) return this.nested(item);
      if (named) return this.refuse("named and unnamed columns cannot be mixed", item, nameEveryColumn);
      const type = withoutDetail(item);
      // Koalas passes unnamed types straight to `typing.Tuple`.
      const isChecked = this.isLenient && type.kind !== "extension";
      return [{ label: null, type: isChecked ? typeArgument(type, this.env.run.target, this.at) : type }];
    });
  }

  private nested(item: Value): [] {
    if (asString(item) !== undefined) {
      const help = `${nameEveryColumn}, or use the type itself`;
      return this.refuse("a dtype string needs a column name", item, help);
    }
    if (!isPair(item)) return this.refuse(`expected a type, found a ${item.kind}`, item);
    if (this.problems.at(-1)?.subcode === "misplaced-pair") return [];
    const help = 'write `"name": type`, or pass `zip(names, types)` itself, not a list made from it';
    const message = "a (name, type) pair counts only in a list of pairs that follows an index";
    return this.refuse(message, item, help, "misplaced-pair");
  }

  private namedColumn(item: Slice, role: "index" | "column"): Column[] {
    const { start, stop, step } = item;
    if (step.kind === "unknown") this.problems.push(explain(step, this.at));
    // Koalas looks at the third part only after a string name, and reads a missing type as NumPy's default.
    else if (!isNone(step) && (!this.isLenient || asString(start) !== undefined)) {
      return this.refuse("a column has two parts, and this has three", item, 'write `"name": type`');
    }
    if (isNone(stop) && !this.isLenient) {
      return this.refuse("this column has no type", item, 'write `"name": type`');
    }
    return [{ label: isNone(start) ? null : this.label(start, role), type: withoutDetail(stop) }];
  }

  /** The field name of a label, as a string constant, or the reason that there is none. */
  private label(label: Value, role: "index" | "column"): Value {
    const at = label.at ?? this.at;
    if (label.kind === "unknown") return label;
    if (role === "index" && asString(label) === undefined) {
      return raises("an index name must be a string", at, "invalid-name");
    }
    const listLike = isIterable(label) && label.kind !== "constant" && label.kind !== "bytes";
    const parts = listLike ? itemsOf(this.env, label, at) : [label];
    if (isUnknown(parts)) return parts;
    if (parts.length === 0) return raises("a label cannot be empty", at, "invalid-name");
    const texts = parts.map((part) => str(this.env, part));
    if (!texts.includes(undefined)) {
      return { ...constant(texts.length > 1 ? `(${texts.join(", ")})` : (texts[0] ?? "")), at };
    }
    const hasType = parts.some((part) => part.kind === "ref" && !isRef(part, "builtins.Ellipsis"));
    const help = hasType ? "a name comes first, then its type" : undefined;
    const cause = because("hint2schema cannot tell how this label prints", at, help);
    return parts.find(isUnknown) ?? { ...unknown(cause), at };
  }
}
