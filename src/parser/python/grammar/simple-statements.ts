import type { IOrAlt } from "chevrotain";
import type { Alias, BinaryOperator, Expression, Name, Statement, TypeParameter } from "../ast.js";
import { refuse } from "../errors.js";
import * as T from "../tokens.js";
import { checkSingleTarget, checkTarget } from "../validate.js";
import type { Rule } from "./base.js";
import { PatternGrammar } from "./patterns.js";

const jumps = { pass: "Pass", break: "Break", continue: "Continue" } as const;

export abstract class SimpleStatementGrammar extends PatternGrammar {
  // simpleLine: smallStatement (';' smallStatement)* ';'? NEWLINE
  protected simpleLine: Rule<Statement[]> = this.rule("simpleLine", () => {
    const statements = [this.SUBRULE(this.smallStatement)];
    this.MANY(() => {
      this.CONSUME(T.Semicolon);
      if (this.LA(1).tokenType !== T.Newline) statements.push(this.SUBRULE(this.smallStatement));
    });
    this.CONSUME(T.Newline);
    return statements;
  });

  private smallStatements: IOrAlt<Statement>[] = [
    { ALT: () => this.SUBRULE(this.assignment) },
    { ALT: () => this.SUBRULE(this.returnStatement) },
    { ALT: () => this.SUBRULE(this.importStatement) },
    { ALT: () => this.SUBRULE(this.importFrom) },
    { ALT: () => this.SUBRULE(this.raiseStatement) },
    { ALT: () => this.SUBRULE(this.assertStatement) },
    { ALT: () => this.SUBRULE(this.deleteStatement) },
    { ALT: () => this.SUBRULE(this.declaration) },
    { ALT: () => this.SUBRULE(this.typeAlias) },
    {
      ALT: () => {
        const { image, startOffset: start } = this.CONSUME(T.Jump);
        return { kind: jumps[image as keyof typeof jumps], start, end: this.end() };
      },
    },
  ];

  private smallStatement: Rule<Statement> = this.rule("smallStatement", () => this.OR(this.smallStatements));

  // assignment: assignedValue ('=' assignedValue)* | target AUGMENTED assignedValue
  //           | target ':' expression ('=' assignedValue)?
  private assignment: Rule<Statement> = this.rule("assignment", () => {
    const start = this.here();
    const target = this.SUBRULE(this.assignedValue);
    const assigned = (): Expression => {
      this.CONSUME(T.Equals);
      return this.SUBRULE(this.assignedValue);
    };
    const plain = (): Statement => {
      const targets: Expression[] = [];
      let value = target;
      this.AT_LEAST_ONE(() => {
        this.ACTION(() => targets.push(checkTarget(value)));
        value = assigned();
      });
      return { kind: "Assign", targets, value, start, end: this.end() };
    };
    const augmented = (): Statement => {
      const operator = this.CONSUME(T.Augmented).image.slice(0, -1) as BinaryOperator;
      this.ACTION(() => checkSingleTarget(target, "assign to"));
      const value = this.SUBRULE(this.assignedValue);
      return { kind: "AugAssign", target, operator, value, start, end: this.end() };
    };
    const annotated = (): Statement => {
      this.CONSUME(T.Colon);
      this.ACTION(() => checkSingleTarget(target, "annotate"));
      const annotation = this.SUBRULE(this.expression);
      const value = this.OPTION2(assigned) ?? null;
      return { kind: "AnnAssign", target, annotation, value, start, end: this.end() };
    };
    const statement = this.OPTION(() => this.OR([{ ALT: plain }, { ALT: augmented }, { ALT: annotated }]));
    return statement ?? { kind: "Expression", value: target, start, end: this.end() };
  });

  // return: 'return' expressions?
  private returnStatement: Rule<Statement> = this.rule("returnStatement", () => {
    const start = this.CONSUME(T.Return).startOffset;
    const value = this.OPTION(() => this.SUBRULE(this.expressions)) ?? null;
    return { kind: "Return", value, start, end: this.end() };
  });

  // raise: 'raise' (expression ('from' expression)?)?
  private raiseStatement: Rule<Statement> = this.rule("raiseStatement", () => {
    const start = this.CONSUME(T.Raise).startOffset;
    const values = this.OPTION(() => this.oneOrTwo(T.From)) ?? [];
    return { kind: "Raise", values, start, end: this.end() };
  });

  // assert: 'assert' expression (',' expression)?
  private assertStatement: Rule<Statement> = this.rule("assertStatement", () => {
    const start = this.CONSUME(T.Assert).startOffset;
    return { kind: "Assert", values: this.oneOrTwo(T.Comma), start, end: this.end() };
  });

  private oneOrTwo(separator: T.TokenType): Expression[] {
    const first = this.SUBRULE(this.expression);
    const second = this.after(2, separator, this.expression);
    return second ? [first, second] : [first];
  }

