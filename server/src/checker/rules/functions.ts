/** Checks a `def` statement as a whole. Its annotations, defaults and decorators have been checked by now. */
import { annotationScopeOf } from "../../scopes/binder";
import type { FunctionBinding } from "../../scopes/scope";
import { NONE } from "../../types/create";
import { eraseVariables, variablesIn } from "../../types/substitute";
import {
  type ClassInfo,
  type FunctionDefinition,
  type FunctionType,
  isPositional,
  type Parameter,
  takesKeyword,
  type Type,
} from "../../types/type";
import { derivesFrom, shapeOf, typeParametersOf } from "../declarations/classes";
import {
  declaredReturnType,
  declaredSignature,
  definitionOf,
  hasReceiver,
  isPrivateName,
} from "../declarations/signatures";
import { listedVariables } from "../declarations/type-variables";
import { typedDictShape } from "../declarations/typed-dicts";
import { type Body, report } from "../engine/body";
import type { Checker } from "../engine/checker";
import { isAssignable } from "../relations/assignable";
import { checkDecoratorPlaces } from "./decorators";
import { checkOverloads } from "./overloads";
import { checkRedefinition, isReadInBlock } from "./redefinitions";
import type { Rule } from "./rule";
import { checkAllListed, checkTypeParameterList } from "./type-parameters";
import { checkMethodVariance } from "./variance";

export const FUNCTIONS: Rule = { function: checkFunction };

function checkFunction(body: Body, binding: FunctionBinding): void {
  const { checker } = body;
  const { node, symbol } = binding;
  const definition = definitionOf(checker, binding);
  const signature = declaredSignature(checker, binding);
  if (node.typeParameters.length > 0) {
    const scope = annotationScopeOf(node, binding.scope);
    checkTypeParameterList(body, scope, node);
    checkAllListed(
      body,
      variablesIn(signature),
      listedVariables(checker, scope, node.typeParameters),
      { node, name: symbol.name },
      node.name,
    );
  }
  checkDecoratorPlaces(body, node, definition.owner ? "method" : "function");
  checkPositionalNames(body, definition, signature);
  checkUnpackedKeywords(body, signature);
  checkGuard(body, definition, signature);
  if (definition.owner) {
    checkReceiver(body, definition, signature);
    checkInitializer(body, definition, signature);
    checkMethodVariance(body, definition, signature);
  }
  if (definition.isOverload || symbol.bindings.length > 1) checkOverloads(body, definition);
  checkRedefinition(body, binding);
}

/** In a signature with no `/`, a name such as `__x` makes its parameter positional-only, and so those before it too. */
function checkPositionalNames(body: Body, definition: FunctionDefinition, { parameters }: FunctionType): void {
  const late = parameters.findIndex(({ mode, name }) => mode === "standard" && isPrivateName(name));
  const [earlier, parameter] = [parameters[late - 1], parameters[late]];
  if (earlier?.mode === "standard" && parameter?.node && definition.binding.node.parameters[0]?.mode === "standard")
    report(body, "latePositionalName", parameter.node.name, { name: parameter.name, earlier: earlier.name });
}

function checkUnpackedKeywords(body: Body, { parameters }: FunctionType): void {
  const last = parameters.at(-1);
  const shape = last?.mode === "keywords" && last.isUnpacked ? typedDictShape(body.checker, last.type) : undefined;
  if (!last || !shape) return;
  for (const parameter of parameters) {
    if (parameter.node && takesKeyword(parameter) && shape.items.has(parameter.name))
      report(body, "keywordInUnpacked", parameter.node.name, { name: parameter.name, typedDict: last.type });
  }
}

function checkGuard(body: Body, definition: FunctionDefinition, signature: FunctionType): void {
  const returns = declaredReturnType(signature);
  if (returns?.kind !== "guard") return;
  const { node } = definition.binding;
  const subject = signature.parameters[hasReceiver(definition) ? 1 : 0];
  if (!subject) return report(body, "guardWithoutSubject", node.name, { form: returns.form });
  const { guarded, form } = returns;
  if (form === "TypeIs" && !isAssignable(body.checker, eraseVariables(guarded), eraseVariables(subject.type)))
    report(body, "guardOutsideSubject", node.returns ?? node.name, { guarded, subject: subject.type });
}

function checkReceiver(body: Body, definition: FunctionDefinition, signature: FunctionType): void {
  const { checker } = body;
  const { name, owner, role, wrappers, binding } = definition;
  const { node } = binding;
  const [first] = signature.parameters;
  const isMissing = node.parameters.length === 0 || first?.mode === "keywordOnly";
  // A decorator may bind it otherwise, and the class body may call it as a plain function.
  if (isMissing && hasReceiver(definition) && wrappers.length === 0 && !isReadInBlock(checker, binding))
    report(body, "missingReceiver", node.name, { name, receiver: role === "function" ? "self" : "cls" });
  if (owner && role === "function" && first?.node?.annotation && isPositional(first) && wrappers.length === 0) {
    if (isUnrelated(checker, owner, first.type) && !isReadInBlock(checker, binding))
      report(body, "unrelatedReceiver", first.node.annotation, { cls: owner, type: first.type });
  }
  const extra = definition.accessor === "getter" && wrappers.length === 0 ? unfilledParameter(signature) : undefined;
  if (extra?.node) report(body, "accessorParameter", extra.node.name, { name: extra.name });
}

/** A mixin may name a protocol, or a class that it is mixed into. */
function isUnrelated(checker: Checker, cls: ClassInfo, type: Type): boolean {
  if (type.kind !== "instance" || derivesFrom(checker, cls, type.cls)) return false;
  const { isProtocol, hasUnknownBase } = shapeOf(checker, type.cls);
  return (
    !isProtocol && !hasUnknownBase && !shapeOf(checker, cls).hasUnknownBase && !derivesFrom(checker, type.cls, cls)
  );
}

/** A property passes its getter nothing but the instance. */
function unfilledParameter({ parameters }: FunctionType): Parameter | undefined {
  return parameters
    .slice(1)
    .find((parameter) => !parameter.hasDefault && (isPositional(parameter) || takesKeyword(parameter)));
}

function checkInitializer(body: Body, { name, owner, binding }: FunctionDefinition, signature: FunctionType): void {
  const { checker } = body;
  const { node } = binding;
  const [first] = signature.parameters;
  if (name !== "__init__" && name !== "__init_subclass__") return;
  const returns = declaredReturnType(signature);
  if (node.returns && returns && returns.kind !== "never" && !isAssignable(checker, returns, NONE))
    report(body, "initializerResult", node.returns, { name });
  if (!owner || !first?.node?.annotation || !isPositional(first) || first.type.kind !== "instance") return;
  // `self: C[K, int]` keeps `K` what it was, and so is not ambiguous as `self: C[V, K]` is.
  const own = typeParametersOf(checker, owner);
  const moved = first.type.args
    .flatMap((argument, i) => variablesIn(argument).filter((variable) => variable !== own[i]))
    .find((variable) => own.includes(variable));
  if (moved && first.type.cls === owner)
    report(body, "classVariableInReceiver", first.node.annotation, { name: moved.declaration.name });
}
