/** A table of names, written as running text. */
export function words(text: string): Set<string> {
  return new Set(text.trim().split(/\s+/));
}

export function lastName(dotted: string): string {
  return dotted.slice(dotted.lastIndexOf(".") + 1);
}
