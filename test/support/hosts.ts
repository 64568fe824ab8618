/** A host whose files are the entries of an object. */
export function memoryHost(files: Record<string, string>) {
  return {
    readFile: (path) => (Object.hasOwn(files, path) ? files[path] : undefined),
    isFolder: (path) => Object.keys(files).some((each) => each.startsWith(`${path}/`)),
    importRoots: () => ["."],
  };
}
