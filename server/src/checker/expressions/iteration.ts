/** What iterating over, awaiting, entering or unpacking a value gives. */
import { MAX_STRUCTURAL_ARMS } from "../../limits";
import type * as ast from "../../syntax/tree";
import { NEVER, NONE, UNKNOWN } from "../../types/create";
import { withoutDetails } from "../../types/details";
import { anyItemOf } from "../../types/tuples";
import { isDynamic, isInstanceOf, type Type } from "../../types/type";
import { armsOf, expandAliases, mapArms, mapUsedArms, unionOf, withoutOpen } from "../../types/union";
import { callMethod, callWithTypes } from "../calls/call";
import { asAncestor } from "../declarations/classes";
import { type Body, report } from "../engine/body";
import type { Checker } from "../engine/checker";
import { cached, defineSlot } from "../engine/type-cache";
import { memberOf } from "../members/members";
import { culpritOf } from "../relations/mismatch";
import { runtimeInstance } from "../relations/runtime-class";
import { peek } from "./infer";

type Use = "iterate" | "iterateAsync" | "await" | "enter" | "enterAsync" | "unpackMapping";

const RESULTS = defineSlot<Use, Type | undefined>((checker, type, use) => {
  switch (use) {
    case "iterate":
      return itemOfIterable(checker, type);
    case "iterateAsync":
      return chain(callMethod(checker, type, "__aiter__", [])?.type, (iterator) =>
        chain(callMethod(checker, iterator, "__anext__", [])?.type, (next) => resultOf(checker, next, "await")),
      );
    case "await":
      return chain(
        callMethod(checker, type, "__await__", [])?.type,
        (generator) => generatorArgument(checker, generator, 2) ?? UNKNOWN,
      );
    case "enter":
      return memberOf(checker, type, "__exit__") && callMethod(checker, type, "__enter__", [])?.type;
    case "enterAsync":
      return (
        memberOf(checker, type, "__aexit__") &&
        chain(callMethod(checker, type, "__aenter__", [])?.type, (entering) => resultOf(checker, entering, "await"))
      );
    case "unpackMapping":
      return (
        memberOf(checker, type, "keys") && (callMethod(checker, type, "__getitem__", [UNKNOWN])?.type ?? undefined)
      );
  }
});

function resultOf(checker: Checker, type: Type, use: Use): Type | undefined {
  return isDynamic(type) ? type : cached(checker, RESULTS, type, use);
}

/** Applies a step to each arm of what the step before gave. */
function chain(type: Type | undefined, step: (arm: Type) => Type | undefined): Type | undefined {
  const results = type && armsOf(expandAliases(type)).map((arm) => (isDynamic(arm) ? arm : step(arm)));
  return results?.every((result) => result !== undefined) ? unionOf(results) : undefined;
}

export function itemOfIterable(checker: Checker, type: Type): Type | undefined {
  if (type.kind === "tuple") return anyItemOf(type);
  const iterator = callMethod(checker, type, "__iter__", [])?.type;
  if (iterator)
    return iterator.kind === "never"
      ? UNKNOWN
      : chain(iterator, (arm) => callMethod(checker, arm, "__next__", [])?.type);
  return type.kind === "class" ? undefined : callMethod(checker, type, "__getitem__", [checker.standard.int])?.type;
}

/** One of the arguments of `Generator[Yield, Send, Return]`, if the type is a generator. */
export function generatorArgument(checker: Checker, type: Type, index: number): Type | undefined {
  const instance = runtimeInstance(checker, type);
  return instance && asAncestor(checker, instance, checker.standard.get("typing.Generator"))?.args[index];
}

function useEachArm(body: Body, type: Type, node: ast.Expression, use: Use): Type {
  const faulty: Type[] = [];
  const result = mapUsedArms(expandAliases(type), (arm) => {
    const found = resultOf(body.checker, arm, use);
    if (!found) faulty.push(arm);
    return found ?? NEVER;
  });
  if (faulty.length === 0) return withoutOpen(expandAliases(result));
  const culprit = culpritOf(node, type, unionOf(faulty));
  report(body, faulty.length < armsOf(type).length ? "unusableArm" : "unusableValue", node, { use, culprit });
  return result.kind === "never" ? UNKNOWN : result;
}

export function iteratedType(body: Body, type: Type, node: ast.Expression, isAsync = false): Type {
  return useEachArm(body, type, node, isAsync ? "iterateAsync" : "iterate");
}

/** What a loop or a comprehension over the expression gives its target. A display of literals gives just those. */
export function loopedType(body: Body, type: Type, node: ast.Expression, isAsync: boolean): Type {
  const item = iteratedType(body, type, node, isAsync);
  const elements = node.kind === "List" || node.kind === "Set" ? node.elements : [];
  const isLiteral =
    elements.length > 0 && elements.length <= MAX_STRUCTURAL_ARMS && elements.every(({ kind }) => kind === "String");
  return isLiteral && !isAsync ? unionOf(elements.map((element) => peek(body, element))) : item;
}

export function awaitedType(body: Body, type: Type, node: ast.Expression): Type {
  return useEachArm(body, type, node, "await");
}

export function enteredType(body: Body, type: Type, node: ast.Expression, isAsync: boolean): Type {
  const entered = useEachArm(body, type, node, isAsync ? "enterAsync" : "enter");
  return type.kind === "instance" && entered === withoutDetails(type) ? type : entered;
}

/** The keys and values that `**mapping` gives. */
export function mappingTypes(body: Body, type: Type, node: ast.Expression): { key: Type; value: Type } {
  const { checker } = body;
  const keysOf = (arm: Type): Type =>
    chain(callWithTypes(checker, memberOf(checker, arm, "keys")?.type ?? NEVER, [])?.type, (keys) =>
      itemOfIterable(checker, keys),
    ) ?? NEVER;
  return { value: useEachArm(body, type, node, "unpackMapping"), key: mapArms(type, keysOf) };
}

/** By convention, only an `__exit__` declared to return `bool` may swallow the exception. */
export function maySuppress(checker: Checker, manager: Type, isAsync: boolean): boolean {
  return armsOf(manager).some((arm) => {
    const method = isDynamic(arm) ? undefined : memberOf(checker, arm, isAsync ? "__aexit__" : "__exit__")?.type;
    if (!method || (method.kind === "function" && typeof method.returns === "function")) return false;
    const returned = callWithTypes(checker, method, [UNKNOWN, UNKNOWN, UNKNOWN])?.type ?? NONE;
    const result = isAsync ? (resultOf(checker, returned, "await") ?? NONE) : returned;
    return isInstanceOf(result, "bool") || (result.kind === "literal" && result.value === true);
  });
}
