/** What can follow a dot. On a union, a member that only some arms have says which. */
import type { ClassMember } from "../../checker/declarations/class-members";
import type { Member } from "../../checker/members/members";
import type * as ast from "../../syntax/tree";
import { printWidened } from "../../types/print";
import { isDynamic, isInstanceOf, type Type } from "../../types/type";
import { armsOf, expandAliases, unionOf } from "../../types/union";
import { importsOf } from "../imports/search";
import { classOfScope, classOfValue, shapeOf } from "../semantics/classes";
import {
  attributeNames,
  attributeOf,
  findMember,
  inheritedMemberNames,
  memberType,
  superMember,
  superTargetOf,
} from "../semantics/members";
import { locationOf, moduleType } from "../semantics/modules";
import { resolveName } from "../semantics/names";
import { importEditsFor } from "./auto-imports";
import { inAlphabeticalOrder, inRankOrder, type Offer, privacyOf, type Ranked, withoutRepeats } from "./completion";
import { describeValue, shortened } from "./describe";
import { expectedAt } from "./expected";
import { type Facts, factsAt } from "./facts";
import { guarding } from "./guarding";
import { guessedMemberOffers } from "./guessed-words";
import { moduleContentOffers } from "./import-statements";
import { isBeingTyped } from "./name-offers";
import { readingTest } from "./ranking/file-usage";
import { type PlaceClues, placeClues } from "./ranking/place";
import { likeliestFirst } from "./ranking/rank";
import type { Clues } from "./ranking/weights";
import { remainingValues } from "./remaining-values";
import type { CompletionSite } from "./site";

export function memberOffers(site: CompletionSite, node: ast.Attribute): Offer[] {
  const facts = factsAt(site);
  const depth = site.path.length - 2;
  const expected = expectedAt(site, facts, depth);
  const inPlace = placeClues(site, depth, expected && unionOf(remainingValues(site, facts, depth, expected)));
  return likeliestFirst(site, facts, withoutRepeats(offersOn(site, facts, node, inPlace)));
}

function offersOn(site: CompletionSite, facts: Facts, node: ast.Attribute, inPlace: PlaceClues): Offer[] {
  const receiver = expandAliases(facts.typeOf(node.value));
  if (receiver.kind === "module") return moduleContentOffers(site, locationOf(receiver), inPlace);
  if (node.value.kind === "Call" && isInstanceOf(receiver, "super")) return superOffers(site, node.value, inPlace);
  const unimported = receiver.kind === "unknown" ? offersOfUnimportedModule(site, node.value, inPlace) : [];
  if (unimported.length > 0) return unimported;
  const arms = armsOf(receiver);
  const isUnknown = arms.some(isDynamic) && arms.every((arm) => isDynamic(arm) || arm.kind === "none");
  return [
    ...(isUnknown ? [] : declaredMemberOffers(site, facts, node, receiver, inPlace)),
    ...(arms.some((arm) => mayHaveAnyMember(site, arm)) ? guessedMemberOffers(site, facts) : []),
  ];
}

/** True of an unknown value, and of a class with an unknown base or a `__getattr__`. */
function mayHaveAnyMember({ checker, scope }: CompletionSite, arm: Type): boolean {
  return isDynamic(arm) || attributeOf(checker, arm, "nothing_supplies_this", scope) !== undefined;
}

function declaredMemberOffers(
  site: CompletionSite,
  facts: Facts,
  node: ast.Attribute,
  receiver: Type,
  inPlace: PlaceClues,
): Offer[] {
  const { checker } = site;
  const arms = armsOf(receiver).filter((arm) => !isDynamic(arm));
  const withGuard = guarding(site, facts, node, receiver);
  const isRead = readingTest(facts.cursor);
  const names = attributeNames(checker, receiver, site.scope);
  const ranked = names.flatMap((name, order): Ranked[] => {
    const found = arms.flatMap((arm) => {
      const member = attributeOf(checker, arm, name, site.scope);
      return member && isReachable(site, arm, member.declaration) ? [{ arm, member }] : [];
    });
    const [first] = found;
    if (!first) return [];
    const having = found.map(({ arm }) => arm);
    const lacking = arms.filter((arm) => !having.includes(arm));
    const isMethod = found.every(({ member }) => member.type.kind === "function" || member.type.kind === "overloaded");
    const type = isMethod
      ? first.member.type
      : (facts.members.get(name) ?? unionOf(found.map(({ member }) => member.type)));
    const shown = offerOf(site, name, first.member, type);
    const inThisPlace = inPlace(type);
    const isWantedMember = first.arm.kind === "class" && !inThisPlace.wrongType;
    const clues: Clues = {
      ...inThisPlace,
      ...originClues(site, first.arm, first.member),
      enumMember: shown.kind === "enumMember" && isWantedMember,
      unwantedEnumMember: shown.kind === "enumMember" && !isWantedMember,
      onSomeArms: lacking.some(({ kind }) => kind !== "none"),
      unreadInFile:
        first.member.declaration?.owner.outerScope.module === site.file.scope && !isRead(`.${name}`, 0, Infinity),
    };
    // Among equals, an enum's members stand in written order, and the rest by the alphabet.
    const rank = [shown.kind === "enumMember" ? order : names.length];
    if (lacking.length === 0) return [{ offer: { ...shown, clues }, rank }];
    const labelDescription = shortened(printWidened(unionOf(having)));
    return [{ offer: withGuard({ ...shown, clues, labelDescription }, type, lacking), rank }];
  });
  return inRankOrder(ranked);
}

