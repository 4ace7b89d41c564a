/** The attributes that a `__getattr__` serves: those for which it can be seen not to raise. */
import type { Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { UNKNOWN } from "../../types/create";
import { type ClassInfo, type InstanceType, isDynamic, isInstanceOf, type Type } from "../../types/type";
import { armsOf, unionOf, withoutNone } from "../../types/union";
import { callWithTypes } from "../calls/call";
import { findMember } from "../declarations/class-members";
import type { Checker } from "../engine/checker";
import { innerScopeOf, statementsOf } from "../engine/reads";
import { servedByName } from "../leniency";
import { hooks } from "../libraries/registry";
import { runtimeInstance } from "../relations/runtime-class";
import { isOnlyToBeOverridden } from "../summaries/returns";
import { attributeOf } from "./attribute-of";
import { bindMember } from "./bind-member";
import { expressionType } from "./expression-types";
import type { Member } from "./members";
import { type AskedName, returnsReached } from "./name-tests";
import { suppliedBy } from "./suppliers";

export function dynamicAttribute(
  checker: Checker,
  view: InstanceType,
  receiver: Type,
  name: string,
): Member | undefined {
  for (const hook of ["__getattr__", "__getattribute__"]) {
    const method = findMember(checker, view.cls, hook, { onClass: true });
    if (method && !method.owner.known && hooks().isClosed.some((isClosed) => isClosed(checker, method.owner))) break;
    if (!method || !servesAttributes(method.owner, hook, receiver)) continue;
    const type = servedType(checker, bindMember(checker, method, view, receiver).type, name);
    if (type) return suppliedBy({ reason: "getattr", cls: method.owner }, type);
  }
  return undefined;
}

/** Some standard classes have these methods only because their stubs spell out what every object does. */
function servesAttributes({ known }: ClassInfo, hook: string, receiver: Type): boolean {
  if (known === "") return true;
  if (known === "object" || known === "types.MethodType") return false;
  if (known === "types.ModuleType") return receiver.kind !== "module";
  return hook === "__getattr__" || known.includes(".");
}

/** What a `__getattr__`, already bound, gives for the name. Absent if it does not serve it. */
export function servedType(checker: Checker, method: Type, name: string): Type | undefined {
  const binding = method.kind === "function" ? method.definition?.binding : undefined;
  const parameter = binding?.node.parameters.at(-1)?.name.text;
  if (binding && parameter && !checker.fileOf(binding.scope).isStub && !isOnlyToBeOverridden(checker, binding)) {
    const asked = { scope: innerScopeOf(checker, binding), parameter, name };
    const { returns, goesOn } = returnsReached(asked, statementsOf(checker, binding));
    if (!goesOn && returns.length === 0) return undefined;
    const targets = returns.map(({ value }) => value && forwardingTarget(checker, asked, value));
    if (!goesOn && targets.every((target) => target !== undefined))
      return forwardedType(checker, unionOf(targets), name, asked.scope);
  }
  const type = callWithTypes(checker, method, [checker.standard.literal(name)])?.type;
  if (!type || (binding?.node.returns ?? !binding)) return type?.kind === "never" ? UNKNOWN : type;
  // One inferred result stands for every name, so none of its arms can be held against any one of them.
  const served = withoutNone(type);
  return served.kind === "union" ? servedByName(served) : served.kind === "never" ? UNKNOWN : served;
}

/** The type of the `target` in `getattr(target, name)`, if that is all known. */
function forwardingTarget(checker: Checker, { scope, parameter }: AskedName, value: ast.Expression): Type | undefined {
  if (value.kind !== "Call" || value.callee.kind !== "Name" || value.callee.text !== "getattr") return undefined;
  const [target, asked, fallback] = value.args.map((argument) => argument.value);
  if (!target || fallback || asked?.kind !== "Name" || asked.text !== parameter) return undefined;
  // A library's wrappers are put round more kinds of value than its own code shows.
  if (checker.fileOf(scope).origin !== "workspace" || scope.symbols.get(parameter)?.bindings.length !== 1)
    return undefined;
  const type = withoutNone(expressionType(checker, scope, target));
  const isVague = (arm: Type): boolean =>
    isDynamic(arm) || arm.kind === "variable" || isInstanceOf(arm, "object") || hasGetattr(checker, arm);
  return type.kind === "never" || armsOf(type).some(isVague) ? undefined : type;
}

/** Two classes may forward to each other. */
function hasGetattr(checker: Checker, value: Type): boolean {
  const cls = runtimeInstance(checker, value)?.cls;
  return !cls || findMember(checker, cls, "__getattr__", { onClass: true }) !== undefined;
}

function forwardedType(checker: Checker, target: Type, name: string, from: Scope): Type | undefined {
  const types = armsOf(target).flatMap((arm) => attributeOf(checker, arm, name, from)?.type ?? []);
  return types.length > 0 ? unionOf(types) : undefined;
}
