/** What can follow a dot. On a union, a member that only some arms have says which. */
import type { ClassMember } from "../../checker/declarations/class-members";
import type { Member } from "../../checker/members/members";
import type * as ast from "../../syntax/tree";
import { printWidened } from "../../types/print";
import { isDynamic, isEnumLiteral, isInstanceOf, type Type } from "../../types/type";
import { armsOf, expandAliases, unionOf } from "../../types/union";
import { importsOf } from "../imports/importable";
import { classOfScope, shapeOf } from "../semantics/classes";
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
import { inRankOrder, type Offer, privacyOf, type Ranked } from "./completion";
import { describeValue, fitFor, shortened } from "./describe";
import { expectedAt } from "./expected";
import { type Facts, factsAt } from "./facts";
import { guarding } from "./guarding";
import { moduleContentOffers } from "./import-statements";
import { isBeingTyped } from "./name-offers";
import { remainingValues } from "./remaining-values";
import type { Site } from "./site";

export function memberOffers(site: Site, node: ast.Attribute): Offer[] {
  const facts = factsAt(site);
  const receiver = expandAliases(facts.typeOf(node.value));
  const depth = site.path.length - 2;
  const expected = expectedAt(site, facts, depth);
  const fitOf = fitFor(site.checker, expected && unionOf(remainingValues(site, facts, depth, expected)));
  if (receiver.kind === "module") return moduleContentOffers(site, locationOf(receiver), fitOf);
  if (receiver.kind === "unknown") return offersOfUnimportedModule(site, node.value);
  // With nothing to show but the members of `None`, the editor's own list of words is more use.
  if (receiver.kind === "union" && receiver.arms.every((arm) => isDynamic(arm) || arm.kind === "none")) return [];
  if (node.value.kind === "Call" && isInstanceOf(receiver, "super")) return superOffers(site, node.value);
  return inRankOrder(rankedMembers(site, facts, node, receiver, fitOf));
}

function rankedMembers(
  site: Site,
  facts: Facts,
  node: ast.Attribute,
  receiver: Type,
  fitOf: (type: Type) => number,
): Ranked[] {
  const { checker } = site;
  const arms = armsOf(receiver).filter((arm) => !isDynamic(arm));
  const withGuard = guarding(site, facts, node, receiver);
  const narrowed = facts.members;
  return attributeNames(checker, receiver, site.scope).flatMap((name, order): Ranked[] => {
    const found = arms.flatMap((arm) => {
      const member = attributeOf(checker, arm, name, site.scope);
      return member && isReachable(site, arm, member.declaration) ? [{ arm, member }] : [];
    });
    const [first] = found;
    if (!first) return [];
    const having = found.map(({ arm }) => arm);
    const lacking = arms.filter((arm) => !having.includes(arm));
    const type = narrowed.get(name) ?? unionOf(found.map(({ member }) => member.type));
    const isMethod = found.every(({ member }) => member.type.kind === "function" || member.type.kind === "overloaded");
    const offer = offerOf(site, name, first.member, isMethod ? first.member.type : type);
    const coverage = lacking.length === 0 ? 0 : lacking.every(({ kind }) => kind === "none") ? 1 : 2;
    const rank = [privacyOf(name), coverage, fitOf(type), ...closeness(site, first.arm, offer, first.member, order)];
    if (lacking.length === 0) return [{ offer, rank }];
    const labelDescription = shortened(printWidened(unionOf(having)));
    return [{ offer: withGuard({ ...offer, labelDescription }, isMethod ? first.member.type : type, lacking), rank }];
  });
}

function offerOf({ checker }: Site, name: string, { declaration, accessor }: Member, type: Type): Offer {
  const shown = describeValue(checker, name, type, "member");
  return {
    ...shown,
    ...(accessor && { kind: "property", isDeprecated: accessor.deprecation !== undefined }),
    describe: () => ({ type, subject: declaration && { member: declaration } }),
  };
}

/** An enum's members lead on its class, in written order, and trail on its values. So does what every object has. */
function closeness(
  { checker }: Site,
  receiver: Type,
  { kind }: Offer,
  { type, declaration }: Member,
  order: number,
): number[] {
  if (kind === "enumMember" && type.kind === "literal" && isEnumLiteral(type))
    return [receiver.kind === "class" ? 0 : 3, order];
  const owner = declaration?.owner;
  const isUniversal = owner !== undefined && shapeOf(checker, owner).mro.some(({ cls }) => cls.known === "type");
  return [isUniversal || owner?.known === "object" ? 2 : 1, 0];
}

function isReachable(site: Site, receiver: Type, declaration: ClassMember | undefined): boolean {
  if (!declaration) return true;
  const { name, owner, symbol, attribute, storage } = declaration;
  if (receiver.kind === "class" && storage === "instance" && !owner.known) return false;
  if (!symbol && attribute && isBeingTyped(site, attribute)) return false;
  // Python mangles `__name`, so only the class's own code can use it.
  const isMangled = name.startsWith("__") && !name.endsWith("__");
  return !isMangled || site.path.includes(owner.node);
}

/** The method that is being overridden comes first. */
function superOffers(site: Site, call: ast.Call): Offer[] {
  const { checker, path, scope } = site;
  const target = superTargetOf(checker, scope, call);
  if (!target) return [];
  const own = path.findLast((node) => node.kind === "FunctionDef")?.name.text;
  const ranked = inheritedMemberNames(checker, target.after).flatMap((name): Ranked[] => {
    const member = superMember(checker, target.after, target.receiver, name);
    if (
      !member ||
      member.declaration?.storage === "instance" ||
      !isReachable(site, target.receiver, member.declaration)
    )
      return [];
    return [{ offer: offerOf(site, name, member, member.type), rank: [Number(name !== own), privacyOf(name)] }];
  });
  return inRankOrder(ranked);
}

/** `json.` in a file that has not imported `json` yet. */
function offersOfUnimportedModule(site: Site, receiver: ast.Expression): Offer[] {
  const { checker, file, scope, workspace } = site;
  if (receiver.kind !== "Name" || resolveName(checker, scope, receiver.text)) return [];
  const wanted = importsOf(workspace, site, receiver.text).find(({ kind }) => kind === "module");
  const location =
    wanted && checker.host.resolveImport(file, 0, [wanted.module ?? [], wanted.name].flat().join(".").split("."));
  if (!wanted || !location) return [];
  const additionalEdits = importEditsFor(site, wanted);
  const labelDescription = `import ${moduleType(checker, location).module.name}`;
  return moduleContentOffers(site, location).map((offer) => ({ ...offer, labelDescription, additionalEdits }));
}

/** At the start of a statement in a class body: the variables that the class inherits, and may set for itself. */
export function inheritedVariableOffers(site: Site): Offer[] {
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
