/** The keys of a TypedDict, of a record, or of a dict that was written out, wherever a key can stand. */
import type { TypedDictShape } from "../../checker/declarations/typed-dicts";
import type * as ast from "../../syntax/tree";
import { recordIn } from "../../types/details";
import { printWidened } from "../../types/print";
import { isDynamic, type Type } from "../../types/type";
import { armsOf, expandAliases, unionOf } from "../../types/union";
import { enumMembers } from "../semantics/classes";
import { typedDictShape, upperBoundOf } from "../semantics/relations";
import type { Offer } from "./completion";
import { shortened, typeDetail } from "./describe";
import { expectedAt, typedDictsMatching } from "./expected";
import type { Facts } from "./facts";
import { type Guarding, guarding } from "./guarding";
import { above, type CompletionSite } from "./site";
import { stringOfferAt } from "./strings";
import { subjectAt } from "./subjects";
import { KEYED_METHODS, keysWrittenFor } from "./written-keys";

export function keyOffers(site: CompletionSite, facts: Facts): Offer[] {
  const { node, path } = site;
  const parent = above(site);
  const container = containerRead(site);
  if (container) {
    const type = expandAliases(facts.typeOf(container));
    const withGuard = parent?.kind === "Subscript" ? guarding(site, facts, parent, type) : undefined;
    return [
      ...keysOfArms(site, armsOf(type), [], withGuard),
      ...(armsOf(type).some((arm) => shapeOfArm(site, arm)) ? [] : plainKeyOffers(site, container, type)),
      ...enumNames(site, type),
    ];
  }
  if (parent?.kind === "MappingPattern") {
    const subject = subjectAt(site, facts, path.length - 2);
    const keys = parent.entries.map(({ key }) => key);
    return subject ? keysOfArms(site, armsOf(subject), keys) : [];
  }
  if (isExportList(site)) return exportOffers(site, parent);
  // A first key that has no colon yet is read as the element of a set.
  const given =
    parent?.kind === "Dict" ? parent.entries.map(({ key }) => key) : parent?.kind === "Set" ? parent.elements : [];
  const expected = given.some((key) => key === node) ? expectedAt(site, facts, path.length - 2) : undefined;
  return expected && parent ? keysOfArms(site, typedDictsMatching(site, facts, expected, parent), given) : [];
}

/** The `d` of `d[key]`, `d.get(key)` or `key in d`. */
function containerRead(site: CompletionSite): ast.Expression | undefined {
  const [parent, call] = [above(site), above(site, 2)];
  if (parent?.kind === "Subscript") return site.node === parent.index ? parent.value : undefined;
  if (parent?.kind === "Comparison")
    return site.node === parent.left && parent.links[0].operator.endsWith("in") ? parent.links[0].right : undefined;
  if (call?.kind !== "Call" || call.args[0] !== parent || call.callee.kind !== "Attribute") return undefined;
  return KEYED_METHODS.includes(call.callee.name.text) ? call.callee.value : undefined;
}

function shapeOfArm({ checker }: CompletionSite, arm: Type): TypedDictShape | undefined {
  const bound = upperBoundOf(checker, arm);
  const parts = bound.kind === "intersection" ? bound.parts : [bound];
  return parts.map((part) => typedDictShape(checker, part)).find((shape) => shape !== undefined);
}

/** The keys of every TypedDict among the arms come first, and the rest name their arms. Each group is in written order. */
function keysOfArms(
  site: CompletionSite,
  arms: readonly Type[],
  given: readonly (ast.Expression | undefined)[],
  withGuard?: Guarding,
): Offer[] {
  const inQuotes = stringOfferAt(site);
  const shapes = new Map(arms.map((arm) => [arm, shapeOfArm(site, arm)]));
  const keyed = arms.filter((arm) => shapes.get(arm));
  const keys = new Set([...shapes.values()].flatMap((shape) => [...(shape?.items.keys() ?? [])]));
  for (const key of given) if (key?.kind === "String" && key !== site.node) keys.delete(key.value);
  const offers = [...keys].flatMap((key): Offer[] => {
    const text = inQuotes(key);
    if (!text) return [];
    const having = keyed.filter((arm) => shapes.get(arm)?.items.has(key));
    const items = having.flatMap((arm) => shapes.get(arm)?.items.get(key) ?? []);
    const type = unionOf(items.map((item) => item.type));
    const symbol = items[0]?.scope.kind === "class" ? items[0].scope.symbols.get(key) : undefined;
    const offer: Offer = {
      ...text,
      kind: "field",
      labelDetail: typeDetail(type),
      labelDescription: having.length < keyed.length ? shortened(printWidened(unionOf(having))) : undefined,
      describe: () => ({ type, subject: symbol && { symbol } }),
    };
    const lacking = arms.filter((arm) => !having.includes(arm) && !isDynamic(arm));
    return [withGuard?.(offer, type, lacking) ?? offer];
  });
  return offers.toSorted((left, right) => Number(!!left.labelDescription) - Number(!!right.labelDescription));
}

/** A record's keys have their types, wherever it was made. The code around any dict may show more. */
function plainKeyOffers(site: CompletionSite, container: ast.Expression, type: Type): Offer[] {
  const inQuotes = stringOfferAt(site);
  const records = armsOf(type).flatMap((arm) => recordIn(arm) ?? []);
  const keys = new Set(records.flatMap(({ items }) => [...items.keys()]));
  const known = [...keys].flatMap((key): Offer[] => {
    const text = inQuotes(key);
    const value = site.checker.standard.widen(unionOf(records.flatMap(({ items }) => items.get(key)?.type ?? [])));
    return text ? [{ ...text, kind: "field", labelDetail: typeDetail(value) }] : [];
  });
  const written = keysWrittenFor(site, container)
    .filter(({ value, isBytes }) => isBytes || !keys.has(value))
    .flatMap(({ value, isBytes }) => inQuotes(value, isBytes) ?? [])
    .map((text): Offer => ({ ...text, kind: "field" }));
  return [...known, ...written];
}

/** `Color["RED"]` looks a member up by its name. */
function enumNames(site: CompletionSite, container: Type): Offer[] {
  if (container.kind !== "class" || container.instance.kind !== "instance") return [];
  const inQuotes = stringOfferAt(site);
  return [...enumMembers(site.checker, container.instance.cls).keys()]
    .flatMap((name) => inQuotes(name) ?? [])
    .map((text) => ({ ...text, kind: "enumMember" }));
}

function isExportList(site: CompletionSite): boolean {
  const statement = above(site, 2);
  const target =
    statement?.kind === "Assign"
      ? statement.targets[0]
      : statement?.kind === "AugmentedAssign" || statement?.kind === "AnnotatedAssign"
        ? statement.target
        : undefined;
  return target?.kind === "Name" && target.text === "__all__" && site.node.kind === "String";
}

function exportOffers(site: CompletionSite, list: ast.Node | undefined): Offer[] {
  if (list?.kind !== "List" && list?.kind !== "Tuple") return [];
  const inQuotes = stringOfferAt(site);
  const listed = list.elements.flatMap((each) => (each.kind === "String" && each !== site.node ? [each.value] : []));
  return [...site.file.scope.symbols.keys()]
    .filter((name) => !name.startsWith("_") && !listed.includes(name))
    .flatMap((name) => inQuotes(name) ?? [])
    .map((text) => ({ ...text, kind: "literal" }));
}
