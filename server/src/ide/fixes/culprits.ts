/** The values in a finding of which some arms work and some do not. */
import { isAssignable } from "../../checker/relations/assignable";
import type { Culprit, Finding, Mismatch } from "../../diagnostics/finding";
import { MAX_GUESSED_VALUES } from "../../limits";
import type * as ast from "../../syntax/tree";
import { pathTo } from "../../syntax/walk";
import { NONE } from "../../types/create";
import { Has, type Type } from "../../types/type";
import { armsOf, expandAliases, filterArms } from "../../types/union";
import { traceAt } from "../traces";
import type { Problem } from "./proposal";
import { type Site, siteOf } from "./site";

export interface Suspect {
  readonly site: Site;
  readonly type: Type;
  readonly faulty: Type;
}

export function mismatchIn({ data }: Finding): Mismatch | undefined {
  return "mismatch" in data ? data.mismatch : "source" in data && "target" in data ? data : undefined;
}

/** Each set is a guess at the values that must all be checked for the finding to go, likeliest first. */
export function suspectsIn({ workspace, analysis, finding }: Problem): Suspect[][] {
  const { data, span } = finding;
  const named = [
    "culprit" in data ? data.culprit : mismatchIn(finding)?.culprit,
    "otherCulprit" in data ? data.otherCulprit : undefined,
  ].filter((culprit) => culprit !== undefined);
  if (named.length === 0 && finding.kind !== "noMatchingOverload" && finding.kind !== "unsupportedOperands") return [];

  const trace = traceAt(workspace, analysis, span.start);
  const suspectsOf = (culprits: readonly Culprit[]): Suspect[] =>
    culprits.flatMap(({ node, type, faulty }) => {
      const site = siteOf(analysis, trace, node);
      return site && isPartly(type, faulty) ? [{ site, type, faulty }] : [];
    });
  const optionalsIn = (node: ast.Node | undefined): Culprit[] =>
    partsOf(node).flatMap((part) => {
      const type = trace.types.get(part);
      const expected = trace.expected.get(part);
      const misfits = type && expected && filterArms(type, (arm) => !isAssignable(analysis.checker, arm, expected));
      const faulty = misfits && isPartly(type, misfits) ? misfits : NONE;
      const inner = part.kind === "Conditional" || part.kind === "Logical" ? optionalsIn(part) : [];
      if (inner.length > 0) return inner;
      return type && isPartly(type, faulty) ? [{ node: part, type, faulty }] : optionalsIn(part);
    });

  // Against a type variable that could not be solved, every arm seems to be at fault.
  const isUnsolved = (mismatchIn(finding)?.target.flags ?? 0) & Has.Variables;
  const whole = suspectsOf(
    named.map((each) => (isUnsolved && each.faulty === each.type ? { ...each, faulty: NONE } : each)),
  );
  const operation = pathTo(analysis.file.parsed.tree, span.start).find((node) => node === span);
  const isOwnSpan = finding.kind === "noMatchingOverload" || finding.kind === "unsupportedOperands";
  const parts = suspectsOf(optionalsIn(isOwnSpan ? operation : named[0]?.node)).filter(
    () => isOwnSpan || whole.length === 0 || named[0]?.node.kind === "Conditional",
  );
  const sets = [whole, ...parts.slice(0, MAX_GUESSED_VALUES).map((part) => [part]), parts.slice(0, MAX_GUESSED_VALUES)];
  const keys = sets.map((set) => set.map(({ site }) => site.node.start + ":" + site.node.end).join());
  return sets.filter((set, i) => set.length > 0 && keys.indexOf(keys[i] ?? "") === i);
}

function isPartly(type: Type, faulty: Type): boolean {
  const [all, bad] = [armsOf(expandAliases(type)), armsOf(faulty)];
  return bad.length > 0 && bad.length < all.length && bad.every((arm) => all.includes(arm));
}

/** The expressions whose types make up the node's. */
function partsOf(node: ast.Node | undefined): readonly ast.Expression[] {
  switch (node?.kind) {
    case "Tuple":
    case "List":
    case "Set":
      return node.elements;
    case "Dict":
      return node.entries.flatMap(({ key, value }) => (key ? [key, value] : [value]));
    case "Comprehension":
      return node.key ? [node.key, node.element] : [node.element];
    case "Lambda":
      return [node.body];
    case "Conditional":
      return [node.whenTrue, node.whenFalse];
    case "Logical":
      return node.operands.slice(-1);
    case "Call":
      return node.args.map(({ value }) => value);
    case "Binary":
      return [node.left, node.right];
    case "AugmentedAssign":
      return [node.target, node.value];
    case "Comparison":
      return [node.left, ...node.links.map(({ right }) => right)];
    default:
      return [];
  }
}
