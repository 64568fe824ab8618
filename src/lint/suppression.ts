/** `# hint2schema: ignore[code, ...]`. Without brackets it covers every rule. */
import type { ParsedFile } from "../checker/files.js";
import { walk } from "../parser/index.js";
import type { Place } from "../schema/source.js";

/** The codes by line. A comment on a line of its own covers the next line that has code. */
const byFile = new WeakMap<ParsedFile, Map<number, string[]>>();

function commentsIn({ source, tree }: ParsedFile): Map<number, string[]> {
  const { text } = source;
  const found = new Map<number, string[]>();
  for (const match of text.matchAll(/#[ \t]*hint2schema:[ \t]*ignore(?![\w-])[ \t]*(?:\[([^\]\r\n]*)\])?/g)) {
    let isText = false;
    walk(tree.body, (node) => {
      const holds = node.start <= match.index && match.index < node.end;
      isText ||= holds && /^(?:Constant|Bytes|Interpolation)$/.test(node.kind);
      return holds || "decorators" in node;
    });
    if (isText) continue;
    const codes = match[1]?.split(/[\s,]+/) ?? ["*"];
    const last = source.lineAt(text.length);
    let line = source.lineAt(match.index);
    while (line < last && /^\s*(?:#|$)/.test(source.lineText(line))) line++;
    found.set(line, [...(found.get(line) ?? []), ...codes]);
  }
  return found;
}

/** Whether a comment on any line of the place covers the rule. */
export function isIgnored(file: ParsedFile, code: string, { source, start, end }: Place): boolean {
  const comments = byFile.get(file) ?? commentsIn(file);
  byFile.set(file, comments);
  const [first, last] = [source.lineAt(start), source.lineAt(end)];
  return [...comments].some(
    ([line, codes]) => first <= line && line <= last && (codes.includes(code) || codes.includes("*")),
  );
}
