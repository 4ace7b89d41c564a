import { Char, isDigit, isQuote, quoteLengthAt, toLowerCase } from "./characters";
import { type Cursor, trimmed } from "./cursor";
import { parseBareTuple, parseElement, parseYield, unstarred } from "./parse-expressions";
import { Token } from "./token";
import type * as ast from "./tree";

/** Any integer with this many digits is in the safe range. */
const SAFE_DIGITS = 15;

export function parseNumber(p: Cursor): ast.NumberLiteral {
  const { start, text } = p;
  p.advance();
  const end = p.end;
  let value = 0;
  let offset = start;
  for (; offset < end && isDigit(text.charCodeAt(offset)); offset++) {
    value = value * 10 + text.charCodeAt(offset) - Char.Zero;
  }
  if (offset === end && end - start <= SAFE_DIGITS) return { kind: "Number", start, end, form: "int", value };
  const digits = text.slice(start, end).replaceAll("_", "").toLowerCase();
  if (digits.endsWith("j")) return { kind: "Number", start, end, form: "complex", value: parseFloat(digits) };
  value = Number(digits);
  if (!digits.startsWith("0x") && /[.e]/.test(digits)) return { kind: "Number", start, end, form: "float", value };
  return { kind: "Number", start, end, form: "int", value: Number.isSafeInteger(value) ? value : BigInt(digits) };
}

type StringForm = "text" | "bytes" | "template";

/** Reads a run of adjacent strings. */
export function parseStrings(p: Cursor): ast.StringLiteral | ast.FormattedString {
  const start = p.start;
  const form = formAt(p.text, start);
  let value = "";
  let fields: ast.Expression[] | undefined;
  if (form === "template") p.requireVersion(314, p.tokenSpan(), "A t-string");
  for (;;) {
    if (p.kind === Token.FormattedStart) parseFields(p, (fields ??= []));
    else value += parseStringValue(p, form);
    if (p.kind !== Token.String && p.kind !== Token.UnclosedString && p.kind !== Token.FormattedStart) break;
    const nextForm = formAt(p.text, p.start);
    if (nextForm !== form) {
      const odd = form === "template" || nextForm === "template" ? "A t-string" : "A bytes literal";
      p.fail(p.tokenSpan(), `${odd} cannot be joined to another kind of string`);
    }
  }
  if (fields === undefined) {
    return { kind: "String", start, end: p.end, isBytes: form === "bytes", value, quoted: undefined };
  }
  return { kind: "FormattedString", start, end: p.end, isTemplate: form === "template", fields: trimmed(fields) };
}

function formAt(text: string, start: number): StringForm {
  if (isQuote(text.charCodeAt(start))) return "text";
  return hasPrefix(text, start, Char.LowerB) ? "bytes" : hasPrefix(text, start, Char.LowerT) ? "template" : "text";
}

function hasPrefix(text: string, start: number, letter: number): boolean {
  for (let offset = start; !isQuote(text.charCodeAt(offset)); offset++) {
    if (toLowerCase(text.charCodeAt(offset)) === letter) return true;
  }
  return false;
}

function parseFields(p: Cursor, fields: ast.Expression[]): void {
  p.advance();
  while (p.take(Token.OpenBrace)) {
    fields.push(p.kind === Token.Yield ? parseYield(p) : unstarred(p, parseBareTuple(p, parseElement)));
    p.take(Token.Equals);
    p.closeBracket();
  }
  p.closeBracket();
}

function parseStringValue(p: Cursor, form: StringForm): string {
  const { text, start } = p;
  let quoteAt = start;
  while (!isQuote(text.charCodeAt(quoteAt))) quoteAt++;
  const quoteLength = quoteLengthAt(text, quoteAt);
  const end = p.tokens.endAt(p.index);
  let value = text.slice(quoteAt + quoteLength, p.kind === Token.String ? end - quoteLength : end);
  const hasBackslash = value.includes("\\");
  if ((quoteLength === 3 || hasBackslash) && value.includes("\r")) value = value.replace(/\r\n?/g, "\n");
  if (form === "bytes" && /[\u0080-\uffff]/.test(value)) {
    p.reject(p.tokenSpan(), "A bytes literal can only hold ASCII characters");
  }
  if (hasBackslash && !hasPrefix(text, start, Char.LowerR)) value = decodeEscapes(p, value, form);
  p.advance();
  return value;
}

const TEXT_ESCAPE = /\\(?:[0-7]{1,3}|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|N\{[^}]+\}|[^])/g;
const BYTES_ESCAPE = /\\(?:[0-7]{1,3}|x[\da-fA-F]{2}|[^uUN])/g;
const LAST_CODE_POINT = 0x10ffff;
const SIMPLE_ESCAPES = new Map([
  ["\n", ""],
  ["\\", "\\"],
  ["'", "'"],
  ['"', '"'],
  ["a", "\x07"],
  ["b", "\b"],
  ["f", "\f"],
  ["n", "\n"],
  ["r", "\r"],
  ["t", "\t"],
  ["v", "\v"],
]);

/** `\N{NAME}` stays as written: JavaScript has no table of character names. */
function decodeEscapes(p: Cursor, contents: string, form: StringForm): string {
  return contents.replace(form === "bytes" ? BYTES_ESCAPE : TEXT_ESCAPE, (escape) => {
    const letter = escape.charAt(1);
    const simple = SIMPLE_ESCAPES.get(letter);
    if (simple !== undefined) return simple;
    if (letter >= "0" && letter <= "7") {
      const code = parseInt(escape.slice(1), 8);
      return String.fromCharCode(form === "bytes" ? code & 0xff : code);
    }
    if (!"xuUN".includes(letter) || escape.startsWith("\\N{")) return escape;
    const code = parseInt(escape.slice(2), 16);
    if (code <= LAST_CODE_POINT) return String.fromCodePoint(code);
    p.fail(p.tokenSpan(), `This string has an incomplete or invalid "\\${letter}" escape`);
    return escape;
  });
}
