/** Whether a type rests on a form of narrowing that other checkers refuse, and that `extended-narrowing` turns off. */
import type { Reason } from "../../checker/engine/trace";
import type * as ast from "../../syntax/tree";
import { isInstanceOf, returnTypeOf } from "../../types/type";
import { isReboundAfter } from "../semantics/flow";
import { itemOfIterable } from "../semantics/relations";
import type { Narrowed } from "../semantics/traces";
import { ancestorsOfNode } from "./step-words";
import type { HoverSite } from "./subject";
import { isExpression } from "./target";

export function restsOnExtendedNarrowing(site: HoverSite, reason: Reason | undefined): boolean {
  const { node, trace, file } = site;
  if (!site.project.extendedNarrowing(file)) return false;
  const seen = new Set<Reason>();
  const inReason = (each: Reason | undefined): boolean => {
    if (!each || seen.has(each)) return false;
    seen.add(each);
    switch (each.kind) {
      case "narrowed":
        return each.isExtended || isProvedByCall(site, each) || inReason(each.previous);
      case "assigned":
        return inValue(each.value ?? iterableFor(site, each.target));
      case "joined":
        return each.branches.some((branch) => inReason(branch.reason));
      case "believed":
      case "forgotten":
        return false;
    }
  };
  const inValue = (value: ast.Node | undefined): boolean => {
    if (!value || !isExpression(value)) return false;
    if (value.kind !== "Call") return inReason(trace.reasons.get(value));
    // `list(filter(…))` passes on what `filter` found.
    const isGeneric = (trace.calls.get(value)?.solution.size ?? 0) > 0;
    return isNarrowingFilter(site, value) || (isGeneric && value.args.some((argument) => inValue(argument.value)));
  };
  return inReason(reason) || inValue(node) || (reason !== undefined && isKeptInLambda(site, reason));
}

function iterableFor(site: HoverSite, target: ast.Node): ast.Expression | undefined {
  const [parent] = ancestorsOfNode(site, target);
  return parent?.kind === "For" || parent?.kind === "ComprehensionClause" ? parent.iterable : undefined;
}

/** A test among the arguments of `all`, `any` or `assertTrue` counts once the call is over. */
function isProvedByCall(site: HoverSite, { condition }: Narrowed): boolean {
  return ancestorsOfNode(site, condition).some(
    (outer) =>
      outer.kind === "Call" &&
      !site.ancestors.includes(outer) &&
      !(outer.callee.kind === "Name" && outer.callee.text === "bool"),
  );
}

function isNarrowingFilter({ checker, trace }: HoverSite, call: ast.Call): boolean {
  const result = trace.types.get(call);
  const [predicate, items] = call.args.map(({ value }) => trace.types.get(value));
  if (result?.kind !== "instance" || !isInstanceOf(result, "filter") || !predicate || !items) return false;
  const isGuard = predicate.kind === "function" && returnTypeOf(predicate).kind === "guard";
  if (call.args[0]?.value.kind === "Lambda") return isGuard;
  return !isGuard && predicate.kind !== "none" && itemOfIterable(checker, items) !== result.args[0];
}

/** What was known outside a lambda lasts inside it only because the built-in that is given it calls it at once. */
function isKeptInLambda({ node, ancestors, trace }: HoverSite, reason: Reason): boolean {
  const lambda = ancestors.findLast((outer) => outer.kind === "Lambda");
  if (!lambda || reason.kind !== "narrowed" || reason.condition.start > lambda.start) return false;
  const symbol = node.kind === "Name" ? trace.symbols.get(node) : undefined;
  return ancestors[ancestors.indexOf(lambda) - 1]?.kind === "Argument" && (!symbol || isReboundAfter(symbol, lambda));
}
