/** A file as a row of tokens, which is all that the clues about usage need, and which half-typed code always has. */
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

/** What leads up to the token at this index: the token before it and, after a dot, the receiver's last word with the dot. */
export function leadsOf(
  tokens: readonly Omit<TextToken, "start">[],
  index: number,
): { token: string; receiver: string | undefined } {
  const token = tokens[index - 1]?.text ?? STATEMENT_END;
  const receiver = token === "." ? tokens[index - 2] : undefined;
  return { token, receiver: receiver?.word && `${receiver.text}.` };
}
