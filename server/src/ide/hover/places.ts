/** Places in the code, as a hover's reader knows them. */
import path from "node:path";
import { MAX_LISTED_PATHS } from "../../limits";
import type { Analysis } from "../../project/workspace";
import type { Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { codeSpan, inSeries } from "../display/markup";

/** Names the line of an offset as its reader knows it: "line 4". */
export type LineNamer = (offset: number) => string;

interface CodePlace {
  readonly scope: Scope;
  readonly node: ast.Span;
}

/** "line 4", or "line 4 of `models.py`" in another file. */
export function placeInWords(analysis: Analysis, { scope, node }: CodePlace, lineAt: LineNamer): string {
  const file = analysis.checker.fileOf(scope);
  if (file === analysis.file) return lineAt(node.start);
  return `line ${file.source.lineOf(node.start) + 1} of ${codeSpan(path.basename(file.path))}`;
}

export function placesInWords(analysis: Analysis, places: readonly CodePlace[], lineAt: LineNamer): string {
  const inOrder = places.toSorted((left, right) => left.node.start - right.node.start);
  const lines = [...new Set(inOrder.map((place) => placeInWords(analysis, place, lineAt)))];
  return inSeries(lines.length > MAX_LISTED_PATHS ? [...lines.slice(0, MAX_LISTED_PATHS), "others"] : lines);
}
