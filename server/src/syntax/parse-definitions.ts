import { createBodyContext, type Cursor, NOTHING, trimmed } from "./cursor";
import { DeferredClass, DeferredFunction } from "./deferred";
import { atHalfTypedKeyword, parseBlock, parseColon, parseSuite } from "./parse-blocks";
import { parseArguments } from "./parse-brackets";
import { parseExpression, parseNamedExpression } from "./parse-expressions";
import { parseFunctionParameters, parseTypeParameters } from "./parse-parameters";
import { finishLine } from "./parse-simple-statements";
import { withTypeComments } from "./parse-type-comments";
import { Token } from "./token";
import type * as ast from "./tree";

export function parseDecorated(p: Cursor, into: ast.Statement[]): void {
  const start = p.start;
  const decorators: ast.Expression[] = [];
  while (p.take(Token.At)) {
    const decorator = parseNamedExpression(p);
    if (p.version < 309 && !isDottedName(decorator.kind === "Call" ? decorator.callee : decorator)) {
      p.requireVersion(309, decorator, "A decorator that is not a dotted name or a call of one");
    }
    decorators.push(decorator);
    if (p.kind === Token.Newline && !startsDefinition(p, 1) && p.peek() !== Token.At && !atHalfTypedKeyword(p, 1)) {
      p.fail(decorator, "Expected a function or class after this decorator");
    }
    finishLine(p);
  }
  if (p.kind === Token.Class) {
    into.push(parseClass(p, start, trimmed(decorators)));
  } else if (startsDefinition(p, 0)) {
    into.push(parseFunction(p, start, trimmed(decorators)));
  } else {
    for (const value of decorators) {
      into.push({ kind: "ExpressionStatement", start: value.start, end: value.end, value });
    }
  }
}

function startsDefinition(p: Cursor, distance: number): boolean {
  const kind = p.peek(distance);
  return kind === Token.Def || kind === Token.Class || (kind === Token.Async && p.peek(distance + 1) === Token.Def);
}

function isDottedName(node: ast.Expression): boolean {
  while (node.kind === "Attribute") node = node.value;
  return node.kind === "Name";
}

export function parseFunction(p: Cursor, start: number, decorators: readonly ast.Expression[]): ast.FunctionDef {
  const keywordStart = p.start;
  const isAsync = p.take(Token.Async);
  p.advance();
  const name = p.identifier("a function name");
  if (p.at(Token.Deferred)) return new DeferredFunction(p, "FunctionDef", { start, decorators, name }, keywordStart);
  const typeParameters = parseDefinitionTypeParameters(p);
  const parameters = parseFunctionParameters(p);
  const returns = p.take(Token.Arrow) ? parseExpression(p) : undefined;
  parseColon(p);
  const header = withTypeComments(p, { parameters, returns, headerEnd: p.end, hasTypeComments: false }, decorators);
  const { body: outer, outerNameStatements } = p;
  const context = (p.body = createBodyContext("function", outer, { allowsAwait: isAsync }));
  const body = parseBlock(p);
  p.body = outer;
  const isGenerator = context.lastYield !== undefined;
  if (isAsync && isGenerator && context.returnWithValue !== undefined) {
    const { start, end } = context.returnWithValue;
    p.problems.push({ kind: "syntax", start, end, message: "An async generator cannot return a value" });
  }
  return {
    kind: "FunctionDef",
    start,
    end: p.end,
    decorators,
    isAsync,
    name,
    typeParameters,
    parameters: header.parameters,
    returns: header.returns,
    hasTypeComments: header.hasTypeComments,
    headerEnd: header.headerEnd,
    body,
    isGenerator,
    declaresOuterNames: p.outerNameStatements > outerNameStatements,
  };
}

export function parseClass(p: Cursor, start: number, decorators: readonly ast.Expression[]): ast.ClassDef {
  const keywordStart = p.start;
  p.advance();
  const name = p.identifier("a class name");
  if (p.at(Token.Deferred)) return new DeferredClass(p, "ClassDef", { start, decorators, name }, keywordStart);
  const typeParameters = parseDefinitionTypeParameters(p);
  const args = p.kind === Token.OpenParen ? parseArguments(p) : NOTHING;
  const outer = p.body;
  p.body = createBodyContext("class", outer);
  const body = parseSuite(p);
  p.body = outer;
  return { kind: "ClassDef", start, end: p.end, decorators, name, typeParameters, args, body };
}

function parseDefinitionTypeParameters(p: Cursor): readonly ast.TypeParameter[] {
  const start = p.start;
  const parameters = parseTypeParameters(p);
  if (parameters.length > 0) p.requireVersion(312, { start, end: p.end }, "A list of type parameters");
  return parameters;
}
