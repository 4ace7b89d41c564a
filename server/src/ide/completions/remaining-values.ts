/** The values that a type allows one by one, less those that are written beside the cursor already. */
import type { Checker } from "../../checker/engine/checker";
import type * as ast from "../../syntax/tree";
import { literalOf } from "../../types/create";
import type { Type } from "../../types/type";
import { armsOf } from "../../types/union";
import { enumMembers } from "../semantics/classes";
import { literalArms, upperBoundOf } from "../semantics/relations";
import type { Facts } from "./facts";
import type { CompletionSite } from "./site";

/** The arms of what is expected at this depth of the path, with `bool` and enums spelled out. */
export function remainingValues(site: CompletionSite, { typeOf }: Facts, depth: number, expected: Type): Type[] {
  const listed = valuesBeside(site.path, depth).map(typeOf);
  return armsOf(expected)
    .flatMap((arm) => armsOf(upperBoundOf(site.checker, arm)))
    .flatMap((arm) => valuesOf(site.checker, arm))
    .filter((value) => !listed.some((other) => isSameValue(value, other)));
}

function valuesOf(checker: Checker, type: Type): readonly Type[] {
  if (type.kind !== "instance") return [type];
  const values =
    literalArms(checker, type) ?? [...enumMembers(checker, type.cls).keys()].map((name) => literalOf(type.cls, name));
  return values.length > 0 ? values : [type];
}

function isSameValue(left: Type, right: Type): boolean {
  if (left.kind === "literal" && right.kind === "literal") return left.cls === right.cls && left.value === right.value;
  return left.kind === "none" && right.kind === "none";
}

/** The other values of `x in (…)`, of a set, of a dict's keys, or of `case a | b`. */
function valuesBeside(path: readonly ast.Node[], depth: number): readonly ast.Expression[] {
  const [outer, parent, node] = [path[depth - 2], path[depth - 1], path[depth]];
  const others = (nodes: readonly (ast.Expression | undefined)[]) =>
    nodes.flatMap((each) => (each && each !== node ? [each] : []));
  if (outer?.kind === "OrPattern")
    return others(outer.alternatives.map((each) => (each.kind === "ValuePattern" ? each.value : undefined)));
  if (parent?.kind === "Dict") {
    const keys = parent.entries.map(({ key }) => key);
    return keys.some((key) => key === node) ? others(keys) : [];
  }
  const isTested = (parent?.kind === "Tuple" || parent?.kind === "List") && outer?.kind === "Comparison";
  return parent?.kind === "Set" || isTested ? others(parent.elements) : [];
}
