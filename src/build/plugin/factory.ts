/** The hooks of the plugin. Every build loads this file, so the compiler is loaded only by a module that needs it. */
import { dirname, extname, resolve } from "node:path";
import type { Loader } from "esbuild";
import type { UnpluginBuildContext, UnpluginContext, UnpluginContextMeta, UnpluginOptions } from "unplugin";
import type { Parse } from "../calls/syntax.js";
import { loadEngine } from "../load-engine.js";
import type { BuildOptions } from "../options.js";
import { plainError } from "../plain-error.js";
import type { ModuleResult, Modules } from "./modules.js";

const python = /\.[pP][yY]\?(?:[^#]*&)?schema(?:[&=]|$)/;
/** The second form is the script of a component, as in `App.vue?vue&type=script&lang.ts`. */
const script = /\.[cm]?[jt]sx?(?:\?|$)/;
const notScript = /[\\/]node_modules[\\/]|[?&](?:raw|url)(?:&|$)/;

type Hook = UnpluginBuildContext & UnpluginContext & { meta?: { rolldownVersion?: string } };

export function factory(
  options: BuildOptions | undefined,
  { framework }: UnpluginContextMeta,
): UnpluginOptions {
  let modules: Modules | undefined;
  let isServing = false;
  let wantsMaps = true;
  let loaders: Record<string, Loader> = {};
  const engine = (): Modules => (modules ??= new (loadEngine().Modules)(options ?? {}));

  function conclude(
    hook: Hook,
    { code, map, errors, warnings, watched }: ModuleResult,
  ): { code: string; map?: ReturnType<NonNullable<typeof map>> } | undefined {
    for (const path of watched) hook.addWatchFile(path);
    for (const warning of warnings) hook.warn(warning);
    if (errors.length > 0) hook.error(plainError(errors.join("\n\n")));
    return code === undefined ? undefined : { code, map: wantsMaps ? map?.() : undefined };
  }

  const loadPython = (hook: Hook, id: string): string =>
    conclude(hook, engine().python(pathOf(id)))?.code ?? "";

  return {
    name: "hint2schema",
    // Before anything removes the types.
    enforce: "pre",
    buildStart: () => modules?.forget(),
    watchChange: () => modules?.forget(),
    // webpack matches a `load` hook without the query, so it would take `?raw` imports too.
    load:
      framework === "webpack"
        ? undefined
        : {
            filter: { id: python },
            handler(id) {
              return loadPython(this, id);
            },
          },
    transform: {
      ...{ order: "pre" },
      filter:
        framework === "webpack"
          ? { id: [script, python] }
          : { id: { include: script, exclude: notScript }, code: "hint2schema" },
      handler(this: Hook, code, id) {
        if (python.test(id)) return loadPython(this, id);
        if (notScript.test(id) || !/["'`]hint2schema["'`]/.test(code)) return undefined;
        const parse = this.meta?.rolldownVersion ? (this.parse.bind(this) as unknown as Parse) : undefined;
        return conclude(
          this,
          engine().script(pathOf(id), code, { parse, isChecked: framework === "webpack" }),
        );
      },
    },
    // The other bundlers find a file whose name has a query after it.
    rollup: {
      resolveId: {
        order: "pre",
        filter: { id: python },
        async handler(id, importer) {
          if (!python.test(id)) return undefined;
          const found = await this.resolve(pathOf(id), importer);
          return `${found?.id ?? resolve(dirname(importer ?? "."), pathOf(id))}?schema`;
        },
      },
    },
    vite: {
      configResolved({ command, build }) {
        isServing = command === "serve";
        wantsMaps = isServing || build.sourcemap !== false;
      },
    },
    esbuild: {
      onLoadFilter: /\.(?:[cm]?[jt]sx?|[pP][yY])$/,
      config: ({ loader = {} }) => void (loaders = loader),
      loader(_, id) {
        const extension = extname(id);
        return /py$/i.test(extension)
          ? "js"
          : (loaders[extension] ?? (extension.replace(/^\.[cm]?/, "") as Loader));
      },
    },
  };
}

/** A component's script gets a path beside the component, with the extension of its language. */
function pathOf(id: string): string {
  const [path = id, query = ""] = id.split(/\?(?=[^/\\]*$)/);
  return path + (/\blang(\.[cm]?[jt]sx?)$/.exec(query)?.[1] ?? "");
}
