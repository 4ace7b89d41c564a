/** The check that goes in with a member or a key which only some arms have. */
import type * as ast from "../../syntax/tree";
import { forEachNode } from "../../syntax/walk";
import type { Type } from "../../types/type";
import { unionOf } from "../../types/union";
import type { TextEdit } from "../editing/edits";
import { checksFor } from "../guards/checks";
import { type Guard, type GuardForm, guardsFor } from "../guards/guards";
import { tracedSiteOf, statementOf } from "../guards/site";
import type { Offer } from "./completion";
import type { Facts } from "./facts";
import type { Site } from "./site";

/** These guard the new use alone. An early exit would also take values away from the code below, which can handle them. */
const LOCAL_FORMS: readonly GuardForm[] = ["condition", "filter", "wrap"];

/** Adds to the offer of a member of this `type` the check that rules out the `lacking` arms, if there is a safe place for it. */
export type Guarding = (offer: Offer, type: Type, lacking: readonly Type[]) => Offer;

export function guarding(site: Site, { trace }: Facts, node: ast.Attribute | ast.Subscript, receiver: Type): Guarding {
  const value =
    site.options.insertGuards && trace.types.has(node.value) ? tracedSiteOf(site, trace, node.value) : undefined;
  const known = new Map<string, Guard | undefined>();
  const holder = value?.ancestors[1];
  const isCalled = holder?.kind === "Call" && holder.callee === node;
  const isAtCursor = ({ span }: TextEdit): boolean => span.end >= site.node.start && span.start <= site.node.end;
  const rank = (guard: Guard): number =>
    guard.form === "conditional" || guard.edits.some(isAtCursor) ? 2 : LOCAL_FORMS.includes(guard.form) ? 0 : 1;

  const fits = ({ form, edits }: Guard): boolean =>
    (form !== "wrap" || bindsNothing(value && statementOf(value))) &&
    edits.filter(isAtCursor).every(({ span }) => span.start === site.offset + site.padding && span.end === span.start);
  const bestGuard = (lacking: readonly Type[], memberType: Type): Guard | undefined => {
    const [check] = value ? checksFor(value, receiver, unionOf(lacking)) : [];
    const guards = value && check ? guardsFor([{ site: value, check }], { memberType }) : [];
    return guards.toSorted((left, right) => rank(left) - rank(right)).find(fits);
  };

  return (offer, type, lacking) => {
    if (!value || lacking.length === 0) return offer;
    const arms = lacking.map(({ id }) => id).join();
    // Only a conditional expression depends on the member, and none suits a method that has yet to be called.
    const own = `${arms} ${offer.kind === "method" && !isCalled ? "method" : type.id}`;
    const guard = known.get(arms) ?? (known.has(own) ? known.get(own) : bestGuard(lacking, type));
    known.set(guard && guard.form !== "conditional" ? arms : own, guard);
    if (!guard) return offer;
    // No other edit may touch the word, so what follows it at once is inserted with it.
    const tail = guard.edits.filter(isAtCursor).map(({ newText }) => newText);
    return {
      ...offer,
      insertText: tail.length > 0 ? offer.label + tail.join("") : undefined,
      additionalEdits: guard.edits.filter((edit) => !isAtCursor(edit)),
    };
  };
}

/** Whether the code below can do without the statement: it leaves no name unbound, and is no way out. */
function bindsNothing(statement: ast.Statement | undefined): boolean {
  if (!statement || statement.kind === "With") return false;
  if (statement.kind === "For") return statement.orElse.length === 0;
  let hasWalrus = false;
  forEachNode(statement, ({ kind }) => (hasWalrus ||= kind === "Walrus"));
  return !hasWalrus && !(statement.kind === "Assign" && statement.targets.some(({ kind }) => kind === "Name"));
}
