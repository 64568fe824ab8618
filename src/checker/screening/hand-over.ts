/** Whether a file can give a function with a return hint to pandas-on-Spark. When in doubt, it says yes. */
import { hashOf, type Line, type Mention, Role } from "../../parser/index.js";
import type { ParsedFile } from "../files.js";
import { hintReaders } from "../frames/unknown-frames.js";

const [self, cls] = [hashOf("self"), hashOf("cls")];
const reader = new RegExp(String.raw`\b(?:${hintReaders.join("|")})\b`);

/** A function reaches Spark only if it is mentioned without being called, in a file that calls a reader of hints. */
export function mayHandOver({ source: { text }, skim }: ParsedFile): boolean {
  if (!skim) return text.includes("->") && reader.test(text);
  const isOnObject = ({ owner, line }: Mention): boolean =>
    owner === self && text.startsWith("class", line.top.start);
  const readers = new Set<Line>();
  for (const mention of hintReaders.flatMap((name) => skim.mentions(name))) {
    const { role, line } = mention;
    if (role & Role.attribute && !(role & Role.givenLambda) && !isOnObject(mention)) readers.add(line);
  }
  if (readers.size === 0) return false;

  // An attribute is a function only if it is a class's.
  const mayBeClass = ({ owner }: Mention): boolean =>
    owner === cls ||
    (owner !== undefined &&
      skim.binders(owner).some(({ line }) => line.within === "module" && line.form !== "import"));
  const names = new Map<string, boolean>();
  for (const { name, line } of skim.functions) names.set(name, names.get(name) !== false && line.within === "class");
  return [...names].some(([name, isMethod]) =>
    skim.mentions(name).some((mention) => {
      const { role, line } = mention;
      if (role & Role.called || (role & Role.binds && line.form !== "header" && line.form !== "simple")) return false;
      if (role & Role.attribute) return !isOnObject(mention) && (readers.has(line) || mayBeClass(mention));
      return !isMethod || line.within === "class";
    }),
  );
}
