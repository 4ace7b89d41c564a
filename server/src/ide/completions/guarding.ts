/** The check that goes in with a member or a key which only some arms have. */
import type * as ast from "../../syntax/tree";
import { forEachNode } from "../../syntax/walk";
import type { Type } from "../../types/type";
import { unionOf } from "../../types/union";
import type { TextEdit } from "../edits";
import { checksFor } from "../fixes/checks";
import { type Guard, type GuardForm, guardsFor } from "../fixes/guards";
import { tracedSiteOf, statementOf } from "../fixes/site";
import type { Offer } from "./completion";
import type { Facts } from "./facts";
import type { Site } from "./site";

/** These guard the new use alone. An early exit would also take values away from the code below, which can handle them. */
const LOCAL_FORMS: readonly GuardForm[] = ["condition", "filter", "wrap"];

/** Adds to an offer the check that rules out the `lacking` arms, if there is a safe place for it. */
export type Guarding = (offer: Offer, lacking: readonly Type[]) => Offer;

export function guarding(site: Site, { trace }: Facts, node: ast.Attribute | ast.Subscript, receiver: Type): Guarding {
  const value =
    site.options.insertGuards && trace.types.has(node.value) ? tracedSiteOf(site, trace, node.value) : undefined;
  const known = new Map<string, Guard[]>();
  const isAtCursor = ({ span }: TextEdit): boolean => span.end >= site.node.start && span.start <= site.node.end;
  const rank = (guard: Guard): number => (guard.edits.some(isAtCursor) ? 2 : LOCAL_FORMS.includes(guard.form) ? 0 : 1);

  return (offer, lacking) => {
    if (!value || lacking.length === 0) return offer;
    const key = lacking.map(({ id }) => id).join();
    let guards = known.get(key);
    if (!guards) {
      const [check] = checksFor(value, receiver, unionOf(lacking));
      guards = check ? guardsFor([{ site: value, check }]).toSorted((left, right) => rank(left) - rank(right)) : [];
      known.set(key, guards);
    }
    const guard = guards.find(({ form, edits }) => {
      if (form === "wrap" && !bindsNothing(statementOf(value))) return false;
      if (form === "conditional" && !canBeConditional(site, offer)) return false;
      return edits
        .filter(isAtCursor)
        .every(({ span }) => span.start === site.offset + site.padding && span.end === span.start);
    });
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

/** A method has yet to be called, and nothing says whether a lambda's caller can take the `None`. */
function canBeConditional({ scope }: Site, { kind }: Offer): boolean {
  return kind !== "method" && scope.kind !== "lambda";
}

/** Whether the code below can do without the statement: it leaves no name unbound, and is no way out. */
function bindsNothing(statement: ast.Statement | undefined): boolean {
  if (!statement || statement.kind === "With") return false;
  if (statement.kind === "For") return statement.orElse.length === 0;
  let hasWalrus = false;
  forEachNode(statement, ({ kind }) => (hasWalrus ||= kind === "Walrus"));
  return !hasWalrus && !(statement.kind === "Assign" && statement.targets.some(({ kind }) => kind === "Name"));
}
