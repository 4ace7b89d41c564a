/** The steps by which an editor expands a selection. */
import type { Workspace } from "../../project/workspace";
import { blocksUnder } from "../../syntax/blocks";
import type * as ast from "../../syntax/tree";
import { ancestorsOf, siteAt } from "../semantics/sites";

/** Innermost first. Each holds the offset, and is larger than the one before it. */
export function selectionsAt(workspace: Workspace, path: string, offset: number): ast.Span[] {
  const file = workspace.analysisOf(path)?.file;
  if (!file) return [];
  const site = siteAt(file, offset);
  const nodes = [site.node, ...ancestorsOf(site)];
  const spans = nodes.flatMap((node) => [...partsOf(file.source.text, node), node]);
  const selections: ast.Span[] = [];
  for (const { start, end } of spans) {
    const inner = selections.at(-1);
    const holds = start <= (inner?.start ?? offset) && (inner?.end ?? offset) <= end;
    if (holds && end - start > (inner ? inner.end - inner.start : 0)) selections.push({ start, end });
  }
  return selections;
}

/** What a reader sees as one thing, though the tree has no node for it. */
function partsOf(text: string, node: ast.Node): ast.Span[] {
  switch (node.kind) {
    case "String":
    case "FormattedString": {
      const [opening = "", quotes = ""] = /^\w*("""|'''|"|')/.exec(text.slice(node.start, node.end)) ?? [];
      return [{ start: node.start + opening.length, end: node.end - quotes.length }];
    }
    case "Call":
      return spanning(node.args);
    case "Tuple":
    case "List":
    case "Set":
      return spanning(node.elements);
    case "ImportFrom":
      return spanning(node.names);
    case "FunctionDef":
      return [...spanning(node.parameters), ...spanning(node.body)];
    case "ClassDef":
      return [...spanning(node.args), ...spanning(node.body)];
    case "IfBranch":
    case "ExceptHandler":
    case "MatchCase":
    case "With":
      return spanning(node.body);
    case "If":
    case "While":
    case "For":
    case "Try":
      return blocksUnder(node).flatMap(spanning);
    default:
      return [];
  }
}

function spanning(nodes: readonly ast.Span[]): ast.Span[] {
  const [first, last] = [nodes[0], nodes.at(-1)];
  return first && last ? [{ start: first.start, end: last.end }] : [];
}
