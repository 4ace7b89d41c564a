/** What the rest of the file says about each word. Code repeats itself, most of all nearby and in like surroundings. */
import { MAX_TOKENS_COMPARED } from "../../../limits";
import type { CompletionSite } from "../site";
import { STATEMENT_END, type TokenRow, tokenRowOf } from "./tokens";
import type { Clues } from "./weights";

export interface TokenCursor extends TokenRow {
  /** Of the word that is being typed. */
  readonly index: number;
  /** Of the first token after it. */
  readonly next: number;
}

interface Usage {
  count: number;
  inFunction: number;
  afterSameToken: number;
  longestLead: number;
  longestTail: number;
  /** The offset of its last mention in an earlier statement. */
  above: number | undefined;
}

export function cursorOf({ file, word, offset }: CompletionSite): TokenCursor {
  const row = tokenRowOf(file);
  const { tokens, starts } = row;
  const index = starts.findLastIndex((start) => start < word.start) + 1;
  const isOnWord = tokens[index]?.word && (starts[index] ?? Infinity) <= offset;
  return { ...row, index, next: isOnWord ? index + 1 : index };
}

export function fileUsageClues(
  { file: { source }, path, offset }: CompletionSite,
  cursor: TokenCursor,
): (word: string) => Clues {
  const usageOf = usagesAround(cursor, path.findLast(({ kind }) => kind === "FunctionDef") ?? { start: 0, end: 0 });
  const line = source.lineOf(offset);
  const nearness = (at: number | undefined) =>
    at === undefined ? 0 : 1 / Math.sqrt(1 + Math.abs(source.lineOf(at) - line));
  return (word) => {
    const usage = usageOf(word);
    if (usage.count === 0) return {};
    return {
      inFile: Math.log1p(usage.count),
      inFunction: Math.log1p(usage.inFunction),
      justAbove: nearness(usage.above),
      afterSameToken: Math.log1p(usage.afterSameToken),
      afterSameText: Math.log(Math.max(1, usage.longestLead)),
      beforeSameText: Math.log1p(usage.longestTail),
    };
  };
}

function usagesAround(cursor: TokenCursor, enclosing: { start: number; end: number }): (word: string) => Usage {
  const { tokens, starts, uses, index, next } = cursor;
  let statementStart = index - 1;
  while (statementStart >= 0 && tokens[statementStart]?.text !== STATEMENT_END) statementStart--;
  const tailLength = Math.min(writtenTailLength(cursor), MAX_TOKENS_COMPARED);
  const matching = (from: number, other: number, step: number, most: number): number => {
    let length = 0;
    while (length < most && tokens[from + step * length]?.text === tokens[other + step * length]?.text) length++;
    return length;
  };
  return (word) => {
    const usage = { ...UNUSED };
    for (const i of uses.get(word) ?? []) {
      if (index <= i && i < next) continue;
      const start = starts[i] ?? 0;
      const lead = matching(index - 1, i - 1, -1, MAX_TOKENS_COMPARED);
      usage.count++;
      if (enclosing.start <= start && start < enclosing.end) usage.inFunction++;
      if (lead > 0) usage.afterSameToken++;
      usage.longestLead = Math.max(usage.longestLead, lead);
      usage.longestTail = Math.max(usage.longestTail, matching(next, i + 1, 1, tailLength));
      if (i < statementStart) usage.above = start;
    }
    return usage;
  };
}

const UNUSED: Usage = {
  count: 0,
  inFunction: 0,
  afterSameToken: 0,
  longestLead: 0,
  longestTail: 0,
  above: undefined,
};

/** The tokens of the statement that follow the cursor. Closing brackets alone do not count, since editors supply them. */
export function writtenTailLength({ tokens, next }: TokenCursor): number {
  let end = next;
  while (end < tokens.length && tokens[end]?.text !== STATEMENT_END) end++;
  const tail = tokens.slice(next, end < tokens.length ? end : next);
  return tail.some(({ text }) => !")]}".includes(text)) ? tail.length : 0;
}

/** Tells whether a word is read anywhere between two offsets. */
export function readingTest(cursor: TokenCursor): (word: string, from: number, to: number) => boolean {
  const { tokens, starts, uses, index } = cursor;
  return (word, from, to) =>
    (uses.get(word) ?? []).some((i) => {
      const start = starts[i] ?? 0;
      return i !== index && tokens[i + 1]?.text !== "=" && from <= start && start < to;
    });
}
