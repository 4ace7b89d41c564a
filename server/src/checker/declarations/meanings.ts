/** What a name stands for as a declaration, found without inferring anything. Annotations are read through this. */
import { lookupName, lookupOutside } from "../../scopes/lookup";
import type { Binding, FunctionBinding, NameSymbol, Scope, VariableBinding } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type { AliasInfo, ClassInfo, VariableDeclaration } from "../../types/type";
import type { Checker } from "../engine/checker";
import type { ModuleLocation } from "../engine/host";
import { defineQuery } from "../engine/queries";
import { loadModule } from "../engine/reads";
import { hooks } from "../libraries/registry";
import { aliasFromCall, aliasFromStatement, aliasFromVariable } from "./aliases";
import { classFromCall, classInfoOf, shapeOf } from "./classes";
import {
  ambientSymbol,
  fullNameIn,
  hasOpaqueStarImport,
  importsSubmodule,
  type ImportTarget,
  importTarget,
  moduleMember,
  standardTwinOf,
  starImportedModule,
} from "./imports";
import { declarationFromCall, declarationFromParameter } from "./type-variables";

const SPECIAL_FORMS = [
  "Annotated",
  "Any",
  "Callable",
  "ClassVar",
  "Concatenate",
  "Final",
  "Generic",
  "Literal",
  "LiteralString",
  "Never",
  "NoReturn",
  "NotRequired",
  "Optional",
  "Protocol",
  "ReadOnly",
  "Required",
  "Self",
  "TypeAlias",
  "TypeForm",
  "TypeGuard",
  "TypeIs",
  "TypedDict",
  "Union",
  "Unpack",
] as const;

export type SpecialForm = (typeof SPECIAL_FORMS)[number];

/** The names in `typing` that stand for a class defined elsewhere. */
const CLASS_ALIASES: ReadonlyMap<string, string> = new Map([
  ["List", "list"],
  ["Dict", "dict"],
  ["Set", "set"],
  ["FrozenSet", "frozenset"],
  ["Tuple", "tuple"],
  ["Type", "type"],
  ["DefaultDict", "collections.defaultdict"],
  ["Deque", "collections.deque"],
  ["Counter", "collections.Counter"],
  ["ChainMap", "collections.ChainMap"],
  ["OrderedDict", "collections.OrderedDict"],
]);

export type Meaning =
  | { readonly kind: "class"; readonly cls: ClassInfo }
  | { readonly kind: "alias"; readonly alias: AliasInfo }
  | { readonly kind: "typeVariable"; readonly declaration: VariableDeclaration }
  | { readonly kind: "special"; readonly form: SpecialForm }
  | { readonly kind: "module"; readonly location: ModuleLocation }
  | { readonly kind: "function"; readonly binding: FunctionBinding }
  | { readonly kind: "variable"; readonly symbol: NameSymbol }
  /** `unknown` follows from an import that failed; `value` is any other expression; `undefined` is a mistake. */
  | { readonly kind: "unknown" | "value" | "undefined" };

const UNKNOWN_MEANING: Meaning = { kind: "unknown" };
const VALUE: Meaning = { kind: "value" };
const UNDEFINED: Meaning = { kind: "undefined" };

/** `isDeferred` says that the expression is not evaluated where it stands, as in a quoted annotation. */
export function meaningOf(checker: Checker, scope: Scope, node: ast.Expression, isDeferred = false): Meaning {
  if (node.kind === "Name") {
    const symbol = declaredSymbolOf(checker, scope, node, isDeferred);
    return symbol ? meaningOfSymbol(checker, symbol) : meaningOfUnboundName(checker, scope, node.text);
  }
  if (node.kind === "Missing") return UNKNOWN_MEANING;
  if (node.kind !== "Attribute") return VALUE;
  const owner = meaningOf(checker, scope, node.value, isDeferred);
  return node.name.text ? meaningOfMember(checker, owner, node.name.text) : UNKNOWN_MEANING;
}

