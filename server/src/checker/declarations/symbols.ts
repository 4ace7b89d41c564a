/** The type that a name has when nothing is known of the flow: from another function, or from another module. */
import { findBinding } from "../../scopes/find-bindings";
import type { Binding, ClassBinding, NameSymbol, ParameterBinding, VariableBinding } from "../../scopes/scope";
import { pathTo } from "../../syntax/walk";
import { instanceOf, NEVER, NONE, paramSpecPartOf, repeatedTuple, tupleOf, UNKNOWN } from "../../types/create";
import { printType } from "../../types/print";
import { isSameType } from "../../types/same";
import { concatTuples } from "../../types/tuples";
import { isDynamic, isInstanceOf, type Parameter, stringValueOf, type Type } from "../../types/type";
import { armsOf, mapArms, unionOf } from "../../types/union";
import type { Checker } from "../engine/checker";
import { defineQuery, defineShortcut } from "../engine/queries";
import { aliasValue, specialFormValue } from "../expressions/type-values";
import {
  alwaysPassed,
  assignedInSeveralWays,
  inferredIn,
  installedImport,
  oneOfAlternatives,
  reliedOn,
} from "../leniency";
import { hooks } from "../libraries/registry";
import { hookParameterType } from "../members/hook-parameters";
import { moduleAttribute } from "../members/module-members";
import { typesWithPlaceholder } from "../members/placeholders";
import { isVariableReliedOn } from "../members/relied-on";
import { isAlwaysPassed } from "../project-index/omitted-arguments";
import { joinTypes, widenKeepingFalse } from "../relations/join";
import { assignedType, detachedType } from "../summaries/summaries";
import { annotationContext, hasQualifier, qualifiedAnnotation, type QualifiedType } from "./annotations";
import { isEllipsis, isNoneConstant } from "./call-syntax";
import { findMember } from "./class-members";
import { classInfoOf, classObject, enclosingScope, typeParametersOf } from "./classes";
import { functionType } from "./functions";
import { importTarget, moduleType } from "./imports";
import { meaningOf, meaningOfBinding, meaningOfSymbol } from "./meanings";
import { inheritedParameterType, signatureOfScope } from "./signatures";

/** The first binding that annotates the symbol. */
export function declaredBinding(symbol: NameSymbol): VariableBinding | ParameterBinding | undefined {
  return findBinding(symbol, isAnnotated) as VariableBinding | ParameterBinding | undefined;
}

function isAnnotated(binding: Binding): boolean {
  return Boolean(
    binding.kind === "variable" ? binding.annotation : binding.kind === "parameter" && binding.node.annotation,
  );
}

const UNREADABLE: QualifiedType = { type: UNKNOWN, qualifiers: [] };

const ANNOTATION = defineQuery(
  (checker, { scope, annotation }: VariableBinding) =>
    annotation ? qualifiedAnnotation(annotationContext(checker, scope), annotation) : UNREADABLE,
  () => UNREADABLE,
  isSameAnnotation,
);

function isSameAnnotation(left: QualifiedType, right: QualifiedType): boolean {
  // Each reading of a `Callable[…]` makes a new type. Its text settles what `isSameType` lets pass.
  const isAlike =
    left.type && right.type && isSameType(left.type, right.type) && printType(left.type) === printType(right.type);
  return (
    (left.type === right.type || isAlike === true) &&
    left.qualifiers.map(({ name }) => name).join() === right.qualifiers.map(({ name }) => name).join()
  );
}

export function annotationOf(checker: Checker, binding: VariableBinding): QualifiedType {
  return checker.ask(ANNOTATION, binding.scope, binding);
}

/** What an annotation allows the symbol to hold. */
export function declaredType(checker: Checker, symbol: NameSymbol): Type | undefined {
  const binding = declaredBinding(symbol);
  if (!binding) return undefined;
  return binding.kind === "parameter" ? parameterType(checker, binding) : annotationOf(checker, binding).type;
}

