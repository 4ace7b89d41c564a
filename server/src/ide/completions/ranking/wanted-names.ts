/** A value is often named like what it is for: `user=user`, `self.size = size`, `request: Request`. */
import { fold } from "../../../diagnostics/spelling";
import type * as ast from "../../../syntax/tree";
import { candidatesFor, closestCandidates } from "../../semantics/open-call";
import { lastNameOf } from "../../semantics/sites";
import { openCallAround } from "../expected";
import type { Facts } from "../facts";
import type { CompletionSite } from "../site";
import type { Clues } from "./weights";

export function namingClues(site: CompletionSite, facts: Facts): (name: string) => Clues {
  const isMember = site.path.at(-2)?.kind === "Attribute" && site.node.kind === "Identifier";
  const wanted = wantedNameAt(site, facts, site.path.length - (isMember ? 2 : 1));
  if (!wanted) return () => ({});
  const wantedParts = partsOf(wanted);
  return (name) => {
    if (fold(name) === fold(wanted)) return { sameName: true };
    const parts = partsOf(name);
    const shared = parts.filter((part) => wantedParts.includes(part)).length;
    return { similarName: shared && shared / (parts.length + wantedParts.length - shared) };
  };
}

/** The words that a name is made of, in the singular. */
function partsOf(name: string): string[] {
  return [...new Set(name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g)?.map((part) => part.toLowerCase().replace(/s$/, "")))];
}

function wantedNameAt(site: CompletionSite, facts: Facts, depth: number): string | undefined {
  const [parent, node] = [site.path[depth - 1], site.path[depth]];
  const ofParent = () => wantedNameAt(site, facts, depth - 1);
  const nameOf = (other: ast.Expression | undefined) => (other && other !== node ? lastNameOf(other) : undefined);
  switch (parent?.kind) {
    case "Argument": {
      if (parent.name) return node === parent.name ? nameOf(parent.value) : parent.name.text;
      const call = openCallAround(site, facts, depth - 1);
      return call && closestCandidates(candidatesFor(site.checker, call))[0]?.active?.name;
    }
    case "Assign":
      return nameOf(parent.targets[0]);
    case "AnnotatedAssign":
    case "For":
    case "ComprehensionClause":
    case "Walrus":
      return nameOf(parent.target);
    case "Parameter":
      return parent.name.text;
    case "Dict": {
      const key = parent.entries.find(({ value }) => value === node)?.key;
      return key?.kind === "String" ? key.value : undefined;
    }
    case "Comparison":
      return nameOf(parent.left) ?? nameOf(parent.links[0].right);
    case "Return":
      return site.path.findLast((each) => each.kind === "FunctionDef")?.name.text;
    case "Call":
    case "Await":
    case "Logical":
      return ofParent();
    default:
      return undefined;
  }
}
