/** A property or a getter that only looks at attributes gives the same value until one of those changes. */
import type { FunctionBinding } from "../../scopes/scope";
import { findMember } from "../declarations/class-members";
import { classOfScope } from "../declarations/classes";
import { Checker } from "../engine/checker";
import { defineQuery } from "../engine/queries";
import { innerScopeOf } from "../engine/reads";
import { lastNameOf } from "../project-index/kinds";
import { isOnlyToBeOverridden } from "../summaries/returns";
import { type BodyEvent, eventsOf } from "./events";

const VIEWED = defineQuery(
  computeViewed,
  () => undefined,
  (before, after) => before?.join() === after?.join(),
);

/** The attributes that the method reads, if it is such a plain view. */
export function attributesViewedBy(checker: Checker, binding: FunctionBinding): readonly string[] | undefined {
  return checker.fileOf(binding.scope).isStub ? undefined : checker.ask(VIEWED, binding.scope, binding);
}

const PURE_CALLEES = new Set(["len", "bool", "isinstance", "get"]);

function computeViewed(checker: Checker, binding: FunctionBinding): readonly string[] | undefined {
  const { node, scope } = binding;
  const { events, attributes } = eventsOf(checker, innerScopeOf(checker, binding));
  const isPure = ({ node: event }: BodyEvent): boolean =>
    event.kind === "Call" && PURE_CALLEES.has(lastNameOf(event.callee) ?? "");
  if (node.parameters.length !== 1 || !events.every(isPure) || isOnlyToBeOverridden(checker, binding)) return undefined;
  const names = [...attributes.values()].flatMap((uses) => [...uses.keys()]);
  const viewed = [...names];
  for (const name of attributes.get(node.parameters[0]?.name.text ?? "")?.keys() ?? []) {
    const inner =
      scope.kind === "class" ? findMember(checker, classOfScope(checker, scope), name)?.symbol?.bindings[0] : undefined;
    const further = inner?.kind === "function" ? attributesViewedBy(checker, inner) : [];
    if (!further) return undefined;
    viewed.push(...further);
  }
  return viewed;
}
