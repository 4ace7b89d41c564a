/** The type that the surroundings ask for. The checker settles on one overload or one arm; here all stay open. */
import type * as ast from "../../syntax/tree";
import { NEVER } from "../../types/create";
import { anyItemOf } from "../../types/tuples";
import { signaturesOf, type Type } from "../../types/type";
import { armsOf, expandAliases, unionOf } from "../../types/union";
import { typeSpeltBy } from "../semantics/annotations";
import { specialMethod } from "../semantics/members";
import { candidatesFor, closestCandidates, type OpenCall } from "../semantics/open-call";
import {
  asAncestor,
  isAssignable,
  runtimeInstance,
  tupleShapeOf,
  typedDictShape,
  upperBoundOf,
} from "../semantics/relations";
import type { Facts } from "./facts";
import type { CompletionSite } from "./site";
import { subjectAt } from "./subjects";

/** For the node at this depth of the site's path. */
export function expectedAt(site: CompletionSite, facts: Facts, depth: number): Type | undefined {
  const type = askedBySyntax(site, facts, depth) ?? tracedExpectation(facts, site.path[depth]);
  return type && expandAliases(type);
}

function tracedExpectation({ trace }: Facts, node: ast.Node | undefined): Type | undefined {
  return node && (trace.expected as ReadonlyMap<ast.Node, Type>).get(node);
}

function askedBySyntax(site: CompletionSite, facts: Facts, depth: number): Type | undefined {
  const [parent, node] = [site.path[depth - 1], site.path[depth]];
  const ofParent = () => expectedAt(site, facts, depth - 1);
  switch (parent?.kind) {
    case "Argument":
      return parent.star ? undefined : ofArgument(site, facts, depth - 1);
    case "Comparison":
      return ofOperand(site, facts, parent, node);
    case "Conditional":
      return node === parent.test ? undefined : ofParent();
    case "Logical":
      return ofParent();
    case "List":
    case "Set":
    case "Tuple":
      return ofElement(site, facts, parent, depth);
    case "Dict":
      return ofEntry(site, facts, parent, depth);
    case "Subscript":
      return node === parent.index ? indexTypeOf(site, facts.typeOf(parent.value)) : undefined;
    case "ValuePattern":
    case "CapturePattern":
      return subjectAt(site, facts, depth - 1);
    case "Parameter":
      return parent.annotation && node === parent.defaultValue
        ? typeSpeltBy(site.checker, { scope: site.scope, node: parent.annotation })
        : undefined;
    default:
      return undefined;
  }
}

/** The call of which the node at this depth is an argument. */
export function openCallAround({ path }: CompletionSite, { typeOf }: Facts, depth: number): OpenCall | undefined {
  const [node, current] = [path[depth - 1], path[depth]];
  if (node?.kind !== "Call" || current?.kind !== "Argument") return undefined;
  return { node, current, index: node.args.indexOf(current), typeOf };
}

function ofArgument(site: CompletionSite, facts: Facts, depth: number): Type | undefined {
  const call = openCallAround(site, facts, depth);
  const candidates = call ? closestCandidates(candidatesFor(site.checker, call)) : [];
  const types = candidates.flatMap(({ active }) => (active && !active.isUnpacked ? [active.type] : []));
  if (types.length === 0) return undefined;
  // The checker's own expectation has what the other arguments say of the type variables.
  const [only] = candidates;
  const isGeneric = candidates.length === 1 && only !== undefined && only.signature.typeParameters.length > 0;
  const solved = isGeneric ? tracedExpectation(facts, call?.current?.value) : undefined;
  return solved && solved.kind !== "unknown" ? solved : keepingLiterals(types.map((type) => boundOf(site, type)));
}

function boundOf({ checker }: CompletionSite, type: Type): Type {
  return type.kind === "variable" ? upperBoundOf(checker, type) : type;
}

/** In a union, `str` would swallow the literals that another overload names, which are the more useful to know. */
function keepingLiterals(types: readonly Type[]): Type {
  const arms = types.flatMap((type) => armsOf(expandAliases(type)));
  const classes = new Set(arms.flatMap((arm) => (arm.kind === "literal" ? [arm.cls] : [])));
  const isWider = (arm: Type) =>
    arm.kind === "any" ||
    arm.kind === "unknown" ||
    (arm.kind === "instance" && classes.has(arm.cls) && arm.cls.known !== "bool");
  return unionOf(classes.size > 0 ? arms.filter((arm) => !isWider(arm)) : arms);
}

