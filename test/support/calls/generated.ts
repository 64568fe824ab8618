/** Random functions for each call, from a grammar of typed expressions over one frame. */
import fc from "fast-check";

/** `m`, `y` and `z` have nulls. `k` is the index. */
export const schema =
  "k long, i long, n int, f double, g float, s string, b boolean, d date, t timestamp, m long, y double, z string";

export const row = `(k + 7, k, k % 7, k / 4, k % 5 + 0.5, "ab c"[: 1 + k % 4], k % 3 == 0, DAY, NOON, None if k % 5 == 4 else k, None if k % 4 == 3 else k * 1.5, None if k % 6 == 5 else "x-y")`;

const columns = { whole: "i i n m", real: "f f g y", text: "s s z", truth: "b", time: "t" };

/** Each kind's forms. `<kind>` is a smaller expression, and `[kind]` a column. Those after `!` look at other rows. */
const ofSeries = {
  whole: `<whole> + <whole>; <whole> * 3; 10 - <whole>; <whole> // 4; <whole> % 5; <whole>.abs(); -<whole>; <whole> ** 2; <whole>.fillna(0);
    <text>.str.len(); <text>.str.count("a"); <time>.dt.year; <time>.dt.dayofweek; <truth>.astype(int); <real>.fillna(0).astype("int32");
    <whole>.clip(2, 50); <whole>.where(<truth>, 0); np.maximum(<whole>, 3); np.abs(<whole>); <whole>.add(<whole>); <text>.map({"a": 1, "ab": 2});
    <whole>.apply(lambda v: v + 1); <whole>.mask(<truth>, -1); <whole>.replace(3, 4); np.sign(<whole>);
    !<whole>.cumsum(); !<whole> - <whole>.min(); !<whole> + len(pdf); !<whole> * <whole>.iloc[0]; !<whole>.cummax()`,
  real: `<real> + <whole>; <whole> / 2; <whole> * 0.5; <real> * <real>; <real> / <whole>; <real>.round(1); <real>.round(); np.sqrt(<whole>.abs());
    np.log1p(<real>.abs()); np.floor(<real>); np.exp(<real> / 1e6); <real>.fillna(0.5); <whole>.astype(float); <real>.astype("float32");
    <real>.clip(lower=1.5); <real>.where(<truth>); <real>.where(<truth>, 0); <whole>.where(<truth>); <whole>.fillna(0.5); <real>.fillna(<real>);
    np.minimum(<real>, <whole>); <real> // 2; round(<real>, 2); <whole>.clip(upper=2.5); <whole>.where(<truth>, <real>); <real>.map(lambda v: v * 2);
    (<time> - pd.Timestamp("2020-01-01")).dt.total_seconds(); <real> * <truth>;
    !<real> - <real>.mean(); !<whole> / <whole>.sum(); !<whole>.shift(); !<real>.diff(); !<whole>.rank(); !<real>.fillna(<real>.median()); !<real>.ffill()`,
  text: `<text>.str.upper(); <text>.str.strip(); <text> + "!"; <text> + <text>; <text>.fillna("none"); <text>.str[:2]; <text>.str[0];
    <text>.str.replace("a", "b", regex=False); <whole>.astype(str); <real>.astype(str); <text>.str.split("-").str[0]; <time>.dt.strftime("%Y");
    <time>.dt.day_name(); <text>.where(<truth>, "other"); <whole>.map({1: "one", 2: "two"}); <real>.apply(lambda v: "high" if v > 3 else "low");
    <whole>.apply(lambda v: f"#{v}"); <text>.str.zfill(5); <text>.str.cat(<text>, sep="-"); !<text>.shift(); !<text> + str(len(pdf))`,
  truth: `(<whole> > 3); (<real> <= <whole>); (<text> == "a"); (<truth> & <truth>); (<truth> | <truth>); (~<truth>); <real>.isna(); <text>.notna();
    <whole>.isin([1, 2, 3]); <real>.between(1, 9); <text>.str.contains("a", na=False); <whole>.gt(5); np.isnan(<real>); pd.isna(<whole>);
    <time>.dt.is_month_start; !(<real> > <real>.mean()); !<text>.duplicated(); !<whole>.isin(<whole> + 1)`,
  time: `<time>.dt.normalize(); (<time> + pd.Timedelta(days=1)); <time>.dt.floor("D"); pd.to_datetime(pdf["d"])`,
};

