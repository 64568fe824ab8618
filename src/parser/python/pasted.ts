/** A hint as it is pasted from a `def`, a chat or a document. */

const signature = /^\s*(?:(?:async\s+)?def\s[^]*?\)\s*|\)\s*)?(?:->|\u2192)/;
const ending = /:[ \t]*(?:(?:\.\.\.|pass)[ \t]*)?(?:#[^\r\n]*)?\s*$/;
/** A straight string, which stays as it is, a curly one, or a space that does not break. */
const parts =
  /"[^"\n]*"|'[^'\n]*'|[\u201c-\u201e]([^"\u201c-\u201e\n]*)[\u201c\u201d"]|[\u2018-\u201a]([^'\u2018-\u201a\n]*)[\u2018\u2019']|[\u00a0\u202f]/g;

const blanked = (text: string): string => text.replace(/[^\r\n]/g, " ");

/** The hint alone, with straight quotes, and with each character where it was. */
export function unpasted(text: string): string {
  return text
    .replace(signature, blanked)
    .replace(ending, blanked)
    .replace(parts, (whole, double?: string, single?: string) =>
      double !== undefined
        ? `"${double.includes("[") ? unpasted(double) : double}"`
        : single !== undefined
          ? `'${single}'`
          : whole.length > 1
            ? whole
            : " ",
    );
}
