/**
 * Reads expressions as types. Declarations are read silently; a body check reads the annotations that stand in it
 * once more, with itself in the context, to report their mistakes.
 */
import type { FindingData } from "../../diagnostics/finding";
import type { NameSymbol, Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { ANY, classOf, instanceOf, NONE, UNKNOWN, variableOf } from "../../types/create";
import type { ClassInfo, Type, TypeVariable, VariableDeclaration } from "../../types/type";
import { armsOf, unionOf } from "../../types/union";
import { type Body, inScope, report } from "../engine/body";
import type { Checker } from "../engine/checker";
import { quotedAnnotationOf } from "../engine/reads";
import { checkDeprecatedClass } from "../expressions/deprecation";
import { infer } from "../expressions/infer";
import { hooks } from "../libraries/registry";
import { runRules } from "../rules/registry";
import { aliasParameters, applyAlias } from "./aliases";
import { subscriptArguments } from "./call-syntax";
import { defaultInstance, typeParametersOf } from "./classes";
import { moduleMember, moduleType } from "./imports";
import { declaredSymbolOf, fullNameOf, isSpecial, type Meaning, meaningOf, unionOperands } from "./meanings";
import { appliedSpecialForm, bareSpecialForm, tupleAnnotation, typeAnnotation } from "./special-forms";
import { declaredBinding, symbolType } from "./symbols";
import { typeArgumentsFor } from "./type-arguments";
import { defaultArguments, variableInScope } from "./type-variables";

export interface AnnotationContext {
  readonly checker: Checker;
  readonly scope: Scope;
  /** Where to report mistakes and record types. */
  readonly body: Body | undefined;
  /** What a type variable that no enclosing class or function owns comes to belong to. Absent where that is a mistake. */
  readonly owner: ast.Node | undefined;
  /** Python does not evaluate the expression where it stands. */
  readonly isDeferred: boolean;
  /** The expression is run for its value, so what is not a type in it is no mistake. */
  readonly isValue: boolean;
}

export function annotationContext(checker: Checker, scope: Scope, body?: Body): AnnotationContext {
  return {
    checker,
    scope,
    body: body?.findings ? body : undefined,
    owner: undefined,
    isDeferred: false,
    isValue: false,
  };
}

/** The context for an annotation that stands in a body being checked. */
export function contextIn(body: Body): AnnotationContext {
  return annotationContext(body.checker, body.scope, body);
}

export function typeOfAnnotation(context: AnnotationContext, node: ast.Expression): Type {
  const type = readType(context, node);
  if (context.body?.trace && !context.body.trace.types.has(node)) context.body.trace.types.set(node, type);
  return type;
}

function readType(context: AnnotationContext, node: ast.Expression): Type {
  switch (node.kind) {
    case "Name":
    case "Attribute":
      return namedType(context, node, meaningIn(context, node));
    case "Subscript":
      return appliedType(context, node);
    case "Binary":
      return node.operator === "|" ? unionAnnotation(context, node) : notAType(context, node, "expression");
    case "Constant":
      return node.value === "None" ? NONE : notAType(context, node, "expression");
    case "String":
      return node.isBytes
        ? notAType(context, node, "expression")
        : (inQuotes(context, node, typeOfAnnotation) ?? UNKNOWN);
    case "Call": {
      const callee = fullNameOf(context.checker, context.scope, node.callee);
      const [read] = hooks().typeCall.flatMap((hook) => hook(callee) ?? []);
      if (!read) return notAType(context, node, "expression");
      meaningIn(context, node.callee);
      return read(context, node);
    }
    case "Missing":
      return UNKNOWN;
    default:
      return notAType(context, node, "expression");
  }
}

export function inQuotes<Result>(
  context: AnnotationContext,
  node: ast.StringLiteral,
  read: (context: AnnotationContext, contents: ast.Expression) => Result,
): Result | undefined {
  const { expression, isValid } = quotedAnnotationOf(context.checker, context.scope, node);
  if (isValid) return read({ ...context, isDeferred: true }, expression);
  if (!context.isValue) report(context.body, "notAType", node, { node, what: "string" });
  return undefined;
}

/** Evaluates, for its findings and its trace, an expression that stands among types. */
export function inferInContext({ body, scope }: AnnotationContext, node: ast.Expression): Type {
  return body ? inScope(body, scope, () => infer(body, node)) : UNKNOWN;
}

export function notAType(
  context: AnnotationContext,
  node: ast.Expression,
  what: FindingData<"notAType">["what"],
): Type {
  if (!context.isValue) report(context.body, "notAType", node, { node, what });
  else if (!context.isDeferred) inferInContext(context, node);
  return UNKNOWN;
}

/** As `meaningOf`, also reporting a name that is not defined and recording what the parts of a dotted name are. */
export function meaningIn(context: AnnotationContext, node: ast.Expression): Meaning {
  const { checker, scope, body, isDeferred } = context;
  const meaning = meaningOf(checker, scope, node, isDeferred);
  if (!body || (context.isValue && (isDeferred || meaning.kind === "variable" || meaning.kind === "value")))
    return meaning;
  body.trace?.onExpression?.(body, node);
  if (node.kind === "Name") {
    const symbol = body.trace && declaredSymbolOf(checker, scope, node, isDeferred);
    if (symbol) body.trace?.symbols.set(node, symbol);
    if (meaning.kind === "undefined") report(body, "undefinedName", node, { node, scope });
  } else if (node.kind === "Attribute") {
    const owner = meaningIn(context, node.value);
    const receiver =
      owner.kind === "module"
        ? moduleType(checker, owner.location)
        : owner.kind === "class"
          ? classOf(defaultInstance(checker, owner.cls), "bare")
          : undefined;
    if (receiver) body.trace?.types.set(node.value, receiver);
    if (receiver && meaning.kind === "undefined") report(body, "missingAttribute", node.name, { node, receiver });
    // A module's `__getattr__` may serve only some names.
    else if (
      owner.kind === "module" &&
      meaning.kind === "unknown" &&
      moduleMember(checker, owner.location, node.name.text).kind === "missing"
    )
      inferInContext(context, node);
  }
  if (meaning.kind === "class") checkDeprecatedClass(body, node, meaning.cls);
  return meaning;
}

function namedType(context: AnnotationContext, node: ast.Expression, meaning: Meaning): Type {
  const { checker, body } = context;
  if (body && !context.isValue) runRules(body, "bareName", node, meaning);
  switch (meaning.kind) {
    case "class":
      return bareClass(checker, meaning.cls);
    case "alias":
      return applyAlias(checker, meaning.alias, defaultArguments(aliasParameters(checker, meaning.alias)));
    case "special":
      return bareSpecialForm(context, node, meaning.form);
    case "typeVariable": {
      const { declaration } = meaning;
      if (declaration.variety === "type") return variableFor(context, node, declaration) ?? UNKNOWN;
      if (!context.isValue)
        report(context.body, "misplacedVariable", node, { name: declaration.name, variety: declaration.variety });
      return UNKNOWN;
    }
    case "variable":
      if (context.body && !context.isValue && mayHoldType(checker, meaning.symbol)) return UNKNOWN;
      return notAType(context, node, "variable");
    case "function":
    case "module":
      return notAType(context, node, meaning.kind);
    case "value":
      return valueInType(context, node);
    case "unknown":
    case "undefined":
      return UNKNOWN;
  }
}

/** A variable about which nothing is known may well hold a type. Stubs say so with `Name: Any`. */
function mayHoldType(checker: Checker, symbol: NameSymbol): boolean {
  const { kind } = symbolType(checker, symbol);
  return declaredBinding(symbol) ? kind === "any" && symbol.scope.kind === "module" : kind === "unknown";
}

function valueInType(context: AnnotationContext, node: ast.Expression): Type {
  if (context.isValue || node.kind !== "Attribute") return notAType(context, node, "expression");
  const owner = meaningOf(context.checker, context.scope, node.value, context.isDeferred);
  if (owner.kind === "typeVariable") return notAType(context, node, "expression");
  return armsOf(inferInContext(context, node)).some((arm) => arm.kind === "unknown")
    ? UNKNOWN
    : notAType(context, node, "variable");
}

function bareClass(checker: Checker, cls: ClassInfo): Type {
  return cls.known === "type" ? classOf(ANY) : defaultInstance(checker, cls);
}

export function variableFor(
  context: AnnotationContext,
  node: ast.Expression,
  declaration: VariableDeclaration,
): TypeVariable | undefined {
  const { checker, scope, owner } = context;
  // A declaration's own default and bound name variables that belong to whatever uses it, not to the scope around it.
  const isInDeclaration =
    owner?.kind === "Call" &&
    declaration.node.kind === "Call" &&
    declaration.scope.kind === "module" &&
    scope.kind === "module";
  const variable =
    (isInDeclaration ? undefined : variableInScope(checker, scope, declaration)) ??
    (owner && variableOf(declaration, owner));
  if (!variable) report(context.body, "unboundVariable", node, { name: declaration.name });
  return variable;
}

function unionAnnotation(context: AnnotationContext, node: ast.Binary): Type {
  const operands = unionOperands(node);
  const type = unionOf(operands.map((operand) => typeOfAnnotation(context, operand)));
  if (context.body && isEvaluated(context)) checkRuntimeUnion(context, node, operands);
  return type;
}

function isEvaluated({ checker, scope, isDeferred }: AnnotationContext): boolean {
  return (
    !isDeferred &&
    !scope.module.hasFutureAnnotations &&
    !checker.fileOf(scope).isStub &&
    checker.host.target.version < 314
  );
}

/** `|` runs when the annotation does, and a string works with it only beside one of `typing`'s own objects. */
function checkRuntimeUnion(context: AnnotationContext, node: ast.Binary, operands: readonly ast.Expression[]): void {
  const [first, second] = operands;
  const isPlain = (operand: ast.Expression | undefined): boolean =>
    operand?.kind === "String" ||
    operand?.kind === "Constant" ||
    (operand !== undefined && meaningOf(context.checker, context.scope, operand).kind === "class");
  const quoted = [first, second].find((operand) => operand?.kind === "String");
  if (quoted && isPlain(first) && isPlain(second)) report(context.body, "quotedUnionArm", quoted, { union: node });
}

function appliedType(context: AnnotationContext, node: ast.Subscript): Type {
  const { checker } = context;
  const meaning = meaningIn(context, node.value);
  const record = (base: Type): void => void context.body?.trace?.types.set(node.value, base);
  switch (meaning.kind) {
    case "special":
      return appliedSpecialForm(context, node, meaning.form);
    case "class": {
      const { cls } = meaning;
      if (context.body?.trace) record(classOf(defaultInstance(checker, cls), "bare"));
      if (cls.known === "tuple") return tupleAnnotation(context, node);
      if (cls.known === "type") return typeAnnotation(context, node);
      if (cls.known === "dataclasses.InitVar") return typeOfAnnotation(context, node.index);
      for (const hook of cls.known ? [] : hooks().appliedClass) {
        const applied = hook(context, cls, node);
        if (applied) return applied;
      }
      return instanceOf(cls, typeArgumentsFor(context, node, typeParametersOf(checker, cls), cls));
    }
    case "alias": {
      const type = applyAlias(
        checker,
        meaning.alias,
        typeArgumentsFor(context, node, aliasParameters(checker, meaning.alias), meaning.alias),
      );
      record(type);
      return type;
    }
    case "unknown":
    case "undefined":
      return skipArguments(context, node);
    case "typeVariable":
      return notAType(context, node, "expression");
    default:
      if (context.isValue || (node.value.kind !== "Name" && node.value.kind !== "Attribute"))
        return notAType(context, node, "expression");
      namedType(context, node.value, meaning);
      return skipArguments(context, node);
  }
}

/** The arguments of something we cannot see may be types or values, and are still looked at for undefined names. */
export function skipArguments(context: AnnotationContext, node: ast.Subscript): Type {
  if (!context.body) return UNKNOWN;
  for (const argument of subscriptArguments(node)) {
    if (argument.kind !== "String")
      typeOfAnnotation({ ...context, isValue: true, owner: context.owner ?? node }, argument);
  }
  return UNKNOWN;
}

export type Qualifier = "ClassVar" | "Final" | "InitVar" | "Required" | "NotRequired" | "ReadOnly" | "TypeAlias";

export interface QualifiedType {
  /** Absent for a bare `Final`, `ClassVar` or `TypeAlias`, whose type comes from the value. */
  readonly type: Type | undefined;
  /** Outermost first. */
  readonly qualifiers: readonly { readonly name: Qualifier; readonly node: ast.Expression }[];
}

export function hasQualifier({ qualifiers }: QualifiedType, name: Qualifier): boolean {
  return qualifiers.some((qualifier) => qualifier.name === name);
}

/** Reads the annotation of a variable or a field. Which qualifiers may stand there is for the caller to say. */
export function qualifiedAnnotation(context: AnnotationContext, node: ast.Expression): QualifiedType {
  if (node.kind === "String" && !node.isBytes) {
    const quoted = inQuotes(context, node, qualifiedAnnotation) ?? { type: UNKNOWN, qualifiers: [] };
    if (quoted.type) context.body?.trace?.types.set(node, quoted.type);
    return quoted;
  }
  const head = node.kind === "Subscript" ? node.value : node;
  const meaning = meaningOf(context.checker, context.scope, head, context.isDeferred);
  const name = qualifierOf(meaning);
  const [first, ...rest] = node.kind === "Subscript" ? subscriptArguments(node) : [];
  if (!name && !(isSpecial(meaning, "Annotated") && first && rest.length > 0))
    return { type: typeOfAnnotation(context, node), qualifiers: [] };
  meaningIn(context, head);
  if (!name) for (const metadata of rest) inferInContext(context, metadata);
  else if (rest.length > 0)
    report(context.body, "wrongTypeArgumentCount", node, { name, least: 1, most: 1, given: rest.length + 1 });
  const inner = first
    ? qualifiedAnnotation(context, first)
    : { type: name === "InitVar" ? UNKNOWN : undefined, qualifiers: [] };
  return name ? { type: inner.type, qualifiers: [{ name, node }, ...inner.qualifiers] } : inner;
}

function qualifierOf(meaning: Meaning): Qualifier | undefined {
  if (meaning.kind === "class") return meaning.cls.known === "dataclasses.InitVar" ? "InitVar" : undefined;
  if (meaning.kind !== "special") return undefined;
  const { form } = meaning;
  const isQualifier =
    form === "ClassVar" ||
    form === "Final" ||
    form === "Required" ||
    form === "NotRequired" ||
    form === "ReadOnly" ||
    form === "TypeAlias";
  return isQualifier ? form : undefined;
}

/** The arguments after the first of each `Annotated` around the type, through aliases, with the scope they stand in. */
export function annotatedMetadata(
  checker: Checker,
  scope: Scope,
  annotation: ast.Expression,
): { scope: Scope; node: ast.Expression }[] {
  const metadata: { scope: Scope; node: ast.Expression }[] = [];
  const seen = new Set<ast.Expression>();
  for (let node: ast.Expression | undefined = annotation; node && !seen.has(node);) {
    seen.add(node);
    if (node.kind === "String") {
      node = quotedAnnotationOf(checker, scope, node).expression;
      continue;
    }
    const meaning = meaningOf(checker, scope, node.kind === "Subscript" ? node.value : node);
    const args: readonly ast.Expression[] = node.kind === "Subscript" ? subscriptArguments(node) : [];
    if (isSpecial(meaning, "Annotated"))
      metadata.unshift(...args.slice(1).map((argument) => ({ scope, node: argument })));
    if (meaning.kind === "alias") ({ scope, valueNode: node } = meaning.alias);
    else node = isSpecial(meaning, "Annotated") || qualifierOf(meaning) ? args[0] : undefined;
  }
  return metadata;
}