/** A class body sees one of its own names only once it is bound; a deferred annotation, only if it names a type. */
export function declaredSymbolOf(
  checker: Checker,
  scope: Scope,
  node: ast.Name,
  isDeferred: boolean,
): NameSymbol | undefined {
  const symbol = lookupName(scope, node.text);
  if (!symbol) return ambientSymbol(checker, scope, node.text);
  if (symbol.scope.kind !== "class" && symbol.scope.kind !== "module") return symbol;
  const isBound = symbol.bindings.some((binding) => isBoundBefore(binding, node));
  if (symbol.scope.kind === "module") {
    const isOwnValue =
      !isBound &&
      scope === symbol.scope &&
      symbol.bindings.some((binding) => binding.kind === "variable" && binding.statement.start <= node.start);
    return (
      (isOwnValue || symbol.bindings.length === 0 ? ambientSymbol(checker, scope, node.text) : undefined) ?? symbol
    );
  }
  const isLazy = isDeferred || scope.module.hasFutureAnnotations || checker.fileOf(scope).isStub;
  if (isBound && !isLazy) return symbol;
  const outer = lookupOutside(symbol.scope, node.text) ?? ambientSymbol(checker, scope, node.text);
  if (!outer) return symbol;
  const mayBeType = (binding: Binding): boolean =>
    binding.kind !== "function" &&
    (binding.kind !== "variable" ||
      (isBoundBefore(binding, node) && isTypeMeaning(meaningOfBinding(checker, binding))));
  return isLazy && symbol.bindings.some(mayBeType) ? symbol : outer;
}

export function isBoundBefore(binding: Binding, node: ast.Node): boolean {
  if (binding.kind !== "variable") return binding.node.end <= node.start;
  const { statement } = binding;
  return statement.kind === "AnnotatedAssign" && !statement.value
    ? false
    : (binding.value ?? binding.node).end <= node.start && binding.node.end <= node.start;
}

function meaningOfUnboundName(checker: Checker, scope: Scope, name: string): Meaning {
  const location = implicitModule(checker, scope, name);
  if (location) return { kind: "module", location };
  return hasOpaqueStarImport(checker, checker.fileOf(scope)) ? UNKNOWN_MEANING : UNDEFINED;
}

/** A module that a name refers to although no statement binds the name. */
export function implicitModule(checker: Checker, scope: Scope, name: string): ModuleLocation | undefined {
  const file = checker.fileOf(scope);
  return importsSubmodule(file, name)
    ? checker.host.resolveImport(file, 1, [name])
    : starImportedModule(checker, file, name);
}

export function meaningOfMember(checker: Checker, owner: Meaning, name: string): Meaning {
  if (owner.kind === "module") return meaningOfTarget(checker, moduleMember(checker, owner.location, name), UNDEFINED);
  if (owner.kind === "unknown" || owner.kind === "undefined") return UNKNOWN_MEANING;
  if (owner.kind === "variable")
    return hooks().memberMeaning.flatMap((hook) => hook(checker, owner.symbol, name) ?? [])[0] ?? VALUE;
  if (owner.kind !== "class") return VALUE;
  const own = owner.cls.bodyScope?.symbols.get(name);
  if (own) return meaningOfSymbol(checker, own);
  for (const { cls } of shapeOf(checker, owner.cls).mro) {
    const inherited = cls.bodyScope?.symbols.get(name);
    if (inherited) return meaningOfSymbol(checker, inherited);
  }
  return VALUE;
}

function meaningOfTarget(checker: Checker, target: ImportTarget, whenMissing: Meaning): Meaning {
  if (target.kind === "symbol") return meaningOfSymbol(checker, target.symbol);
  if (target.kind === "module") return target;
  const isDynamic =
    target.kind === "unresolved" || loadModule(checker, target.location)?.scope.symbols.has("__getattr__");
  return isDynamic ? UNKNOWN_MEANING : whenMissing;
}

function isTypeMeaning({ kind }: Meaning): boolean {
  return kind === "class" || kind === "alias" || kind === "typeVariable" || kind === "special";
}

const SYMBOL_MEANING = defineQuery(computeSymbolMeaning, () => UNKNOWN_MEANING);

export function meaningOfSymbol(checker: Checker, symbol: NameSymbol): Meaning {
  return checker.ask(SYMBOL_MEANING, symbol.scope, symbol);
}