function offerOf({ checker }: CompletionSite, name: string, { declaration, accessor }: Member, type: Type): Offer {
  const shown = describeValue(checker, name, type, "member");
  return {
    ...shown,
    ...(accessor && { kind: "property", isDeprecated: accessor.deprecation !== undefined }),
    describe: () => ({ type, subject: declaration && { member: declaration } }),
  };
}

function originClues({ checker, path }: CompletionSite, receiver: Type, { declaration }: Member): Clues {
  if (!declaration) return {};
  const { owner, symbol } = declaration;
  return {
    universal: owner.known === "object" || shapeOf(checker, owner).mro.some(({ cls }) => cls.known === "type"),
    ownMember: owner === classOfValue(checker, receiver.kind === "class" ? receiver.instance : receiver),
    recursive: symbol?.bindings.some(({ node }) => node.kind === "FunctionDef" && path.includes(node)),
  };
}

function isReachable(site: CompletionSite, receiver: Type, declaration: ClassMember | undefined): boolean {
  if (!declaration) return true;
  const { name, owner, symbol, attribute, storage } = declaration;
  if (receiver.kind === "class" && storage === "instance" && !owner.known) return false;
  if (!symbol && attribute && isBeingTyped(site, attribute)) return false;
  // Python mangles `__name`, so only the class's own code can use it.
  const isMangled = name.startsWith("__") && !name.endsWith("__");
  return !isMangled || site.path.includes(owner.node);
}

function superOffers(site: CompletionSite, call: ast.Call, inPlace: PlaceClues): Offer[] {
  const { checker, path, scope } = site;
  const target = superTargetOf(checker, scope, call);
  if (!target) return [];
  const own = path.findLast((node) => node.kind === "FunctionDef")?.name.text;
  const offers = inheritedMemberNames(checker, target.after).flatMap((name): Offer[] => {
    const member = superMember(checker, target.after, target.receiver, name);
    if (
      !member ||
      member.declaration?.storage === "instance" ||
      !isReachable(site, target.receiver, member.declaration)
    )
      return [];
    return [
      { ...offerOf(site, name, member, member.type), clues: { ...inPlace(member.type), overridden: name === own } },
    ];
  });
  return inAlphabeticalOrder(offers);
}

/** `json.` in a file that has not imported `json` yet. */
function offersOfUnimportedModule(site: CompletionSite, receiver: ast.Expression, inPlace: PlaceClues): Offer[] {
  const { checker, file, scope, workspace } = site;
  if (receiver.kind !== "Name" || resolveName(checker, scope, receiver.text)) return [];
  const wanted = importsOf(workspace, site, receiver.text, "file").find(({ kind }) => kind === "module");
  const location =
    wanted && checker.host.resolveImport(file, 0, [wanted.module ?? [], wanted.name].flat().join(".").split("."));
  if (!wanted || !location) return [];
  const additionalEdits = importEditsFor(site, wanted);
  const labelDescription = `import ${moduleType(checker, location).module.name}`;
  return moduleContentOffers(site, location, inPlace).map((offer) => ({ ...offer, labelDescription, additionalEdits }));
}

/** At the start of a statement in a class body: the variables that the class inherits, and may set for itself. */
export function inheritedVariableOffers(site: CompletionSite): Offer[] {
  const { checker, scope, path } = site;
  const statement = path.at(-2);
  if (scope.kind !== "class" || statement?.start !== site.word.start || path.at(-3) !== scope.node) return [];
  const cls = classOfScope(checker, scope);
  const ranked = inheritedMemberNames(checker, cls).flatMap((name): Ranked[] => {
    const member = privacyOf(name) < 2 ? findMember(checker, cls, name, { after: cls, onClass: true }) : undefined;
    if (!member || member.isFinal || member.symbol?.bindings[0]?.kind !== "variable") return [];
    const type = memberType(checker, member);
    const offer = { ...describeValue(checker, name, type, "member"), labelDescription: member.owner.name };
    return [{ offer: { ...offer, describe: () => ({ type, subject: { member } }) }, rank: [privacyOf(name)] }];
  });
  return inRankOrder(ranked);
}
