/** Names, aliases and types. */
import { among, endsItem, isOpen, mayStartClause, opensNames, type Test, wordsInside } from "../ahead.js";
import * as T from "../tokens.js";
import type { Alias, Expression, Identifier, Name, Path, Type } from "../tree.js";
import { BaseGrammar, Mismatch, type Rule } from "./base.js";

const isTypeUnit = among("YEAR MONTH DAY HOUR MINUTE SECOND");
const hasElements = among("ARRAY MAP STRUCT");
const hasZone = among("TIME TIMESTAMP");
const angles: Record<string, number | undefined> = { "<": 1, "<>": 0, ">": -1, ">>": -2, ">>>": -3 };

function nameOf({ image, word, startOffset: start, endOffset: end }: T.Token): Name {
  const quoted = word === "";
  return { text: quoted ? image.slice(1, -1).replaceAll("``", "`") : image, quoted, start, end };
}

export abstract class NameGrammar extends BaseGrammar {
  // name: NAME
  protected name: Rule<Name> = this.rule("name", () => nameOf(this.token(T.Name)));

  // names: '(' name (',' name)* ')'
  protected names: Rule<Name[]> = this.rule("names", () => this.bracketed(() => this.list(0, this.name)));

  // path: NAME ('.' NAME)*
  protected path: Rule<Path> = this.rule("path", () => {
    const path = [nameOf(this.token(T.Name))];
    this.whilst(0, this.atQualifier, () => this.take(".") && path.push(nameOf(this.token(T.Name))));
    return path;
  });

  private readonly atQualifier = (): boolean => this.peek().word === "." && T.isName(this.peek().next);

  // identifier: 'IDENTIFIER' '(' expression ')'
  protected identifier: Rule<Identifier> = this.rule("identifier", () => {
    const start = this.here();
    this.take("IDENTIFIER");
    return this.from(start, { kind: "identifier", text: this.bracketed(() => this.read(this.expression)) });
  });

  // objectName: identifier | path
  protected objectName: Rule<Path | Identifier> = this.rule("objectName", () =>
    this.OR<Path | Identifier>([
      { GATE: () => this.atIdentifier(), ALT: () => this.read(this.identifier) },
      { ALT: () => this.read(this.path) },
    ]),
  );

  // alias: 'AS'? (name | names)
  private alias: Rule<Alias, [Expression]> = this.rule("alias", (operand) => {
    this.has(0, "AS", (token) => T.isName(token) || isOpen(token));
    const bracketed = isOpen(this.peek());
    const names = this.OR([{ ALT: () => [this.read(this.name)] }, { ALT: () => this.read(this.names) }]);
    return this.ACTION(() => this.from(operand.start, { kind: "alias", operand, names, bracketed }));
  });

  // skipped: '(' ANY* ')'
  protected skipped: Rule<void> = this.rule("skipped", () => {
    const { after } = this.peek();
    this.bracketed(() => this.MANY({ GATE: () => this.peek().next !== after, DEF: () => this.token(T.Any) }));
  });

  /** This only finds where a type ends. The reader of DDL says what it is, and whether Spark has it. */
  // type: NAME (elements | UNIT ('TO' UNIT)?)? skipped? (('WITH' 'LOCAL' | 'WITHOUT') 'TIME' 'ZONE')? ('COLLATE' path)?
  protected type: Rule<Type> = this.rule("type", () => {
    const first = this.token(T.Name);
    this.when(
      0,
      () => hasElements(first) && /^<>?$/.test(this.peek().word),
      () => this.read(this.elements),
    );
    this.when(
      1,
      () => first.word === "INTERVAL" && isTypeUnit(this.peek()),
      () => this.token(T.Name) && this.after(2, "TO", () => this.token(T.Name), isTypeUnit),
    );
    this.OPTION3(() => this.read(this.skipped));
    this.when(
      4,
      () => hasZone(first) && (this.sees("WITH LOCAL") || this.sees("WITHOUT TIME")),
      () => this.oneOf(0, { "WITH LOCAL TIME ZONE": true, "WITHOUT TIME ZONE": true }),
    );
    this.after(5, "COLLATE", () => this.read(this.path), T.isName);
    return this.from(first.startOffset, { text: this.reading.text.slice(first.startOffset, this.end()) });
  });

  // elements: '<' ANY* '>'
  private elements: Rule<void> = this.rule("elements", () => {
    let depth = 0;
    const count = (): void => {
      const token = this.token(T.Any);
      depth += angles[token.word] ?? 0;
      if (depth < 0) throw new Mismatch(token);
    };
    count();
    this.MANY({ GATE: () => depth > 0, DEF: count });
  });

  /** Spark 4 takes `db.IDENTIFIER('t')` for a name, where the grammar would see a call. */
  protected objectToIdentifier(name: Path | Identifier, args: Expression[]): void {
    const last = Array.isArray(name) ? name.at(-1) : undefined;
    if (last?.text.toLowerCase() === "identifier" && args.length === 1) {
      this.object("we do not read IDENTIFIER as part of a name", last.start);
    }
  }

  protected atIdentifier(): boolean {
    return this.seems("IDENTIFIER", (open) => {
      const words = wordsInside(open);
      return words.length > 0 && !words.includes(",");
    });
  }

  /**
   * Says whether an alias starts here. Where a keyword could be either an alias or the start of a clause, Spark takes it
   * for an alias: `FROM t WHERE (a)` names the table `where`, and its column `a`.
   */
  protected atAlias(allows: Test = T.isName, hasColumns = false): boolean {
    const token = this.peek();
    if (!allows(token)) return false;
    if (token.word === "AS" || !mayStartClause(token)) return true;
    const { next } = token;
    return this.guess(endsItem(hasColumns && opensNames(next) ? next.after : next));
  }

  /** Reads `alias?` after an expression. */
  protected aliased(index: number, operand: Expression, allowed = true): Expression {
    const atAlias = (): boolean => allowed && (opensNames(this.peek()) || this.atAlias());
    return this.when(index, atAlias, () => this.readWith(this.alias, operand)) ?? operand;
  }

  /** Reads `('AS'? name)?`. It takes two indexes. */
  protected plainAlias(index: number, allows?: Test): Name | undefined {
    return this.when(
      index,
      () => this.atAlias(allows),
      () => (this.has(index + 1, "AS", T.isName), this.read(this.name)),
    );
  }
}