const ofValues = {
  whole: `<whole> + <whole>; <whole> * 3; <whole> // 4; <whole> % 5; abs(<whole>); len(<text>); int(<real>); round(<real>); math.floor(<real>);
    (<whole> if <truth> else 0); max(<whole>, 3); <time>.year; <text>.count("a"); int(<truth>); {"a": 1}.get(<text>, 0); <whole> ** 2;
    (None if <truth> else <whole>); len(<text>.split())`,
  real: `<whole> / 2; <real> * <whole>; <real> + 0.5; math.sqrt(abs(<whole>)); np.log1p(abs(<real>)); round(<real>, 1); float(<whole>);
    (<real> if <truth> else 0.0); (<real> if <truth> else 0); min(<real>, 2.5); (0.0 if pd.isna([real]) else <real>); <real> ** 2`,
  text: `<text>.upper(); <text> + "!"; str(<whole>); f'''{<real>:.1f}'''; <text>[:2]; ("high" if <truth> else "low"); <text>.split("-")[0];
    <time>.strftime("%Y"); "%s!" % <text>; "<{}>".format(<whole>); (<text> or "none"); <text>.replace("a", "b"); {1: "one"}.get(<whole>); <text> * 2`,
  truth: `(<whole> > 3); (<real> <= <whole>); (<text> == "a"); (<truth> and <truth>); (not <truth>); pd.isna([real]); (<text> in ("a", "ab"));
    <text>.startswith("a"); ([text] is None); (1 < <whole> < 9); bool(<whole>); isinstance([text], str)`,
  time: `(<time> + datetime.timedelta(days=1)); <time>.normalize()`,
};

const statements = `pdf["new"] = <any>; pdf["i"] = <whole>; pdf = pdf.assign(extra=<any>); pdf = pdf.assign(late=lambda pdf: <any>);
  pdf = pdf[<truth>].copy(); pdf["pick"] = np.where(<truth>, <whole>, <real>); pdf["word"] = np.where(<truth>, "yes", "no");
  pdf["flag"] = np.where(<truth>, 1, 0); pdf["band"] = np.select([<truth>, <truth>], ["a", "b"], "c"); pdf["f"] *= 2; pdf["one"] = 1;
  pdf.loc[<truth>, "f"] = 0; pdf.loc[<truth>, "mark"] = "x"; pdf.loc[<truth>, "n"] = 2.5; pdf["most"] = pdf[["i", "f"]].max(axis=1);
  pdf["sum"] = pdf[["i", "m"]].sum(axis=1); pdf = pdf.astype({"n": "int64"}); pdf = pdf.fillna({"y": 0, "z": ""}); pdf = pdf.dropna();
  pdf["both"] = pdf.apply(lambda row: <row>, axis=1); pdf["day"] = <time>.dt.date; pdf["parts"] = <text>.str.split("-");
  !pdf = pdf.head(3).copy(); !pdf = pdf.reset_index(drop=True); !pdf = pdf.drop_duplicates("s").copy(); !pdf["count"] = pdf.shape[0];
  !pdf = pdf.iloc[1:].copy(); !pdf["top"] = <real>.max()`;

const endings = `pdf; pdf; pdf.drop(columns=["d", "t"]); pdf.rename(columns={"s": "the text"}); pdf[["i", "s"]].assign(last=<any>);
  pd.DataFrame({"a": <any>, "b": <any>}); pdf.add_prefix("x_"); pdf.set_index("i"); pdf.query("i > 2")`;

const kinds = Object.keys(columns);

class Writer {
  /** Whether it has written anything that looks at other rows. */
  isAcross = false;
  private readonly numbers: number[];

  constructor(
    seed: number,
    private readonly mayCross: boolean,
  ) {
    this.numbers = fc.sample(fc.noBias(fc.nat(1 << 20)), { seed, numRuns: 400 });
  }

  pick<T>(all: T[]): T {
    return all[this.numbers.pop() % all.length];
  }

  form(text: string) {
    const all = text.split(/;\s+/).filter((each) => this.mayCross || !each.startsWith("!"));
    const form = this.pick(all);
    this.isAcross ||= form.startsWith("!");
    return form.replace(/^!/, "");
  }

