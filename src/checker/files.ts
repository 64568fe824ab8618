import { type Module, parseModule } from "../parser/index.js";
import { Source } from "../schema/source.js";
import type { Host } from "./host.js";

export interface ParsedFile {
  source: Source;
  tree: Module;
}

/** Reads and parses each imported file once. The command shares one among all the files that it compiles. */
export class Files {
  private readonly parsed = new Map<string, ParsedFile | Error | undefined>();

  constructor(private readonly host: Host | undefined) {}

  /** Undefined if there is no such file, and an error if there is one that cannot be read. */
  get(path: string): ParsedFile | Error | undefined {
    if (!this.parsed.has(path)) this.parsed.set(path, this.load(path));
    return this.parsed.get(path);
  }

  isFolder(path: string): boolean {
    return this.host?.isFolder?.(path) ?? false;
  }

  importRoots(file: string): readonly string[] {
    return this.host?.importRoots?.(file) ?? [joinPath(file, "..")];
  }

  private load(path: string): ParsedFile | Error | undefined {
    let text: string | undefined;
    try {
      text = this.host?.readFile(path);
    } catch (thrown) {
      return thrown instanceof Error ? thrown : new Error(String(thrown));
    }
    return text === undefined ? undefined : parseFile(path, text);
  }
}

export function parseFile(path: string, text: string): ParsedFile {
  const source = new Source(path, text.replace(/^\ufeff/, ""));
  return { source, tree: parseModule(source.text) };
}

/** Joins and normalises paths that use `/`. The current folder is `.`. */
export function joinPath(...paths: string[]): string {
  const joined = paths.join("/");
  const parts: string[] = [];
  for (const part of joined.split("/")) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "" && part !== ".") parts.push(part);
  }
  return (/^\/*/.exec(paths[0] ?? "")?.[0] ?? "") + parts.join("/") || ".";
}
