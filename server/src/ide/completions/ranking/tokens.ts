/** A file as a row of tokens, which is all that the clues about usage need, and which half-typed code always has. */
import type { SourceFile } from "../../../checker/engine/host";
import { outermostFunctionsIn } from "../../../syntax/blocks";
import { isKeyword, Token, withTokenList } from "../../../syntax/token";
import { tokenize } from "../../../syntax/tokenizer";
import { NEWEST_VERSION } from "../../../syntax/version";

export interface TextToken {
  /** The end of a statement is `STATEMENT_END`. */
  readonly text: string;
  readonly start: number;
  /** For a name or a keyword, the word with the mark of its use: `size`, `.size` as a member, `size=` as an argument's name. */
  readonly word: string | undefined;
}

export const STATEMENT_END = "\n";

export function tokensOf(source: string): TextToken[] {
  return withTokenList((list) => {
    tokenize(source, { mode: "file", version: NEWEST_VERSION, start: 0 }, list);
    const tokens: TextToken[] = [];
    for (let i = 0; i < list.count; i++) {
      const [kind, start] = [list.kindAt(i), list.startAt(i)];
      if (kind === Token.Indent || kind === Token.Dedent || kind === Token.EndOfFile) continue;
      const text = kind === Token.Newline ? STATEMENT_END : source.slice(start, list.endAt(i));
      const before = tokens.at(-1)?.text;
      const isArgumentName =
        (before === "(" || before === ",") &&
        source.charAt(list.endAt(i)) === "=" &&
        list.kindAt(i + 1) === Token.Equals;
      const marked = before === "." ? `.${text}` : isArgumentName ? `${text}=` : text;
      tokens.push({ text, start, word: kind === Token.Name || isKeyword(kind) ? marked : undefined });
    }
    return tokens;
  });
}

/** A file's tokens. A token's own `start` counts from the piece of the text that it lies in, so offsets stand apart. */
export interface TokenRow {
  readonly tokens: readonly Omit<TextToken, "start">[];
  readonly starts: readonly number[];
  /** The indexes of each word's tokens. The words are in the order of their first uses. */
  readonly uses: ReadonlyMap<string, readonly number[]>;
}

/** The pieces of the text that each file last had. An edit leaves most of them as they were. */
const piecesByFile = new WeakMap<SourceFile, Map<string, TextToken[]>>();

export function tokenRowOf(file: SourceFile): TokenRow {
  const { source, parsed } = file;
  const cuts = [
    0,
    ...outermostFunctionsIn(parsed.tree.body).map(({ start }) => source.lineStart(source.lineOf(start))),
  ];
  const [before, known] = [piecesByFile.get(file), new Map<string, TextToken[]>()];
  piecesByFile.set(file, known);
  const pieces = cuts.map((cut, i) => {
    const text = source.text.slice(cut, cuts[i + 1]);
    const tokens = before?.get(text) ?? tokensOf(text);
    known.set(text, tokens);
    return tokens;
  });
  const row = { tokens: [] as TextToken[], starts: [] as number[], uses: new Map<string, number[]>() };
  pieces.forEach((piece, i) => addPiece(row, piece, cuts[i] ?? 0));
  return row;
}

function addPiece(
  { tokens, starts, uses }: { tokens: TextToken[]; starts: number[]; uses: Map<string, number[]> },
  piece: readonly TextToken[],
  offset: number,
): void {
  for (const token of piece) {
    const { word, start } = token;
    if (word !== undefined && !uses.get(word)?.push(tokens.length)) uses.set(word, [tokens.length]);
    tokens.push(token);
    starts.push(offset + start);
  }
}

/** What leads up to the token at this index: the token before it and, after a dot, the receiver's last word with the dot. */
export function leadsOf(tokens: TokenRow["tokens"], index: number): { token: string; receiver: string | undefined } {
  const token = tokens[index - 1]?.text ?? STATEMENT_END;
  const receiver = token === "." ? tokens[index - 2] : undefined;
  return { token, receiver: receiver?.word && `${receiver.text}.` };
}