function ofOperand(
  site: CompletionSite,
  { typeOf }: Facts,
  { left, links }: ast.Comparison,
  node: ast.Node | undefined,
): Type | undefined {
  const at = links.findIndex(({ right }) => right === node);
  const { operator, right } = links[at] ?? links[0];
  if (operator !== "in" && operator !== "not in") return typeOf(at < 0 ? right : (links[at - 1]?.right ?? left));
  if (at < 0) return argumentsAs(site, typeOf(right), "typing.Iterable", 0);
  // Until its first comma, a tuple is only a value in parentheses.
  return site.file.source.text.charAt(right.start - 1) === "(" && right.kind !== "Tuple" ? typeOf(left) : undefined;
}

function ofElement(
  site: CompletionSite,
  facts: Facts,
  display: ast.List | ast.SetDisplay | ast.Tuple,
  depth: number,
): Type | undefined {
  const outer = site.path[depth - 2];
  if (outer?.kind === "Comparison" && outer.links[0].right === display && outer.links[0].operator.endsWith("in"))
    return facts.typeOf(outer.left);
  const whole = expectedAt(site, facts, depth - 1);
  const index = display.elements.findIndex((element) => element === site.path[depth]);
  const itemOf = (arm: Type): Type => {
    const tuple = tupleShapeOf(site.checker, arm);
    if (tuple) return (tuple.variadic < 0 ? tuple.elements[index] : anyItemOf(tuple)) ?? NEVER;
    return argumentsAs(site, arm, "typing.Iterable", 0) ?? NEVER;
  };
  return whole && unlessNever(unionOf(armsOf(whole).map(itemOf)));
}

function ofEntry(site: CompletionSite, facts: Facts, display: ast.Dict, depth: number): Type | undefined {
  const node = site.path[depth];
  const whole = expectedAt(site, facts, depth - 1);
  const entry = display.entries.find(({ key, value }) => key === node || value === node);
  if (!whole || !entry?.key) return entry && whole;
  if (node === entry.key) return argumentsAs(site, whole, "typing.Mapping", 0);
  const key = entry.key.kind === "String" ? entry.key.value : "";
  const items = typedDictsMatching(site, facts, whole, display).flatMap((arm) => itemTypeOf(site, arm, key) ?? []);
  return unlessNever(unionOf([...items, argumentsAs(site, whole, "typing.Mapping", 1) ?? NEVER]));
}

/** The TypedDicts among the arms that the display's other entries have not ruled out. */
export function typedDictsMatching(site: CompletionSite, facts: Facts, expected: Type, display: ast.Node): Type[] {
  const arms = armsOf(expected).filter((arm) => typedDictShape(site.checker, arm));
  const entries = display.kind === "Dict" ? display.entries : [];
  const allows = (arm: Type, { key, value }: ast.DictEntry): boolean => {
    if (key?.kind !== "String" || site.path.includes(key) || site.path.includes(value)) return true;
    const wanted = itemTypeOf(site, arm, key.value);
    const given = facts.typeOf(value);
    return wanted !== undefined && (given.kind !== "literal" || isAssignable(site.checker, given, wanted));
  };
  const matching = arms.filter((arm) => entries.every((entry) => allows(arm, entry)));
  return matching.length > 0 ? matching : arms;
}

function itemTypeOf({ checker }: CompletionSite, typedDict: Type, key: string): Type | undefined {
  return typedDictShape(checker, typedDict)?.items.get(key)?.type;
}

/** One type argument of each arm, seen as a standard class. A TypedDict or a string says nothing that way. */
function argumentsAs({ checker }: CompletionSite, type: Type, ancestor: string, index: number): Type | undefined {
  const argumentOf = (arm: Type): Type => {
    const instance = typedDictShape(checker, arm) ? undefined : runtimeInstance(checker, arm);
    if (!instance || instance.cls.known === "str") return NEVER;
    return asAncestor(checker, instance, checker.standard.get(ancestor))?.args[index] ?? NEVER;
  };
  return unlessNever(unionOf(armsOf(type).map(argumentOf)));
}

function indexTypeOf({ checker }: CompletionSite, container: Type): Type | undefined {
  const methods = armsOf(container).flatMap((arm) => specialMethod(checker, arm, "__getitem__")?.type ?? []);
  const signatures = methods.flatMap((each) =>
    each.kind === "function" || each.kind === "overloaded" ? signaturesOf(each) : [],
  );
  return unlessNever(keepingLiterals(signatures.flatMap(({ parameters }) => parameters[0]?.type ?? [])));
}

function unlessNever(type: Type): Type | undefined {
  return type.kind === "never" ? undefined : type;
}
