/** Where the types cannot say which members or arguments there are, those that are used elsewhere are the best guess. */
import { commonWordsAfter } from "../common-words/common-words";
import type { Offer } from "./completion";
import type { Facts } from "./facts";
import { leadsOf } from "./ranking/tokens";
import type { CompletionSite } from "./site";

/** The members that this file uses, that files nearby use on a receiver of this name, and that all Python code uses. */
export function guessedMemberOffers({ workspace, file }: CompletionSite, facts: Facts): Offer[] {
  const { receiver = "" } = leadsOf(facts.cursor.tokens, facts.cursor.index);
  const mentions = receiver ? [...workspace.names.mentionsNear(file.path).keys()] : [];
  const words = new Set([
    ...otherWords(facts, (word) => word.startsWith(".")),
    ...mentions.filter((mention) => mention.startsWith(receiver)).map((mention) => mention.slice(receiver.length - 1)),
    ...commonWordsAfter(".").keys(),
  ]);
  return [...words].map((word) => guess({ label: word.slice(1), kind: "text" }));
}

/** The names of arguments that this file gives in other calls. */
export function guessedArgumentNames(facts: Facts): string[] {
  return otherWords(facts, (word) => word.endsWith("=")).map((word) => word.slice(0, -1));
}

export function guess(offer: Offer): Offer {
  return { ...offer, labelDescription: "used elsewhere", clues: { guessed: true } };
}

/** In the order of their first uses. */
function otherWords({ cursor: { row, index, next } }: Facts, isWanted: (word: string) => boolean): string[] {
  const firsts = [...row.words()].filter(isWanted).map((word) => {
    let first = Infinity;
    row.forEachUse(word, (i) => (i < index || i >= next) && (first = Math.min(first, i)));
    return { word, first };
  });
  return firsts
    .filter(({ first }) => first < Infinity)
    .sort((left, right) => left.first - right.first)
    .map(({ word }) => word);
}
