/**
 * The part of a file that a command has to parse and run. Screening only ever saves time: each step gives the same
 * results as the whole file, and keeps more when in doubt. Start reading here.
 */
import type { FunctionLine } from "../../parser/index.js";
import type { Files, ParsedFile } from "../files.js";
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
  return withoutIdle(file, skim, files, { lines, quoted: wordsOf(file, hinted), followsObjects: false });
}

export function partToCheck(file: ParsedFile, files: Files, hasFrames: boolean): ParsedFile {
  const { skim } = file;
  if (!skim || hasFrames) return file;
  const hinted = hintedLines(file, skim, files);
  const lines = [...hinted.map(({ line }) => line), ...callLines(file, skim, files)];
  return withoutIdle(file, skim, files, { lines, quoted: wordsOf(file, hinted), followsObjects: true });
}

function wordsOf({ source }: ParsedFile, hinted: readonly FunctionLine[]): string[] {
  return hinted.flatMap(({ returns }) => source.text.slice(returns.start, returns.end).match(/\w+(?=\s*\()/g) ?? []);
}
