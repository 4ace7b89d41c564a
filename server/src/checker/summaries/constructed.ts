/** The attributes of an instance that remembers what its constructor was given. */
import { MAX_CALL_DEPTH } from "../../limits";
import { assignedAttributes } from "../../scopes/attributes";
import type { Binding, FunctionBinding, VariableBinding } from "../../scopes/scope";
import { type Construction, Has, type Type } from "../../types/type";
import { isNewContainer } from "../containers/uses";
import type { ClassMember } from "../declarations/class-members";
import { bindingType } from "../declarations/symbols";
import type { Body } from "../engine/body";
import { Checker } from "../engine/checker";
import { defineQuery } from "../engine/queries";
import { innerScopeOf } from "../engine/reads";
import { inferredIn } from "../leniency";
import { joinTypes, widenKeepingFalse } from "../relations/join";
import { type CallKey, callKeyFor } from "./call-keys";
import { forEachPlace } from "./steps";
import { assignedUnder } from "./summaries";

type Stored = ReadonlyMap<string, Type>;

const STORED = defineQuery(
  computeStored,
  (): Stored => new Map(),
  (left, right) => left.size === right.size && [...left].every(([name, type]) => right.get(name) === type),
);

/** What the initializer leaves in each attribute that it makes from the given parameters alone. */
function computeStored(checker: Checker, { callee, given }: CallKey<FunctionBinding>): Stored {
  const scope = innerScopeOf(checker, callee);
  const names = [...given.types.keys()].map(({ name }) => name);
  const isMadeFromGiven = (binding: Binding): boolean => {
    let isFound = false;
    if (binding.kind === "variable" && binding.value)
      forEachPlace(binding.value, (name) => (isFound ||= names.includes(name)));
    return isFound;
  };
  const stored = new Map<string, Type>();
  for (const { name, bindings } of assignedAttributes(callee.scope).values()) {
    const own = bindings.filter((binding): binding is VariableBinding => binding.scope === scope);
    if (!own.some(isMadeFromGiven) || own.some(({ value }) => isNewContainer(value))) continue;
    stored.set(
      name,
      joinTypes(
        checker,
        own.map((binding) => assignedUnder(checker, binding, given)),
      ),
    );
  }
  return stored;
}

/** `general` is the attribute's type on any instance of the class. */
export function constructedAttribute(
  body: Body,
  { initializer, given }: Construction,
  member: ClassMember,
  general: Type,
): Type {
  const { checker } = body;
  const { attribute, symbol, isDeclared } = member;
  if (!attribute || isDeclared || (general.flags & Has.Unknown) === 0) return general;
  const key = callKeyFor(checker, body.home, initializer, { types: given, depth: MAX_CALL_DEPTH });
  const stored = checker.ask(STORED, key.owner, key);
  const first = stored.get(member.name);
  if (!first || member.owner.bodyScope !== initializer.scope) return general;
  const later = attribute.bindings
    .filter(({ scope }) => scope.node !== initializer.node)
    .map((each) => bindingType(checker, each));
  const type = joinTypes(checker, [first, ...later]);
  return symbol || type.kind === "never"
    ? general
    : inferredIn(checker, initializer.scope, widenKeepingFalse(checker, type));
}
