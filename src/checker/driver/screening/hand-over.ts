/** Whether a file can give a function with a return hint to pandas-on-Spark. When in doubt, it says yes. */
import { type Line, type Mention, Role, type Skim } from "../../../parser/index.js";
import type { Files, ParsedFile } from "../../domain/files.js";
import { ownHintReaders, sharedHintReaders } from "../../libraries/common/unknown-frames.js";
import { importsOwnModules } from "./lines.js";
import { usesPandasOnSpark } from "./pandas-on-spark.js";
import { isOnlyDocumented, isOnNoFrame, isOnObject } from "./sites.js";

const reader = new RegExp(String.raw`\b(?:${[...ownHintReaders, ...sharedHintReaders].join("|")})\b`);

/** All that text alone tells. */
export function mentionsHandOver(text: string): boolean {
  return text.includes("->") && reader.test(text);
}

/** A function reaches Spark only if it is mentioned without being called. These are the lines where it then may. */
export function handOverLines(file: ParsedFile, skim: Skim, files: Files, hasFrames: boolean): Set<Line> {
  const sitesOf = (names: Iterable<string>): Mention[] =>
    [...names]
      .flatMap((name) => skim.mentions(name))
      .filter((each) => each.role & Role.attribute && !(each.role & Role.givenLambda) && !isOnObject(each))
      .filter((each) => !isOnlyDocumented(skim, each));
  const shared = sitesOf(sharedHintReaders).filter(
    (each) => hasFrames || !isOnNoFrame(file, skim, files, each),
  );
  const mayHaveFrame =
    shared.length > 0 &&
    (hasFrames || usesPandasOnSpark(file, skim, files) || importsOwnModules(file, skim, files));
  const readers = new Set(
    [...sitesOf(ownHintReaders), ...(mayHaveFrame ? shared : [])].map(({ line }) => line),
  );
  if (readers.size === 0) return readers;

  const isOwn = ({ name, role, line }: Mention): boolean =>
    readers.has(line) ||
    (!(role & Role.attribute) && skim.binders(name).some((each) => each.line.form !== "import"));
  // A decorator is given the function too, and `getattr` needs no mention.
  if (skim.functions.some(({ first, last }) => skim.between(first, last).some(isOwn))) return readers;
  if (skim.mentions("getattr").some(({ line }) => readers.has(line))) return readers;

  const names = new Map<string, boolean>();
  for (const { name, line } of skim.functions) {
    names.set(name, names.get(name) !== false && line.within === "class");
  }
  const isGivenAway = [...names].some(([name, isMethod]) =>
    skim.mentions(name).some((mention) => {
      const { role, line } = mention;
      if (role & Role.called || (role & Role.binds && line.form !== "header" && line.form !== "simple")) {
        return false;
      }
      if (role & Role.attribute) return !isOnObject(mention);
      return !isMethod || line.within === "class";
    }),
  );
  return isGivenAway ? readers : new Set();
}
