/** Why one type is not assignable to another, worked out only for findings. */
import type { Culprit, Mismatch, MismatchCause } from "../../diagnostics/finding";
import type * as ast from "../../syntax/tree";
import { isInstanceOf, type Type } from "../../types/type";
import { armsOf, filterArms } from "../../types/union";
import { asAncestor, derivesFrom, shapeOf } from "../declarations/classes";
import { typedDictShape } from "../declarations/typed-dicts";
import { varianceOf } from "../declarations/variance";
import type { Checker } from "../engine/checker";
import { isAssignable } from "./assignable";
import { matchesMember, offeredMember, protocolMemberNames } from "./protocols";
import { runtimeInstance } from "./runtime-class";
import { extraItemOf, isItemAssignable } from "./typed-dicts";

/** `node` is the expression whose value does not fit, when there is one. */
export function mismatchOf(checker: Checker, source: Type, target: Type, node: ast.Expression | undefined): Mismatch {
  const faulty = filterArms(source, (arm) => !isAssignable(checker, arm, target));
  const [first = source] = armsOf(faulty);
  const cause = armsOf(target)
    .map((arm) => causeOf(checker, first, arm))
    .find((found) => found !== undefined);
  return { source, target, cause, culprit: node && culpritOf(node, source, faulty.kind === "never" ? source : faulty) };
}

export function culpritOf(node: ast.Expression, type: Type, faulty: Type): Culprit {
  return { node, type, faulty };
}

function causeOf(checker: Checker, source: Type, target: Type): MismatchCause | undefined {
  if (
    source.kind === "class" &&
    target.kind === "instance" &&
    source.form !== "subclasses" &&
    isAssignable(checker, source.instance, target)
  )
    return { kind: "classForInstance" };
  if (
    source.kind === "instance" &&
    isInstanceOf(source, "typing.Coroutine") &&
    source.args[2] &&
    isAssignable(checker, source.args[2], target)
  )
    return { kind: "missingAwait" };
  const instance = runtimeInstance(checker, source);
  if (target.kind !== "instance" || !instance || source.kind === "none") return undefined;
  if (
    target.cls.known.startsWith("numbers.") &&
    ["int", "float", "complex"].some((name) => derivesFrom(checker, instance.cls, checker.standard.get(name)))
  )
    return { kind: "abstractNumber" };
  const [given, wanted] = [typedDictShape(checker, source), typedDictShape(checker, target)];
  for (const [name, item] of given ? (wanted?.items ?? []) : []) {
    const offered = given?.items.get(name);
    if (given && !isItemAssignable(checker, offered ?? extraItemOf(checker, given), item))
      return { kind: offered ? "wrongKey" : "missingKey", name };
  }
  const ancestor = asAncestor(checker, instance, target.cls);
  if (ancestor && target.args.length > 0) {
    const isInvariant = target.args.some((_, i) => varianceOf(checker, target.cls, i) === "invariant");
    const isNarrower = target.args.every((arg, i) => isAssignable(checker, ancestor.args[i] ?? arg, arg));
    return isInvariant && isNarrower ? { kind: "invariant", cls: target.cls } : undefined;
  }
  if (!shapeOf(checker, target.cls).isProtocol) return undefined;
  const name = protocolMemberNames(checker, target.cls).find(
    (member) => !matchesMember(checker, source, target, member),
  );
  return name === undefined
    ? undefined
    : { kind: offeredMember(checker, source, name) ? "wrongMember" : "missingMember", name };
}
