/**
 * The part of a file that a command has to parse and run. Screening only ever saves time: each step gives the same
 * results as the whole file, and keeps more when in doubt. Start reading here.
 */
import type { FunctionLine, Skim } from "../../../parser/index.js";
import type { Span } from "../../../schema/source.js";
import type { Files, ParsedFile } from "../../domain/files.js";
import { kindSpelledIn } from "../../hints/kinds.js";
import type { Verdict } from "./cut.js";
import { excerptOf } from "./excerpt.js";
import { handOverLines } from "./hand-over.js";
import { hintedLines } from "./hints.js";
import { withoutIdle } from "./idle.js";
import { importsOwnModules } from "./lines.js";
import { callLines, reachesCall, reachesSpark } from "./reach.js";

export const screens = { list: toList, check: toCheck };

export type Purpose = keyof typeof screens;

function toList(file: ParsedFile, files: Files, hasFrames: boolean): Verdict {
  const { skim } = file;
  if (!skim) return {};
  const functions = hintedLines(file, skim, files);
  const handOvers = handOverLines(file, skim, files, hasFrames);
  if (functions.length + handOvers.size === 0) return "quiet";
  const hinted = new Set(functions.map(({ nameStart }) => nameStart));
  const excerpt = handOvers.size === 0 ? excerptOf(file, skim, files, functions) : undefined;
  // A frame that the user declares can be any name.
  if (excerpt ?? hasFrames) return { hinted, excerpt };
  const lines = [...functions.map(({ line }) => line), ...handOvers];
  const quoted = wordsOf(file, skim, functions);
  return { hinted, ...withoutIdle(file, skim, files, { lines, quoted, followsObjects: false }) };
}

function toCheck(file: ParsedFile, files: Files, hasFrames: boolean): Verdict {
  if (!reachesSpark(files, file)) return "foreign";
  const { skim } = file;
  if (!skim) return {};
  const functions = hintedLines(file, skim, files);
  if (functions.length === 0 && !reachesCall(files, file, hasFrames)) return "quiet";
  const hinted = new Set(functions.map(({ nameStart }) => nameStart));
  if (hasFrames) return { hinted };
  const lines = [...functions.map(({ line }) => line), ...callLines(file, skim, files)];
  if (lines.every(({ form }) => form === "import") && !importsOwnModules(file, skim, files)) return "quiet";
  const quoted = wordsOf(file, skim, functions);
  return { hinted, ...withoutIdle(file, skim, files, { lines, quoted, followsObjects: true }) };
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
