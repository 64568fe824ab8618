/** Wrong usage or an unreadable file: the command prints the message and exits with 2. */
export class UsageError extends Error {}

const reasons: Record<string, string> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "no such file or folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EISDIR: "it is a folder",
  ELOOP: "its symbolic links form a loop",
};

export function unreadable(path: string, cause: unknown): UsageError {
  const { code = "", message } = cause as NodeJS.ErrnoException;
  return new UsageError(`cannot read ${path}: ${reasons[code] ?? message}`);
}

export function internalError(thrown: unknown): string {
  return `internal error, which is a bug in hint2schema: ${thrown instanceof Error ? thrown.message : String(thrown)}`;
}
