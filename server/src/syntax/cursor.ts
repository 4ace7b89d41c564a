import { describeNewerSyntax, type SyntaxProblem } from "./parsed-file";
import type { Scanner } from "./scanner";
import { isCloser, isKeyword, isOpener, Token, type TokenList } from "./token";
import type * as ast from "./tree";
import type { PythonVersion } from "./version";

/** What the innermost module, class, function or lambda allows, and what has been seen in it. */
export interface BodyContext {
  readonly kind: "module" | "class" | "function";
  readonly allowsAwait: boolean;
  /** There is a function around this body, for `nonlocal` to refer to. */
  readonly isInFunction: boolean;
  isInLoop: boolean;
  lastYield: ast.Span | undefined;
  returnWithValue: ast.Span | undefined;
}

export function createBodyContext(
  kind: BodyContext["kind"],
  outer: BodyContext | undefined,
  { allowsAwait = false } = {},
): BodyContext {
  const isInFunction = outer !== undefined && (outer.kind === "function" || outer.isInFunction);
  return { kind, allowsAwait, isInFunction, isInLoop: false, lastYield: undefined, returnWithValue: undefined };
}

export const NOTHING: readonly never[] = [];

/** An array that has been pushed to holds spare room, which would double the size of a tree. */
export function trimmed<T>(list: readonly T[]): readonly T[] {
  return list.length === 0 ? NOTHING : list.slice();
}

/** The parser's place in the tokens, and the problems that it has found. */
export class Cursor {
  readonly text: string;
  readonly tokens: TokenList;
  readonly version: PythonVersion;
  readonly problems: SyntaxProblem[];
  index = 0;
  /** Of the current token. */
  kind: Token;
  /** Of the current token. */
  start: number;
  /** The end of what has been read, not counting line breaks and indentation. */
  end = 0;

  body: BodyContext;
  /** Kept apart from `problems` because a generator expression around them, found later, makes them legal. */
  readonly misplacedAwaits: SyntaxProblem[] = [];
  outerNameStatements = 0;
  hasWalrus = false;
  blockNesting = 0;
  expressionNesting = 0;
  /** The token at which expressions last nested too deeply. */
  tooDeepAt = -1;

  private readonly faultyLines: Set<number>;
  private knownLineEnd = -1;

  constructor(scanner: Scanner) {
    this.text = scanner.text;
    this.tokens = scanner.tokens;
    this.version = scanner.options.version;
    this.problems = scanner.problems;
    this.faultyLines = scanner.faultyLines;
    this.kind = this.tokens.kindAt(0);
    this.start = this.tokens.startAt(0);
    this.body = createBodyContext("module", undefined, { allowsAwait: scanner.options.mode === "notebook" });
  }

  /** The text of the current name or keyword. */
  name(): string {
    return this.tokens.names[this.index] ?? "";
  }

  at(kind: Token): boolean {
    return this.kind === kind;
  }

  peek(distance = 1): Token {
    return this.tokens.kindAt(this.index + distance);
  }

  tokenSpan(): ast.Span {
    return { start: this.start, end: this.tokens.endAt(this.index) };
  }

  advance(): void {
    const { tokens } = this;
    const index = this.index++;
    if (this.kind > Token.Newline) this.end = tokens.ends[index] ?? 0;
    this.kind = tokens.kinds[index + 1] ?? Token.EndOfFile;
    this.start = tokens.starts[index + 1] ?? 0;
  }

  take(kind: Token): boolean {
    if (this.kind !== kind) return false;
    this.advance();
    return true;
  }

  /** Moves past a token, or past a bracket and all that it holds. */
  skip(): void {
    let depth = 0;
    do {
      if (isOpener(this.kind)) depth++;
      else if (isCloser(this.kind)) depth--;
      this.advance();
    } while (depth > 0);
  }

  /** Skips to `stop`, the enclosing bracket's closer or the end of the line, whichever comes first. */
  skipTo(stop: Token): void {
    while (this.kind !== stop && this.kind > Token.Newline && !isCloser(this.kind)) this.skip();
  }

  /** The index of the `Newline` that ends the current logical line. */
  lineEnd(): number {
    if (this.knownLineEnd < this.index) {
      let index = this.index;
      while (index < this.tokens.count - 1 && this.tokens.kindAt(index) !== Token.Newline) index++;
      this.knownLineEnd = index;
    }
    return this.knownLineEnd;
  }

