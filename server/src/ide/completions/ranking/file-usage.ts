/** What the rest of the file says about each word. Code repeats itself, most of all nearby and in like surroundings. */
import { MAX_TOKENS_COMPARED } from "../../../limits";
import type { CompletionSite } from "../site";
import { type TokenRow, tokenRowOf } from "./token-row";
import { STATEMENT_END } from "./tokens";
import type { Clues } from "./weights";

export interface TokenCursor {
  readonly row: TokenRow;
  readonly tokens: TokenRow["tokens"];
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
  const { tokens } = row;
  const { index, start } = row.tokenFrom(word.start);
  return { row, tokens, index, next: tokens[index]?.word && start <= offset ? index + 1 : index };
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
  const { row, tokens, index, next } = cursor;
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
    row.forEachUse(word, (i, start) => {
      if (index <= i && i < next) return;
      const lead = matching(index - 1, i - 1, -1, MAX_TOKENS_COMPARED);
      usage.count++;
      if (enclosing.start <= start && start < enclosing.end) usage.inFunction++;
      if (lead > 0) usage.afterSameToken++;
      usage.longestLead = Math.max(usage.longestLead, lead);
      usage.longestTail = Math.max(usage.longestTail, matching(next, i + 1, 1, tailLength));
      if (i < statementStart) usage.above = Math.max(usage.above ?? 0, start);
    });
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
export function readingTest({ row, tokens, index }: TokenCursor): (word: string, from: number, to: number) => boolean {
  return (word, from, to) => {
    let isRead = false;
    row.forEachUse(
      word,
      (i, start) => (isRead ||= i !== index && from <= start && start < to && tokens[i + 1]?.text !== "="),
    );
    return isRead;
  };
}
