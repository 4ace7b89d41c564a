/** The order in which fixes are offered: by how well the code shows that its author meant each. */
const RANKS = [
  /** The word that was meant, or the branch that is missing. */
  "correction",
  /** What everyone writes for this shape of code, such as `best is None or …`. */
  "idiom",
  /** `None` stands for a value that has yet to be chosen, and the code shows which. */
  "evidentValue",
  /** The function that is called already copes with the value. */
  "copingCallee",
  /** An exit or a skip, where the code shows that `None` is expected and harmless. */
  "quiet",
  /** As `evidentValue`, but the value is a guess, or is left for the user to fill in. */
  "guessedValue",
  /** An empty string that is handed on. It comes after the blank, for the editors that can have none. */
  "doubtfulValue",
  "testAssertion",
  "subscript",
  "conversion",
  /** With no evidence, a crash is better than a result that is silently wrong. */
  "raise",
  "alternative",
  "parameter",
  "annotation",
  /** The mismatch is as likely to be a wrong argument as a forgotten conversion. */
  "doubtfulConversion",
  "cast",
  "suppression",
] as const;

export type Rank = (typeof RANKS)[number];

/** Those of one rank keep their order. */
export function byRank<Ranked extends { readonly rank: Rank }>(items: readonly Ranked[]): Ranked[] {
  return items.toSorted((left, right) => RANKS.indexOf(left.rank) - RANKS.indexOf(right.rank));
}
