/** The keys of a TypedDict, or of a dict that was written out, wherever a key can stand. */
import { typedDictShape, type TypedDictShape } from "../../checker/declarations/typed-dicts";
import { enumMembers } from "../../checker/libraries/enums";
import { upperBoundOf } from "../../checker/relations/runtime-class";
import { lookupName } from "../../scopes/lookup";
import type * as ast from "../../syntax/tree";
import { printWidened } from "../../types/print";
import type { Type } from "../../types/type";
import { armsOf, expandAliases, unionOf } from "../../types/union";
import type { Offer } from "./completion";
import { shortened, typeDetail } from "./describe";
import { expectedAt, typedDictsMatching } from "./expected";
import type { Facts } from "./facts";
import { above, type Site } from "./site";
import { stringOfferAt } from "./strings";
import { subjectAt } from "./subjects";

const KEYED_METHODS = ["get", "pop", "setdefault"];

export function keyOffers(site: Site, facts: Facts): Offer[] {
  const { node, path } = site;
  const parent = above(site);
  const container = containerRead(site);
  if (container) {
    const type = facts.typeOf(container);
    return [...keysOfValue(site, type, []), ...writtenKeys(site, container), ...enumNames(site, type)];
  }
  if (parent?.kind === "MappingPattern") {
    const subject = subjectAt(site, facts, path.length - 2);
    return subject
      ? keysOfValue(
          site,
          subject,
          parent.entries.map(({ key }) => key),
        )
      : [];
  }
  if (isExportList(site)) return exportOffers(site, parent);
  // A first key that has no colon yet is read as the element of a set.
  const given =
    parent?.kind === "Dict" ? parent.entries.map(({ key }) => key) : parent?.kind === "Set" ? parent.elements : [];
  const expected = given.some((key) => key === node) ? expectedAt(site, facts, path.length - 2) : undefined;
  if (!expected || !parent) return [];
  return keysOfShapes(
    site,
    typedDictsMatching(site, facts, expected, parent).map((shape) => ({ shape, arm: undefined })),
    given,
  );
}

/** The `d` of `d[key]`, `d.get(key)` or `key in d`. */
function containerRead(site: Site): ast.Expression | undefined {
  const [parent, call] = [above(site), above(site, 2)];
  if (parent?.kind === "Subscript") return site.node === parent.index ? parent.value : undefined;
  if (parent?.kind === "Comparison")
    return site.node === parent.left && parent.links[0].operator.endsWith("in") ? parent.links[0].right : undefined;
  if (call?.kind !== "Call" || call.args[0] !== parent || call.callee.kind !== "Attribute") return undefined;
  return KEYED_METHODS.includes(call.callee.name.text) ? call.callee.value : undefined;
}

interface KeyedArm {
  readonly shape: TypedDictShape;
  /** Absent when there is no need to say which arm has a key. */
  readonly arm: Type | undefined;
}

function keysOfValue(site: Site, type: Type, given: readonly (ast.Expression | undefined)[]): Offer[] {
  const arms = armsOf(expandAliases(upperBoundOf(site.checker, type))).flatMap((arm) => {
    const shape = (arm.kind === "intersection" ? arm.parts : [arm])
      .map((part) => typedDictShape(site.checker, part))
      .find(Boolean);
    return shape ? [{ shape, arm }] : [];
  });
  return keysOfShapes(site, arms, given);
}

/** The keys of every arm come first, each group in written order. */
function keysOfShapes(site: Site, arms: readonly KeyedArm[], given: readonly (ast.Expression | undefined)[]): Offer[] {
  const inQuotes = stringOfferAt(site);
  const taken = new Set(given.flatMap((key) => (key?.kind === "String" && key !== site.node ? [key.value] : [])));
  const keys = [...new Set(arms.flatMap(({ shape }) => [...shape.items.keys()]))].filter((key) => !taken.has(key));
  const offers = keys.flatMap((key): Offer[] => {
    const having = arms.filter(({ shape }) => shape.items.has(key));
    const items = having.flatMap(({ shape }) => shape.items.get(key) ?? []);
    const owners = having.length < arms.length ? having.flatMap(({ arm }) => arm ?? []) : [];
    const type = unionOf(items.map((item) => item.type));
    const symbol = items[0]?.scope.kind === "class" ? items[0].scope.symbols.get(key) : undefined;
    const text = inQuotes(key);
    if (!text) return [];
    const labelDescription = owners.length > 0 ? shortened(printWidened(unionOf(owners))) : undefined;
    return [
      {
        ...text,
        kind: "field",
        labelDetail: typeDetail(type),
        labelDescription,
        describe: () => ({ type, subject: symbol && { symbol } }),
      },
    ];
  });
  return offers.toSorted((left, right) => Number(!!left.labelDescription) - Number(!!right.labelDescription));
}

/** The keys of the displays that a variable is assigned. */
function writtenKeys(site: Site, container: ast.Expression): Offer[] {
  const inQuotes = stringOfferAt(site);
  const bindings = container.kind === "Name" ? (lookupName(site.scope, container.text)?.bindings ?? []) : [];
  return bindings
    .flatMap((binding) => (binding.kind === "variable" && binding.value?.kind === "Dict" ? binding.value.entries : []))
    .flatMap(({ key }) => (key?.kind === "String" ? (inQuotes(key.value, key.isBytes) ?? []) : []))
    .map((text) => ({ ...text, kind: "field" }));
}

/** `Color["RED"]` looks a member up by its name. */
function enumNames(site: Site, container: Type): Offer[] {
  if (container.kind !== "class" || container.instance.kind !== "instance") return [];
  const inQuotes = stringOfferAt(site);
  return [...enumMembers(site.checker, container.instance.cls).keys()]
    .flatMap((name) => inQuotes(name) ?? [])
    .map((text) => ({ ...text, kind: "enumMember" }));
}

function isExportList(site: Site): boolean {
  const statement = above(site, 2);
  const target =
    statement?.kind === "Assign"
      ? statement.targets[0]
      : statement?.kind === "AugmentedAssign" || statement?.kind === "AnnotatedAssign"
        ? statement.target
        : undefined;
  return target?.kind === "Name" && target.text === "__all__" && site.node.kind === "String";
}

function exportOffers(site: Site, list: ast.Node | undefined): Offer[] {
  if (list?.kind !== "List" && list?.kind !== "Tuple") return [];
  const inQuotes = stringOfferAt(site);
  const listed = list.elements.flatMap((each) => (each.kind === "String" && each !== site.node ? [each.value] : []));
  return [...site.file.scope.symbols.keys()]
    .filter((name) => !name.startsWith("_") && !listed.includes(name))
    .flatMap((name) => inQuotes(name) ?? [])
    .map((text) => ({ ...text, kind: "literal" }));
}
