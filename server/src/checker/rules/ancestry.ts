/** Whether the bases of a class can be combined: their order, their layouts and their type arguments. */
import type * as ast from "../../syntax/tree";
import { type ClassInfo, type InstanceType } from "../../types/type";
import { slotNames } from "../declarations/class-members";
import { asAncestor, derivesFrom, hasClassDecorator, shapeOf } from "../declarations/classes";
import { type Body, report } from "../engine/body";
import type { Checker } from "../engine/checker";
import { isAssignable } from "../relations/assignable";

/** Says whether they can. */
export function checkAncestry(body: Body, cls: ClassInfo, node: ast.ClassDef): boolean {
  const { checker } = body;
  const { bases, hasConsistentMro, isTypedDict } = shapeOf(checker, cls);
  if (bases.length < 2 || isTypedDict) return true;
  const repeated = bases.find((base, i) => bases.findIndex((other) => other.cls === base.cls) < i);
  const disjoint = unrelatedPair(
    checker,
    bases.flatMap((base) => disjointBaseOf(checker, base.cls) ?? []),
  );
  const conflict = conflictingArguments(checker, bases);
  if (repeated) report(body, "repeatedBase", node.name, { base: repeated.cls });
  else if (!hasConsistentMro) report(body, "inconsistentMro", node.name, { cls });
  else if (disjoint) report(body, "disjointBases", node.name, disjoint);
  else if (conflict) report(body, "conflictingBaseArguments", node.name, conflict);
  else return true;
  return false;
}

/** Two of the classes that no other of them derives from, unless one derives from all the rest. */
export function unrelatedPair(
  checker: Checker,
  classes: readonly ClassInfo[],
): { first: ClassInfo; second: ClassInfo } | undefined {
  const [first, second] = [...new Set(classes)].filter(
    (cls) => !classes.some((other) => other !== cls && derivesFrom(checker, other, cls)),
  );
  return first && second && { first, second };
}

/** The nearest class that fixes the layout of instances. */
function disjointBaseOf(checker: Checker, cls: ClassInfo): ClassInfo | undefined {
  return shapeOf(checker, cls).mro.find(
    (ancestor) =>
      hasClassDecorator(checker, ancestor.cls, "typing.disjoint_base") ||
      slotNames(ancestor.cls)?.some((name) => name !== "__dict__" && name !== "__weakref__"),
  )?.cls;
}

function conflictingArguments(
  checker: Checker,
  bases: readonly InstanceType[],
): { first: InstanceType; second: InstanceType } | undefined {
  for (const [i, base] of bases.entries()) {
    for (const { cls, args } of i > 0 ? shapeOf(checker, base.cls).mro : []) {
      const second = args.length > 0 ? asAncestor(checker, base, cls) : undefined;
      if (!second) continue;
      const first = bases
        .slice(0, i)
        .flatMap((earlier) => asAncestor(checker, earlier, cls) ?? [])
        .find((other) => !isAssignable(checker, other, second) && !isAssignable(checker, second, other));
      if (first) return { first, second };
    }
  }
  return undefined;
}
