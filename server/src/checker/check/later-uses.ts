/**
 * A value that may be `None` fails where it is first used, so the uses that can only come after that one are the same
 * mistake. Annotated code gets every one all the same: its ignore comments were written for checkers that report them all.
 */
import { MESSAGES } from "../../diagnostics/catalogue";
import { type Culprit, culpritsOf, type Finding } from "../../diagnostics/finding";
import { lookupName } from "../../scopes/lookup";
import type { Scope } from "../../scopes/scope";
import { blocksUnder } from "../../syntax/blocks";
import type * as ast from "../../syntax/tree";
import { forEachNode, pathTo } from "../../syntax/walk";
import { NONE } from "../../types/create";
import { armsOf } from "../../types/union";
import { declaredBinding } from "../declarations/symbols";

/** The codes of the findings that mean an exception at the use. */
const FAILING_CODES = new Set(["union-attr", "operator", "index", "arg-type", "call-overload", "str-format"]);

interface FailingUse {
  readonly finding: Finding;
  readonly culprit: Culprit;
  /** The variable, and the attributes that lead from it to the value. */
  readonly names: readonly string[];
  readonly path: readonly ast.Node[];
}

/** The findings of a function's body that an earlier one already stands for. */
export function laterUsesIn(scope: Scope, findings: readonly Finding[]): Finding[] {
  if (findings.length < 2 || scope.node.kind !== "FunctionDef" || scope.node.returns) return [];
  const firstUses = new Map<string, FailingUse>();
  return findings.flatMap((finding) => {
    const use = failingUseOf(scope, finding);
    if (!use) return [];
    // `None` suits no use. Another arm may only lack this one attribute, which may be misspelt.
    const lacked =
      finding.kind === "missingAttributeOnArm" && use.culprit.faulty !== NONE ? finding.data.node.name.text : "";
    const key = `${use.names.join(".")} ${lacked}`;
    const first = firstUses.get(key);
    if (first && isSameMistake(scope, first, use)) return [finding];
    firstUses.set(key, use);
    return [];
  });
}

function failingUseOf(scope: Scope, finding: Finding): FailingUse | undefined {
  const [culprit, other] = culpritsOf(finding.data);
  if (!culprit || other || culprit.faulty === culprit.type || !FAILING_CODES.has(MESSAGES[finding.kind].code))
    return undefined;
  const names = namesOf(culprit.node);
  const symbol = names && lookupName(scope, names[0] ?? "");
  if (!symbol || declaredBinding(symbol)) return undefined;
  const path = pathTo(scope.node, culprit.node.start);
  return path.some(({ kind }) => kind === "Lambda") ? undefined : { finding, culprit, names, path };
}

function namesOf(node: ast.Expression): string[] | undefined {
  if (node.kind === "Name") return [node.text];
  return node.kind === "Attribute" ? namesOf(node.value)?.concat(node.name.text) : undefined;
}

function isSameMistake(scope: Scope, first: FailingUse, later: FailingUse): boolean {
  const { faulty, node } = later.culprit;
  const { start, end } = extentAfter(first);
  if (
    node.start < start ||
    end < node.end ||
    !armsOf(faulty).every((arm) => armsOf(first.culprit.faulty).includes(arm))
  )
    return false;
  // What a loop assigns after the use comes round to it.
  const loop = later.path.find(
    (outer) => (outer.kind === "For" || outer.kind === "While") && !first.path.includes(outer),
  );
  return !isAssignedIn(scope, first.names, { start, end: loop?.end ?? node.start });
}

/** The code that runs only once the use has. */
function extentAfter({ culprit: { node }, path }: FailingUse): ast.Span {
  const holds = (span: ast.Span | undefined): boolean =>
    span !== undefined && span.start <= node.start && node.end <= span.end;
  const upTo = ({ end }: ast.Span): ast.Span => ({ start: node.start, end });
  for (const outer of path.toReversed()) {
    if (outer.kind === "Logical" && !holds(outer.operands[0])) return upTo(outer);
    if (outer.kind === "Conditional" && !holds(outer.test))
      return upTo(holds(outer.whenTrue) ? outer.whenTrue : outer.whenFalse);
    if (outer.kind === "Comprehension" && !holds(outer.clauses[0]?.iterable)) return upTo(outer);
    if (outer.kind === "Assert" && !holds(outer.test)) return upTo(outer);
    if (outer.kind === "ExceptHandler" || outer.kind === "MatchCase") return upTo(outer);
    if (!isCompound(outer)) continue;
    const last = blocksUnder(outer)
      .find((block) => block.some(holds))
      ?.at(-1);
    if (last) return upTo(last);
    if (outer.kind === "If" && !holds(outer.branches[0]?.test)) return upTo(outer);
  }
  return node;
}

function isCompound(node: ast.Node): node is ast.Statement {
  return ["If", "For", "While", "With", "Try", "FunctionDef"].includes(node.kind);
}

/** Whether the variable, or an attribute on the way to the value, is assigned by a statement that ends in the span. */
function isAssignedIn(scope: Scope, [name = "", ...attributes]: readonly string[], span: ast.Span): boolean {
  const isWithin = ({ start, end }: ast.Span): boolean => span.start < end && start <= span.end;
  const isRebound = lookupName(scope, name)?.bindings.some((binding) =>
    isWithin(binding.kind === "variable" && binding.statement.kind === "Assign" ? binding.statement : binding.node),
  );
  if (isRebound === true || attributes.length === 0) return isRebound === true;
  const stores = (target: ast.Expression): boolean =>
    target.kind === "Tuple" || target.kind === "List"
      ? target.elements.some(stores)
      : target.kind === "Attribute" && attributes.includes(target.name.text);
  let isStored = false;
  forEachNode(
    scope.node,
    (node) => (isStored ||= node.kind === "Assign" && isWithin(node) && node.targets.some(stores)),
  );
  return isStored;
}
