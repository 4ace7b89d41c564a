/** Whether a value allows what the syntax around it does with it. */
import type { Checker } from "../../checker/engine/checker";
import type * as ast from "../../syntax/tree";
import { isDynamic, isPositional, signaturesOf, type Type } from "../../types/type";
import { armsOf, withoutNone } from "../../types/union";
import { callableOf } from "../semantics/calls";
import { memberOf, specialMethod } from "../semantics/members";

/** A value that only needs a check for `None` first may still be the one that was meant. Absent if an arm is unknown. */
export function usableArms(type: Type): readonly Type[] | undefined {
  const arms = type.kind === "none" ? [type] : armsOf(withoutNone(type));
  return arms.some(isDynamic) ? undefined : arms;
}

export function isType({ kind }: Type): boolean {
  return kind === "class" || kind === "typeForm";
}

/** For a value of this type in the place of `node`, a child of `owner`. Absent when the use, or the type, says nothing. */
export function suitsOwner(checker: Checker, owner: ast.Node, node: ast.Node, type: Type): boolean | undefined {
  const arms = usableArms(type);
  if (!arms) return undefined;
  const hasMethod = (...names: string[]): boolean =>
    arms.some((arm) => names.some((name) => specialMethod(checker, arm, name)));
  switch (owner.kind) {
    case "Attribute":
      return owner.name.text === "" ? undefined : arms.some((arm) => memberOf(checker, arm, owner.name.text));
    case "ClassPattern":
      return arms.some((arm) => arm.kind === "class");
    case "Call":
      return arms.some((arm) => takesCall(checker, arm, owner));
    case "Subscript":
      return owner.value === node ? hasMethod("__getitem__") || arms.some(isType) : undefined;
    case "For":
    case "ComprehensionClause":
      return owner.iterable === node ? hasMethod("__iter__", "__aiter__", "__getitem__") : undefined;
    case "Await":
      return hasMethod("__await__");
    case "With":
      return hasMethod("__enter__", "__aenter__");
    case "FunctionDef":
    case "ClassDef":
      if (!owner.decorators.some((each) => each === node)) return undefined;
      return arms.some((arm) => arm.kind === "class" || callableOf(checker, arm));
    default:
      return undefined;
  }
}

function takesCall(checker: Checker, callee: Type, { args }: ast.Call): boolean {
  if (isType(callee)) return true;
  const callable = callableOf(checker, callee);
  if (callable?.kind !== "function" && callable?.kind !== "overloaded") return callable !== undefined;
  if (args.some(({ star }) => star)) return true;
  const given = args.filter(({ name }) => !name).length;
  return signaturesOf(callable).some(({ parameters, paramSpec }) => {
    const needed = parameters.filter(
      ({ mode, hasDefault }) => !hasDefault && mode !== "variadic" && mode !== "keywords",
    );
    const isOpen = paramSpec !== undefined || parameters.some(({ mode }) => mode === "variadic");
    return needed.length <= args.length && (isOpen || given <= parameters.filter(isPositional).length);
  });
}
