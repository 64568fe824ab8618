/** Finds the keys of a grouping in the expressions that are computed from its groups. */
import { cached } from "../../schema/cached.js";
import type { Site } from "../domain/context.js";
import { giveUp, known, orUndefined, refuse } from "../domain/modelling.js";
import { sampleKey } from "../domain/samples.js";
import { operandsOf, type SparkExpression } from "../domain/spark-expression.js";
import type { ColumnId, ResolvedColumn, Table, TableColumn } from "../domain/table.js";
import { asString, isUnknown, none, type Value } from "../domain/values.js";
import { words } from "../domain/words.js";
import { columnName } from "../dtypes/casts.js";
import { orNull } from "./columns.js";
import { functionKind } from "./function-kinds.js";
import { byIdentity, rootOf } from "./names.js";
import type { Resolve } from "./naming.js";
import { isAggregate, partsOf, refuseAggregates, refuseWindows } from "./placement.js";
import { nodesIn } from "./plans.js";
import { resolverFor } from "./resolver.js";

/** Spark refuses these inside an aggregate of a grouping. */
const random = words(
  "rand randn random randstr uniform uuid shuffle monotonically_increasing_id spark_partition_id",
);
const commutative = /^(?:[+*&|^=]|and|or|greatest|least)$/;

/**
 * What `rollup`, `cube` and grouping sets come to. Each group is keyed by one set from each of these lists. A schema
 * depends only on whether some group lacks a key, so a rollup or a cube is given as its empty set alone.
 */
export type GroupingSets = readonly (readonly (readonly SparkExpression[])[])[];

export class Grouping {
  /** The expressions that stand for a key. One that some groups lack can be null. */
  readonly given = new Map<SparkExpression, ResolvedColumn>();
  private readonly numbers = new Map<unknown, number>();
  private readonly identities = new Map<SparkExpression, number>();
  /** For the identity of each key, whether some groups lack it. */
  private readonly keys = new Map<number, boolean>();
  /** Under grouping sets, a key that is a column is spelled as it is among the keys. */
  private readonly spellings = new Map<number, Value>();
  /** The columns that go into a key. */
  private readonly sources: Set<ColumnId | undefined>;
  private readonly renewed = new Map<ColumnId, ColumnId>();
  private readonly resolve: Resolve;
  private readonly knowsKeys: boolean;

  constructor(
    private readonly site: Site,
    private readonly table: Table,
    keys: readonly SparkExpression[],
    sets?: GroupingSets,
  ) {
    this.resolve = resolverFor(site.env, table);
    const lists = (sets ?? [[keys]]).map((list) =>
      list.map((set) => new Set(set.map((key) => this.identityOf(key)))),
    );
    for (const key of keys) {
      const identity = this.identityOf(key);
      this.keys.set(identity, !lists.some((list) => list.every((set) => set.has(identity))));
    }
    for (const key of sets ? keys.toReversed() : []) {
      if (this.rootIn(key)?.[1].length === 1) {
        this.spellings.set(this.identityOf(key), this.resolve(key).label);
      }
    }
    this.sources = this.columnsIn(keys);
    this.knowsKeys = !table.open && ![...nodesIn(site, keys)].some(({ kind }) => kind === "opaque");
  }

  /** Returns the identities of the table's columns that go into some expressions. */
  columnsIn(expressions: readonly SparkExpression[]): Set<ColumnId | undefined> {
    return new Set([...nodesIn(this.site, expressions)].flatMap((node) => this.rootIn(node)?.[0].id ?? []));
  }

  /** Refuses a column that is neither a key nor inside an aggregate. */
  check(node: SparkExpression, isSure = this.knowsKeys): void {
    const { site } = this;
    site.env.run.step();
    if (isAggregate(site, node)) {
      if (
        [...nodesIn(site, operandsOf(node))].some((each) => each.kind === "call" && random.has(each.name))
      ) {
        giveUp();
      }
      refuseAggregates(site, operandsOf(node), "an aggregate");
      return refuseWindows(site, operandsOf(node), "an aggregate");
    }
    const isOptional = node.kind === "alias" ? undefined : this.keyIn(node);
    if (isOptional !== undefined) {
      const column = this.resolve(node);
      const label = this.spellings.get(this.identityOf(node)) ?? column.label;
      const id =
        column.id && isOptional ? cached(this.renewed, column.id, () => ({ at: node.at })) : column.id;
      return void this.given.set(node, {
        ...column,
        field: isOptional ? orNull(column) : column.field,
        label,
        id,
      });
    }
    const [root] = this.rootIn(node) ?? [];
    // Spark may see a key here that we do not.
    if (root && this.sources.has(root.id) && (isSure || [...this.keys.values()].includes(true))) giveUp();
    if (root && isSure) {
      const message = `${columnName(root)} is neither a key of the grouping nor inside an aggregate`;
      const help = "group by it, or wrap it in an aggregate such as `first`";
      refuse({ ...site, at: node.at }, message, "python-error", help);
    }
    // A function that we do not know may be an aggregate.
    const isPlain =
      node.kind === "call" ? functionKind(site.env.run.target, node) : !/^(?:udf|opaque)$/.test(node.kind);
    for (const part of partsOf(node)) this.check(part, isSure && Boolean(isPlain));
  }

  /** If an expression is a key, or a path into one, returns whether some groups lack that key. */
  private keyIn(node: SparkExpression): boolean | undefined {
    const [root, path = []] = this.rootIn(node) ?? [];
    if (!root) return this.keys.get(this.identityOf(node));
    const prefixes = path.map((_, at) => this.keys.get(this.pathIdentity(root, path.slice(0, at + 1))));
    return prefixes.find((each) => each !== undefined);
  }

  /** Returns the table's own column that a name starts at. */
  private rootIn(node: SparkExpression): [TableColumn, readonly string[]] | undefined {
    if (node.kind !== "reference" && node.kind !== "attribute") return undefined;
    const [site, own] = [
      { ...this.site, at: node.at },
      { ...this.table, outer: undefined },
    ];
    return orUndefined(() =>
      node.kind === "reference" ? rootOf(site, own, node.path) : [byIdentity(site, own, node), node.path],
    );
  }

  private numberOf(key: unknown): number {
    return cached(this.numbers, key, () => this.numbers.size);
  }

  private pathIdentity(root: TableColumn, [first = "", ...rest]: readonly string[]): number {
    const start = this.numberOf(isUnknown(root.field) && this.table.open ? first.toLowerCase() : root.id);
    return rest.reduce((outer, name) => this.numberOf(`${outer}.${name.toLowerCase()}`), start);
  }

  /** Returns a number that is the same for two expressions which compute the same. */
  private identityOf(node: SparkExpression): number {
    return cached(this.identities, node, () => {
      const root = this.rootIn(node);
      if (root) return this.pathIdentity(...root);
      const parts = operandsOf(node).map((operand) => this.identityOf(operand));
      if (node.kind === "alias") return known(parts[0]);
      if (node.kind === "call") {
        return this.numberOf(
          `${node.name}(${String(commutative.test(node.name) ? parts.toSorted() : parts)})`,
        );
      }
      const value = node.kind === "member" ? node.key : node.kind === "literal" ? node.value : none;
      const name = node.kind === "member" ? asString(value) : undefined;
      if (name !== undefined) return this.numberOf(`${parts[0]}.${name.toLowerCase()}`);
      if (!/^(?:member|literal|cast|when)$/.test(node.kind)) return this.numberOf(node);
      return this.numberOf(
        JSON.stringify([node.kind, this.numberOf(sampleKey(value)), "type" in node && node.type, parts]),
      );
    });
  }
}
