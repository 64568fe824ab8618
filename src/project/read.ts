/** Reading a file whose size is not ours to choose. */
import { closeSync, fstatSync, openSync, readSync } from "node:fs";

const megabyte = 1024 * 1024;

/** In bytes. A notebook's are mostly outputs, which are not kept. */
export const fileLimits = { text: 20 * megabyte, notebook: 100 * megabyte } as const;

export function refuseLarger(size: number, most: number): void {
  if (size > most) throw new Error(`it is larger than ${most / megabyte} MB, which is the limit`);
}

/** The bytes are put in `spare` if they fit. */
export function readAtMost(path: string, most: number = fileLimits.text, spare?: Buffer): Buffer {
  const descriptor = openSync(path, "r");
  try {
    const entry = fstatSync(descriptor);
    refuseLarger(entry.size, most);
    // A pipe has no size, and may have no end.
    const size = entry.isFile() && entry.size > 0 ? entry.size : most + 1;
    const bytes = spare && size <= spare.length ? spare : Buffer.allocUnsafe(size);
    let length = 0;
    for (let count = 1; count > 0 && length < size; length += count) {
      count = readSync(descriptor, bytes, length, size - length, null);
    }
    refuseLarger(length, most);
    return bytes.subarray(0, length);
  } finally {
    closeSync(descriptor);
  }
}
