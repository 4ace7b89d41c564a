/** What a `def` declares, and what its body gives. */
import { enclosingScope } from "../../checker/declarations/classes";
import { functionBindingOf, signatureContext } from "../../checker/declarations/signatures";
import type { Checker } from "../../checker/engine/checker";
import { scopeOf } from "../../scopes/binder";
import type { FunctionBinding, NameSymbol, Scope } from "../../scopes/scope";
import type { FunctionType, Parameter } from "../../types/type";

export { isTrivialBody } from "../../checker/declarations/abstract-members";
export {
  declaredReturnType,
  declaredSignature,
  definitionOf,
  functionBindingOf,
  hasReceiver,
  signatureOfScope,
} from "../../checker/declarations/signatures";
export { generatorTypesOf } from "../../checker/expressions/generators";
export { inferredReturnType } from "../../checker/summaries/returns";

/** Where the names in the function's annotations are looked up. */
export function signatureScopeOf(checker: Checker, binding: FunctionBinding): Scope {
  return signatureContext(checker, binding).scope;
}

/** Absent for a parameter that the signature's `def` does not write, such as a dataclass's field. */
export function symbolOfParameter({ definition }: FunctionType, { node }: Parameter): NameSymbol | undefined {
  if (!definition || !node || !definition.binding.node.parameters.includes(node)) return undefined;
  return scopeOf(definition.binding.node, definition.binding.scope).symbols.get(node.name.text);
}

/** The `def` whose body has this scope. */
export function functionOfScope(scope: Scope): FunctionBinding | undefined {
  const { node, kind } = scope;
  return kind === "function" && node.kind === "FunctionDef"
    ? functionBindingOf(enclosingScope(scope), node)
    : undefined;
}
