import { MAX_RESCANS_OF_FILE } from "../limits";
import type { LostOpener } from "./lost-openers";
import type { SyntaxProblem } from "./parsed-file";
import { closerOf, Token, type TokenList } from "./token";
import type { Span } from "./tree";
import type { PythonVersion } from "./version";

export interface ScanOptions {
  /**
   * In a `deferredFile`, definitions are passed over. An `expression` has no indentation, and an
   * `enclosedExpression` is also read as if in parentheses.
   */
  readonly mode: "file" | "deferredFile" | "notebook" | "expression" | "enclosedExpression";
  readonly version: PythonVersion;
  readonly start: number;
}

export interface IndentLevel {
  /** With tabs to multiples of eight. */
  readonly column: number;
  /** With a tab as one. Python requires both measures to order lines alike. */
  readonly length: number;
  /** A column that was reported once as matching no block, and has counted as this one since. */
  misalignedColumn: number;
}

/** The tokenizer's state, and in the end its result. */
export class Scanner {
  /** Cut short while a broken f-string is reread. */
  text: string;
  offset: number;
  readonly options: ScanOptions;
  readonly tokens: TokenList;
  readonly comments: Span[] = [];
  readonly problems: SyntaxProblem[] = [];
  /** The `Newline` tokens of the logical lines that have a problem. */
  readonly faultyLines = new Set<number>();
  /** The tokens of the open brackets, f-strings and replacement fields. */
  readonly brackets: number[] = [];
  readonly indents: IndentLevel[] = [];
  /** The current logical line's first token. */
  lineStart = 0;
  lineProblem: SyntaxProblem | undefined = undefined;
  formattedDepth = 0;
  /** How many more characters may be read twice. */
  rescanAllowance: number;
  /** Where triple quotes were found that nothing closes. */
  unclosedTripleQuotes = -1;
  /** Where triple quotes are to be taken as unclosed, although later ones would close them. */
  blamedTripleQuotes = -1;
  /** Where the first closer is that has no opener, or one of another kind. */
  firstUnmatchedCloser = -1;
  /** Some closer came when no bracket was open. */
  hasUnopenedCloser = false;
  /** An opener that the text lacks, still to be supplied. */
  lostOpener: LostOpener | undefined = undefined;
  /** No `\r` stands alone, so a line's end can be found by searching for `\n`. */
  readonly hasOnlyLineFeeds: boolean;

  constructor(text: string, options: ScanOptions, tokens: TokenList) {
    this.text = text;
    this.offset = options.start;
    this.options = options;
    this.tokens = tokens;
    this.rescanAllowance = (text.length - options.start) * MAX_RESCANS_OF_FILE;
    this.hasOnlyLineFeeds =
      options.mode === "deferredFile" || (options.mode === "file" && !text.includes("\r", options.start));
  }

  /** Only a logical line's first problem is kept: the rest tend to follow from it. */
  report(start: number, end: number, message: string): void {
    this.lineProblem ??= { kind: "syntax", start, end, message };
  }

  open(kind: Token, start: number, end: number): void {
    this.brackets.push(this.tokens.count);
    this.tokens.add(kind, start, end);
  }

  /** Closes the innermost bracket. The token is empty where the source lacks it. */
  close(start: number, end: number): void {
    this.tokens.add(closerOf(this.tokens.kindAt(this.brackets.pop() ?? 0)), start, end);
  }

  /** Supplies the missing closers at `offset`, until `depth` brackets are open. */
  closeDownTo(depth: number, offset: number): void {
    if (this.brackets.length <= depth) return;
    const start = this.tokens.startAt(this.brackets.at(-1) ?? 0);
    this.report(start, start + 1, `This "${this.text.charAt(start)}" is never closed`);
    while (this.brackets.length > depth) this.close(offset, offset);
  }

  endLine(offset: number): void {
    if (this.lineProblem !== undefined) {
      this.problems.push(this.lineProblem);
      this.faultyLines.add(this.tokens.count);
      this.lineProblem = undefined;
    }
    if (this.tokens.count > this.lineStart) this.tokens.add(Token.Newline, offset, offset);
    this.lineStart = this.tokens.count;
  }

  /** Forgets the tokens from `count` on and all that was found past `offset`, to read on from there. */
  rewind(count: number, offset: number): void {
    this.rescanAllowance -= this.offset - offset;
    this.tokens.count = count;
    this.offset = offset;
    while ((this.comments.at(-1)?.start ?? -1) >= offset) this.comments.pop();
    while ((this.brackets.at(-1) ?? -1) >= count) this.brackets.pop();
    if (this.lineProblem !== undefined && this.lineProblem.start >= offset) this.lineProblem = undefined;
  }
}
