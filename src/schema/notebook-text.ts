/**
 * A notebook as one Python text, so that it is compiled and fixed as any module is. A Databricks export already is
 * one. The code cells of a Jupyter notebook are joined, each after a line that no source file can hold.
 */
import type { Span } from "./source.js";

export interface NotebookCell extends Span {
  /** A Jupyter notebook numbers all its cells from 1. A Databricks export has no numbers, and uses its file's lines. */
  number?: number;
}

const heading = /^(?:#[^\r\n]*(?:\r\n?|\n))?# Databricks notebook source[ \t]*(?:\r\n?|\n|$)/;
const separator = /^# COMMAND -{4,}[ \t]*(?:\r\n?|\n|$)/gm;

export function joinCells(cells: Iterable<readonly [number, string]>): string {
  return Array.from(cells, ([number, code]) => `\0cell ${number}\n${code}\n`).join("");
}

/** Finds where the code of each cell is. A text that is not a notebook has no cells. */
export function cellsIn(text: string): NotebookCell[] {
  const isJoined = text.startsWith("\0cell ");
  const first = isJoined ? undefined : heading.exec(text);
  if (first === null) return [];
  const marks = [...(first ? [first] : []), ...text.matchAll(isJoined ? /\0cell (\d+)\n/g : separator)];
  return marks.map(({ 0: mark, 1: number, index }, at) => {
    const next = marks[at + 1]?.index ?? text.length;
    const start = index + mark.length;
    return number ? { start, end: next - 1, number: Number(number) } : { start, end: next };
  });
}
