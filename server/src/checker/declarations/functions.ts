/** The value that a `def` statement binds: its signature through its decorators, with its overloads or accessors. */
import type { FunctionBinding } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { changeFunction, overloadedOf, propertyOf, UNKNOWN } from "../../types/create";
import { type FunctionType, Has, isDynamic, signaturesOf, type Type } from "../../types/type";
import { armsOf } from "../../types/union";
import { typedArgument } from "../calls/arguments";
import { callType } from "../calls/call";
import { type Body, createBody, withOutput } from "../engine/body";
import type { Checker } from "../engine/checker";
import { defineQuery } from "../engine/queries";
import { hooks } from "../libraries/registry";
import { detachedType } from "../summaries/summaries";
import { throughWrapper } from "../summaries/wrappers";
import { declaredSignature, definitionOf } from "./signatures";

const FUNCTION_TYPE = defineQuery(computeFunctionType, (): Type => UNKNOWN);
const WRAPPED = defineQuery(computeWrapped, (): Type => UNKNOWN);

export function functionType(checker: Checker, binding: FunctionBinding): Type {
  const isPlain = binding.node.decorators.length === 0 && binding.symbol.bindings.length === 1;
  return isPlain ? declaredSignature(checker, binding) : checker.ask(FUNCTION_TYPE, binding.scope, binding);
}

/** This one `def` through its decorators, whatever its neighbours of the same name are. */
export function decoratedType(checker: Checker, binding: FunctionBinding): Type {
  return definitionOf(checker, binding).wrappers.length === 0
    ? declaredSignature(checker, binding)
    : checker.ask(WRAPPED, binding.scope, binding);
}

function computeWrapped(checker: Checker, binding: FunctionBinding): Type {
  const { scope } = binding;
  return applyDecorators(createBody(checker, scope), binding, (decorator) => detachedType(checker, scope, decorator));
}

export function applyDecorators(
  body: Body,
  binding: FunctionBinding,
  typeOfDecorator: (node: ast.Expression) => Type,
): Type {
  const signature = declaredSignature(body.checker, binding);
  const { wrappers, role } = definitionOf(body.checker, binding);
  const start = body.findings?.length ?? 0;
  let type: Type = signature;
  for (const node of wrappers.toReversed()) {
    const decorator = typeOfDecorator(node);
    // Decorators that are stacked often refuse the function for the same reason, which is one mistake.
    const { findings, trace } = body;
    const output = { findings: findings && findings.length > start ? [] : findings, trace };
    const argument = typedArgument(type, node);
    const result = withOutput(body, output, () => callType(body, decorator, [argument], node));
    if (saysNothing(decorator, result)) {
      type = (type.kind === "function" && throughWrapper(body.checker, decorator, type)) || type;
      continue;
    }
    const given: Type = type;
    type = hooks().decorated.reduce((made, hook) => hook(body.checker, given, made) ?? made, result);
  }
  if (type === signature || (type.kind !== "function" && type.kind !== "overloaded")) return type;
  return overloadedOf(
    signaturesOf(type).map((result) =>
      changeFunction(result, { role, definition: result.definition ?? signature.definition }),
    ),
  );
}

/** An unannotated decorator almost always returns something that acts like the function it was given. */
function saysNothing(decorator: Type, result: Type): boolean {
  if (result.kind === "unknown" || result.kind === "never") return true;
  if (!isUnannotated(decorator)) return false;
  if (result.kind === "instance") return result.cls.known === "functools._Wrapped";
  return (
    result.kind === "function" ||
    isDynamic(result) ||
    (result.kind === "union" && (result.flags & (Has.Unknown | Has.Any)) !== 0)
  );
}

function isUnannotated(decorator: Type): boolean {
  return armsOf(decorator).some(
    (arm) => arm.kind === "unknown" || (arm.kind === "function" && typeof arm.returns === "function"),
  );
}

/** Whether the function went through a decorator that may have given it any attribute. */
export function hasOpaqueDecorator(checker: Checker, type: Type): boolean {
  const definition =
    type.kind === "function" || type.kind === "overloaded" ? signaturesOf(type)[0]?.definition : undefined;
  return (
    definition?.wrappers.some((node) => isUnannotated(detachedType(checker, definition.binding.scope, node))) ?? false
  );
}

/** Whether a decorator that we cannot see, as one from a package that is not installed, may supply some arguments. */
export function hasUnseenDecorator(checker: Checker, { definition }: FunctionType): boolean {
  return (
    definition?.wrappers.some((node) => detachedType(checker, definition.binding.scope, node) === UNKNOWN) ?? false
  );
}

function computeFunctionType(checker: Checker, binding: FunctionBinding): Type {
  const { accessor } = definitionOf(checker, binding);
  if (accessor) return propertyType(checker, binding, accessor);
  const overloads = overloadsBefore(checker, binding);
  if (overloads.length === 0) return decoratedType(checker, binding);
  const types = overloads.map((overload) => decoratedType(checker, overload));
  const signatures = types.filter((type): type is FunctionType => type.kind === "function");
  return signatures.length === types.length ? overloadedOf(signatures) : (types.at(-1) ?? UNKNOWN);
}

/** The run of `@overload` definitions that ends with this one, or that this one implements. */
export function overloadsBefore(checker: Checker, binding: FunctionBinding): FunctionBinding[] {
  const { bindings } = binding.symbol;
  const overloads = definitionOf(checker, binding).isOverload ? [binding] : [];
  for (let i = bindings.indexOf(binding) - 1; i >= 0; i--) {
    const previous = bindings[i];
    if (previous?.kind !== "function" || !definitionOf(checker, previous).isOverload) break;
    overloads.push(previous);
  }
  return overloads.reverse();
}

function propertyType(checker: Checker, binding: FunctionBinding, accessor: "getter" | "setter" | "deleter"): Type {
  const { node, scope } = binding;
  const type = decoratedType(checker, binding);
  const decorator = node.decorators.find(
    (candidate) => candidate.kind === "Attribute" && candidate.name.text === accessor,
  );
  if (decorator?.kind !== "Attribute") return propertyOf(type, undefined, undefined);
  const { bindings } = binding.symbol;
  const previous = bindings[bindings.indexOf(binding) - 1];
  const isOwn =
    previous?.kind === "function" && decorator.value.kind === "Name" && decorator.value.text === node.name.text;
  const base = isOwn ? functionType(checker, previous) : detachedType(checker, scope, decorator.value);
  // Some other descriptor with the same methods: it stays what it was.
  if (base.kind !== "property") return base.kind === "instance" ? base : UNKNOWN;
  return propertyOf(
    accessor === "getter" ? type : base.getter,
    accessor === "setter" ? type : base.setter,
    accessor === "deleter" ? type : base.deleter,
  );
}
