/** A line that cannot be parsed is one mistake. The tree holds a guess at it, and what rests on a guess is not reported. */
import type { Finding, Location } from "../../diagnostics/finding";
import { touchesAny } from "../../syntax/graft";
import type * as ast from "../../syntax/tree";
import { pathTo } from "../../syntax/walk";
import type { SourceFile } from "../engine/host";

/** Tells the findings of a file's bodies that may only follow from its broken lines. */
export function followsFromBrokenLines(file: SourceFile): (finding: Finding) => boolean {
  const { tree, brokenLines } = file.parsed;
  const isBroken = (offset: number): boolean => touchesAny(brokenLines, { start: offset, end: offset });
  const hasBrokenHeader = (node: ast.Node): boolean => node.kind === "FunctionDef" && isBroken(node.name.start);
  const words = new Set(brokenLines.flatMap(({ start, end }) => file.source.text.slice(start, end).match(WORD) ?? []));
  return (finding) => {
    if (finding.kind === "revealedType") return false;
    const { declared } = finding.data as { declared?: Location };
    if (isBroken(finding.span.start) || (declared?.path === file.path && isBroken(declared.span.start))) return true;
    switch (finding.kind) {
      // The broken line may have been meant to bind the name, or to return.
      case "undefinedName":
        return words.has(finding.data.node.text) || pathTo(tree, finding.span.start).some(hasBrokenHeader);
      case "missingReturn":
        return touchesAny(brokenLines, finding.data.definition);
      default:
        return false;
    }
  };
}

const WORD = /\p{ID_Continue}+/gu;
