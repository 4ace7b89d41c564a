import type { Workspace } from "../../project/workspace";
import type { Span } from "../../syntax/tree";
import type { Markup } from "../display/markup";
import type { Completion, Offer } from "./completion";
import { documentationFor } from "./describe";
import { offersAt } from "./offers";
import { atSite, type CompletionOptions, type CompletionSite } from "./site";

export interface Completions {
  /** Best first. */
  readonly items: readonly Completion[];
  /** Typing more may bring items that are not here, so the editor must ask again. */
  readonly isIncomplete: boolean;
}

export const TRIGGER_CHARACTERS: readonly string[] = [".", "[", '"', "'"];

export function completionsAt(
  workspace: Workspace,
  path: string,
  offset: number,
  options: CompletionOptions,
): Completions {
  const { revision } = workspace;
  const documentationOf = (site: CompletionSite, offer: Offer): Markup | undefined => {
    if (workspace.revision === revision) return documentationFor(site, offer);
    // What the offer rests on is gone, so it is looked for again.
    const isSame = (other: Offer) => other.label === offer.label && other.labelDescription === offer.labelDescription;
    return atSite(workspace, path, offset, { insertGuards: options.insertGuards }, (again) => {
      const same = rowsOf(offersAt(again).offers).find(isSame);
      return same && documentationFor(again, same);
    });
  };
  const completions = atSite(workspace, path, offset, options, (site): Completions => {
    const { offers, isIncomplete } = offersAt(site);
    const items = rowsOf(offers).map((offer): Completion => {
      const { describe, clues, withCheck, span = site.word, additionalEdits, ...shown } = offer;
      return {
        ...shown,
        span: inRealText(site, span),
        additionalEdits: additionalEdits?.map((edit) => ({ ...edit, span: inRealText(site, edit.span) })),
        documentation: describe && (() => documentationOf(site, offer)),
      };
    });
    return { items, isIncomplete };
  });
  return completions ?? { items: [], isIncomplete: false };
}

/** The rows that add a check come last, so that Enter never takes one unless the user has moved to it. */
function rowsOf(offers: readonly Offer[]): Offer[] {
  return [...offers, ...offers.flatMap(({ withCheck }) => withCheck ?? [])];
}

function inRealText({ offset, padding }: CompletionSite, { start, end }: Span): Span {
  const move = (at: number): number => (at <= offset ? at : Math.max(offset, at - padding));
  return { start: move(start), end: move(end) };
}
