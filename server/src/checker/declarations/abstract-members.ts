import type { FunctionBinding } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type { ClassInfo } from "../../types/type";
import type { Checker } from "../engine/checker";
import { defineQuery, haveSameItems } from "../engine/queries";
import { statementsOf } from "../engine/reads";
import { isEllipsis } from "./call-syntax";
import { type ClassMember, ownMember } from "./class-members";
import { isSubclassOf, shapeOf } from "./classes";
import { definitionOf } from "./signatures";

const ABSTRACT_MEMBERS = defineQuery(computeAbstractMembers, (): readonly string[] => [], haveSameItems);

/** The members that stand in the way of instantiating the class. */
export function abstractMembers(checker: Checker, cls: ClassInfo): readonly string[] {
  return checker.ask(ABSTRACT_MEMBERS, cls.outerScope, cls);
}

function computeAbstractMembers(checker: Checker, cls: ClassInfo): readonly string[] {
  const { mro, hasUnknownBase, metaclass, isTypedDict } = shapeOf(checker, cls);
  if (isTypedDict) return [];
  const isEnforced =
    (metaclass?.kind === "instance" && isSubclassOf(checker, metaclass.cls, "abc.ABCMeta")) ||
    mro.some((ancestor) => shapeOf(checker, ancestor.cls).isProtocol);
  if (hasUnknownBase || !isEnforced || (checker.fileOf(cls.outerScope).isStub && cls.known !== "" && !metaclass))
    return [];
  const names = new Set<string>();
  for (const { cls: ancestor } of mro) {
    const isProtocol = shapeOf(checker, ancestor).isProtocol;
    for (const [name, { bindings }] of ancestor.bodyScope?.symbols ?? []) {
      if (isProtocol || bindings.some((binding) => binding.kind === "function" && binding.node.decorators.length > 0))
        names.add(name);
    }
  }
  return [...names].filter((name) => {
    const members = mro.flatMap((ancestor) => ownMember(checker, ancestor.cls, name) ?? []);
    const [nearest] = members;
    return (
      nearest !== undefined &&
      (isAbstractMethod(checker, nearest) || members.every((member) => isUnsetProtocolVariable(checker, member)))
    );
  });
}

/** Marked as abstract, or a protocol's method whose body gives no result. */
export function isAbstractMethod(checker: Checker, { symbol, owner }: ClassMember): boolean {
  const last = symbol?.bindings.findLast((binding): binding is FunctionBinding => binding.kind === "function");
  if (!last) return false;
  if (definitionOf(checker, last).isAbstract) return true;
  const { returns } = last.node;
  const returnsNothing = !returns || (returns.kind === "Constant" && returns.value === "None");
  return (
    shapeOf(checker, owner).isProtocol &&
    !checker.fileOf(last.scope).isStub &&
    !returnsNothing &&
    isTrivialBody(statementsOf(checker, last))
  );
}

function isUnsetProtocolVariable(checker: Checker, { symbol, attribute, owner }: ClassMember): boolean {
  if (!symbol || attribute || !shapeOf(checker, owner).isProtocol || checker.fileOf(symbol.scope).isStub) return false;
  return symbol.bindings.every((binding) => binding.kind === "variable" && !binding.value);
}

/** Nothing but a docstring, `...` or `pass`. */
export function isTrivialBody(body: ast.Block): boolean {
  return body.every(
    (statement) =>
      statement.kind === "Pass" ||
      (statement.kind === "ExpressionStatement" && (statement.value.kind === "String" || isEllipsis(statement.value))),
  );
}