function computeSymbolMeaning(checker: Checker, symbol: NameSymbol): Meaning {
  const special = specialMeaning(checker, symbol);
  if (special) return special;
  const { bindings } = symbol;
  const last = bindings.at(-1);
  if (!last) return UNKNOWN_MEANING;
  const isRedefinition = (binding: Binding): boolean =>
    binding.kind === last.kind && (last.kind === "class" || last.kind === "function");
  if (bindings.length === 1 || bindings.every(isRedefinition)) return meaningOfBinding(checker, last);
  // A name bound more than once is most often an import with a fallback: the first that declares something stands.
  let fallback: Meaning = { kind: "variable", symbol };
  for (const binding of bindings) {
    if (binding.kind === "parameter" || (binding.kind === "variable" && symbol.scope.kind === "function"))
      return { kind: "variable", symbol };
    const meaning = meaningOfBinding(checker, binding);
    if (meaning.kind === "unknown") fallback = meaning;
    else if (meaning.kind !== "variable") return meaning;
    else if (binding.kind === "variable" && binding.annotation) return meaning;
  }
  return fallback;
}

function specialMeaning(checker: Checker, { name, scope }: NameSymbol): Meaning | undefined {
  if (scope.kind !== "module") return undefined;
  const file = checker.fileOf(scope);
  const { origin, moduleName } = file;
  const twin = file.isStub ? standardTwinOf(checker, file) : undefined;
  const standard = twin?.scope.symbols.get(name);
  if (standard) return meaningOfSymbol(checker, standard);
  if (origin !== "standardLibrary") return undefined;
  if (moduleName !== "typing" && moduleName !== "typing_extensions") return undefined;
  const form = SPECIAL_FORMS.find((candidate) => candidate === name);
  if (form) return { kind: "special", form };
  const className = CLASS_ALIASES.get(name);
  return className ? { kind: "class", cls: checker.standard.get(className) } : undefined;
}

const VARIABLE_MEANING = defineQuery(computeVariableMeaning, () => UNKNOWN_MEANING);

export function meaningOfBinding(checker: Checker, binding: Binding): Meaning {
  switch (binding.kind) {
    case "class":
      return { kind: "class", cls: classInfoOf(checker, binding.scope, binding.node) };
    case "function":
      return { kind: "function", binding };
    case "typeAlias":
      return { kind: "alias", alias: aliasFromStatement(checker, binding) };
    case "typeParameter":
      return { kind: "typeVariable", declaration: declarationFromParameter(checker, binding) };
    case "import":
    case "importFrom":
      return meaningOfTarget(checker, importTarget(checker, binding), UNKNOWN_MEANING);
    case "parameter":
      return { kind: "variable", symbol: binding.symbol };
    case "variable":
      return checker.ask(VARIABLE_MEANING, binding.scope, binding);
  }
}

function computeVariableMeaning(checker: Checker, binding: VariableBinding): Meaning {
  const { scope, symbol, annotation, value } = binding;
  const variable: Meaning = { kind: "variable", symbol };
  if (!value || binding.node.kind !== "Name") return variable;
  if (annotation && isSpecial(meaningOf(checker, scope, annotation), "TypeAlias")) {
    return { kind: "alias", alias: aliasFromVariable(checker, binding, value, "explicit") };
  }
  if (value.kind === "Call") {
    const isDeclaredOtherwise = annotation !== undefined && !isSpecial(meaningOf(checker, scope, annotation), "Final");
    return (isDeclaredOtherwise ? undefined : meaningOfCall(checker, binding, value)) ?? variable;
  }
  if (annotation) return variable;
  if (value.kind === "Name" || value.kind === "Attribute") {
    const meaning = meaningOf(checker, scope, value);
    if (meaning.kind === "undefined") return UNKNOWN_MEANING;
    return meaning.kind === "variable" || meaning.kind === "value" ? variable : meaning;
  }
  const isAlias =
    value.kind === "Constant"
      ? value.value === "None" && symbol.bindings.length === 1 && scope.kind === "module"
      : spellsType(checker, scope, value);
  return isAlias ? { kind: "alias", alias: aliasFromVariable(checker, binding, value, "implicit") } : variable;
}

