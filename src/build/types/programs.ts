/** Makes our own programs with the TypeScript that we ship, since the user's may be absent or lack this API. */
import { resolve } from "node:path";
import type ts from "typescript";
import type { Footprint } from "../../project/footprint.js";
import { load } from "../../project/lazy.js";
import { withSlashes } from "../../project/paths.js";
import { cached } from "../../schema/cached.js";
import type { Checked, TypeScript } from "./compiler.js";
import { type Project, Tsconfigs } from "./tsconfig.js";

interface Built {
  program: ts.Program;
  /** The files that each file imports, and those that were tried for an import that was not found. */
  imports: Map<string, string[]>;
  /** The files that can change a type without being imported. */
  globals: string[];
}

const isOwn = (path: string): boolean => !path.includes("/node_modules/");

export class Programs {
  private readonly ts = load("@ts-morph/common").ts as unknown as TypeScript;
  private readonly libraryFolder: string = load("@ts-morph/common").libFolderInMemoryPath;
  private readonly libraries = new Map(
    load("@ts-morph/common")
      .getLibFiles()
      .map(({ fileName, text }) => [`${this.libraryFolder}/${fileName}`, text]),
  );
  /** Parsed files outlive a program, so that a rebuild parses only what changed. */
  private readonly parsed = new Map<string, { how: string; file: ts.SourceFile }>();
  private readonly built = new Map<Project["fileNames"], Built>();
  private tsconfigs = new Tsconfigs(this.ts);

  /** Call this when any file may have changed. */
  forget(): void {
    this.built.clear();
    this.tsconfigs = new Tsconfigs(this.ts);
  }

  /**
   * A program in which the module at this absolute path has this text. `from` is the path of a tsconfig.json, or a
   * program whose files and options stand in for those on disk.
   */
  check(path: string, text: string, from: string | ts.Program | undefined, footprint: Footprint): Checked {
    const { ts } = this;
    const name = withSlashes(path);
    const project =
      typeof from === "object"
        ? { options: from.getCompilerOptions(), fileNames: from.getRootFileNames(), configs: [], base: from }
        : this.tsconfigs.projectOf(path, from);
    let built = this.built.get(project.fileNames);
    if (built?.program.getSourceFile(name)?.text !== text) built = this.build(project, name, text);
    this.built.set(project.fileNames, built);
    const { program, imports, globals } = built;

    const reached = new Set([name, ...globals]);
    for (const each of reached) {
      for (const next of imports.get(each) ?? []) if (isOwn(next)) reached.add(next);
    }
    for (const each of [...project.configs, ...reached]) {
      if (each !== name) footprint.files.add(resolve(each));
    }
    return { ts, program, file: program.getSourceFile(name) as ts.SourceFile };
  }

  private build({ base, ...project }: Project & { base?: ts.Program }, name: string, text: string): Built {
    const { ts, libraries } = this;
    const options: ts.CompilerOptions = {
      target: ts.ScriptTarget.ESNext,
      types: ["*"],
      ...project.options,
      // Without this option, the checker drops `| null` from every type.
      strictNullChecks: true,
      // A bundler finds a module whatever its package's type is, and with or without an extension.
      module: ts.ModuleKind.Preserve,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
      allowJs: true,
      allowNonTsExtensions: true,
      noResolve: false,
    };
    const given = (path: string): string | undefined =>
      path === name ? text : (libraries.get(path) ?? base?.getSourceFile(path)?.text);
    const readFile = (path: string): string | undefined => given(path) ?? ts.sys.readFile(path);
    const imports = new Map<string, string[]>();
    const cache = ts.createModuleResolutionCache(process.cwd(), (path) => path, options);
    const host: ts.CompilerHost = {
      ...ts.createCompilerHost(options),
      jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo,
      readFile,
      fileExists: (path) => given(path) !== undefined || ts.sys.fileExists(path),
      // The files of a base may be in no folder at all.
      ...(base && { directoryExists: undefined }),
      getDefaultLibLocation: () => this.libraryFolder,
      getDefaultLibFileName: () => `${this.libraryFolder}/${ts.getDefaultLibFileName(options)}`,
      getSourceFile: (path, how) => this.parse(path, readFile(path), how, options),
      resolveModuleNameLiterals: (literals, from) =>
        literals.map(({ text: specifier }) => {
          const found = ts.resolveModuleName(specifier, from, options, host, cache);
          const { failedLookupLocations: tried = [] } = found as { failedLookupLocations?: string[] };
          const paths = found.resolvedModule
            ? [found.resolvedModule.resolvedFileName]
            : tried.filter((each) => /(?<!\.d)\.ts$/.test(each));
          cached(imports, from, () => []).push(...paths);
          return found;
        }),
    };
    const program = ts.createProgram([...project.fileNames, name], options, host);
    // Making the checker is what gives each node its parent.
    program.getTypeChecker();
    const isGlobal = (file: ts.SourceFile): boolean =>
      !ts.isExternalModule(file) || /^\s*declare\s+(?:global|module)\b/m.test(file.text);
    const globals = program.getSourceFiles().filter((file) => isOwn(file.fileName) && isGlobal(file));
    return { program, imports, globals: globals.map(({ fileName }) => fileName) };
  }

  private parse(
    path: string,
    text: string | undefined,
    how: ts.ScriptTarget | ts.CreateSourceFileOptions,
    options: ts.CompilerOptions,
  ): ts.SourceFile | undefined {
    if (text === undefined) return undefined;
    const key = [options.target, options.moduleDetection, options.jsx].join();
    const known = this.parsed.get(path);
    if (known?.how === key && known.file.text === text) return known.file;
    const file = this.ts.createSourceFile(path, text, how);
    this.parsed.set(path, { how: key, file });
    return file;
  }
}