/** Whether the symbol, or the one that it imports, is declared `Final`. */
export function isFinalSymbol(checker: Checker, symbol: NameSymbol): boolean {
  const [first] = symbol.bindings;
  const meaning = first?.kind === "importFrom" ? meaningOfBinding(checker, first) : undefined;
  const binding = declaredBinding(meaning?.kind === "variable" ? meaning.symbol : symbol);
  return binding?.kind === "variable" && hasQualifier(annotationOf(checker, binding), "Final");
}

const SYMBOL_TYPE = defineShortcut(computeSymbolType);

export function symbolType(checker: Checker, symbol: NameSymbol): Type {
  const { scope } = symbol;
  return scope.kind === "module" ? checker.recall(SYMBOL_TYPE, scope, symbol) : computeSymbolType(checker, symbol);
}

function computeSymbolType(checker: Checker, symbol: NameSymbol): Type {
  for (const hook of symbol.scope.kind === "module" ? hooks().moduleValue : []) {
    const type = hook(checker, symbol);
    if (type) return type;
  }
  const declared = declaredBinding(symbol);
  if (declared) {
    const special =
      symbol.scope.kind === "module" &&
      checker.fileOf(symbol.scope).origin === "standardLibrary" &&
      specialValue(checker, symbol);
    if (special) return special;
    const type = declaredType(checker, symbol);
    if (type) return type;
    const value = declared.kind === "variable" && !declared.value ? UNKNOWN : bindingType(checker, declared);
    if (value.kind === "never") return UNKNOWN;
    return isFinalSymbol(checker, symbol) ? value : checker.standard.widen(value);
  }
  const type = undeclaredType(checker, symbol);
  if (type.kind !== "union") return type;
  if (isInstalledImport(checker, symbol)) return installedImport(type);
  return type.arms.includes(NONE) && isVariableReliedOn(checker, symbol) ? reliedOn(type) : type;
}

/** Whether the name is `None` or `False` only in place of an import, which does not fail. */
function isInstalledImport(checker: Checker, { bindings }: NameSymbol): boolean {
  const isConstant = (binding: Binding): boolean =>
    binding.kind === "variable" && binding.scope.kind === "module" && binding.value?.kind === "Constant";
  const isInstalled = (binding: Binding): boolean =>
    (binding.kind === "import" || binding.kind === "importFrom") &&
    importTarget(checker, binding).kind !== "unresolved" &&
    !armsOf(bindingType(checker, binding)).includes(NONE);
  return (
    bindings.some(isConstant) &&
    bindings.every((each) => isConstant(each) || each.kind !== "variable") &&
    bindings.some(isInstalled)
  );
}

function undeclaredType(checker: Checker, symbol: NameSymbol): Type {
  const filled = symbol.scope.kind === "module" ? typesWithPlaceholder(checker, symbol) : undefined;
  if (filled) return widenKeepingFalse(checker, joinTypes(checker, filled));
  const [only, second] = symbol.bindings;
  if (only && !second) {
    const type = specialValue(checker, symbol) ?? bindingType(checker, only);
    // A name bound once is a constant, except that flags are there to be flipped.
    const isConstant = symbol.scope.kind !== "class" && !(type.kind === "literal" && typeof type.value === "boolean");
    return type.kind === "never" ? UNKNOWN : isConstant ? type : checker.standard.widen(type);
  }
  const type =
    specialValue(checker, symbol) ?? widenKeepingFalse(checker, joinTypes(checker, bindingTypes(checker, symbol)));

  const isChosen =
    type.kind === "union" &&
    symbol.scope.kind === "module" &&
    symbol.bindings.some(({ kind }) => kind !== "variable") &&
    type.arms.every(({ kind }) => kind === "class" || kind === "module" || kind === "function");
  if (type.kind === "never") return UNKNOWN;
  if (isChosen) return oneOfAlternatives(type);
  return inferredIn(checker, symbol.scope, symbol.scope.kind === "module" ? assignedInSeveralWays(type) : type);
}

