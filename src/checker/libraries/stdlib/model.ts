/** The modules of Python's standard library that jobs use to write data. */
import type { Place } from "../../../schema/source.js";
import type { Target } from "../../../schema/target.js";
import { rowNamed } from "../../domain/modelling.js";
import { attributeIn } from "../../domain/objects.js";
import type { LibraryModel } from "../../domain/registry.js";
import { raises, unknown } from "../../domain/unknown.js";
import { constant, type Ref, type Value } from "../../domain/values.js";
import { lastName, words } from "../../domain/words.js";
import { frameFunctions } from "../common/functions.js";
import { objectModel } from "../common/object-model.js";
import { helperModels } from "./helpers.js";
import { namedTuple, namedTupleClass } from "./named-tuples.js";
import { floatConstants, scalarArithmetic, scalarModels } from "./values.js";

const letters = "abcdefghijklmnopqrstuvwxyz";

const constants: Record<string, string | number> = {
  "string.ascii_lowercase": letters,
  "string.ascii_uppercase": letters.toUpperCase(),
  ...Object.fromEntries(Object.entries(floatConstants).map(([name, value]) => [`math.${name}`, value])),
};

function member(owner: Ref, name: string, _: Target, at: Place): Value | undefined {
  const dotted = `${owner.name}.${name}`;
  const value = rowNamed(constants, dotted);
  if (value !== undefined) return constant(value);
  // NumPy's classes are not all called what we call them.
  if (name === "__name__" && owner.isClass && !owner.name.startsWith("numpy.")) {
    return constant(lastName(owner.name));
  }
  if (!/^datetime\.(date|datetime)\.(datetime|timedelta)$/.test(dotted)) return undefined;
  const help = `after \`from datetime import ${lastName(owner.name)}\`, import \`${name}\` too and write it alone`;
  const missing = raises(`the class \`${owner.name}\` has no attribute \`${name}\``, at, "undefined-name");
  return unknown({ ...missing.cause, help });
}

const readers =
  /^(?:datetime|decimal|json|logging|math|pathlib|pprint|re|time|warnings)\.|^os\.(?:path\.|getenv$|environ\.get$)/;

export const standardLibrary: LibraryModel = {
  packages: words("datetime decimal"),
  classes: words("datetime.date datetime.datetime datetime.time datetime.timedelta decimal.Decimal"),
  member,
  functions: {
    ...scalarModels,
    ...helperModels,
    ...frameFunctions({ "collections.namedtuple": namedTupleClass }),
  },
  effect: (name) => (name.startsWith("random.") ? "aliases" : readers.test(name) ? "reads" : undefined),
  readingMethods: words("debug error exception info warning"),
  objects: { namedtuple: objectModel({ attribute: attributeIn, call: namedTuple }) },
  kinds: {
    scalar: {
      operator: (_, operator, left, right) => right && scalarArithmetic(operator, left, right),
      text: ({ of, value }) =>
        of === "date" && value !== undefined ? new Date(value).toISOString().slice(0, 10) : undefined,
    },
  },
};
