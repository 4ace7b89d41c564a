import { type Cursor, trimmed } from "./cursor";
import { parseColon, parseIndented, parseStatement, parseSuite, reachIndent } from "./parse-blocks";
import { parseBareTuple, parseElement, parseNamedExpression, unstarred } from "./parse-expressions";
import { isIrrefutable, parseCasePattern } from "./parse-patterns";
import { finishLine } from "./parse-simple-statements";
import { startsExpression, Token } from "./token";
import type * as ast from "./tree";
import { forEachChild } from "./walk";

/** `match` is a keyword only where the line cannot be a simple statement, or has a block under it. */
export function atMatchStatement(p: Cursor): boolean {
  if (p.name() !== "match") return false;
  if (p.peek() === Token.Name) return true;
  const { tokens } = p;
  const lineEnd = p.lineEnd();
  if (tokens.kindAt(lineEnd + 1) === Token.Indent && tokens.kindAt(lineEnd + 2) === Token.Name) {
    if (tokens.names[lineEnd + 2] === "case") return true;
  }
  return startsExpression(p.peek()) && tokens.kindAt(lineEnd - 1) === Token.Colon;
}

export function parseMatch(p: Cursor): ast.Match {
  const start = p.start;
  const cases: ast.MatchCase[] = [];
  p.requireVersion(310, p.tokenSpan(), 'The "match" statement');
  p.advance();
  const subject = unstarred(p, parseBareTuple(p, parseElement));
  parseColon(p);
  if (p.kind !== Token.Newline) finishLine(p);
  else if (reachIndent(p)) parseIndented(p, parseCases, cases);
  return { kind: "Match", start, end: p.end, subject, cases: trimmed(cases) };
}

function parseCases(p: Cursor, cases: ast.MatchCase[]): void {
  let hasStatementWithoutCase = false;
  while (p.kind !== Token.Dedent) {
    if (p.kind === Token.Name && p.name() === "case") {
      cases.push(parseCase(p, cases.at(-1)));
    } else {
      if (!hasStatementWithoutCase) p.expected('"case"');
      hasStatementWithoutCase = true;
      parseStatement(p, []);
    }
  }
}

function parseCase(p: Cursor, previous: ast.MatchCase | undefined): ast.MatchCase {
  const start = p.start;
  if (previous !== undefined && previous.guard === undefined && isIrrefutable(previous.pattern)) {
    p.reject(previous.pattern, "This pattern matches everything, so its case must be the last");
  }
  p.advance();
  const pattern = parseCasePattern(p);
  checkCaptures(p, pattern, new Set());
  const guard = p.take(Token.If) ? parseNamedExpression(p) : undefined;
  const body = parseSuite(p);
  return { kind: "MatchCase", start, end: p.end, pattern, guard, body };
}

/** Adds the names that a pattern binds to `bound`, and rejects those that it binds twice or only sometimes. */
function checkCaptures(p: Cursor, node: ast.Node, bound: Set<string>): void {
  const bind = (name: string, span: ast.Span): void => {
    if (bound.has(name)) p.reject(span, `This pattern binds "${name}" twice`);
    bound.add(name);
  };
  if (node.kind === "OrPattern") {
    let first: ReadonlySet<string> | undefined;
    for (const alternative of node.alternatives) {
      const names = new Set<string>();
      checkCaptures(p, alternative, names);
      first ??= names;
      if (names.size !== first.size || [...first].some((name) => !names.has(name))) {
        p.fail(alternative, "Each choice in a pattern must bind the same names");
      }
    }
    for (const name of first ?? []) bind(name, node);
  } else if (node.kind.endsWith("Pattern")) {
    forEachChild(node, (child) => checkCaptures(p, child, bound));
    const target = captureOf(node);
    if (target !== undefined) bind(target.text, target);
  }
}

function captureOf(node: ast.Node): ast.Name | undefined {
  if (node.kind === "MappingPattern") return node.rest;
  return node.kind === "CapturePattern" || node.kind === "StarPattern" ? node.target : undefined;
}
