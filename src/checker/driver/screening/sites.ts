/** Mentions of `apply`, `udf` and the like that certainly give Spark no function. Each says no when in doubt. */
import { hashOf, type Line, type Mention, Role, type Skim } from "../../../parser/index.js";
import type { Files, ParsedFile } from "../../domain/files.js";
import { isKnownLibrary } from "../registry.js";
import { Facts } from "./facts.js";
import { importsOwnModules, packagesOn } from "./lines.js";

const [self, spark, doc] = [hashOf("self"), hashOf("spark"), hashOf("__doc__")];

/** An attribute of a method's own object, which is no frame. */
export function isOnObject({ owner, line }: Mention): boolean {
  return owner === self && line.unit?.of !== undefined;
}

/** As in `udf.__doc__`. */
export function isOnlyDocumented(skim: Skim, mention: Mention): boolean {
  return (mention.role & Role.owner) !== 0 && skim.mention(mention.index + 1).name === doc;
}

/** As in `F.transform`, `column.spark.transform` and `self.index.map`. */
export function isOnNoFrame(file: ParsedFile, skim: Skim, files: Files, mention: Mention): boolean {
  if (mention.owner === undefined) return false;
  const owner = skim.mention(mention.index - 1);
  const binders = skim.binders(owner.name);
  if (!(owner.role & Role.attribute)) {
    const isImport = ({ line }: { line: Line }): boolean =>
      line.form === "import" && packagesOn(file, line).every(isKnownLibrary);
    return (
      binders.length > 0 &&
      binders.every(isImport) &&
      !skim.parameters.has(owner.name) &&
      skim.binders("*").length === 0
    );
  }
  const isHidden = ({ form, within, of }: Line): boolean =>
    within === "class"
      ? of !== undefined && new Facts(file, skim, files).isOpaque(of)
      : within === "function" && form !== "global";
  // An object, a class or a module may hold a frame under any name.
  return (
    (owner.name === spark || isOnObject(owner)) &&
    skim.mentions(owner.name, Role.stored).length === 0 &&
    skim.mentions("setattr").length === 0 &&
    binders.every(({ line }) => line.form === "def" || isHidden(line)) &&
    !importsOwnModules(file, skim, files)
  );
}
