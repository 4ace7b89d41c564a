/** Kinds of token. The functions below rely on the order of the groups. */
export const enum Token {
  EndOfFile,
  Indent,
  Dedent,

  // What ends an expression wherever it stands.
  /** Starts where the line's text ends: at its comment, or else at its line break. */
  Newline,
  Semicolon,
  Comma,
  Colon,
  Equals,
  CloseParen,
  CloseBracket,
  CloseBrace,
  FormattedEnd,

  // What starts an expression. The openers are in the order of their closers.
  OpenParen,
  OpenBracket,
  OpenBrace,
  /** An f-string or t-string is this, each replacement field between braces, and `FormattedEnd`. */
  FormattedStart,
  Name,
  Number,
  String,
  UnclosedString,
  /** A notebook's `!command` or `%magic` as the right side of an assignment. */
  Magic,
  /** Characters that make no token, which the tokenizer has reported. */
  Invalid,
  Ellipsis,
  Tilde,
  Plus,
  Minus,
  Star,
  None,
  True,
  False,
  Not,
  Lambda,
  Await,
  Yield,

  // The other keywords.
  And,
  Or,
  In,
  Is,
  If,
  Else,
  For,
  Async,
  As,
  From,

  // Keywords that are never inside brackets.
  Def,
  Class,
  Elif,
  While,
  With,
  Try,
  Except,
  Finally,
  Return,
  Raise,
  Assert,
  Del,
  Pass,
  Break,
  Continue,
  Global,
  Nonlocal,
  Import,

  // The other operators.
  Dot,
  Arrow,
  Walrus,
  AugmentedEquals,
  Slash,
  DoubleSlash,
  Percent,
  DoubleStar,
  At,
  ShiftLeft,
  ShiftRight,
  Ampersand,
  Bar,
  Caret,
  DoubleEquals,
  NotEquals,
  Less,
  LessEquals,
  Greater,
  GreaterEquals,

  /** In a deferred file: all of a definition that follows its name. */
  Deferred,
}

export const KEYWORDS: ReadonlyMap<string, Token> = new Map([
  ["None", Token.None],
  ["True", Token.True],
  ["False", Token.False],
  ["not", Token.Not],
  ["lambda", Token.Lambda],
  ["await", Token.Await],
  ["yield", Token.Yield],
  ["and", Token.And],
  ["or", Token.Or],
  ["in", Token.In],
  ["is", Token.Is],
  ["if", Token.If],
  ["else", Token.Else],
  ["for", Token.For],
  ["async", Token.Async],
  ["as", Token.As],
  ["from", Token.From],
  ["def", Token.Def],
  ["class", Token.Class],
  ["elif", Token.Elif],
  ["while", Token.While],
  ["with", Token.With],
  ["try", Token.Try],
  ["except", Token.Except],
  ["finally", Token.Finally],
  ["return", Token.Return],
  ["raise", Token.Raise],
  ["assert", Token.Assert],
  ["del", Token.Del],
  ["pass", Token.Pass],
  ["break", Token.Break],
  ["continue", Token.Continue],
  ["global", Token.Global],
  ["nonlocal", Token.Nonlocal],
  ["import", Token.Import],
]);

export function endsExpression(kind: Token): boolean {
  return kind <= Token.FormattedEnd;
}

export function startsExpression(kind: Token): boolean {
  return kind >= Token.OpenParen && kind <= Token.Yield;
}

export function isKeyword(kind: Token): boolean {
  return kind >= Token.None && kind <= Token.Import;
}

export function isStatementKeyword(kind: Token): boolean {
  return kind >= Token.Def && kind <= Token.Import;
}

export function isOpener(kind: Token): boolean {
  return kind >= Token.OpenParen && kind <= Token.FormattedStart;
}

export function isCloser(kind: Token): boolean {
  return kind >= Token.CloseParen && kind <= Token.FormattedEnd;
}

export function closerOf(opener: Token): Token {
  return opener - Token.OpenParen + Token.CloseParen;
}

const INITIAL_CAPACITY = 1 << 14;

/** Tokens as parallel arrays. */
export class TokenList {
  kinds = new Uint8Array(INITIAL_CAPACITY);
  starts = new Int32Array(INITIAL_CAPACITY);
  ends = new Int32Array(INITIAL_CAPACITY);
  /** The text of each name and keyword. Other entries are stale. */
  names = new Array<string>(INITIAL_CAPACITY).fill("");
  count = 0;

  add(kind: Token, start: number, end: number): void {
    const index = this.count++;
    if (index === this.kinds.length) this.grow();
    this.kinds[index] = kind;
    this.starts[index] = start;
    this.ends[index] = end;
  }

  kindAt(index: number): Token {
    return this.kinds[index] ?? Token.EndOfFile;
  }

  startAt(index: number): number {
    return this.starts[index] ?? 0;
  }

  endAt(index: number): number {
    return this.ends[index] ?? 0;
  }

  private grow(): void {
    const { kinds, starts, ends } = this;
    (this.kinds = new Uint8Array(kinds.length * 2)).set(kinds);
    (this.starts = new Int32Array(kinds.length * 2)).set(starts);
    (this.ends = new Int32Array(kinds.length * 2)).set(ends);
    this.names = this.names.concat(this.names);
  }
}

const spareLists: TokenList[] = [];

/** Lends an empty list. Lists are reused because allocating one costs more than parsing a short text. */
export function withTokenList<T>(use: (tokens: TokenList) => T): T {
  const tokens = spareLists.pop() ?? new TokenList();
  tokens.count = 0;
  const result = use(tokens);
  spareLists.push(tokens);
  return result;
}
