import type { FunctionBinding } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import { UNKNOWN } from "../../../types/create";
import { isDynamic, isInstanceOf, type Type } from "../../../types/type";
import { armsOf, unionOf } from "../../../types/union";
import { contains } from "../../editing/blocks";
import { usesInWorkspace } from "../../navigation/references";
import { useAt } from "../../navigation/search";
import { callOfName } from "../../semantics/sites";
import { finish } from "../../semantics/steps";
import { traceAt } from "../../semantics/traces";
import { typeWithoutFlow } from "../../semantics/types";
import type { View } from "../../semantics/view";

/** What the workspace's calls and its default give each parameter. One that may get a value of unknown type is left out. */
export function passedTypes(view: View, { node, scope }: FunctionBinding): Map<ast.Parameter, Type> {
  const passed = new Map<ast.Parameter, Type[]>(
    node.parameters.map((each) => [each, each.defaultValue ? [typeWithoutFlow(view, scope, each.defaultValue)] : []]),
  );
  const start = useAt(view.workspace, view.file.path, node.name.start);
  for (const use of start ? finish(usesInWorkspace(start)) : []) {
    const call = callOfName(use.site);
    const holder = use.site.parent?.node.kind === "Attribute" ? use.site.parent.parent : use.site.parent;
    // Whoever is handed the function may call it with anything.
    if (!call && holder?.node.kind === "Argument") return new Map();
    if (!call) continue;
    if (call.args.some(({ star }) => star !== "")) return new Map();
    const { calls, types } = traceAt(use.view, call.start);
    for (const [{ value }, parameter] of calls.get(call)?.parameters ?? []) {
      const own = node.parameters.find(({ name }) => name.text === parameter.name);
      const isPassedOn =
        use.view.file === view.file && contains(node, call) && value.kind === "Name" && value.text === parameter.name;
      if (own && !isPassedOn) passed.get(own)?.push(types.get(value) ?? UNKNOWN);
    }
  }
  // `None` and `object()` alone stand for "not given", and say nothing of what may be.
  const isTelling = (type: Type): boolean =>
    type.kind !== "never" &&
    type.kind !== "none" &&
    !armsOf(type).some((arm) => isDynamic(arm) || isInstanceOf(arm, "object"));
  const known = [...passed].filter(([, types]) => !types.some(isDynamic));
  const joined = known.map(
    ([parameter, types]) => [parameter, unionOf(types.map((each) => view.checker.standard.widen(each)))] as const,
  );
  return new Map(joined.filter(([, type]) => isTelling(type)));
}
