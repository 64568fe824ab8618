import type ts from "typescript";

/** One copy of the compiler API. Its flags differ between releases, so a program is read with the copy that made it. */
export type TypeScript = typeof ts;

export interface Checked {
  ts: TypeScript;
  program: ts.Program;
  file: ts.SourceFile;
}

export function callsIn({ ts, file }: Pick<Checked, "ts" | "file">): ts.CallExpression[] {
  const calls: ts.CallExpression[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isCallExpression(node)) calls.push(node);
    ts.forEachChild(node, visit);
  };
  visit(file);
  return calls;
}

/** Returns the symbol that a name stands for, past its imports and re-exports. */
export function symbolAt({ ts, program }: Checked, node: ts.Node): ts.Symbol | undefined {
  const checker = program.getTypeChecker();
  const symbol = checker.getSymbolAtLocation(node);
  return symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}
