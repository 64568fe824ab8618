/** Milliseconds since 1970, for the ISO forms that every parser here reads alike. */
export function dateValue(text: string): number | undefined {
  const match = /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d(?::\d\d(?:\.\d{1,3})?)?))?$/.exec(text);
  const date = new Date(match ? `${match[1]}T${match[2] ?? "00:00"}Z` : NaN);
  return match && date.toJSON()?.startsWith(match[1] ?? "") ? date.getTime() : undefined;
}
