/** Decides what kinds of thing can stand at the site, and in which order they come. */
import type * as ast from "../../syntax/tree";
import { followsKeyword } from "../semantics/open-call";
import { visibleNames } from "../semantics/visible-names";
import { autoImportOffers } from "./auto-imports";
import { type Offer, withoutRepeats } from "./completion";
import { expectedAt, openCallAround } from "./expected";
import { factsAt } from "./facts";
import { fixtureParameterOffers, fixtureStringOffers } from "./fixtures";
import { importedNameOffers, moduleOffers } from "./import-statements";
import { keyOffers } from "./keys";
import { keywordArgumentOffers } from "./keyword-arguments";
import { keywordsAt } from "./keywords";
import { literalOffers } from "./literals";
import { inheritedVariableOffers, memberOffers } from "./member-offers";
import { nameOffers, outerNameOffers } from "./name-offers";
import { overrideOffers } from "./overrides";
import { isFollowedByUse } from "./ranking/place";
import { likeliestFirst } from "./ranking/rank";
import { remainingClassOffers } from "./remaining-classes";
import { roleOf } from "./roles";
import { above, type CompletionSite } from "./site";
import { speltNameOffers } from "./spelt-names";

export interface Offers {
  readonly offers: readonly Offer[];
  readonly isIncomplete: boolean;
}

export function offersAt(site: CompletionSite): Offers {
  const { node, options } = site;
  const parent = above(site);
  const complete = (offers: readonly Offer[]): Offers => ({ offers: withoutRepeats(offers), isIncomplete: false });
  const isAfterDot =
    parent?.kind === "ModuleName" ||
    node.kind === "ModuleName" ||
    (parent?.kind === "Attribute" && node === parent.name);
  if (options.triggerCharacter === "." && !isAfterDot) return complete([]);
  if (node.kind === "String")
    return complete(options.triggerCharacter === "[" ? [] : (fixtureStringOffers(site, node) ?? valueOffers(site)));
  if (options.triggerCharacter === "[") return complete(parent?.kind === "Subscript" ? valueOffers(site) : []);
  if (node.kind === "Identifier" && parent) return complete(identifierOffers(site, parent));

  const keywords = keywordsAt(site);
  if (keywords.areAlone || (node.kind !== "Name" && node.kind !== "Missing")) return complete(keywords.offers);
  const role = roleOf(site, site.path);
  if (role === "newName") return complete([]);

  const names = visibleNames(site.checker, site.scope);
  const facts = factsAt(
    site,
    names.flatMap(({ symbol, origin }) => (symbol && origin !== "builtin" ? [symbol] : [])),
  );
  const depth = site.path.length - 1;
  const keywordArguments = [...speltNameOffers(site, facts), ...keywordArgumentOffers(site, facts)];
  const call =
    parent?.kind === "Argument" && !parent.name && !parent.star ? openCallAround(site, facts, depth - 1) : undefined;
  if (call && followsKeyword(call) && keywordArguments.length > 0)
    return complete(likeliestFirst(site, facts, keywordArguments));

  const expected = role === "type" ? undefined : expectedAt(site, facts, depth);
  const { specific, constants } = literalOffers(site, facts, expected);
  const isOnlyConstant = role === "pattern" || isIdentityTest(parent);
  const failsUse = isFollowedByUse(site);
  const withoutValue = [
    ...constants.map((offer) => ({ ...offer, clues: { valueFits: true } })),
    ...keywordArguments,
    ...keywords.offers,
  ];
  const words = [
    ...nameOffers(site, facts, names, role, expected),
    ...withoutValue.map((offer) => ({ ...offer, clues: { ...offer.clues, failsUse } })),
  ];
  // The types allow only a few of these, so they lead whatever the rest score.
  const choices = [
    ...keyOffers(site, facts),
    ...remainingClassOffers(site, facts),
    ...specific,
    ...(isOnlyConstant ? constants : []),
    ...inheritedVariableOffers(site),
  ];
  const ranked = likeliestFirst(site, facts, withoutRepeats(words));
  const offers = failsUse ? [...ranked, ...choices] : [...choices, ...ranked];
  // What could be imported is matched against the word, so it changes with every letter.
  const imports = autoImportOffers(site, names, offers, role);
  const inScope = withoutRepeats(offers);
  const isUnlikely = ({ clues }: Offer) => Boolean(clues?.wrongKind);
  return {
    offers: [...inScope.filter((each) => !isUnlikely(each)), ...imports, ...inScope.filter(isUnlikely)],
    isIncomplete: true,
  };
}

function isIdentityTest(node: ast.Node | undefined): boolean {
  return node?.kind === "Comparison" && node.links[0].operator.startsWith("is");
}

/** Keys and literal values: all that is offered inside a string, or for a bracket that has only just been typed. */
function valueOffers(site: CompletionSite): Offer[] {
  const facts = factsAt(site);
  const expected = expectedAt(site, facts, site.path.length - 1);
  return [...speltNameOffers(site, facts), ...keyOffers(site, facts), ...literalOffers(site, facts, expected).specific];
}

function identifierOffers(site: CompletionSite, parent: ast.Node): Offer[] {
  switch (parent.kind) {
    case "Attribute":
      return memberOffers(site, parent);
    case "ModuleName":
      return moduleOffers(site, parent);
    case "ImportedName": {
      const statement = above(site, 2);
      return statement?.kind === "ImportFrom" && site.node === parent.name ? importedNameOffers(site, statement) : [];
    }
    case "FunctionDef":
      return overrideOffers(site, parent);
    case "Parameter":
      return fixtureParameterOffers(site, parent);
    case "Argument":
    case "ClassPattern": {
      const facts = factsAt(site);
      const offers = [...speltNameOffers(site, facts), ...keywordArgumentOffers(site, facts)];
      return likeliestFirst(site, facts, offers);
    }
    case "Global":
    case "Nonlocal":
      return outerNameOffers(site, parent);
    default:
      return [];
  }
}