  /** `leaf` writes a column of a kind, or gives undefined if there is none. */
  fill(form: string, grammar, leaf: (kind: string) => string | undefined, depth: number): string {
    return form.replace(/[<[](whole|real|text|truth|time|any|row)[>\]]/g, (hole, name) => {
      if (name === "row") return this.fill("<any>", ofValues, (kind) => `row["${this.column(kind)}"]`, 1);
      const kind = name === "any" ? this.pick(kinds.slice(0, -1)) : name;
      const isLeaf = hole.startsWith("[") || depth === 0 || (name !== "any" && this.pick([0, 1]) === 0);
      if (isLeaf) return leaf(kind);
      const text = this.fill(this.form(grammar[kind]), grammar, leaf, depth - 1);
      return name === "any" || (/^\(|^[\w.]+\([^()]*\)$/.test(text) && !/\) [-+*/]/.test(text))
        ? text
        : `(${text})`;
    });
  }

  column(kind: string) {
    return this.pick(columns[kind].split(" "));
  }
}

/** A value of each kind, where the function has a column of only one. */
const constants = {
  whole: "(4)",
  real: "(2.5)",
  text: "'ab'",
  truth: "True",
  time: "pd.Timestamp('2020-01-02')",
};

function ofOneColumn(writer: Writer, grammar, name: string, stand: (kind: string) => string) {
  const own = writer.pick(["whole", "whole", "real", "text"]);
  const column = writer.column(own);
  const leaf = (kind) => (kind === own ? name : stand(kind));
  for (;;) {
    const body = writer.fill("<any>", grammar, leaf, 2);
    if (new RegExp(`\\b${name}\\b`).test(body) && !/pdf|undefined/.test(body)) return { column, body };
    writer.isAcross = false;
  }
}

const indented = (lines: string[]) => lines.map((line) => `    ${line}\n`).join("");

/** `call` has `F` in the place of the function. */
export function generatedFunction(seed: number) {
  const writer = new Writer(seed, seed % 4 === 0);
  const api = ["batch", "batch", "value", "row", "batch", "series", "value", "group"][(seed >> 2) % 8];
  const inFrame = (form) => writer.fill(form, ofSeries, (kind) => `pdf["${writer.column(kind)}"]`, 2);
  const made = (call: string, parameter: string, lines: string[], column?: string) => ({
    api,
    call,
    column,
    parameter,
    lines,
    definition: `def work(${parameter}):\n${indented(lines)}`,
    isRowWise: !writer.isAcross && api !== "group",
  });

  if (api === "value" || api === "series") {
    const [grammar, name] = api === "value" ? [ofValues, "value"] : [ofSeries, "series"];
    const { column, body } = ofOneColumn(writer, grammar, name, (kind) =>
      api === "value" ? constants[kind] : undefined,
    );
    const method =
      api === "value" ? writer.pick(["apply", "apply", "map", "transform"]) : "BATCHES.transform_batch";
    return made(`frame["${column}"].${method}(F)`, name, [`return ${body}`], column);
  }
  if (api === "row") {
    const value = () => writer.fill("<any>", ofValues, (kind) => `row["${writer.column(kind)}"]`, 2);
    const body = writer.pick([0, 1]) ? `pd.Series({"a": ${value()}, "b": ${value()}})` : value();
    return made(`frame${body.startsWith("pd.Series") ? "" : ".reset_index()"}.apply(F, axis=1)`, "row", [
      `return ${body}`,
    ]);
  }
  const lines = Array.from({ length: writer.pick([1, 1, 2, 3]) }, () => inFrame(writer.form(statements)));
  if (api === "group") {
    const summary = `pd.Series({"a": ${inFrame("(<real>).mean()")}, "b": ${inFrame("(<whole>).max()")}})`;
    const body = writer.pick([summary, inFrame('pdf[["f"]].assign(last=<any>)')]);
    return made('frame.groupby("b").apply(F)', "pdf", ["pdf = pdf.copy()", ...lines, `return ${body}`]);
  }
  const ending = inFrame(writer.form(endings));
  const keepsRows = ![...lines, ending].some((line) => /copy\(\)|dropna|query/.test(line));
  const method = keepsRows && writer.pick([0, 1, 2]) === 0 ? "transform_batch" : "apply_batch";
  return made(`frame.BATCHES.${method}(F)`, "pdf", [...lines, `return ${ending}`]);
}
