/**
 * Leaves out the functions that cannot matter, so that they are neither parsed nor run. A function matters if it holds
 * what is looked for, if it can change something outside itself, or if it calls one that matters. What those call stays too.
 */
import { hashOf, type Line, type Mention, Role, type Skim, type Unit } from "../../../parser/index.js";
import type { Files, ParsedFile } from "../../domain/files.js";
import type { Cut } from "./cut.js";
import { isOnGlobal, namespaceNames } from "./excerpt.js";
import { Facts } from "./facts.js";

/** The ways to a variable, an attribute or a hint without its name. */
const farReaching = [
  ...namespaceNames.filter((name) => name !== "locals"),
  "setattr",
  "delattr",
  "__annotations__",
];

/** The ways to a session, whose settings change types. A notebook, which has one ready, is not screened. */
const sessionNames = ["SparkSession", "SparkConf", "sparkSession"];

const self = hashOf("self");

const isVariable = ({ role }: Mention): boolean => !(role & Role.attribute);

const isInMethodHeader = ({ line, role }: Mention): boolean =>
  line.form === "def" && line.within === "class" && !(role & Role.parameter);

export interface Search {
  /** The lines that hold what is looked for. */
  lines: Iterable<Line>;
  /** Names that are needed although the skimmer does not see them, as in a quoted hint. */
  quoted: Iterable<string>;
  /** Whether calls of methods are followed, and what objects hold in their fields. */
  followsObjects: boolean;
}

/** The whole file, where that would not save a third of it. */
export function withoutIdle(file: ParsedFile, skim: Skim, files: Files, search: Search): Cut {
  const facts = new Facts(file, skim, files);
  // Then a name may stand for something that its spelling does not show.
  if (skim.binders("*").some(({ line }) => facts.importsOwnModule(line))) return {};
  const selection = new Selection(skim, facts, search.followsObjects);
  selection.run(search);
  const idle = skim.units.filter((unit) => !selection.kept.has(unit));
  const unrun = skim.units.filter((unit) => !selection.active.has(unit));
  if (unrun.reduce((sum, { first, last }) => sum + last - first, 0) < skim.size / 3) return {};
  const onlyCalled = new Set(unrun.map(({ nameStart }) => nameStart));
  const lacksSettings = sessionNames.some((name) => skim.mentions(name).length > 0);
  return { idle: idle.map(({ start, end }) => ({ start, end })), onlyCalled, lacksSettings };
}

class Selection {
  /** Those that are parsed, since they may be called. */
  readonly kept = new Set<Unit>();
  /** Those that matter, and so are also run for unknown arguments. */
  readonly active = new Set<Unit>();
  private readonly resolved = new Set<string>();
  /** The ways of mentioning each name that have been resolved. */
  private readonly ways = new Map<number, number[]>();
  /** The variables that each line outside the functions binds. */
  private readonly boundOn = new Map<Line, number[]>();

  constructor(
    private readonly skim: Skim,
    private readonly facts: Facts,
    private readonly followsObjects: boolean,
  ) {}

  run({ lines, quoted }: Search): void {
    const { skim } = this;
    for (const line of lines) this.activate(line.unit);
    for (const name of farReaching) this.activateUsers(name, () => true);
    for (const line of skim.imports) {
      // Which of the user's modules can change a value depends on all the imports.
      if (line.unit && this.facts.importsOwnModule(line)) this.activate(line.unit);
    }
    this.readOutsideFunctions();
    for (const name of quoted) {
      // As if each stood in the module itself, both as a variable and as an attribute.
      const line = { ...(skim.lines[0] as Line), form: "simple", unit: undefined } as const;
      for (const role of [Role.owner, Role.attribute]) {
        this.resolve({ name: hashOf(name), role, line, owner: undefined, index: -1 });
      }
    }

    // A set's iterator goes on to what is added meanwhile, but not once it has ended.
    const done = { kept: new Set<Unit>(), active: new Set<Unit>() };
    while (done.kept.size < this.kept.size || done.active.size < this.active.size) {
      for (const unit of this.active) {
        if (!done.active.has(unit) && done.active.add(unit)) this.activateCallers(unit);
      }
      for (const unit of this.kept) {
        if (done.kept.has(unit)) continue;
        done.kept.add(unit);
        for (const mention of skim.between(unit.first, unit.last)) this.resolve(mention);
      }
    }
  }

  private readOutsideFunctions(): void {
    const { skim } = this;
    const outside = skim.outsideUnits();
    const isOwn = ({ line }: Mention): boolean =>
      line.within === "module" &&
      line.form !== "def" &&
      (line.form !== "import" || this.facts.importsOwnModule(line));
    const aliasing = new Set<Line>();
    for (const mention of outside) {
      if (this.facts.onlyTakesAttribute(mention)) continue;
      this.resolve(mention);
      if (mention.role & (Role.binds | Role.attribute) || !skim.binders(mention.name).some(isOwn)) continue;
      aliasing.add(mention.line);
    }
    for (const mention of outside) {
      const { name, role, line } = mention;
      if (!(role & Role.binds) || line.form === "class") continue;
      if (!this.boundOn.get(line)?.push(name)) this.boundOn.set(line, [name]);
      // It may be another name for what a hint reads.
      if (line.form === "import" ? isOwn(mention) : aliasing.has(line)) this.watch(name, line);
    }
  }

