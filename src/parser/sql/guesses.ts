/**
 * Any keyword can be a name, and sometimes only the rest of the text tells which it is: `SELECT a AS from t` gives `a`
 * the name `as`. Spark takes the first reading under which the whole text parses. The grammar guesses from the next few
 * tokens, which is nearly always right. If the text then fails, it is read again with the latest guess reversed.
 */
export class Guesses {
  private made = 0;
  /** The numbers of the guesses to reverse, in rising order. */
  private readonly reversed: number[] = [];

  /** Returns `likely`, unless this guess is one to reverse. */
  guess(likely: boolean): boolean {
    return this.reversed.includes(this.made++) !== likely;
  }

  /** Prepares the next reading, and says whether there is one. */
  revise(): boolean {
    let latest = this.made - 1;
    for (; this.reversed.at(-1) === latest; latest--) this.reversed.pop();
    this.reversed.push(latest);
    this.made = 0;
    return latest >= 0;
  }
}
