/** Finds the tsconfig.json that a module belongs to. */
import { dirname, join, resolve } from "node:path";
import type ts from "typescript";
import { ancestors, shownPath, stat, withSlashes } from "../../project/paths.js";
import { UsageError } from "../../project/usage-error.js";
import type { TypeScript } from "./compiler.js";

export interface Project {
  options: ts.CompilerOptions;
  /** These files may declare globals, or add members to another file's interface. */
  fileNames: readonly string[];
  /** The files that the project was read from. */
  configs: readonly string[];
}

const noProject: Project = { options: {}, fileNames: [], configs: [] };

export class Tsconfigs {
  private readonly parsed = new Map<string, Project & { references: string[] }>();

  constructor(private readonly ts: TypeScript) {}

  /** Takes the nearest config, or the one among its references that has the module, as in a project that Vite sets up. */
  projectOf(module: string, chosen: string | undefined): Project {
    const above = ancestors(dirname(module)).map((folder) => join(folder, "tsconfig.json"));
    const nearest = chosen ?? above.find((path) => stat(path));
    if (nearest === undefined) return noProject;
    const candidates = new Set([resolve(nearest)]);
    for (const path of candidates) {
      const project = this.read(path);
      if (project.fileNames.includes(withSlashes(module))) return project;
      for (const reference of project.references) if (stat(reference)) candidates.add(reference);
    }
    return this.read(resolve(nearest));
  }

  private read(path: string): Project & { references: string[] } {
    const known = this.parsed.get(path);
    if (known) return known;
    const { ts } = this;
    const configs: string[] = [];
    const fail = ({ messageText }: ts.Diagnostic): never => {
      throw new UsageError(`${shownPath(path)}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`);
    };
    const readFile = (each: string): string | undefined => (
      configs.push(resolve(each)),
      ts.sys.readFile(each)
    );
    const host = { ...ts.sys, readFile, onUnRecoverableConfigFileDiagnostic: fail };
    const line = ts.getParsedCommandLineOfConfigFile(path, undefined, host);
    // An option that this release does not know may be one of a later release. A base that is missing is fatal.
    const missingBase = line?.errors.find(({ code }) => code === 5083 || code === 6053);
    if (missingBase) fail(missingBase);
    const { options = {}, fileNames = [], projectReferences = [] } = line ?? {};
    const references = projectReferences.map((each) => resolve(ts.resolveProjectReferencePath(each)));
    const project = { options, fileNames, configs, references };
    this.parsed.set(path, project);
    return project;
  }
}
