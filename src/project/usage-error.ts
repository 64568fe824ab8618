import type { Diagnostic } from "../schema/diagnostics.js";

/** This is thrown for wrong usage or an unreadable file. The command prints the message and exits with 2. */
export class UsageError extends Error {
  constructor(
    message: string,
    /** The cause, if it has a place. */
    readonly diagnostic?: Diagnostic,
  ) {
    super(message);
  }
}

const reasons: Record<string, string> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "no such file or folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EISDIR: "it is a folder",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  ENAMETOOLONG: "the name is too long",
  ELOOP: "its symbolic links form a loop",
};

export function unreadable(path: string, cause: unknown): UsageError {
  return new UsageError(`cannot read ${path}: ${reasonFor(cause)}`);
}

export function unwritable(path: string, cause: unknown): UsageError {
  return new UsageError(`cannot write ${path}: ${reasonFor(cause)}`);
}

function reasonFor(cause: unknown): string {
  const { code = "", message } = cause as NodeJS.ErrnoException;
  return reasons[code] ?? message;
}

export function internalError(thrown: unknown): string {
  return `internal error, which is a bug in hint2schema: ${thrown instanceof Error ? thrown.message : String(thrown)}`;
}
