/** Recognises the usual patterns of a `case`: values, captures, sequences and classes. */
import { Expressions } from "./expressions.js";
import { Role } from "./skim.js";
import { giveUp } from "./tokens.js";

export class Patterns extends Expressions {
  protected pattern(): void {
    this.descend();
    do this.closedPattern();
    while (this.token === "infix" && this.text[this.start] === "|" && this.accept("infix"));
    if (this.accept("as")) this.capture();
    this.ascend();
  }

  private capture(): void {
    if (this.text[this.start] === "_") giveUp();
    this.name(Role.assigned);
  }

  private closedPattern(): void {
    if (this.accept("literal") || this.accept("string")) return;
    if (this.token === "(" || this.token === "[") return this.sequence();
    // The name may be a capture.
    this.name(Role.assigned);
    while (this.accept(".")) this.name(Role.member);
    if (this.accept("(")) this.classArguments();
  }

  private sequence(): void {
    const closer = this.token === "(" ? ")" : "]";
    this.next();
    while (this.token !== closer) {
      if (closer === "]" && this.accept("*")) this.name(Role.assigned);
      else this.pattern();
      if (!this.accept(",")) break;
    }
    this.expect(closer);
  }

  private classArguments(): void {
    for (let hasKeyword = false; this.token !== ")";) {
      if (this.token === "name" && this.text[this.end] === "=") {
        this.next();
        this.expect("=");
        hasKeyword = true;
      } else if (hasKeyword) giveUp();
      this.pattern();
      if (!this.accept(",")) break;
    }
    this.expect(")");
  }
}
