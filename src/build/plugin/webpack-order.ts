import type { Compiler } from "webpack";

/**
 * Our loader runs first, except that it goes just after these two. With a loader before it, ts-loader forgets that
 * one's watched files, and fails in watch mode. thread-loader would have to copy our options to another process.
 */
const goesBeforeUs = /[\\/](?:ts|thread)-loader[\\/]/;

export function orderLoaders(compiler: Compiler, name: string): void {
  compiler.hooks.normalModuleFactory.tap(name, ({ hooks }) => {
    hooks.afterResolve.tap(name, ({ createData: { loaders = [] } }) => {
      // Loaders run from the last to the first.
      const ours = loaders.findIndex(({ ident }) => ident === name);
      const theirs = loaders.findIndex(({ loader }) => goesBeforeUs.test(loader));
      if (theirs >= 0 && ours > theirs) loaders.splice(theirs, 0, ...loaders.splice(ours, 1));
    });
  });
}
