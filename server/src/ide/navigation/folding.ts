import type { Workspace } from "../../project/workspace";
import type { SourceText } from "../../syntax/source-text";
import type { Block, Node, Span } from "../../syntax/tree";
import { forEachNode } from "../../syntax/walk";

/** Folding hides the lines after the span's first, up to and with its last. */
export interface Fold {
  readonly span: Span;
  readonly kind?: "imports" | "comment" | "region";
}

/** Blocks, brackets, strings, runs of imports and of comments, and `# region` … `# endregion`, in no set order. */
export function foldsOf(workspace: Workspace, path: string): Fold[] {
  const file = workspace.analysisOf(path)?.file;
  if (!file) return [];
  const { source, parsed } = file;
  const folds = [...importFolds(parsed.tree.body), ...commentFolds(source, parsed.comments)];
  forEachNode(parsed.tree, (node) => {
    for (const span of foldsAt(source, node)) folds.push({ span });
  });
  return folds.filter(({ span }) => source.lineOf(span.start) < source.lineOf(span.end));
}

function foldsAt(source: SourceText, node: Node): Span[] {
  switch (node.kind) {
    case "FunctionDef":
    case "ClassDef":
      return clause(node.name.start, node.body);
    case "IfBranch":
    case "ExceptHandler":
    case "MatchCase":
    case "With":
      return clause(node.start, node.body);
    case "If":
      return keywordClause(source, node.orElse);
    case "While":
    case "For":
      return [...clause(node.start, node.body), ...keywordClause(source, node.orElse)];
    case "Try":
      return [
        ...clause(node.start, node.body),
        ...keywordClause(source, node.orElse),
        ...keywordClause(source, node.finalBody),
      ];
    case "Match":
    case "String":
    case "FormattedString":
      return [{ start: node.start, end: node.end }];
    case "Call":
      return brackets(source, node.callee.end, node.end);
    case "Subscript":
      return brackets(source, node.value.end, node.end);
    case "Tuple":
      return node.isParenthesized ? brackets(source, node.start, node.end) : [];
    case "List":
    case "Set":
    case "Dict":
    case "Comprehension":
    case "ImportFrom":
      return brackets(source, node.start, node.end);
    default:
      return [];
  }
}

function clause(start: number, body: Block): Span[] {
  const last = body.at(-1);
  return last ? [{ start, end: last.end }] : [];
}

/** `else` and `finally` have no node. Only comments and blank lines can stand between them and their block. */
function keywordClause(source: SourceText, body: Block): Span[] {
  const [first] = body;
  if (!first) return [];
  let line = source.lineOf(first.start);
  while (
    line > 0 &&
    /^\s*(#|$)/.test(source.text.slice(source.lineStart(line), Math.min(first.start, source.lineEnd(line))))
  )
    line--;
  return clause(source.lineStart(line), body);
}

/** A closing bracket that starts its line stays in view, as what follows it may open another fold. */
function brackets(source: SourceText, start: number, end: number): Span[] {
  const lastLine = source.lineOf(end);
  if (source.lineOf(start) === lastLine) return [];
  const startsLine = /^\s*[)\]}]$/.test(source.text.slice(source.lineStart(lastLine), end));
  return [{ start, end: startsLine ? source.lineEnd(lastLine - 1) : end }];
}

function importFolds(body: Block): Fold[] {
  const runs: Span[] = [];
  let run: Span | undefined;
  for (const { kind, start, end } of body) {
    if (kind !== "Import" && kind !== "ImportFrom") run = undefined;
    else if (run) run.end = end;
    else runs.push((run = { start, end }));
  }
  return runs.map((span) => ({ span, kind: "imports" }));
}

function commentFolds(source: SourceText, comments: readonly Span[]): Fold[] {
  const folds: Fold[] = [];
  const regionStarts: number[] = [];
  let run: Span | undefined;
  for (const { start, end } of comments) {
    const line = source.lineOf(start);
    if (source.text.slice(source.lineStart(line), start).trim() !== "") continue;
    const marker = /^#\s*(region|endregion)\b/.exec(source.text.slice(start, end))?.[1];
    if (marker === "region") {
      regionStarts.push(start);
    } else if (marker === "endregion") {
      const regionStart = regionStarts.pop();
      if (regionStart !== undefined) folds.push({ span: { start: regionStart, end }, kind: "region" });
    } else if (run && source.lineOf(run.end) === line - 1) {
      run.end = end;
    } else {
      folds.push({ span: (run = { start, end }), kind: "comment" });
    }
  }
  return folds;
}
