import type { Span } from "../../syntax/tree";
import type { Type } from "../../types/type";
import type { Documented } from "../display/documentation";
import type { Markup } from "../display/markup";
import type { TextEdit } from "../editing/edits";
import type { Clues } from "./ranking/weights";

export type CompletionKind =
  | "variable"
  | "constant"
  | "field"
  | "property"
  | "function"
  | "method"
  | "class"
  | "typeParameter"
  | "module"
  | "enum"
  | "enumMember"
  | "keyword"
  | "keywordArgument"
  | "literal"
  /** A word that is used elsewhere, of which nothing more is known. */
  | "text";

export interface Completion {
  readonly label: string;
  readonly kind: CompletionKind;
  /** Shown right after the label: a signature, or `: int`. */
  readonly labelDetail?: string | undefined;
  /** Shown at the far side: the arms that have the member, or the module that it would be imported from. */
  readonly labelDescription?: string | undefined;
  /** What accepting it replaces: on one line, and holding the cursor. Editors filter by the text from its start. */
  readonly span: Span;
  /** The default is the label. */
  readonly insertText?: string | undefined;
  /** What the typed text is matched against. The default is the label. */
  readonly filterText?: string | undefined;
  /** A guard or an import, in the same file and clear of `span`. */
  readonly additionalEdits?: readonly TextEdit[] | undefined;
  readonly isDeprecated?: boolean | undefined;
  /** Called only for the item in focus, which may be after more of the word has been typed. */
  readonly documentation?: (() => Markup | undefined) | undefined;
}

/** A completion as its source gives it. It holds only until the workspace changes. */
export interface Offer extends Omit<Completion, "span" | "documentation"> {
  /** The default is the word before the cursor. */
  readonly span?: Span | undefined;
  /** What its documentation is made from. */
  readonly describe?: (() => OfferDetails) | undefined;
  /** What it is ranked by. */
  readonly clues?: Clues | undefined;
  /** A second row for the same word, which also inserts the check that it needs. */
  readonly withCheck?: Offer | undefined;
}

export interface OfferDetails {
  readonly type?: Type | undefined;
  readonly subject?: Documented | undefined;
  /** The code as it will read, for a row that inserts more than its word. */
  readonly preview?: string;
}

/** An offer with what it is sorted by: lower numbers first, the first number first. */
export interface Ranked {
  readonly offer: Offer;
  readonly rank: readonly number[];
}

/** Ties go by the alphabet. */
export function inRankOrder(ranked: readonly Ranked[]): Offer[] {
  return ranked.toSorted(compareRanks).map(({ offer }) => offer);
}

export function inAlphabeticalOrder(offers: readonly Offer[]): Offer[] {
  return inRankOrder(offers.map((offer) => ({ offer, rank: [] })));
}

function compareRanks(left: Ranked, right: Ranked): number {
  for (let i = 0; i < left.rank.length; i++) {
    const difference = (left.rank[i] ?? 0) - (right.rank[i] ?? 0);
    if (difference !== 0) return difference;
  }
  return left.offer.label.toLowerCase() < right.offer.label.toLowerCase() ? -1 : 1;
}

/** Public names come before private ones, and those before Python's own `__special__` ones. */
export function privacyOf(name: string): number {
  return !name.startsWith("_") ? 0 : name.startsWith("__") && name.endsWith("__") ? 2 : 1;
}

/** The first offer of each label. */
export function withoutRepeats(offers: readonly Offer[]): Offer[] {
  const labels = new Set<string>();
  return offers.filter(({ label }) => !labels.has(label) && labels.add(label));
}
