/** Character codes, as an enum so that the bundler inlines them. */
export const enum Char {
  Tab = 9,
  LineFeed = 10,
  FormFeed = 12,
  Return = 13,
  Space = 32,
  Bang = 33,
  DoubleQuote = 34,
  Hash = 35,
  Percent = 37,
  Ampersand = 38,
  Quote = 39,
  OpenParen = 40,
  CloseParen = 41,
  Star = 42,
  Plus = 43,
  Comma = 44,
  Minus = 45,
  Dot = 46,
  Slash = 47,
  Zero = 48,
  Nine = 57,
  Colon = 58,
  Semicolon = 59,
  Less = 60,
  Equals = 61,
  Greater = 62,
  Question = 63,
  At = 64,
  UpperA = 65,
  UpperZ = 90,
  OpenBracket = 91,
  Backslash = 92,
  CloseBracket = 93,
  Caret = 94,
  Underscore = 95,
  LowerA = 97,
  LowerB = 98,
  LowerR = 114,
  LowerT = 116,
  LowerZ = 122,
  OpenBrace = 123,
  Bar = 124,
  CloseBrace = 125,
  Tilde = 126,
  LastAscii = 127,
  ByteOrderMark = 0xfeff,
}

export function isDigit(char: number): boolean {
  return char >= Char.Zero && char <= Char.Nine;
}

export function isLineBreak(char: number): boolean {
  return char === Char.LineFeed || char === Char.Return;
}

export function isBlank(char: number): boolean {
  return char === Char.Space || char === Char.Tab || char === Char.FormFeed;
}

export function isQuote(char: number): boolean {
  return char === Char.DoubleQuote || char === Char.Quote;
}

/** Of an ASCII letter. */
export function toLowerCase(char: number): number {
  return char | 32;
}

export function skipBlanks(text: string, offset: number): number {
  while (offset < text.length && isBlank(text.charCodeAt(offset))) offset++;
  return offset;
}

export function endOfLine(text: string, offset: number): number {
  while (offset < text.length && !isLineBreak(text.charCodeAt(offset))) offset++;
  return offset;
}

/** The offset past the character at `offset`, taking `\r\n` as one. */
export function afterCharacter(text: string, offset: number): number {
  return Math.min(text.startsWith("\r\n", offset) ? offset + 2 : offset + 1, text.length);
}

/** 1 or 3, for the string whose first quote is at `offset`. */
export function quoteLengthAt(text: string, offset: number): number {
  const quote = text.charCodeAt(offset);
  return text.charCodeAt(offset + 1) === quote && text.charCodeAt(offset + 2) === quote ? 3 : 1;
}
