/** What a layer declares for one name, in the terms of the class or module beneath it. */
import type { FunctionBinding, NameSymbol } from "../../../scopes/scope";
import { changeFunction, overloadedOf, UNKNOWN, variableOf, withParameterType } from "../../../types/create";
import { substitute, substituteFunction, type Substitution, variablesIn } from "../../../types/substitute";
import type { ClassInfo, FunctionType, Parameter, Type, TypeVariable } from "../../../types/type";
import { selfVariable, typeParametersOf } from "../../declarations/classes";
import { declaredSignature } from "../../declarations/signatures";
import { declaredType } from "../../declarations/symbols";
import type { Checker } from "../../engine/checker";
import { isMarked, type Layer } from "./layers";

/** `post = put = get` gives several names one declaration. */
export function symbolIn({ cls }: Layer, name: string): NameSymbol | undefined {
  const symbol = cls.bodyScope?.symbols.get(name);
  return symbol && aliasedSymbol(symbol);
}

function aliasedSymbol(symbol: NameSymbol): NameSymbol | undefined {
  const [first] = symbol.bindings;
  return first?.kind === "variable" && first.value?.kind === "Name"
    ? symbol.scope.symbols.get(first.value.text)
    : symbol;
}

export function functionsOf(symbol: NameSymbol | undefined): FunctionBinding[] {
  return symbol?.bindings.filter((binding) => binding.kind === "function") ?? [];
}

/** A `def` speaks of a name that the library has, unless it is marked `@added`. A variable always stands. */
export function addsName(symbol: NameSymbol): boolean {
  const [first] = functionsOf(symbol);
  return !first || isMarked(first.node, "added");
}

/** The layer's type parameters that stand, in order, for those of the class beneath it. */
export function ordinaryParameters(checker: Checker, { cls, overlay }: Layer): TypeVariable[] {
  return typeParametersOf(checker, cls).filter(({ declaration }) => !overlay.computed?.[declaration.name]);
}

export function inTermsOf(checker: Checker, layer: Layer, target: ClassInfo | undefined): Substitution {
  return (variable) => {
    if (!target || variable.owner !== layer.cls.node) return undefined;
    if (variable === selfVariable(checker, layer.cls)) return selfVariable(checker, target);
    const compute = layer.overlay.computed?.[variable.declaration.name];
    if (!compute)
      return typeParametersOf(checker, target)[ordinaryParameters(checker, layer).indexOf(variable)] ?? UNKNOWN;
    return variableOf(
      {
        ...variable.declaration,
        memo: undefined,
        byOwner: new WeakMap(),
        valueFor: (receiver) => compute(checker, receiver),
      },
      target.node,
    );
  };
}

/** `written` is the library's own symbol of that name. `target` is absent for a module's. */
export function overlaidType(
  checker: Checker,
  layer: Layer,
  declared: NameSymbol,
  written: NameSymbol | undefined,
  target: ClassInfo | undefined,
): Type {
  const substitution = inTermsOf(checker, layer, target);
  const signatures = functionsOf(declared).map((binding) =>
    substituteFunction(declaredSignature(checker, binding), substitution),
  );
  const [first, second] = signatures;
  if (!first) return substitute(declaredType(checker, declared) ?? UNKNOWN, substitution);
  const binding = functionsOf(written && aliasedSymbol(written)).at(-1);
  const original = binding && declaredSignature(checker, binding);
  if (original && functionsOf(declared).some(({ node }) => isMarked(node, "variant")))
    return overloadedOf(signatures.map((signature) => variantOf(signature, original)));
  if (original && !second && !first.paramSpec) return withAnnotationsOf(first, original);
  // The stub is no file that an editor could open, so nothing may point into it.
  return overloadedOf(
    signatures.map((signature) =>
      changeFunction(signature, {
        definition: original?.definition,
        parameters: signature.parameters.map((each) => ({ ...each, type: typeForCallers(each), node: undefined })),
      }),
    ),
  );
}

/** The library's own parameters stay, so that an overlay holds for versions that have more or fewer of them. */
function withAnnotationsOf(declared: FunctionType, original: FunctionType): FunctionType {
  const parameters = original.parameters.map((parameter) => {
    const annotated = declared.parameters.find(({ name, node }) => name === parameter.name && node?.annotation);
    return annotated ? withParameterType(parameter, typeForCallers(annotated)) : parameter;
  });
  return changeFunction(original, {
    parameters,
    // The library's own decorators are not run, and one of them may be what makes it a class method.
    role: declared.role === "function" ? original.role : declared.role,
    returns: declared.definition?.binding.node.returns ? declared.returns : original.returns,
    typeParameters: [...declared.typeParameters, ...original.typeParameters],
  });
}

/** An overload with the library's own parameters. One that it lists with no default must be passed. */
function variantOf(declared: FunctionType, original: FunctionType): FunctionType {
  const signature = withAnnotationsOf(declared, original);
  const isRequired = (name: string): boolean =>
    declared.parameters.some((each) => each.name === name && !each.hasDefault);
  return changeFunction(signature, {
    parameters: signature.parameters.map((each) => (isRequired(each.name) ? { ...each, hasDefault: false } : each)),
  });
}

/** A computed type says what the library passes to an override. Other callers may pass what they like. */
function typeForCallers({ type }: Parameter): Type {
  return variablesIn(type).some(({ declaration }) => declaration.valueFor) ? UNKNOWN : type;
}
