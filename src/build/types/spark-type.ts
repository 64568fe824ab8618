/** Converts a TypeScript type to Spark's. */
import type ts from "typescript";
import { propertyKey } from "../../emit/javascript-text.js";
import { parseDdl } from "../../parser/index.js";
import { Source } from "../../schema/source.js";
import type { Target } from "../../schema/target.js";
import {
  arrayOf,
  type DataType,
  deepestType,
  fieldOf,
  mapOf,
  sameType,
  type StructField,
  structOf,
} from "../../schema/types.js";
import type { Checked } from "./compiler.js";
import { inWrittenOrder } from "./written-types.js";

/** The property that `SparkType` adds. */
const markerKey = "__sparkType";
/** Types that share parts can stand for more columns than memory holds. */
const mostParts = 200_000;

/** A path says where a type stands in the one that was asked for. */
interface Path {
  text: string;
  /** The declaration of the innermost property. */
  declaration?: ts.Node;
  /** The text of this type and of those around it, innermost first. */
  written: readonly ts.Node[];
  around: readonly ts.Type[];
}

export interface Fault {
  code: "unsupported-type" | "limit-exceeded";
  message: string;
  help?: string;
  declaration?: ts.Node;
}

interface Slot {
  type: DataType;
  nullable: boolean;
}

export class SparkTypes {
  readonly faults: Fault[] = [];
  private readonly checker: ts.TypeChecker;
  private parts = 0;

  constructor(
    private readonly checked: Checked,
    private readonly target: Target,
  ) {
    this.checker = checked.program.getTypeChecker();
  }

  /** The result means nothing if there is a fault. */
  of(node: ts.TypeNode): DataType {
    const { ts } = this.checked;
    const text = ts.isTypeReferenceNode(node) && !node.typeArguments ? node.getText() : "";
    return this.slot(this.checker.getTypeFromTypeNode(node), { text, written: [node], around: [] }).type;
  }

  private slot(type: ts.Type, path: Path): Slot {
    const { TypeFlags } = this.checked.ts;
    const all = type.isUnion() ? type.types : [type];
    const absent = TypeFlags.Null | TypeFlags.Undefined | TypeFlags.Void;
    const members = all.filter(({ flags }) => !(flags & absent));
    const faults = this.faults.length;
    const [first = "void", ...others] = members.map((member) => this.value(member, path));
    if (this.faults.length === faults && !others.every((other) => sameType(first, other))) {
      const help = "choose one, or give each a property of its own";
      this.refuse(path, `is \`${this.shown(type)}\`, and a column has one type`, help);
    }
    return { type: first, nullable: members.length < all.length };
  }

  private value(type: ts.Type, path: Path): DataType {
    if (++this.parts > mostParts || path.around.length >= deepestType / 2) return this.pastLimit(path);
    const { TypeFlags } = this.checked.ts;
    const parts = type.isIntersection() ? type.types : [type];
    const is = (flags: ts.TypeFlags): boolean => parts.some((part) => part.flags & flags);
    if (is(TypeFlags.Any | TypeFlags.Unknown | TypeFlags.Never)) return this.untold(type, path);
    if (is(TypeFlags.InstantiableNonPrimitive | TypeFlags.Index)) {
      const help = "call `schemaOf` where the type is known, and pass its result on";
      return this.refuse(path, `is \`${this.shown(type)}\`, which depends on a type parameter`, help);
    }
    const marker = this.checker.getPropertyOfType(type, markerKey);
    if (marker) return this.marked(marker, path);
    if (is(TypeFlags.StringLike)) return "string";
    if (is(TypeFlags.NumberLike)) return "double";
    if (is(TypeFlags.BigIntLike)) return "long";
    if (is(TypeFlags.BooleanLike)) return "boolean";
    if (!is(TypeFlags.Object)) return this.foreign(type, path);
    if (path.around.includes(type)) {
      return this.refuse(path, `is \`${this.shown(type)}\` again, and a Spark type cannot hold itself`);
    }
    return this.object(type, parts, { ...path, around: [...path.around, type] });
  }

  private object(type: ts.Type, parts: readonly ts.Type[], path: Path): DataType {
    const { checker } = this;
    const inner = (step: string): Path => ({ ...path, text: path.text + step });
    const collection = parts.find((part) => checker.isArrayType(part) || checker.isTupleType(part));
    const builtIn = this.builtInBehind(type);
    if (collection || builtIn === "Array") {
      const element = (collection ?? type).getNumberIndexType();
      const { type: elementType, nullable } = this.slot(element ?? checker.getNeverType(), inner("[]"));
      return arrayOf(elementType, nullable);
    }
    if (builtIn === "Date") return "timestamp";
    if (builtIn === "Uint8Array") return "binary";
    const [key, value] = builtIn === "Map" ? this.entryOf(type) : [];
    if (key && value) return this.map(key, value, path);
    if (builtIn || type.getCallSignatures().length + type.getConstructSignatures().length > 0) {
      return this.foreign(type, path);
    }

    const members = inWrittenOrder(this.checked, checker.getPropertiesOfType(type), path.written);
    const properties = members.filter((each) => this.isData(each));
    const [index, ...more] = checker.getIndexInfosOfType(type);
    if (index && properties.length + more.length > 0) {
      const fault = "has an index signature beside other members, so it is neither a map nor a struct";
      return this.refuse(path, fault);
    }
    if (index) return this.map(index.keyType, index.type, path);
    if (properties.length === 0) {
      return this.refuse(path, `is \`${this.shown(type)}\`, which names no properties`);
    }
    return structOf(properties.map((property) => this.field(property, path)));
  }