  isFaulty(lineEnd: number): boolean {
    return this.faultyLines.has(lineEnd);
  }

  /** For a line whose problem is reported on another. */
  markFaulty(lineEnd: number): void {
    this.faultyLines.add(lineEnd);
  }

  /** The logical lines that could not be read as written, in order. */
  brokenLines(): ast.Span[] {
    const { tokens } = this;
    const lineEnds = [...this.faultyLines].filter((index) => tokens.kindAt(index) === Token.Newline);
    return lineEnds
      .sort((a, b) => a - b)
      .map((lineEnd) => {
        let first = lineEnd;
        while (first > 0 && tokens.kindAt(first - 1) > Token.Newline) first--;
        return { start: tokens.startAt(first), end: tokens.startAt(lineEnd) };
      });
  }

  /** Reports that the line cannot be read as written, and silences the rest of it. */
  fail(span: ast.Span, message: string, kind: SyntaxProblem["kind"] = "syntax"): void {
    const lineEnd = this.lineEnd();
    if (this.isFaulty(lineEnd)) return;
    this.faultyLines.add(lineEnd);
    this.problems.push({ kind, start: span.start, end: span.end, message });
  }

  /** Reports code that could be read but that Python rejects. */
  reject(span: ast.Span, message: string): void {
    if (this.isFaulty(this.lineEnd())) return;
    this.problems.push({ kind: "syntax", start: span.start, end: span.end, message });
  }

  requireVersion(needed: PythonVersion, span: ast.Span, feature: string): void {
    if (this.version < needed) this.reject(span, describeNewerSyntax(feature, needed, this.version));
  }

  /** Points at the current token or, at the end of a line, at the last one, so that there is something to underline. */
  expected(what: string): void {
    const index = this.kind <= Token.Newline ? Math.max(0, this.index - 1) : this.index;
    this.fail({ start: this.tokens.startAt(index), end: this.tokens.endAt(index) }, `Expected ${what}`);
  }

  expect(kind: Token, what: string): boolean {
    if (this.take(kind)) return true;
    this.expected(what);
    return false;
  }

  missing(): ast.Missing {
    this.end = this.start;
    return { kind: "Missing", start: this.start, end: this.start };
  }

  identifier(what: string): ast.Identifier {
    const { start, kind } = this;
    const text = this.name();
    if (kind !== Token.Name) {
      // `import` in `from import x` is the next part of the statement, while in `def import(` it is meant as a name.
      const next = this.peek();
      if (!isKeyword(kind) || (next > Token.OpenParen && next !== Token.Dot) || kind === Token.Import) {
        this.expected(what);
        this.end = start;
        return { kind: "Identifier", start, end: start, text: "" };
      }
      this.fail(this.tokenSpan(), `"${text}" is a keyword, so it cannot be used as a name`);
    }
    this.advance();
    return { kind: "Identifier", start, end: this.end, text };
  }

  /** The name after a dot that has just been read. A keyword that touches the dot is the start of a longer name. */
  identifierAfterDot(): ast.Identifier {
    const { start, end, kind } = this;
    const text = this.name();
    if (kind !== Token.Name) {
      if (!isKeyword(kind) || start > end) {
        this.fail({ start: end - 1, end }, 'Expected a name after "."');
        return { kind: "Identifier", start: end, end, text: "" };
      }
      this.fail(this.tokenSpan(), `"${text}" is a keyword, so it cannot be used as a name`);
    }
    this.advance();
    return { kind: "Identifier", start, end: this.end, text };
  }

  /** After an item between brackets: moves to the next item and returns true, or stops at the closer. */
  nextItem(): boolean {
    if (this.kind !== Token.Comma) {
      if (isCloser(this.kind)) return false;
      this.expected('"," or a closing bracket');
      // Every kind of item can start with a name, so going on as if after a comma makes progress.
      if (this.kind === Token.Name) return true;
      this.skipTo(Token.Comma);
      if (!this.at(Token.Comma)) return false;
    }
    this.advance();
    return !isCloser(this.kind);
  }

  /** Moves past the enclosing bracket's closer, which the tokenizer guarantees. */
  closeBracket(): void {
    if (!isCloser(this.kind)) {
      this.expected("a closing bracket");
      this.skipTo(Token.Newline);
    }
    this.advance();
  }
}