/** The stubs declare `Optional` and `List` as mere objects. */
function specialValue(checker: Checker, symbol: NameSymbol): Type | undefined {
  const { moduleName } = checker.fileOf(symbol.scope);
  if (symbol.scope.kind !== "module" || (moduleName !== "typing" && moduleName !== "typing_extensions"))
    return undefined;
  const meaning = meaningOfSymbol(checker, symbol);
  if (meaning.kind === "special") return specialFormValue(checker, meaning.form);
  return meaning.kind === "class" ? classObject(checker, meaning.cls) : undefined;
}

/** The types of the bindings that may be in force once the symbol's scope has run. */
export function bindingTypes(checker: Checker, symbol: NameSymbol): Type[] {
  const bindings = withoutStandIns(checker, lastingBindings(symbol));
  const lastFunction = bindings.findLast((binding) => binding.kind === "function");
  return bindings
    .filter((binding) => binding.kind !== "function" || binding === lastFunction)
    .map((binding) => bindingType(checker, binding));
}

/** A class or function that an `except` defines in place of one that does exist is only there to imitate it. */
function withoutStandIns(checker: Checker, bindings: readonly Binding[]): readonly Binding[] {
  const [first] = bindings;
  if (!first || bindings.length < 2 || first.scope.kind !== "module") return bindings;
  const isStandIn = ({ kind, node, scope }: Binding): boolean =>
    (kind === "class" || kind === "function") &&
    pathTo(scope.module.node, node.start).some((outer) => outer.kind === "ExceptHandler");
  const real = bindings.filter((binding) => binding === first || !isStandIn(binding));
  return real.length < bindings.length && !isDynamic(bindingType(checker, first)) ? real : bindings;
}

function lastingBindings({ bindings, scope }: NameSymbol): readonly Binding[] {
  const { node } = scope;
  if (bindings.length < 2 || (node.kind !== "Module" && node.kind !== "ClassDef")) return bindings;
  const isUnconditional = (binding: Binding): boolean => {
    if (binding.scope !== scope || binding.kind === "parameter" || binding.kind === "typeParameter") return false;
    if (binding.kind === "variable")
      return (
        binding.value !== undefined && binding.statement.kind === "Assign" && node.body.includes(binding.statement)
      );
    return node.body.includes("statement" in binding ? binding.statement : binding.node);
  };
  const last = bindings.findLastIndex(isUnconditional);
  return bindings.filter((binding, i) => i >= last || binding.scope !== scope);
}

const IMPORTED = defineQuery(importedType, () => NEVER);

/** What one binding gives its symbol. `Never` when it is not reached, or is part of the cycle that asks. */
export function bindingType(checker: Checker, binding: Binding): Type {
  switch (binding.kind) {
    case "variable":
      return variableType(checker, binding);
    case "parameter":
      return parameterType(checker, binding);
    case "function":
      return functionType(checker, binding);
    case "class":
      return (
        decoratorInstance(checker, binding) ?? classObject(checker, classInfoOf(checker, binding.scope, binding.node))
      );
    case "import":
    case "importFrom":
      return checker.ask(IMPORTED, binding.scope, binding);
    case "typeAlias":
    case "typeParameter": {
      const meaning = meaningOfBinding(checker, binding);
      if (meaning.kind === "alias") return aliasValue(checker, meaning.alias);
      const star = binding.kind === "typeParameter" ? binding.node.star : "";
      return checker.standard.instance(
        star === "*" ? "typing_extensions.TypeVarTuple" : star === "**" ? "typing.ParamSpec" : "typing.TypeVar",
      );
    }
  }
}

/** A class that another class decorates is replaced by an instance of that one. */
function decoratorInstance(checker: Checker, { node, scope }: ClassBinding): Type | undefined {
  const [outermost] = node.decorators;
  const meaning = outermost && outermost.kind !== "Call" ? meaningOf(checker, scope, outermost) : undefined;
  if (meaning?.kind !== "class" || meaning.cls.known || typeParametersOf(checker, meaning.cls).length > 0)
    return undefined;
  return findMember(checker, meaning.cls, "__new__")?.owner.known === "object" ? instanceOf(meaning.cls) : undefined;
}

