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
import { itemsOf } from "../python/iteration.js";
import { str } from "../python/text.js";
import { brokenFrame } from "./kinds.js";
import { withoutDetail } from "./subscription.js";
import { typeArgument } from "./typing.js";
import { explain } from "./unknowns.js";

export function frameHint(env: Env, subscript: Value, at: Place): FrameHint {
  const forms = new Forms(env, at);
  const [first, second, third] = subscript.kind === "tuple" ? subscript.items : [];
  const indexed =
    first &&
    second &&
    !third &&
    (second.kind === "list" || isZip(second) || (second.kind === "frame" && second.form === "series"));
  if (indexed && !supports(env.run.target, "indexHints")) {
    forms.refuse(
      "Koalas has no index forms",
      subscript,
      "name only the columns, or compile with `--target spark-4`",
    );
    return brokenFrame(forms.problems);
  }
  // A tuple of two in the index position is always one name and one type.
  const levels = !indexed ? [] : isPair(first) ? [toSlice(first)] : forms.withPairs(first);
  const index = forms.columns(levels, "index");
  const columns = forms.columns(indexed ? forms.withPairs(second) : forms.spread(subscript), "column");
  if (columns.length === 0 && forms.problems.length === 0) {
    forms.refuse("a DataFrame hint needs at least one column", subscript);
  }
  return {
    kind: "frameHint",
    index,
    columns,
    problems: forms.problems,
    swapped: [subscript, first, second].map(swappedSides).find(Boolean),
  };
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

const collections = new Set<Value["kind"]>([
  "tuple",
  "list",
  "dict",
  "set",
  "view",
  "range",
  "iterator",
  "bytes",
]);

function isIterable(value: Value): boolean {
  return collections.has(value.kind) || value.kind === "frame" || asString(value) !== undefined;
}

class Forms {
  readonly problems: Problem[] = [];
  /** Koalas checks less, and takes what it does not check in its own way. */
  private readonly isLenient: boolean;

  constructor(
    private readonly env: Env,
    private readonly at: Place,
  ) {
    this.isLenient = !supports(env.run.target, "indexHints");
  }

  refuse(message: string, culprit: Value, help?: string): [] {
    this.problems.push({ code: "invalid-hint", message, at: culprit.at ?? this.at, help });
    return [];
  }

  /** Beside an index, a list of `(name, type)` pairs counts as named columns. Nowhere else does it. */
  withPairs(group: Value): readonly Value[] {
    const items = this.spread(group);
    const known = items.filter((item) => item.kind !== "unknown");
    return group.kind === "list" && known.every(isPair)
      ? items.map((item) => (isPair(item) ? toSlice(item) : item))
      : items;
  }

  /** The target iterates over whatever it can, and takes anything else as a single item. */
  spread(group: Value): readonly Value[] {
    const written = group.at ? textOf(group.at) : "type";
    if (asString(group)) {
      return this.refuse(
        "a dtype string needs a column name",
        group,
        `write \`"name": ${written}\`, or use the type itself`,
      );
    }
    if (
      group.kind === "generic" &&
      group.origin === "typing.List" &&
      supports(this.env.run.target, "python311")
    ) {
      const message = "from Python 3.11 on, a lone `List[...]` is unpacked, and Spark refuses what comes out";
      return this.refuse(message, group, `write \`${written},\` with a comma, or the builtin \`list[...]\``);
    }
    if (!isIterable(group)) return [group];
    const items = itemsOf(this.env, group, this.at);
    if (isUnknown(items)) return [items];
    if (!isZip(group)) {
      const sizeless =
        this.isLenient && group.kind === "iterator" && items.some(({ kind }) => kind === "slice");
      return sizeless
        ? this.refuse("Koalas cannot take named columns from a generator", group, "use a list")
        : items;
    }
    return items.every(isPair)
      ? items.map(toSlice)
      : this.refuse("the zip needs two sides: names, then types", group);
  }

  columns(items: readonly Value[], role: "index" | "column"): Column[] {
    const named = items.some(({ kind }) => kind === "slice");
    return items.flatMap((item): Column[] => {
      if (item.kind === "slice") return this.namedColumn(item, role);
      if (item.kind === "unknown") return [{ label: null, type: item }];
      if (isIterable(item)) return this.nested(item);
      if (named) {
        return this.refuse(
          "named and unnamed columns cannot be mixed",
          item,
          'name every column: `"name": type`',
        );
      }
      const type = withoutDetail(item);
      // Koalas passes unnamed types straight to `typing.Tuple`.
      const checked =
        this.isLenient && type.kind !== "extension" ? typeArgument(type, this.env.run.target, this.at) : type;
      return [{ label: null, type: checked }];
    });
  }

  private nested(item: Value): [] {
    if (asString(item) !== undefined) {
      return this.refuse(
        "a dtype string needs a column name",
        item,
        'name every column: `"name": type`, or use the type itself',
      );
    }
    if (!isPair(item)) return this.refuse(`expected a type, found a ${item.kind}`, item);
    if (this.problems.at(-1)?.message.startsWith("a (name")) return [];
    const help = 'write `"name": type`, or pass `zip(names, types)` itself, not a list made from it';
    return this.refuse(
      "a (name, type) pair counts only in a list of pairs that follows an index",
      item,
      help,
    );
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
    const help = parts.some((part) => part.kind === "ref" && !isRef(part, "builtins.Ellipsis"))
      ? "a name comes first, then its type"
      : undefined;
    return (
      parts.find(isUnknown) ?? {
        ...unknown(because("hint2schema cannot tell how this label prints", at, help)),
        at,
      }
    );
  }
}
