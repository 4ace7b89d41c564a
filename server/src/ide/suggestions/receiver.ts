import type { Scope } from "../../scopes/scope";
import { classOf } from "../../types/create";
import type { Type } from "../../types/type";
import { classOfScope, ownInstance } from "../semantics/classes";
import { hasReceiver, signatureOfScope } from "../semantics/functions";
import { enclosingScope } from "../semantics/names";
import type { SuggestionContext } from "./suggestion";

/** How the method around a scope reaches its members: by its first parameter or, if it has none, by its class's name. */
export function receiverIn({ checker }: SuggestionContext, inner: Scope): { name: string; type: Type } | undefined {
  for (let scope = inner; scope.parent; scope = scope.parent) {
    if (scope.kind !== "function" || enclosingScope(scope).kind !== "class") continue;
    const cls = classOfScope(checker, enclosingScope(scope));
    const signature = signatureOfScope(checker, scope);
    const first = signature?.definition && hasReceiver(signature.definition) ? signature.parameters[0] : undefined;
    const instance = ownInstance(checker, cls);
    if (!first) return { name: cls.name, type: classOf(instance) };
    return { name: first.name, type: first.type.kind === "class" ? classOf(instance) : instance };
  }
  return undefined;
}
