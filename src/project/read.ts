/** Reading a file whose size is not ours to choose. */
import { closeSync, fstatSync, openSync, readSync } from "node:fs";

const megabyte = 1024 * 1024;

/** In bytes. A notebook's are mostly outputs, which are not kept. */
export const fileLimits = { text: 20 * megabyte, notebook: 100 * megabyte } as const;

export function refuseLarger(size: number, most: number): void {
  if (size > most) throw new Error(`it is larger than ${most / megabyte} MB, which is the limit`);
}

export function readAtMost(path: string, most: number = fileLimits.text): Buffer {
  const descriptor = openSync(path, "r");
  try {
    const entry = fstatSync(descriptor);
    refuseLarger(entry.size, most);
    // A pipe has no size, and may have no end.
    const bytes = Buffer.allocUnsafe(entry.isFile() && entry.size > 0 ? entry.size : most + 1);
    let length = 0;
    for (let count = 1; count > 0 && length < bytes.length; length += count) {
      count = readSync(descriptor, bytes, length, bytes.length - length, null);
    }
    refuseLarger(length, most);
    return bytes.subarray(0, length);
  } finally {
    closeSync(descriptor);
  }
}
