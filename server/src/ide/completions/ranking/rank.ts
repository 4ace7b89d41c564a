/** Puts the likeliest words first. Their sources say what each word is; this adds how it is used, and sorts by the score. */
import { type Offer, privacyOf } from "../completion";
import type { Facts } from "../facts";
import { roleOf } from "../roles";
import type { CompletionSite } from "../site";
import { commonWordsAfter } from "../../common-words/common-words";
import { type TokenCursor, fileUsageClues, writtenTailLength } from "./file-usage";
import { leadsOf } from "./tokens";
import { namingClues } from "./wanted-names";
import { type Clues, scoreOf } from "./weights";

/** Offers that score the same keep their order. */
export function likeliestFirst(site: CompletionSite, facts: Facts, offers: readonly Offer[]): Offer[] {
  const { cursor } = facts;
  const { token, receiver } = leadsOf(cursor.tokens, cursor.index);
  const inFile = fileUsageClues(site, cursor);
  const naming = namingClues(site, facts);
  const inWorkspace = (mention: string): number => site.workspace.names.mentionsNear(site.file.path).get(mention) ?? 0;
  const common = commonWordsAfter(usualLead(site, token));
  const commonOnReceiver = receiver ? commonWordsAfter(receiver) : undefined;
  const isOwn = receiver === "self." || receiver === "cls." || token !== ".";
  const takesBareValue = goesOnWithoutUse(cursor);
  const cluesOf = ({ label, kind, isDeprecated, clues }: Offer): Clues => {
    const name = label.replace(/=$/, "");
    const word = token === "." ? `.${label}` : label;
    return {
      keyword: kind === "keyword",
      argumentName: kind === "keywordArgument",
      module: kind === "module",
      private: !isOwn && privacyOf(name) === 1,
      special: privacyOf(name) === 2,
      deprecated: isDeprecated,
      leftUnused: takesBareValue && ["function", "method", "module"].includes(kind),
      inWorkspaceOnReceiver: receiver !== undefined && Math.log1p(inWorkspace(receiver + name)),
      common: common.get(word),
      commonOnReceiver: commonOnReceiver?.get(word),
      ...inFile(word),
      ...naming(name),
      ...clues,
    };
  };
  return offers
    .map((offer) => ({ ...offer, clues: cluesOf(offer) }))
    .map((offer) => ({ offer, score: scoreOf(offer.clues) }))
    .sort((left, right) => right.score - left.score)
    .map(({ offer }) => offer);
}

/** After a comma or a bracket, the words that are common in values say little about types or exceptions. */
export function usualLead(site: CompletionSite, token: string): string {
  if (token !== "," && token !== "(") return token;
  const role = roleOf(site, site.path);
  return role === "type" ? ":" : role === "exception" ? "except" : token;
}

function goesOnWithoutUse(cursor: TokenCursor): boolean {
  return writtenTailLength(cursor) > 0 && !["(", ".", "["].includes(cursor.tokens[cursor.next]?.text ?? "");
}