  // delete: 'del' expression (',' expression)* ','?
  private deleteStatement: Rule<Statement> = this.rule("deleteStatement", () => {
    const start = this.CONSUME(T.Del).startOffset;
    const targets = this.commaList(() => this.SUBRULE(this.expression));
    this.ACTION(() => targets.forEach((target) => checkTarget(target, "delete")));
    return { kind: "Delete", targets, start, end: this.end() };
  });

  // declaration: ('global' | 'nonlocal') NAME (',' NAME)*
  private declaration: Rule<Statement> = this.rule("declaration", () => {
    const { image, startOffset: start } = this.CONSUME(T.Declaration);
    const names: Name[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: T.Comma, DEF: () => names.push(this.name()) });
    return { kind: image === "global" ? "Global" : "Nonlocal", names, start, end: this.end() };
  });

  // typeAlias: 'type' NAME typeParameters? '=' expression
  private typeAlias: Rule<Statement> = this.rule("typeAlias", () => {
    const start = this.CONSUME(T.Type).startOffset;
    const name = this.name();
    const typeParameters = this.OPTION(() => this.SUBRULE(this.typeParameters)) ?? [];
    this.CONSUME(T.Equals);
    const value = this.SUBRULE(this.expression);
    return { kind: "TypeAlias", name, typeParameters, value, start, end: this.end() };
  });

  // typeParameters: '[' typeParameter (',' typeParameter)* ','? ']'
  protected typeParameters: Rule<TypeParameter[]> = this.rule("typeParameters", () => {
    this.CONSUME(T.LeftBracket);
    const parameters = this.commaList(() => this.SUBRULE(this.typeParameter));
    this.CONSUME(T.RightBracket);
    return parameters;
  });

  // typeParameter: ('*' | '**')? NAME (':' expression)? ('=' starOrExpression)?
  private typeParameter: Rule<TypeParameter> = this.rule("typeParameter", () => {
    this.OPTION(() =>
      this.OR([{ ALT: () => this.CONSUME(T.Star) }, { ALT: () => this.CONSUME(T.DoubleStar) }]),
    );
    const name = this.name().id;
    const bound = this.after(2, T.Colon, this.expression);
    return { name, bound, default: this.after(3, T.Equals, this.starOrExpression) };
  });

  // import: 'import' alias (',' alias)*
  private importStatement: Rule<Statement> = this.rule("importStatement", () => {
    const start = this.CONSUME(T.Import).startOffset;
    return { kind: "Import", names: this.SUBRULE(this.aliases), start, end: this.end() };
  });

  // importFrom: 'from' '.'* moduleName? 'import' ('*' | alias (',' alias)* | '(' alias (',' alias)* ','? ')')
  private importFrom: Rule<Statement> = this.rule("importFrom", () => {
    const start = this.CONSUME(T.From).startOffset;
    let level = 0;
    this.MANY(() => (level += this.CONSUME(T.Dots).image.length));
    const module = this.OPTION(() => this.SUBRULE(this.moduleName)) ?? "";
    this.CONSUME(T.Import);
    const names = this.OR<Alias[]>([
      { ALT: () => this.SUBRULE(this.aliases) },
      { ALT: () => [{ name: "*", as: null, start: this.CONSUME(T.Star).startOffset, end: this.end() }] },
      {
        ALT: () => {
          this.CONSUME(T.LeftParen);
          const aliases = this.commaList(() => this.SUBRULE(this.alias));
          this.CONSUME(T.RightParen);
          return aliases;
        },
      },
    ]);
    const statement: Statement = { kind: "ImportFrom", level, module, names, start, end: this.end() };
    this.ACTION(() => {
      if (level === 0 && module === "") refuse("a module must follow `from`", statement);
      for (const alias of names) if (alias.name.includes(".")) refuse("this name cannot have dots", alias);
    });
    return statement;
  });

  private aliases: Rule<Alias[]> = this.rule("aliases", () => {
    const aliases: Alias[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: T.Comma, DEF: () => aliases.push(this.SUBRULE(this.alias)) });
    return aliases;
  });

  // alias: moduleName ('as' NAME)?
  private alias: Rule<Alias> = this.rule("alias", () => {
    const start = this.here();
    const name = this.SUBRULE(this.moduleName);
    return { name, as: this.asName()?.id ?? null, start, end: this.end() };
  });

  protected asName(): Name | undefined {
    return this.OPTION6(() => this.CONSUME(T.As) && this.name());
  }

  // moduleName: NAME ('.' NAME)*
  private moduleName: Rule<string> = this.rule("moduleName", () => {
    const names: string[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: T.Dot, DEF: () => names.push(this.name().id) });
    return names.join(".");
  });
}