function meaningOfCall(checker: Checker, binding: VariableBinding, call: ast.Call): Meaning | undefined {
  const callee = fullNameOf(checker, binding.scope, call.callee);
  if (callee === "typing.TypeAliasType") {
    const alias = aliasFromCall(checker, binding, call);
    return alias && { kind: "alias", alias };
  }
  if (
    callee === "type" &&
    call.args.length === 1 &&
    call.args[0]?.value.kind === "Constant" &&
    call.args[0].value.value === "None"
  ) {
    return { kind: "class", cls: checker.standard.noneClass.cls };
  }
  if (hooks().typeCall.some((hook) => hook(callee)))
    return { kind: "alias", alias: aliasFromVariable(checker, binding, call, "implicit") };
  const declaration = declarationFromCall(checker, binding, call, callee);
  if (declaration) return { kind: "typeVariable", declaration };
  const cls = classFromCall(checker, binding.scope, call, binding.symbol.name);
  return cls && { kind: "class", cls };
}

/** Whether the expression is a subscripted type, or a union of types. */
export function spellsType(checker: Checker, scope: Scope, node: ast.Expression): boolean {
  if (node.kind === "Subscript") {
    const base = node.value.kind === "Subscript" ? undefined : meaningOf(checker, scope, node.value);
    if (!base) return spellsType(checker, scope, node.value);
    // `Color["RED"]` looks a member up.
    if (base.kind === "class") return node.index.kind === "Tuple" || !shapeOf(checker, base.cls).isEnum;
    return base.kind === "alias" || base.kind === "special";
  }
  let isAnyType = false;
  const isArm = (arm: ast.Expression): boolean => {
    if (arm.kind === "String" || (arm.kind === "Constant" && arm.value === "None")) return true;
    const meaning = meaningOf(checker, scope, arm);
    const isType =
      meaning.kind === "value" ? arm.kind !== "Attribute" && spellsType(checker, scope, arm) : isTypeMeaning(meaning);
    isAnyType ||= isType;
    return (
      isType ||
      meaning.kind === "unknown" ||
      (arm.kind === "Subscript" && meaningOf(checker, scope, arm.value).kind === "unknown")
    );
  };
  return node.kind === "Binary" && node.operator === "|" && unionOperands(node).every(isArm) && isAnyType;
}

export function unionOperands(node: ast.Expression): ast.Expression[] {
  const operands: ast.Expression[] = [];
  for (; node.kind === "Binary" && node.operator === "|"; node = node.left) operands.push(node.right);
  operands.push(node);
  return operands.reverse();
}

export function isSpecial(meaning: Meaning, form: SpecialForm): boolean {
  return meaning.kind === "special" && meaning.form === form;
}

/** The full name of the class, function or special form that an expression names, or "". See `ClassInfo.fullName`. */
export function fullNameOf(checker: Checker, scope: Scope, node: ast.Expression): string {
  const meaning = meaningOf(checker, scope, node);
  if (meaning.kind === "class") return meaning.cls.fullName;
  if (meaning.kind === "special") return `typing.${meaning.form}`;
  if (meaning.kind !== "function") return "";
  const { binding } = meaning;
  return fullNameIn(checker.fileOf(binding.scope), binding.scope, binding.symbol.name);
}

/** As `fullNameOf`, looking through a call, as in `@deprecated("…")`. */
export function decoratorName(checker: Checker, scope: Scope, decorator: ast.Expression): string {
  return fullNameOf(checker, scope, decorator.kind === "Call" ? decorator.callee : decorator);
}

/** The message of a `@deprecated` among the decorators. */
export function deprecationIn(
  checker: Checker,
  scope: Scope,
  decorators: readonly ast.Expression[],
): string | undefined {
  for (const decorator of decorators) {
    if (decorator.kind !== "Call") continue;
    const name = fullNameOf(checker, scope, decorator.callee);
    if (name !== "typing.deprecated" && name !== "warnings.deprecated") continue;
    const message = decorator.args[0]?.value;
    return message?.kind === "String" ? message.value : "";
  }
  return undefined;
}
