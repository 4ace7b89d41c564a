/** What the rest of the file says about each word. Code repeats itself, most of all nearby and in like surroundings. */
import { MAX_TOKENS_COMPARED } from "../../../limits";
import type { CompletionSite } from "../site";
import { STATEMENT_END, type TextToken, tokensOf } from "./tokens";
import type { Clues } from "./weights";

export interface TokenCursor {
  readonly tokens: readonly TextToken[];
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
  const tokens = tokensOf(file.source.text);
  const found = tokens.findIndex(({ start }) => start >= word.start);
  const index = found < 0 ? tokens.length : found;
  const typed = tokens[index];
  return { tokens, index, next: typed?.word && typed.start <= offset ? index + 1 : index };
}

export function fileUsageClues(
  { file: { source }, path, offset }: CompletionSite,
  cursor: TokenCursor,
): (word: string) => Clues {
  const usages = usagesAround(cursor, path.findLast(({ kind }) => kind === "FunctionDef") ?? { start: 0, end: 0 });
  const line = source.lineOf(offset);
  const nearness = (at: number | undefined) =>
    at === undefined ? 0 : 1 / Math.sqrt(1 + Math.abs(source.lineOf(at) - line));
  return (word) => {
    const usage = usages.get(word);
    if (!usage) return {};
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

function usagesAround(cursor: TokenCursor, enclosing: { start: number; end: number }): Map<string, Usage> {
  const { tokens, index, next } = cursor;
  const statementStart = tokens.findLastIndex(({ text }, i) => i < index && text === STATEMENT_END);
  const tailLength = Math.min(writtenTailLength(cursor), MAX_TOKENS_COMPARED);
  const matching = (from: number, other: number, step: number, most: number): number => {
    let length = 0;
    while (length < most && tokens[from + step * length]?.text === tokens[other + step * length]?.text) length++;
    return length;
  };
  const usages = new Map<string, Usage>();
  tokens.forEach(({ word, start }, i) => {
    if (word === undefined || (index <= i && i < next)) return;
    let usage = usages.get(word);
    if (!usage) usages.set(word, (usage = { ...UNUSED }));
    const lead = matching(index - 1, i - 1, -1, MAX_TOKENS_COMPARED);
    usage.count++;
    if (enclosing.start <= start && start < enclosing.end) usage.inFunction++;
    if (lead > 0) usage.afterSameToken++;
    usage.longestLead = Math.max(usage.longestLead, lead);
    usage.longestTail = Math.max(usage.longestTail, matching(next, i + 1, 1, tailLength));
    if (i < statementStart) usage.above = start;
  });
  return usages;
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
  const end = tokens.findIndex(({ text }, i) => i >= next && text === STATEMENT_END);
  const tail = tokens.slice(next, end < 0 ? next : end);
  return tail.some(({ text }) => !")]}".includes(text)) ? tail.length : 0;
}

/** Tells whether a word is read anywhere between two offsets. */
export function readingTest({ tokens, index }: TokenCursor): (word: string, from: number, to: number) => boolean {
  const reads = new Map<string, number[]>();
  tokens.forEach(({ word, start }, i) => {
    if (word === undefined || i === index || tokens[i + 1]?.text === "=") return;
    const starts = reads.get(word);
    if (starts) starts.push(start);
    else reads.set(word, [start]);
  });
  return (word, from, to) => reads.get(word)?.some((start) => from <= start && start < to) ?? false;
}
