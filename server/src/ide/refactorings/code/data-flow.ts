/** The values that must be passed into code that becomes a function, and handed back out. */
import { code } from "../../../diagnostics/wording";
import type { NameSymbol, Scope } from "../../../scopes/scope";
import { blocksOf } from "../../../syntax/blocks";
import type * as ast from "../../../syntax/tree";
import { blockContains, contains } from "../../editing/blocks";
import { ancestorsOf, type Site } from "../../semantics/sites";
import type { View } from "../../semantics/view";
import { isReboundElsewhere, type Mention, mentionsOf, runsLater, symbolsIn } from "../mentions";
import { refuse } from "../refactoring";
import { canEnd, reachOf } from "./reach";

export interface Extraction {
  readonly span: ast.Span;
  /** The module or function that it is taken from. */
  readonly home: Scope;
  /** Empty for an expression. */
  readonly statements: ast.Block;
  /** The first of the statements, or the one that holds the expression. */
  readonly anchor: Site<ast.Statement>;
  /** Every node in it, in written order. */
  readonly sites: readonly Site[];
}

export interface Variable {
  readonly symbol: NameSymbol;
  readonly isInput: boolean;
  readonly isOutput: boolean;
  /** The first read that sees the value from before. */
  readonly firstRead: Mention | undefined;
  readonly writes: readonly Mention[];
  /** Some path leaves it with the value from before. */
  readonly passesThrough: boolean;
}

export function variablesOf(view: View, extraction: Extraction): Variable[] {
  return symbolsIn(view, extraction.sites)
    .filter(({ scope }) => !contains(extraction.span, scope.node) || scope === extraction.home)
    .flatMap((symbol) => variableOf(view, extraction, symbol) ?? []);
}

function variableOf(view: View, extraction: Extraction, symbol: NameSymbol): Variable | undefined {
  const { span, home, statements, anchor } = extraction;
  const name = code(symbol.name);
  const isInside = ({ site }: Mention): boolean => contains(span, site.node);
  const isWritten = symbol.bindings.some(({ node }) => contains(span, node));
  if (symbol.scope.kind === "module" && !isWritten) return undefined;
  if (isWritten && symbol.scope !== home) refuse(`The code assigns ${name}, which belongs to an outer scope.`);
  if (isReboundElsewhere(symbol)) refuse(`Another function assigns ${name}.`);

  const mentions = mentionsOf(view, symbol);
  const writes = mentions.filter((each) => each.isWrite && isInside(each));
  const within = reachOf(statements, mentions, { onEntry: true });
  const firstRead = mentions.find((each) => (statements.length > 0 ? within.reads.has(each) : isInside(each)));
  const loop = ancestorsOf(anchor).findLast((each) => /^(For|While)$/.test(each.kind) && contains(home.node, each));
  checkClosures(symbol, mentions, span, loop);

  const body = home.node.kind === "FunctionDef" || home.node.kind === "Module" ? home.node.body : [];
  const seen = [...reachOf(body, mentions, { onEntry: false, isWrittenBy: isInside }).reads];
  const passesThrough = within.passesThrough;
  const isCaptured = mentions.some((each) => !isInside(each) && runsLater(each.site.scope, home));
  const isReadLater = seen.some((read) => !isInside(read) || (loop !== undefined && within.reads.has(read)));
  // Other modules may import what a module assigns.
  const isShared = isCaptured || (home.kind === "module" && !passesThrough);
  const isOutput = writes.length > 0 && (isReadLater || isShared) && canEnd(statements);
  const isInput = firstRead !== undefined || (isOutput && passesThrough);
  checkHandlers(extraction, symbol, writes, seen);

  const startsUnbound = symbol.scope === home && !symbol.bindings.some(({ kind }) => kind === "parameter");
  if (isInput && startsUnbound) {
    const unbound = reachOf(body, mentions, { onEntry: true });
    const isUnbound =
      statements.length > 0 ? unbound.statements.has(anchor.node) : firstRead && unbound.reads.has(firstRead);
    if (isUnbound) refuse(`${name} may have no value yet, so it cannot be passed to a function.`);
  }
  return { symbol, isInput, isOutput, firstRead, writes, passesThrough };
}

/** A closure shares its variable with the code that assigns it, which it no longer would across the new function's edge. */
function checkClosures(
  symbol: NameSymbol,
  mentions: readonly Mention[],
  span: ast.Span,
  loop: ast.Node | undefined,
): void {
  const isInside = ({ site }: Mention): boolean => contains(span, site.node);
  const writes = mentions.filter(({ isWrite }) => isWrite);
  const isSplit = mentions.some((read) => {
    const { scope, node } = read.site;
    if (isInside(read)) {
      let outermost = scope;
      while (outermost.parent && contains(span, outermost.node)) outermost = outermost.parent;
      const isRewritten = (write: Mention): boolean =>
        !isInside(write) && (write.site.node.start > span.end || contains(loop, write.site.node));
      return runsLater(scope, outermost) && writes.some(isRewritten);
    }
    return runsLater(scope, symbol.scope) && (node.start < span.start || contains(loop, node)) && writes.some(isInside);
  });
  if (isSplit) refuse(`A nested function shares ${code(symbol.name)} with the code around it.`);
}

/** A function that raises hands nothing back, so a handler would miss what had been assigned by then. */
function checkHandlers(
  { anchor, statements, span }: Extraction,
  symbol: NameSymbol,
  writes: readonly Mention[],
  seen: readonly Mention[],
): void {
  const last = statements.at(-1);
  const isLastAct = ({ site }: Mention): boolean => !!last && blocksOf(last).length === 0 && contains(last, site.node);
  if (writes.every(isLastAct)) return;
  for (const outer of ancestorsOf(anchor)) {
    if (outer.kind !== "Try") continue;
    const handlers = blockContains(outer.body, span) ? outer.handlers : [];
    const isMissed = ({ site: { node } }: Mention): boolean =>
      !contains(span, node) &&
      (blockContains(outer.finalBody, node) ||
        handlers.some((handler) => contains(handler, node) || (canEnd(handler.body) && !contains(outer, node))));
    if (seen.some(isMissed)) refuse(`${code(symbol.name)} may be read after an exception that would lose its value.`);
  }
}
