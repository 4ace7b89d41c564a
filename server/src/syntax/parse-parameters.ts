import { type Cursor, NOTHING, trimmed } from "./cursor";
import { parseBitwiseOr, parseExpression, parseStarred, parseStarredOrExpression } from "./parse-expressions";
import { isCloser, Token } from "./token";
import type * as ast from "./tree";

interface ParameterList {
  readonly allowsAnnotations: boolean;
  readonly parameters: ast.Parameter[];
  /** Of the next plain parameter; `keywords` once nothing more may follow. */
  mode: ast.ParameterMode;
  hasDefault: boolean;
  /** A bare `*` that no parameter has followed yet. */
  bareStar: ast.Span | undefined;
}

/** Up to this many names, comparing each pair is faster than filling a set. */
const FEW_NAMES = 12;

/** Reads a function's parameters, with their parentheses. */
export function parseFunctionParameters(p: Cursor): readonly ast.Parameter[] {
  if (!p.expect(Token.OpenParen, '"("') || p.take(Token.CloseParen)) return NOTHING;
  const list = createList({ allowsAnnotations: true });
  do parseListItem(p, list);
  while (p.nextItem());
  p.closeBracket();
  return finishList(p, list);
}

export function parseLambdaParameters(p: Cursor): readonly ast.Parameter[] {
  const list = createList({ allowsAnnotations: false });
  while (p.kind !== Token.Colon && p.kind !== Token.Newline && !isCloser(p.kind)) {
    parseListItem(p, list);
    if (!p.take(Token.Comma)) break;
  }
  return finishList(p, list);
}

function createList({ allowsAnnotations }: { allowsAnnotations: boolean }): ParameterList {
  return { allowsAnnotations, parameters: [], mode: "standard", hasDefault: false, bareStar: undefined };
}

function finishList(p: Cursor, list: ParameterList): readonly ast.Parameter[] {
  if (list.bareStar !== undefined) p.reject(list.bareStar, 'A bare "*" must be followed by a named parameter');
  checkDuplicates(p, list.parameters, "parameter");
  return trimmed(list.parameters);
}

function parseListItem(p: Cursor, list: ParameterList): void {
  const start = p.start;
  let mode = list.mode;
  if (mode === "keywords") p.fail(p.tokenSpan(), 'Nothing can follow the "**" parameter');
  if (p.kind === Token.Slash) {
    parseSlash(p, list);
    return;
  }
  if (p.take(Token.Star)) {
    if (mode === "keywordOnly") p.fail({ start, end: p.end }, 'A parameter list can only have one "*"');
    list.mode = "keywordOnly";
    if (p.kind === Token.Comma || p.kind === Token.Colon || isCloser(p.kind)) {
      list.bareStar = { start, end: p.end };
      return;
    }
    mode = "variadic";
  } else if (p.take(Token.DoubleStar)) {
    mode = list.mode = "keywords";
  } else {
    if (mode === "keywords") mode = "keywordOnly";
    list.bareStar = undefined;
  }
  const name = p.identifier("a parameter name");
  const annotation = list.allowsAnnotations && p.take(Token.Colon) ? parseAnnotation(p, mode) : undefined;
  const defaultValue = p.take(Token.Equals) ? parseExpression(p) : undefined;
  if (defaultValue !== undefined) {
    if (mode === "variadic" || mode === "keywords") p.reject(defaultValue, "A starred parameter cannot have a default");
    list.hasDefault = true;
  } else if (mode === "standard" && list.hasDefault) {
    p.fail(name, "A parameter without a default cannot follow one with a default");
  }
  list.parameters.push({ kind: "Parameter", start, end: p.end, mode, name, annotation, defaultValue });
}

function parseSlash(p: Cursor, { parameters, mode }: ParameterList): void {
  if (mode !== "standard") p.fail(p.tokenSpan(), '"/" must come before "*"');
  else if (parameters.length === 0) p.fail(p.tokenSpan(), '"/" must follow at least one parameter');
  else if (parameters[0]?.mode === "positionalOnly") p.fail(p.tokenSpan(), 'A parameter list can only have one "/"');
  else {
    parameters.forEach(({ start, end, name, annotation, defaultValue }, index) => {
      parameters[index] = { kind: "Parameter", start, end, mode: "positionalOnly", name, annotation, defaultValue };
    });
  }
  p.advance();
}

function parseAnnotation(p: Cursor, mode: ast.ParameterMode): ast.Expression {
  if (mode !== "variadic" || p.kind !== Token.Star) return parseExpression(p);
  const starred = parseStarred(p, parseBitwiseOr);
  p.requireVersion(311, starred, 'Unpacking with "*" in an annotation');
  return starred;
}

/** Reads `[T, *Ts, **P]`, if it is there. */
export function parseTypeParameters(p: Cursor): readonly ast.TypeParameter[] {
  if (p.kind !== Token.OpenBracket) return NOTHING;
  p.advance();
  const parameters: ast.TypeParameter[] = [];
  do parameters.push(parseTypeParameter(p));
  while (p.nextItem());
  p.closeBracket();
  checkDuplicates(p, parameters, "type parameter");
  let hasDefault = false;
  for (const { name, defaultValue } of parameters) {
    if (defaultValue !== undefined) hasDefault = true;
    else if (hasDefault) p.reject(name, "A type parameter without a default cannot follow one with a default");
  }
  return trimmed(parameters);
}

function parseTypeParameter(p: Cursor): ast.TypeParameter {
  const start = p.start;
  const star = p.take(Token.Star) ? "*" : p.take(Token.DoubleStar) ? "**" : "";
  const name = p.identifier("a type parameter name");
  const bound = p.take(Token.Colon) ? parseExpression(p) : undefined;
  if (bound !== undefined && star !== "") p.reject(bound, "A starred type parameter cannot have a bound");
  let defaultValue: ast.Expression | undefined;
  if (p.take(Token.Equals)) {
    defaultValue = star === "*" ? parseStarredOrExpression(p) : parseExpression(p);
    // Older targets get a report for the whole list.
    if (p.version >= 312) p.requireVersion(313, defaultValue, "A default for a type parameter");
  }
  return { kind: "TypeParameter", start, end: p.end, star, name, bound, defaultValue };
}

function checkDuplicates(p: Cursor, list: readonly (ast.Parameter | ast.TypeParameter)[], what: string): void {
  const seen = list.length > FEW_NAMES ? new Set<string>() : undefined;
  for (let index = 0; index < list.length; index++) {
    const name = list[index]?.name;
    if (name === undefined) continue;
    let isRepeated = seen?.has(name.text) ?? false;
    if (seen !== undefined) seen.add(name.text);
    else for (let other = 0; other < index; other++) isRepeated ||= list[other]?.name.text === name.text;
    if (isRepeated) p.reject(name, `There is already a ${what} named "${name.text}"`);
  }
}