  private keep(unit: Unit | undefined): void {
    if (unit) this.kept.add(unit);
  }

  private activate(unit: Unit | undefined): void {
    if (unit) this.active.add(unit);
    this.keep(unit);
  }

  private activateUsers(name: string | number, counts: (mention: Mention) => unknown): void {
    for (const mention of this.skim.mentions(name)) if (counts(mention)) this.activate(mention.line.unit);
  }

  private isFirst(question: string): boolean {
    return !this.resolved.has(question) && Boolean(this.resolved.add(question));
  }

  /** Whether an attribute can lead to a call of this method. */
  private reaches({ role, owner }: Mention, unit: Unit): boolean {
    if (!this.followsObjects || !(role & Role.attribute) || !unit.of || this.facts.isProperty(unit)) {
      return false;
    }
    return !this.facts.isOpaque(unit.of) || (owner === self && !this.facts.hasNamesake(unit));
  }

  private activateCallers(unit: Unit): void {
    const { name, of } = unit;
    for (const { line } of this.skim.mentions(name)) {
      // What is made of the function there, if only another name, matters as the function does.
      for (const bound of this.boundOn.get(line) ?? []) this.watch(bound, line);
    }
    if (!of) return this.activateUsers(name, isVariable);
    this.activateUsers(name, (mention) => isInMethodHeader(mention) || this.reaches(mention, unit));
    // Making an object can run any of its methods.
    if (!this.facts.isOpaque(of) && this.isFirst(`class ${of.name}`)) {
      this.activateUsers(of.name, isVariable);
    }
  }

  /** Keeps what a name may stand for, and whatever can change that. */
  private resolve(mention: Mention): void {
    const { name, role, owner, line } = mention;
    if (line.form === "def" && role & Role.binds) return;
    const isAttribute = !isVariable(mention);
    const isOnSelf = owner === self;
    if (isOnSelf && !this.followsObjects) return;
    // All that the rest depends on, as one number.
    const place = (line.within === "class" ? 1 : 0) + (line.form === "def" ? 2 : 0) + (line.unit ? 0 : 4);
    const isRead = !this.facts.isOnlyAssigned(mention);
    const way = 32 * role + place + (isOnSelf ? 8 : 0) + (isRead ? 0 : 16);
    const ways = this.ways.get(name);
    if (ways?.includes(way)) return;
    if (!ways?.push(way)) this.ways.set(name, [way]);
    // A field of an object, or what replaces an attribute of a library.
    if ((isAttribute && isRead) || role & Role.imported) {
      for (const each of this.skim.mentions(name, Role.stored)) {
        if (isOnSelf || this.isField(each) || isOnGlobal(this.skim, each)) this.activate(each.line.unit);
      }
    }
    if (role & Role.imported || (role & Role.binds && !line.unit)) return;

    for (const { line: binder, role: how } of this.skim.binders(name)) {
      const { unit, form, within } = binder;
      const isSeen = within === "class" ? isAttribute || line.within === "class" : !isAttribute;
      if (
        !isSeen ||
        (within === "function" && form !== "global") ||
        how & Role.parameter ||
        form === "import"
      ) {
        continue;
      }
      if (form === "class") {
        const isAnnotation = line.form === "def" && !(role & Role.owner);
        if (!isAnnotation && !this.facts.isOpaque(binder)) this.useClass(binder, name, role);
      } else if (form !== "def") {
        // What an object or an opaque class has is unknown, whoever changes it.
        const isKnown = within !== "class" || (!isOnSelf && !(binder.of && this.facts.isOpaque(binder.of)));
        if (isKnown && !this.facts.namesFunction(binder)) this.watch(name, binder);
      } else if (unit && (!isAttribute || this.reaches(mention, unit))) {
        if (this.facts.hasOnlyPlainDefaults(binder)) this.keep(unit);
        else this.activate(unit);
      }
    }
  }

  /** Of an object that can be followed from where it is made. */
  private isField({ owner, line: { of } }: Mention): boolean {
    return this.followsObjects && owner === self && of !== undefined && !this.facts.isOpaque(of);
  }

  /** All that use a variable matter, unless it cannot change. */
  private watch(name: number, binder: Line): void {
    const question = `state ${binder.within} ${name}`;
    if (this.resolved.has(question) || this.facts.isFixed(binder)) return;
    this.resolved.add(question);
    this.activateUsers(name, (each) => isVariable(each) === (binder.within !== "class"));
  }

  /** Its attributes may be read, and any code that has the class may have changed them. */
  private useClass(header: Line, name: number, role: number): void {
    if (!(role & Role.called) && this.isFirst(`users ${name}`)) {
      this.activateUsers(name, () => true);
    }
    for (const unit of header.methods ?? []) if (!(role & Role.called) || unit.isSpecial) this.keep(unit);
  }
}
