/**
 * The part of a file that a command has to parse and run. Screening only ever saves time: each step gives the same
 * results as the whole file, and keeps more when in doubt. Start reading here.
 */
import type { FunctionLine, Skim } from "../../parser/index.js";
import type { Span } from "../../schema/source.js";
import type { Files, ParsedFile } from "../files.js";
import { kindSpelledIn } from "../hints/kinds.js";
import { excerptOf } from "./excerpt.js";
import { handOverLines } from "./hand-over.js";
import { hintedLines } from "./hints.js";
import { withoutIdle } from "./idle.js";
import { callLines } from "./reach.js";

export function partToList(file: ParsedFile, files: Files, hasFrames: boolean): ParsedFile {
  const { skim } = file;
  if (!skim) return file;
  const hinted = hintedLines(file, skim, files);
  const handOvers = handOverLines(file, skim, files, hasFrames);
  const excerpt = handOvers.size === 0 ? excerptOf(file, skim, hinted) : undefined;
  // A frame that the user declares can be any name.
  if (excerpt ?? hasFrames) return excerpt ?? file;
  const lines = [...hinted.map(({ line }) => line), ...handOvers];
  return withoutIdle(file, skim, files, {
    lines,
    quoted: wordsOf(file, skim, hinted),
    followsObjects: false,
  });
}

export function partToCheck(file: ParsedFile, files: Files, hasFrames: boolean): ParsedFile {
  const { skim } = file;
  if (!skim || hasFrames) return file;
  const hinted = hintedLines(file, skim, files);
  const lines = [...hinted.map(({ line }) => line), ...callLines(file, skim, files)];
  return withoutIdle(file, skim, files, { lines, quoted: wordsOf(file, skim, hinted), followsObjects: true });
}

/** A hint can be text, whose names the skimmer does not see. It can stand in the annotation, or in a variable. */
function wordsOf({ source: { text } }: ParsedFile, skim: Skim, hinted: readonly FunctionLine[]): Set<string> {
  if (hinted.length === 0) return new Set();
  const textOf = ({ start, end }: Span): string => text.slice(start, end);
  // A docstring starts with its quote.
  const holders = skim.lines.filter(
    ({ form, start }) => form === "simple" && !`"'`.includes(text.charAt(start)),
  );
  const texts = [
    ...hinted.map(({ returns }) => textOf(returns)),
    ...holders.map(textOf).filter((each) => kindSpelledIn(each)),
  ];
  return new Set(texts.flatMap((each) => (/["']/.test(each) && each.match(/\w+/g)) || []));
}