function variableType(checker: Checker, binding: VariableBinding): Type {
  const { value, annotation, scope } = binding;
  if (isEllipsis(value) && checker.fileOf(scope).isStub) return UNKNOWN;
  if (annotation && hasQualifier(annotationOf(checker, binding), "TypeAlias")) {
    const meaning = meaningOfBinding(checker, binding);
    return meaning.kind === "alias" ? aliasValue(checker, meaning.alias) : UNKNOWN;
  }
  return assignedType(checker, binding);
}

function importedType(checker: Checker, binding: Binding): Type {
  if (binding.kind !== "import" && binding.kind !== "importFrom") return UNKNOWN;
  const target = importTarget(checker, binding);
  if (target.kind === "symbol") return symbolType(checker, target.symbol);
  if (target.kind === "module") return moduleType(checker, target.location);
  if (target.kind === "unresolved" || binding.kind === "import") return UNKNOWN;
  return moduleAttribute(checker, moduleType(checker, target.location), binding.node.name.text)?.type ?? UNKNOWN;
}

const PARAMETER = defineQuery(computeParameterType, () => UNKNOWN);

/** The type of a parameter inside its function. */
export function parameterType(checker: Checker, binding: ParameterBinding): Type {
  return checker.ask(PARAMETER, binding.scope, binding);
}

function computeParameterType(checker: Checker, binding: ParameterBinding): Type {
  const { node, scope } = binding;
  const signature = signatureOfScope(checker, scope);
  const parameter = signature?.parameters.find((candidate) => candidate.node === node);
  if (!parameter) {
    // Either `P.args` or `P.kwargs`, or the `*args` of a tuple that has been spread into parameters of their own.
    if (signature?.paramSpec) return paramSpecPartOf(signature.paramSpec, node.mode === "variadic" ? "args" : "kwargs");
    const spread = signature?.parameters.filter((candidate) => !candidate.node) ?? [];
    return node.mode === "variadic" && signature ? packedArguments(spread) : UNKNOWN;
  }
  let { type } = parameter;
  if (!node.annotation && isDynamic(type)) type = unannotatedParameterType(checker, binding);
  if (parameter.isUnpacked) return type;
  if (node.mode === "variadic") return repeatedTuple(type);
  return node.mode === "keywords" ? checker.standard.instance("dict", [checker.standard.str, type]) : type;
}

function packedArguments(spread: readonly Parameter[]): Type {
  return concatTuples(
    spread.map(({ mode, type, isUnpacked }) =>
      isUnpacked && type.kind === "tuple" ? type : tupleOf([type], mode === "variadic" ? 0 : -1),
    ),
  );
}

/** A default says one thing that callers pass, not all that they may. */
function unannotatedParameterType(checker: Checker, binding: ParameterBinding): Type {
  for (const hook of hooks().parameterType) {
    const type = hook(checker, binding);
    if (type) return type;
  }
  const inherited = inheritedParameterType(checker, binding) ?? hookParameterType(checker, binding);
  const { defaultValue } = binding.node;
  if (inherited || !defaultValue) return inherited ?? UNKNOWN;
  if (isNoneConstant(defaultValue) && isAlwaysPassed(checker, binding)) return alwaysPassed();
  const value = detachedType(checker, enclosingScope(binding.scope), defaultValue);
  // The text may be on its way to a parameter that takes only some.
  if (stringValueOf(value) !== undefined) return unionOf([value, UNKNOWN]);
  const type = checker.standard.widen(value);
  const isPlaceholder = (arm: Type): boolean =>
    isInstanceOf(arm, "object") ||
    isEllipsis(defaultValue) ||
    (arm.kind !== "none" && (arm.kind !== "instance" || !arm.cls.known || arm.args.length > 0));
  return unionOf([mapArms(type, (arm) => (isPlaceholder(arm) ? NEVER : arm)), UNKNOWN]);
}
