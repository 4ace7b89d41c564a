/** What a call gives the unannotated parameters of a function whose source we have. */
import { MAX_GIVEN_TYPE_DEPTH } from "../../limits";
import { scopeOf } from "../../scopes/binder";
import type { FunctionBinding, NameSymbol } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { UNKNOWN } from "../../types/create";
import { withoutDetails } from "../../types/details";
import { eraseVariables } from "../../types/substitute";
import { type FunctionType, hasVariables, isDynamic, isInstanceOf, type Parameter, type Type } from "../../types/type";
import { mapArms } from "../../types/union";
import { declaredSignature } from "../declarations/signatures";
import type { Body } from "../engine/body";
import { Checker } from "../engine/checker";
import { upperBoundOf } from "../relations/runtime-class";
import { type Callee, outlineOf } from "../summaries/call-keys";
import { detachedType } from "../summaries/summaries";
import { type Argument, argumentType } from "./arguments";
import { bindArguments } from "./bind-arguments";

export interface GivenArguments {
  readonly types: Map<NameSymbol, Type>;
  /** For the parameters that did not take their defaults. */
  readonly sources: Map<NameSymbol, Argument>;
}

/** The function that a call of this signature runs, if following the call could tell more than the signature does. */
export function followedFunction(
  checker: Checker,
  { definition, parameters }: FunctionType,
): FunctionBinding | undefined {
  if (!definition || definition.known || definition.wrappers.length > 0 || definition.isOverload) return undefined;
  const { binding } = definition;
  if (!parameters.some(isOpenParameter) || checker.fileOf(binding.scope).isStub || definition.isUnchecked)
    return undefined;
  return outlineOf(checker, binding).isSmall ? binding : undefined;
}

function isOpenParameter({ node, type }: Parameter): boolean {
  return (
    type.kind === "unknown" &&
    node !== undefined &&
    !node.annotation &&
    node.mode !== "variadic" &&
    node.mode !== "keywords"
  );
}

/** Absent when the call tells nothing that the function does not know of itself. */
export function givenArguments(
  body: Body,
  callee: Callee,
  signature: FunctionType,
  args: readonly Argument[],
): GivenArguments | undefined {
  const { checker } = body;
  const { pairings, faults } = bindArguments(checker, signature, args);
  if (faults.length > 0) return undefined;
  // The symbols of parameters outlast an edit to the body.
  const { symbols } = scopeOf(callee.node, callee.scope);
  const tested = callee.kind === "function" ? outlineOf(checker, callee).tested : [];
  const given: GivenArguments = { types: new Map(), sources: new Map() };
  for (const parameter of signature.parameters) {
    const { node, name } = parameter;
    const symbol = symbols.get(name);
    if (!isOpenParameter(parameter) || !symbol || symbol.bindings[0]?.node !== node) continue;
    const argument = pairings.find((pairing) => pairing.parameter === parameter)?.argument;
    const isTested = tested.includes(name);
    if (argument && !argument.star && !argument.isOptional) {
      const type = passedType(checker, argumentType(body, argument, argument.context));
      // Even a value of unknown type rules the default out.
      if (!isDynamic(type) || node?.defaultValue)
        given.types.set(symbol, isTested ? type : checker.standard.widen(type));
      given.sources.set(symbol, argument);
    } else if (isTested && isConstant(node?.defaultValue) && args.every(({ star, isOptional }) => !star && !isOptional))
      given.types.set(symbol, detachedType(checker, callee.scope, node.defaultValue));
  }
  return given.types.size > 0 ? given : undefined;
}

function isConstant(node: ast.Expression | undefined): node is ast.Constant | ast.NumberLiteral | ast.StringLiteral {
  return node?.kind === "Constant" || node?.kind === "Number" || node?.kind === "String";
}

/** An answer is kept for each type that is passed, so a type that is made anew each time cannot be one. */
export function passedType(checker: Checker, type: Type): Type {
  if (type.kind === "never" || type.depth > MAX_GIVEN_TYPE_DEPTH) return UNKNOWN;
  return mapArms(type, (arm) => {
    if (arm.kind === "variable") return arm.declaration.variety === "self" ? upperBoundOf(checker, arm) : UNKNOWN;
    if (arm.kind === "function")
      return arm.definition && declaredSignature(checker, arm.definition.binding) === arm ? arm : UNKNOWN;
    if (arm.kind === "overloaded" || arm.kind === "property" || isInstanceOf(arm, "object")) return UNKNOWN;
    if (arm.kind === "instance" && arm.details?.kind === "constructed") return withoutDetails(arm);
    return hasVariables(arm) && arm.kind !== "class" ? eraseVariables(arm) : arm;
  });
}
