/** The `Literal` values and enum members that are still possible. */
import { MAX_LITERAL_COMPLETIONS } from "../../limits";
import { printLiteralValue } from "../../types/print";
import { isEnumLiteral, type LiteralType, type Type } from "../../types/type";
import { className, importEdits, writerAt } from "../editing/name-text";
import type { Offer } from "./completion";
import type { Facts } from "./facts";
import { remainingValues } from "./remaining-values";
import type { CompletionSite } from "./site";
import { stringOfferAt } from "./strings";

export interface LiteralOffers {
  readonly specific: Offer[];
  /** `None`, `True` and `False`, which fit so often that a variable that fits is the better guess. */
  readonly constants: Offer[];
}

export function literalOffers(site: CompletionSite, facts: Facts, expected: Type | undefined): LiteralOffers {
  const values = expected ? remainingValues(site, facts, site.path.length - 1, expected) : [];
  const inQuotes = stringOfferAt(site);
  const spell = enumSpeller(site);
  const specific: Offer[] = [];
  const constants: Offer[] = [];
  for (const arm of values.slice(0, MAX_LITERAL_COMPLETIONS)) {
    if (arm.kind === "literal" && (arm.cls.known === "str" || arm.cls.known === "bytes")) {
      const offer = inQuotes(String(arm.value), arm.cls.known === "bytes");
      if (offer) specific.push({ ...offer, kind: "literal" });
    } else if (site.node.kind === "String") continue;
    else if (arm.kind === "none") constants.push({ label: "None", kind: "keyword" });
    else if (arm.kind !== "literal") continue;
    else if (isEnumLiteral(arm)) specific.push(...spell(arm));
    else if (arm.cls.known === "bool") constants.push({ label: printLiteralValue(arm), kind: "keyword" });
    else specific.push({ label: printLiteralValue(arm), kind: "literal" });
  }
  return { specific, constants };
}

/** Names each enum once, with the import that it may need. */
function enumSpeller(site: CompletionSite): (member: LiteralType) => Offer[] {
  const spellings = new Map<LiteralType["cls"], ClassSpelling | undefined>();
  return (member) => {
    if (!spellings.has(member.cls)) spellings.set(member.cls, spellClass(site, member.cls));
    const owner = spellings.get(member.cls);
    return owner ? [{ label: `${owner.text}.${member.value}`, kind: "enumMember", ...owner.importing }] : [];
  };
}

export interface ClassSpelling {
  readonly text: string;
  /** The import that it needs, if any, and the words that say so. */
  readonly importing: Pick<Offer, "additionalEdits" | "labelDescription">;
}

/** How code that runs at the site can name the class. */
export function spellClass(site: CompletionSite, cls: LiteralType["cls"]): ClassSpelling | undefined {
  const writer = writerAt(site, site.scope, site.word.start);
  const text = className(writer, cls);
  // The value is used when the code runs, so an import for checkers alone will not do.
  writer.imports.push(...writer.typeOnlyImports.splice(0));
  if (text === undefined) return undefined;
  const additionalEdits = importEdits(writer);
  return { text, importing: additionalEdits.length > 0 ? { additionalEdits, labelDescription: "adds an import" } : {} };
}
