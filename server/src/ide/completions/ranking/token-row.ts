/** A file's tokens, in pieces that start at its functions. An edit leaves most pieces as they were, so those are kept. */
import type { SourceFile } from "../../../checker/engine/host";
import { outermostFunctionsIn } from "../../../syntax/blocks";
import type * as ast from "../../../syntax/tree";
import { type TextToken, tokensOf } from "./tokens";

/** The `start` of a token counts from that of its piece. */
interface Piece {
  readonly text: string;
  readonly tokens: readonly TextToken[];
  /** The indexes of each word's tokens. */
  readonly uses: ReadonlyMap<string, readonly number[]>;
  /** Where it lies in the file's text, and among its tokens. */
  offset: number;
  firstIndex: number;
}

const rows = new WeakMap<SourceFile, TokenRow>();

export function tokenRowOf(file: SourceFile): TokenRow {
  const row = rows.get(file) ?? new TokenRow();
  rows.set(file, row);
  row.update(file);
  return row;
}

export class TokenRow {
  tokens: readonly Omit<TextToken, "start">[] = [];
  /** In order, by the node that each starts with. */
  private pieces = new Map<ast.Node, Piece>();
  private readonly piecesByWord = new Map<string, Set<Piece>>();

  update({ source, parsed: { tree } }: SourceFile): void {
    const nodes = [tree, ...outermostFunctionsIn(tree.body)];
    const offsets = nodes.map(({ start }) => source.lineStart(source.lineOf(start)));
    const [before, pieces] = [this.pieces, new Map<ast.Node, Piece>()];
    let count = 0;
    nodes.forEach((node, i) => {
      const text = source.text.slice(offsets[i], offsets[i + 1]);
      const known = before.get(node);
      const piece = known?.text === text && before.delete(node) ? known : this.add(text);
      [piece.offset, piece.firstIndex] = [offsets[i] ?? 0, count];
      count += piece.tokens.length;
      pieces.set(node, piece);
    });
    for (const piece of before.values()) this.remove(piece);
    this.pieces = pieces;
    this.tokens = ([] as TextToken[]).concat(...[...pieces.values()].map(({ tokens }) => tokens));
  }

  /** The first token that starts at the offset or after it. */
  tokenFrom(offset: number): { index: number; start: number } {
    for (const piece of this.pieces.values()) {
      const isBefore = piece.offset + piece.text.length < offset;
      const token = isBefore ? undefined : piece.tokens.find(({ start }) => piece.offset + start >= offset);
      if (token) return { index: piece.firstIndex + piece.tokens.indexOf(token), start: piece.offset + token.start };
    }
    return { index: this.tokens.length, start: Infinity };
  }

  words(): Iterable<string> {
    return this.piecesByWord.keys();
  }

  /** In no set order. */
  forEachUse(word: string, visit: (index: number, start: number) => void): void {
    for (const { tokens, uses, offset, firstIndex } of this.piecesByWord.get(word) ?? [])
      for (const i of uses.get(word) ?? []) visit(firstIndex + i, offset + (tokens[i]?.start ?? 0));
  }

  private add(slice: string): Piece {
    // A slice would keep the whole of an old text alive.
    const text = ` ${slice}`.slice(1);
    const [tokens, uses] = [tokensOf(text), new Map<string, number[]>()];
    tokens.forEach(({ word }, i) => word === undefined || uses.get(word)?.push(i) || uses.set(word, [i]));
    const piece: Piece = { text, tokens, uses, offset: 0, firstIndex: 0 };
    for (const word of uses.keys())
      if (!this.piecesByWord.get(word)?.add(piece)) this.piecesByWord.set(word, new Set([piece]));
    return piece;
  }

  private remove(piece: Piece): void {
    for (const word of piece.uses.keys()) {
      const others = this.piecesByWord.get(word);
      if (others?.delete(piece) && others.size === 0) this.piecesByWord.delete(word);
    }
  }
}
