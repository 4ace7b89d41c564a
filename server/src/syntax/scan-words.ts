import { Char, isDigit } from "./characters";
import type { Scanner } from "./scanner";
import { KEYWORDS, Token } from "./token";

// Recent names by hash. A hit allocates nothing and tells keywords from names, and equal names come to share one
// string, whose hash the engine's maps then compute once.
const CACHE_SIZE = 1 << 14;
const cachedNames = new Array<string>(CACHE_SIZE).fill("");
const cachedKinds = new Uint8Array(CACHE_SIZE);

/** From this length, V8 makes a slice a view that keeps the whole file's text alive. */
const SHORTEST_VIEW = 13;

const UNICODE_NAME = /[\p{XID_Start}_]\p{XID_Continue}*/uy;
const NUMBER =
  /0x(?:_?[\da-f])+|0o(?:_?[0-7])+|0b(?:_?[01])+|(?:\d(?:_?\d)*(?:\.(?:\d(?:_?\d)*)?)?|\.\d(?:_?\d)*)(?:e[+-]?\d(?:_?\d)*)?j?/iy;
/** Python still accepts `1if x else 2`. */
const NUMBER_SUFFIX = /(?!and|else|for|i[fns]|not|or)\w+/y;
const LEADING_ZERO = /^0[0_]*[1-9][\d_]*$/;

/** Reads a name or keyword that starts with an ASCII letter or `_`, and moves the scanner past it. */
export function scanName(s: Scanner, start: number): Token {
  const { text, tokens } = s;
  let end = start;
  let hash = 0;
  for (; end < text.length; end++) {
    const char: Char = text.charCodeAt(end);
    if (
      (char >= Char.LowerA && char <= Char.LowerZ) ||
      char === Char.Underscore ||
      (char >= Char.UpperA && char <= Char.UpperZ) ||
      (char >= Char.Zero && char <= Char.Nine)
    ) {
      hash = (hash * 31 + char) & 0xffffff;
    } else if (char > Char.LastAscii) {
      s.offset = scanUnicodeName(s, start);
      return Token.Name;
    } else {
      break;
    }
  }
  const slot = (hash ^ (hash >> 11)) & (CACHE_SIZE - 1);
  let name = cachedNames[slot] ?? "";
  if (name.length !== end - start || !text.startsWith(name, start)) {
    name = text.slice(start, end);
    if (name.length >= SHORTEST_VIEW) name = ` ${name}`.slice(1);
    cachedNames[slot] = name;
    cachedKinds[slot] = KEYWORDS.get(name) ?? Token.Name;
  }
  const kind: Token = cachedKinds[slot] ?? Token.Name;
  tokens.add(kind, start, end);
  tokens.names[tokens.count - 1] = name;
  s.offset = end;
  return kind;
}

export function scanUnicodeName(s: Scanner, start: number): number {
  UNICODE_NAME.lastIndex = start;
  const name = UNICODE_NAME.exec(s.text)?.[0];
  if (name === undefined) return scanInvalidCharacter(s, start);
  s.tokens.add(Token.Name, start, start + name.length);
  s.tokens.names[s.tokens.count - 1] = name.normalize("NFKC");
  return start + name.length;
}

export function scanInvalidCharacter(s: Scanner, start: number): number {
  const code = s.text.codePointAt(start) ?? 0;
  const character = String.fromCodePoint(code);
  const end = start + character.length;
  if (s.lineProblem === undefined) {
    const codePoint = `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
    const shown = /[\p{C}\p{Z}]/u.test(character) ? codePoint : `"${character}" (${codePoint})`;
    s.report(start, end, `The character ${shown} is not valid in Python code`);
  }
  // An odd kind of space most likely stands for a space.
  if (!/\s/.test(character)) s.tokens.add(Token.Invalid, start, end);
  return end;
}

export function scanNumber(s: Scanner, start: number): number {
  const { text } = s;
  let end = start;
  while (isDigit(text.charCodeAt(end))) end++;
  const next: Char = text.charCodeAt(end);
  const first: Char = text.charCodeAt(start);
  const mayGoOn = next === Char.Dot || (next >= Char.UpperA && next <= Char.LowerZ && next !== Char.CloseBracket);
  if (!mayGoOn && (first !== Char.Zero || end === start + 1)) {
    s.tokens.add(Token.Number, start, end);
    return end;
  }
  NUMBER.lastIndex = start;
  NUMBER.test(text);
  end = NUMBER_SUFFIX.lastIndex = NUMBER.lastIndex;
  let kind = Token.Invalid;
  if (NUMBER_SUFFIX.test(text)) {
    end = NUMBER_SUFFIX.lastIndex;
    s.report(start, end, "This is not a valid number");
  } else if (LEADING_ZERO.test(text.slice(start, end))) {
    s.report(start, end, 'A decimal integer cannot start with 0; an octal one starts with "0o"');
  } else {
    kind = Token.Number;
  }
  s.tokens.add(kind, start, end);
  return end;
}