  private field(property: ts.Symbol, path: Path): StructField {
    const [declaration = path.declaration] = property.declarations ?? [];
    const key = propertyKey(property.name);
    const text = key === property.name ? `${path.text}${path.text && "."}${key}` : `${path.text}[${key}]`;
    const own = (declaration as { type?: ts.Node } | undefined)?.type;
    const written = own ? [own, ...path.written] : path.written;
    const slot = this.slot(this.checker.getTypeOfSymbol(property), { ...path, text, declaration, written });
    const isOptional = (property.flags & this.checked.ts.SymbolFlags.Optional) !== 0;
    return fieldOf(property.name, slot.type, slot.nullable || isOptional);
  }

  private map(key: ts.Type, value: ts.Type, path: Path): DataType {
    const keyPath = { ...path, text: `keyof ${path.text || "the map"}` };
    const keys = this.slot(key, keyPath);
    if (keys.nullable) this.refuse(keyPath, "may be null, which the key of a Spark map may not");
    const values = this.slot(value, { ...path, text: `${path.text}[key]` });
    return mapOf(keys.type, values.type, values.nullable);
  }

  /** Finds the key and value of a map, even of a subclass, from what `forEach` hands to its callback. */
  private entryOf(map: ts.Type): (ts.Type | undefined)[] {
    const parametersOf = (symbol: ts.Symbol | undefined): readonly ts.Symbol[] =>
      (symbol && this.checker.getTypeOfSymbol(symbol).getCallSignatures()[0]?.parameters) ?? [];
    const [value, key] = parametersOf(parametersOf(map.getProperty("forEach"))[0]);
    return [key, value].map((each) => each && this.checker.getTypeOfSymbol(each));
  }

  /** Names the class of the standard library whose methods a type has, by being it, extending it or mapping it. */
  private builtInBehind(type: ts.Type): string | undefined {
    const { ts, program } = this.checked;
    const declarations = this.checker.getPropertiesOfType(type).flatMap((each) => each.declarations ?? []);
    for (const { kind, parent } of declarations) {
      if (kind !== ts.SyntaxKind.MethodSignature || !ts.isInterfaceDeclaration(parent)) continue;
      if (program.isSourceFileDefaultLibrary(parent.getSourceFile())) {
        return parent.name.text.replace(/^Readonly/, "");
      }
    }
    return undefined;
  }

  /** Only the public fields of a class are data. A symbol key is not a name, and is how types are branded. */
  private isData({ escapedName, declarations = [] }: ts.Symbol): boolean {
    const { ts } = this.checked;
    const isBehaviour = (each: ts.Declaration): boolean =>
      (ts.isClassLike(each.parent) && ts.isFunctionLike(each)) ||
      (ts.getCombinedModifierFlags(each) & ts.ModifierFlags.NonPublicAccessibilityModifier) !== 0;
    return !/^__[@#]/.test(escapedName as string) && !declarations.some(isBehaviour);
  }

  private marked(marker: ts.Symbol, path: Path): DataType {
    const ddl = this.checker.getNonNullableType(this.checker.getTypeOfSymbol(marker));
    if (!ddl.isStringLiteral()) {
      return this.refuse(path, `is marked as ${this.shown(ddl)}, which is not one Spark type`);
    }
    const read = parseDdl(new Source("", ddl.value), { target: this.target });
    return "type" in read
      ? read.type
      : this.refuse(path, `is marked as ${JSON.stringify(ddl.value)}: ${read.problem.message}`);
  }

  private untold(type: ts.Type, path: Path): DataType {
    if (type.flags & this.checked.ts.TypeFlags.Any && type !== this.checker.getAnyType()) {
      const help = "check its import, and the `paths` of tsconfig.json";
      return this.refuse(path, "has a type that is not found", help);
    }
    const help = 'give it a type, or for any JSON value write `SparkType<"VARIANT", unknown>`';
    return this.refuse(path, `is \`${this.shown(type)}\`, which does not tell a Spark type`, help);
  }

  private foreign(type: ts.Type, path: Path): DataType {
    const help = this.builtInBehind(type) === "Set" ? "use an array" : "leave it out with `Omit`";
    return this.refuse(path, `is \`${this.shown(type)}\`, which Spark cannot hold`, help);
  }

  /** A generic type that holds itself under new arguments never meets the same type twice, and ends here. */
  private pastLimit({ text, declaration }: Path): DataType {
    if (!this.faults.some(({ code }) => code === "limit-exceeded")) {
      const limit =
        this.parts > mostParts ? `is past ${mostParts} parts` : `is nested ${deepestType / 2} levels deep`;
      const message = `\`${text.length > 60 ? `${text.slice(0, 60)}...` : text}\` ${limit}, which is the limit`;
      const help = "a Spark type cannot hold itself";
      this.faults.push({ code: "limit-exceeded", message, declaration, help });
    }
    this.parts = mostParts;
    return "void";
  }

  private refuse({ text, declaration }: Path, predicate: string, help?: string): DataType {
    const message = `${text ? `\`${text}\`` : "this type"} ${predicate}`;
    this.faults.push({ code: "unsupported-type", message, help, declaration });
    return "void";
  }

  private shown(type: ts.Type): string {
    return this.checker.typeToString(type);
  }
}
