/** The forms of `typing` that are not classes, and the two classes, `tuple` and `type`, that act like them. */
import type { Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import {
  ANY,
  changeFunction,
  classOf,
  gradualParameterList,
  guardOf,
  LITERAL_STRING,
  literalOf,
  NEVER,
  NONE,
  repeatedTuple,
  typeFormOf,
  UNKNOWN,
} from "../../types/create";
import { variablesIn } from "../../types/substitute";
import type { ClassInfo, Type } from "../../types/type";
import { armsOf, classOfEach, optionalOf, unionOf } from "../../types/union";
import { report } from "../engine/body";
import {
  type AnnotationContext,
  inferInContext,
  meaningIn,
  notAType,
  skipArguments,
  typeOfAnnotation,
} from "./annotations";
import { isEllipsis, subscriptArguments } from "./call-syntax";
import { classOfScope, isSubclassOf, selfVariable } from "./classes";
import { enumMembers } from "./enums";
import { isSpecial, meaningOf, type SpecialForm } from "./meanings";
import { definitionOfNode } from "./signatures";
import { parameterListOf, typeListOf } from "./type-arguments";

export function bareSpecialForm(context: AnnotationContext, node: ast.Expression, form: SpecialForm): Type {
  switch (form) {
    case "Any":
      return ANY;
    case "Never":
    case "NoReturn":
      return NEVER;
    case "LiteralString":
      return LITERAL_STRING;
    case "Callable":
      return changeFunction(gradualParameterList(UNKNOWN), { returns: UNKNOWN, role: "function" });
    case "TypeForm":
      return typeFormOf(ANY);
    case "Self":
      return selfAnnotation(context, node);
    default:
      return misplaced(context, node, form);
  }
}

function misplaced(context: AnnotationContext, node: ast.Expression, form: SpecialForm): Type {
  const needsArguments =
    node.kind !== "Subscript" && ["Annotated", "Literal", "Optional", "TypeGuard", "TypeIs", "Union"].includes(form);
  if (!context.isValue)
    report(context.body, needsArguments ? "bareSpecialForm" : "misplacedSpecialForm", node, { form });
  return UNKNOWN;
}

function selfAnnotation({ checker, scope, owner, body }: AnnotationContext, node: ast.Expression): Type {
  let method = owner?.kind === "FunctionDef" ? owner : undefined;
  let outer: Scope | undefined = scope;
  for (; outer && outer.kind !== "class"; outer = outer.parent) {
    if (outer.node.kind === "FunctionDef") method = outer.node;
  }
  if (!outer || owner?.kind === "ClassDef") {
    report(body, "misplacedSelf", node, { where: "outside a class" });
    return UNKNOWN;
  }
  const cls = classOfScope(checker, outer);
  if (body && method) {
    const first = method.parameters[0]?.annotation;
    const isStatic =
      method.name.text !== "__new__" && definitionOfNode(checker, outer, method)?.role === "staticMethod";
    if (isSubclassOf(checker, cls, "type")) report(body, "misplacedSelf", node, { where: "in a metaclass" });
    else if (isStatic) report(body, "misplacedSelf", node, { where: "in a static method" });
    else if (first && meaningOf(checker, scope, first).kind === "typeVariable") {
      report(body, "misplacedSelf", node, { where: "in a method whose first parameter is a type variable" });
    }
  }
  return selfVariable(checker, cls);
}

export function appliedSpecialForm(context: AnnotationContext, node: ast.Subscript, form: SpecialForm): Type {
  const args = subscriptArguments(node);
  switch (form) {
    case "Union":
      return unionOf(args.map((argument) => typeOfAnnotation(context, argument)));
    case "Optional":
      return optionalOf(soleArgument(context, node, form));
    case "Literal":
      return unionOf(args.map((argument) => literalArgument(context, argument, node)));
    case "Callable":
      return callableAnnotation(context, node);
    case "Annotated": {
      const [first, ...metadata] = args;
      if (metadata.length === 0 && !context.isValue)
        report(context.body, "wrongTypeArgumentCount", node, {
          name: form,
          least: 2,
          most: Infinity,
          given: args.length,
        });
      const type = first ? typeOfAnnotation(context, first) : UNKNOWN;
      for (const item of metadata) inferInContext(context, item);
      return type;
    }
    case "TypeGuard":
    case "TypeIs":
      return guardOf(form, soleArgument(context, node, form));
    case "TypeForm":
      return typeFormOf(soleArgument(context, node, form));
    case "Any":
    case "Never":
    case "NoReturn":
    case "LiteralString":
    case "Self":
      report(context.body, "wrongTypeArgumentCount", node, { name: form, least: 0, most: 0, given: args.length });
      return UNKNOWN;
    default:
      misplaced(context, node, form);
      return skipArguments(context, node);
  }
}

function soleArgument(context: AnnotationContext, node: ast.Subscript, name: string): Type {
  const args = subscriptArguments(node);
  if (args.length === 1 && args[0]) return typeOfAnnotation(context, args[0]);
  report(context.body, "wrongTypeArgumentCount", node, { name, least: 1, most: 1, given: args.length });
  return skipArguments(context, node);
}

export function typeAnnotation(context: AnnotationContext, node: ast.Subscript): Type {
  const instance = soleArgument(context, node, "type");
  return instance.kind === "never" ? classOf(instance) : classOfEach(instance);
}

export function tupleAnnotation(context: AnnotationContext, node: ast.Subscript): Type {
  const args = subscriptArguments(node);
  const [first, second] = args;
  if (!first || args.length !== 2 || !isEllipsis(second)) return typeListOf(context, args);
  return repeatedTuple(typeOfAnnotation(context, first));
}

function callableAnnotation(outer: AnnotationContext, node: ast.Subscript): Type {
  const [parameters, returns, ...extra] = subscriptArguments(node);
  if (!parameters || !returns || extra.length > 0) {
    if (!outer.isValue)
      report(outer.body, "wrongTypeArgumentCount", node, {
        name: "Callable",
        least: 2,
        most: 2,
        given: subscriptArguments(node).length,
      });
    return UNKNOWN;
  }
  // With nothing else to own them, a callable's variables make the callable itself generic.
  const context = outer.owner ? outer : { ...outer, owner: node };
  const callable = changeFunction(parameterListOf(context, parameters), {
    returns: typeOfAnnotation(context, returns),
    role: "function",
  });
  if (outer.owner) return callable;
  return changeFunction(callable, {
    typeParameters: variablesIn(callable).filter((variable) => variable.owner === node),
  });
}

function literalArgument(context: AnnotationContext, node: ast.Expression, whole: ast.Subscript): Type {
  const isBracketedTuple = whole.index.kind === "Tuple" && whole.index.isParenthesized && !context.isValue;
  const type = isBracketedTuple ? undefined : literalValue(context, node);
  if (!type) return notAType(context, node, "literal");
  context.body?.trace?.types.set(node, type);
  return type;
}

function literalValue(context: AnnotationContext, node: ast.Expression): Type | undefined {
  const { checker, scope, isDeferred } = context;
  const { standard } = checker;
  switch (node.kind) {
    case "String":
      return literalOf(standard.get(node.isBytes ? "bytes" : "str"), node.value);
    case "Number":
      return node.form === "int" ? literalOf(standard.int.cls, node.value) : undefined;
    case "Unary": {
      const { operator, operand } = node;
      if (operand.kind !== "Number" || operand.form !== "int" || (operator !== "-" && operator !== "+"))
        return undefined;
      return literalOf(standard.int.cls, operator === "-" && operand.value !== 0 ? -operand.value : operand.value);
    }
    case "Constant":
      if (node.value === "None") return NONE;
      return node.value === "..." ? undefined : literalOf(standard.bool.cls, node.value === "True");
    case "Subscript":
      return isSpecial(meaningOf(checker, scope, node.value, isDeferred), "Literal")
        ? typeOfAnnotation(context, node)
        : undefined;
    case "Missing":
      return UNKNOWN;
    case "Name":
    case "Attribute":
      return namedLiteral(context, node);
    default:
      return undefined;
  }
}

/** An enum member, or an alias of literals. */
function namedLiteral(context: AnnotationContext, node: ast.Name | ast.Attribute): Type | undefined {
  const { checker, scope, isDeferred } = context;
  const meaning = meaningIn(context, node);
  if (meaning.kind === "unknown" || meaning.kind === "undefined") return UNKNOWN;
  if (meaning.kind === "alias") {
    const type = typeOfAnnotation(context, node);
    return armsOf(type).every((arm) => arm.kind === "literal" || arm.kind === "none" || arm.kind === "unknown")
      ? type
      : undefined;
  }
  const owner = node.kind === "Attribute" ? meaningOf(checker, scope, node.value, isDeferred) : undefined;
  const member =
    owner?.kind === "class" && node.kind === "Attribute" && enumMembers(checker, owner.cls).get(node.name.text);
  if (member && owner.kind === "class") return literalOf(owner.cls, member.name);
  if (meaning.kind !== "variable") return undefined;
  // A name given to a member, as in `MISSING = _Sentinel.MISSING`, or the member's own name inside its class.
  const { symbol } = meaning;
  const own = symbol.scope.kind === "class" ? classOfScope(checker, symbol.scope) : undefined;
  if (own && enumMembers(checker, own).has(symbol.name)) return literalOf(own, symbol.name);
  const [binding, other] = symbol.bindings;
  if (binding?.kind !== "variable" || other || binding.value?.kind !== "Attribute") return undefined;
  const source = meaningOf(checker, binding.scope, binding.value.value);
  const name =
    source.kind === "class" ? enumMembers(checker, source.cls).get(binding.value.name.text)?.name : undefined;
  return name && source.kind === "class" ? literalOf(source.cls, name) : undefined;
}

export const SENTINEL_CALLEES = ["typing.Sentinel", "sentinel"];

export function isSingletonClass({ known, factory }: ClassInfo): boolean {
  return known === "types.EllipsisType" || SENTINEL_CALLEES.includes(factory ?? "");
}
