/**
 * A member or a key that only some arms have gets a second row, which also inserts its check. The first row never does:
 * code is typed from the left, so the user's own check (`… if pen else 0`) may be yet to come.
 */
import type { SourceText } from "../../syntax/source-text";
import type * as ast from "../../syntax/tree";
import { forEachNode } from "../../syntax/walk";
import type { Type } from "../../types/type";
import { unionOf } from "../../types/union";
import { applyEdits, inTextOrder, type TextEdit } from "../editing/edits";
import { checksFor } from "../guards/checks";
import { type Guard, guardsFor } from "../guards/guards";
import { statementOf, tracedSiteOf } from "../guards/site";
import type { Offer } from "./completion";
import { shortened } from "./describe";
import type { Facts } from "./facts";
import type { CompletionSite } from "./site";

/** Adds the second row to the offer of a member of this `type`, if a check against the `lacking` arms has a safe place. */
export type Guarding = (offer: Offer, type: Type, lacking: readonly Type[]) => Offer;

export function guarding(
  site: CompletionSite,
  { trace }: Facts,
  node: ast.Attribute | ast.Subscript,
  receiver: Type,
): Guarding {
  const value =
    site.options.insertGuards && trace.types.has(node.value) ? tracedSiteOf(site, trace, node.value) : undefined;
  const known = new Map<string, Guard | undefined>();
  const holder = value?.ancestors[1];
  const isCalled = holder?.kind === "Call" && holder.callee === node;
  const isAtCursor = ({ span }: TextEdit): boolean => span.end >= site.node.start && span.start <= site.node.end;

  const fits = ({ form, edits }: Guard): boolean =>
    (form !== "condition" || !leadsToUnwrittenBlock(site)) &&
    (form !== "wrap" || bindsNothing(value && statementOf(value))) &&
    edits.filter(isAtCursor).every(({ span }) => span.start === site.offset + site.padding && span.end === span.start);
  const bestGuard = (lacking: readonly Type[], memberType: Type): Guard | undefined => {
    const [check] = value ? checksFor(value, receiver, unionOf(lacking)) : [];
    const guards = value && check ? guardsFor([{ site: value, check }], { memberType }) : [];
    return guards.find(fits);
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
    const insertText = offer.label + tail.join("");
    const additionalEdits = guard.edits.filter((edit) => !isAtCursor(edit));
    const word = offer.span ?? { start: site.word.start, end: site.offset + site.padding };
    const { source } = site.file;
    const withCheck: Offer = {
      ...offer,
      label: `${offer.label} with check`,
      labelDetail: undefined,
      labelDescription: shortened(guard.title.replaceAll("`", "")),
      filterText: offer.filterText ?? offer.label,
      insertText,
      additionalEdits,
      describe: () => ({ preview: changedLines(source, [{ span: word, newText: insertText }, ...additionalEdits]) }),
    };
    return { ...offer, withCheck };
  };
}

/** The block may turn out to refuse, and a longer condition would then let the bad value past the refusal. */
function leadsToUnwrittenBlock({ path }: CompletionSite): boolean {
  const header = path.findLast((node) => node.kind === "IfBranch" || node.kind === "While");
  return header !== undefined && path.includes(header.test) && header.body.every(({ kind }) => kind === "Pass");
}

/** The lines that the edits touch, as they will read. Runs of them that lie apart, as an import does, are joined by `…`. */
function changedLines(source: SourceText, edits: readonly TextEdit[]): string {
  const runs: { first: number; last: number; edits: TextEdit[] }[] = [];
  for (const edit of inTextOrder(edits)) {
    const [first, last] = [source.lineOf(edit.span.start), source.lineOf(edit.span.end)];
    const run = runs.at(-1);
    if (!run || first > run.last + 1) runs.push({ first, last, edits: [edit] });
    else runs[runs.length - 1] = { first: run.first, last, edits: [...run.edits, edit] };
  }
  const texts = runs.map((run) => {
    const start = source.lineStart(run.first);
    const shifted = run.edits.map(({ span, newText }) => ({
      span: { start: span.start - start, end: span.end - start },
      newText,
    }));
    const text = applyEdits(source.text.slice(start, source.lineEnd(run.last)), shifted).trimEnd();
    return text.replace(new RegExp(`^${/^[ \t]*/.exec(text)?.[0] ?? ""}`, "gm"), "");
  });
  return texts.join("\n…\n");
}

/** Whether the code below can do without the statement: it leaves no name unbound, and is no way out. */
function bindsNothing(statement: ast.Statement | undefined): boolean {
  if (!statement || statement.kind === "With") return false;
  if (statement.kind === "For") return statement.orElse.length === 0;
  let hasWalrus = false;
  forEachNode(statement, ({ kind }) => (hasWalrus ||= kind === "Walrus"));
  return !hasWalrus && !(statement.kind === "Assign" && statement.targets.some(({ kind }) => kind === "Name"));
}
