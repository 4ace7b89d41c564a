/** The fields and lookups that a library reads in a keyword or a string. */
import { spellingAt, speltNameAt } from "../semantics/spelt-names";
import type { Offer } from "./completion";
import type { Facts } from "./facts";
import { type CompletionSite, typedWord } from "./site";
import { stringOfferAt } from "./strings";

/** What is typed before the last name stays: `town__` leads to `town__region`. */
export function speltNameOffers(site: CompletionSite, { typeOf }: Facts): Offer[] {
  const { checker, scope, path, node, offset } = site;
  const spelling = spellingAt({ checker, scope, typeOf }, path);
  if (!spelling) return [];
  const typed = node.kind === "String" ? node.value.slice(0, offset - node.start - 1) : typedWord(site);
  const last = speltNameAt(spelling, typed, typed.length);
  const texts = last?.choices().map((choice) => typed.slice(0, last.offset) + choice) ?? [];
  if (node.kind === "String") {
    const inQuotes = stringOfferAt(site);
    return texts.flatMap((text) => inQuotes(text) ?? []).map((text) => ({ ...text, kind: "field" }));
  }
  // No `=` is inserted, since a lookup may follow.
  return texts.map((label) => ({ label, kind: "field", clues: { argumentName: true } }));
}
