/** The locales of Spark's `collations()`. */
const locales = `UNICODE af am ar ar_SAU as az be bg blo bn bo br bs bs_Cyrl ca ceb chr cs cy da de de_AUT dsb dz ee
  el en en_USA eo es et fa fa_AFG ff ff_Adlm fi fil fo fr fr_CAN fy ga gl gu ha haw he he_ISR hi hr hsb hu hy id
  id_IDN ig is it ja ka kk kk_Arab kl km kn ko kok ku ky lb lij lkt ln lo lt lv mk ml mn mr ms mt my nb nb_NOR ne nl
  nn no nso om or pa pa_Guru pa_Guru_IND pl ps pt ro ru sa se si sk sl smn sq sr sr_Cyrl sr_Cyrl_BIH sr_Cyrl_MNE
  sr_Cyrl_SRB sr_Latn sr_Latn_BIH sr_Latn_SRB st sv sw ta te th tk tn to tr ug uk ur uz vi wae wo xh yi yo zh
  zh_Hans zh_Hans_CHN zh_Hans_SGP zh_Hant zh_Hant_HKG zh_Hant_MAC zh_Hant_TWN zu`;

/** Returns the string type with a collation, as Spark spells it, or undefined if there is no such collation. */
export function collatedString(name: string): "string" | `string collate ${string}` | undefined {
  const upper = name.toUpperCase();
  if (upper === "UTF8_BINARY") return "string";
  if (/^UTF8_(?:BINARY|LCASE)(?:_RTRIM)?$/.test(upper)) return `string collate ${upper}`;
  const [, base, suffix = ""] = /^(\w+?)((?:_(?:[CA][SI]|RTRIM)){0,3})$/.exec(upper) ?? [];
  const locale = locales.split(/\s+/).find((each) => each.toUpperCase() === base);
  const given = suffix.split("_").slice(1);
  if (!locale || new Set(given.map((each) => each[0])).size < given.length) return undefined;
  return `string collate ${[locale, ...["CI", "AI", "RTRIM"].filter((each) => given.includes(each))].join("_")}`;
}
