/** Guards inside an expression: a longer condition, a comprehension's filter, or a conditional expression. */
import { isAssignable } from "../../checker/relations/assignable";
import type * as ast from "../../syntax/tree";
import { NONE } from "../../types/create";
import { isInstanceOf, returnTypeOf, signaturesOf, type Type } from "../../types/type";
import { armsOf, withoutNone } from "../../types/union";
import type { TextEdit } from "../editing/edits";
import { indentationAt, insertion, startsLine } from "../editing/layout";
import { emptyValueText, rejectsEmptyValue } from "../fixes/empty-value";
import { hasEffects, isRepeatable, isStable } from "./effects";
import { mustGoFirst, unconditionalAncestors } from "./evaluation-order";
import { canBindInline, conditionText, type Guarded, type Plan, planBefore, titleFor } from "./guard-plan";
import type { Guard, GuardOptions } from "./guards";
import { contains, groupedSpan, isEchoed, isStored, parentOf, type Site, textOf } from "./site";

/** With `hasStatementGuards`, a conditional expression is offered only where it reads better than they do. */
export function expressionGuards(
  values: readonly Guarded[],
  options: GuardOptions,
  hasStatementGuards: boolean,
): Guard[] {
  const site = values[0]?.site;
  if (!site || isEchoed(site)) return [];
  const plan = (root: ast.Node): Plan | undefined => {
    const found = planBefore(root, values, options);
    return found && canBindInline(found) ? found : undefined;
  };
  const extended = [...longerCondition(site, plan), ...longerChain(site, values)];
  if (extended.length > 0) return extended;
  const choices = options.memberType
    ? choicesForMember(site, options.memberType)
    : choicesFor(site, hasStatementGuards);
  const conditionals = choices.flatMap(([node, fallback]) => {
    const found = fallback === undefined ? undefined : plan(node);
    return found && fallback ? [withElse(site, node, found, fallback)] : [];
  });
  return [...filter(site, plan), ...conditionals];
}

type Planner = (root: ast.Node) => Plan | undefined;

/** Whether only the truth of the expression matters, or it is a `bool` anyway, in a longer condition or as a predicate's result. */
function isCondition(site: Site, node: ast.Node): boolean {
  const parent = parentOf(site, node);
  switch (parent?.kind) {
    case "IfBranch":
    case "While":
    case "Conditional":
    case "Assert":
      return parent.test === node;
    case "MatchCase":
      return parent.guard === node;
    case "ComprehensionClause":
      return parent.conditions.some((condition) => condition === node);
    case "Logical": {
      const outer = parentOf(site, parent);
      return (
        isBoolean(site, node) || isCondition(site, parent) || (outer?.kind === "Unary" && outer.operator === "not")
      );
    }
    case "Return": {
      const expected = parent.value && site.trace.expected.get(parent.value);
      return expected !== undefined && isInstanceOf(expected, "bool") && isBoolean(site, node);
    }
    case "Lambda":
      return parent.body === node && isBoolean(site, node);
    default:
      return false;
  }
}

function isBoolean({ trace }: Site, node: ast.Node): boolean {
  const type = trace.types.get(node);
  return node.kind === "Comparison" || (type !== undefined && isInstanceOf(type, "bool"));
}

function longerCondition(site: Site, planner: Planner): Guard[] {
  const test = unconditionalAncestors(site).find((node) => node !== site.node && isCondition(site, node));
  const plan = test && planner(test);
  return plan ? [withAnd(site, test, plan)] : [];
}

/** `low <= x < high` is false whenever its last comparison is skipped, so a check on `high` can go in front of it all. */
function longerChain(site: Site, values: readonly Guarded[]): Guard[] {
  const [chain] = site.ancestors;
  const isLate = chain?.kind === "Comparison" && !unconditionalAncestors(site).includes(chain);
  // An item might not be there until the earlier comparisons have held.
  const cannotFail = isRepeatable(site, site.node) && !textOf(site, site.node).includes("[");
  if (!isLate || values.length > 1 || !cannotFail || hasEffects(site, chain)) return [];
  const subject = textOf(site, site.node);
  const plan = { values: values.map((value) => ({ ...value, subject })), variables: [], replacements: [] };
  return [withAnd(site, chain, plan)];
}

function withAnd(site: Site, test: ast.Node, plan: Plan): Guard {
  const { source } = site.analysis.file;
  const parent = parentOf(site, test);
  const grouped = groupedSpan(site, test);
  const isLoose =
    test.kind === "Walrus" || test.kind === "Yield" || test.kind === "Conditional" || test.kind === "Logical";
  const span = isLoose ? (grouped ?? test) : test;
  const bindsTighter = parent?.kind === "Unary" || (parent?.kind === "Logical" && parent.operator === "or");
  const [outer, inner] = [bindsTighter && (isLoose || !grouped), isLoose && !grouped];
  // In a condition that has an operand to a line, the check gets a line of its own.
  const hasOwnLine = parent?.kind === "Logical" && !outer && /^\s*(and\s+)?$/.test(lineBefore(site, span.start));
  const gap =
    hasOwnLine && !lineBefore(site, span.start, 1).endsWith("\\")
      ? source.lineBreak + indentationAt(source, span.start)
      : " ";
  const edits = [
    insertion(span.start, `${outer ? "(" : ""}${conditionText(plan, "holds", "inline")}${gap}and ${inner ? "(" : ""}`),
    ...plan.replacements,
    ...closing(span.end, ")".repeat(Number(outer) + Number(inner))),
  ];
  return {
    form: "condition",
    title: titleFor(plan, `add \`${conditionText(plan, "holds")}\` to the condition`),
    edits,
  };
}

/** The text of the offset's line up to it, or with `linesUp`, the whole of an earlier line. */
function lineBefore({ analysis: { file } }: Site, offset: number, linesUp = 0): string {
  const line = file.source.lineOf(offset) - linesUp;
  return file.source.text.slice(file.source.lineStart(line), Math.min(offset, file.source.lineEnd(line)));
}

function closing(offset: number, text: string): TextEdit[] {
  return text ? [insertion(offset, text)] : [];
}

/** The filter goes last among those that run before the use, so they all still protect it. */
function filter(site: Site, planner: Planner): Guard[] {
  const { source } = site.analysis.file;
  const root = unconditionalAncestors(site).at(-1);
  const comprehension = root && parentOf(site, root);
  if (!root || comprehension?.kind !== "Comprehension") return [];
  const { clauses, key, element } = comprehension;
  const clause = root.kind === "ComprehensionClause" ? clauses[clauses.indexOf(root) - 1] : clauses.at(-1);
  const plan = planner(root);
  if (!clause || !plan) return [];
  if (key && root === element && !isStable(site, key)) {
    const isHarmless = !hasEffects(site, key) && !hasEffects(site, site.node);
    if (!isHarmless && !(isStable(site, site.node) && mustGoFirst(site, root))) return [];
  }
  const gap = startsLine(source, clause.start) ? source.lineBreak + indentationAt(source, clause.start) : " ";
  const joint = clause.conditions.length > 0 && gap === " " && clause.conditions.every(isConjunction) ? "and" : "if";
  const edits = [
    ...plan.replacements,
    insertion(clause.end, `${gap}${joint} ${conditionText(plan, "holds", "inline")}`),
  ];
  return [
    { form: "filter", title: titleFor(plan, `keep only items where \`${conditionText(plan, "holds")}\``), edits },
  ];
}

function isConjunction(node: ast.Expression): boolean {
  return node.kind !== "Logical" || node.operator === "and";
}

/** The whole of `value.a.b()[0]`, given `value`; or of `f(value).a`, given `f(value)`. */
function chainFrom(site: Site, start: ast.Node): ast.Node {
  const parent = parentOf(site, start);
  const isLink =
    parent?.kind === "Call"
      ? parent.callee === start
      : (parent?.kind === "Attribute" || parent?.kind === "Subscript" || parent?.kind === "Await") &&
        parent.value === start;
  return parent && isLink ? chainFrom(site, parent) : start;
}

/** The operation that needs the value, with all that is done to its result. */
function useOf(site: Site): ast.Node | undefined {
  const [parent, outer] = site.ancestors;
  const operation = parent?.kind === "Argument" ? outer : parent;
  const kinds = ["Attribute", "Subscript", "Call", "Await", "Binary", "Unary", "Comparison"];
  const use = operation && kinds.includes(operation.kind) ? chainFrom(site, operation) : undefined;
  const isTarget = (holder: ast.Node): boolean =>
    use !== undefined &&
    (("target" in holder && contains(holder.target, use)) ||
      ("targets" in holder && holder.targets.some((target) => contains(target, use))) ||
      (holder.kind === "With" && holder.items.some(({ target }) => contains(target, use))));
  return site.ancestors.some(isTarget) ? undefined : use;
}

/** What to make conditional, and the value to have instead. */
type Choice = readonly [node: ast.Node, fallback: string | undefined];

/** The result is never of a type that the place did not have to take anyway, so it holds without a recheck. */
function choicesForMember(site: Site, member: Type): Choice[] {
  const [access] = site.ancestors;
  const use = useOf(site) as ast.Expression | undefined;
  const isCalled = use?.kind === "Call" && use.callee === access;
  if (!use || (use !== access && !isCalled)) return [];
  const signatures = member.kind === "function" || member.kind === "overloaded" ? signaturesOf(member) : undefined;
  // A method has yet to be called.
  if (isCalled !== (signatures !== undefined)) return [];
  const expected = site.trace.expected.get(use);
  if (expected && armsOf(expected).includes(NONE)) return [[use, "None"]];
  const results = signatures?.map(returnTypeOf) ?? [member];
  const [fallback, ...others] = new Set(results.map((result) => emptyValueText(site, result)));
  return others.length === 0 ? [[use, fallback]] : [];
}

function choicesFor(site: Site, hasStatementGuards: boolean): Choice[] {
  const { checker } = site.analysis;
  const use = useOf(site) as ast.Expression | undefined;
  const holder = use && parentOf(site, use);
  const expected = use && site.trace.expected.get(use);
  const isResult = holder?.kind === "Return" || holder?.kind === "Assign" || holder?.kind === "AnnotatedAssign";
  const takesNone = expected !== undefined && holder?.kind !== "Lambda" && isAssignable(checker, NONE, expected);
  // Where nothing declares a type, a new `None` could reach the callers through an inferred one.
  const staysLocal =
    holder?.kind === "Assign" &&
    holder.targets.every(({ kind }) => kind === "Name") &&
    site.home.node.kind === "FunctionDef" &&
    site.home.node.returns !== undefined;
  const choices: Choice[] = [];
  if (use && (takesNone ? isResult || !hasStatementGuards : staysLocal)) choices.push([use, "None"]);
  if (use && !hasStatementGuards) {
    choices.push([use, emptyValueText(site, site.trace.types.get(use))]);
    if (!takesNone && !staysLocal && (!expected || holder?.kind === "Lambda")) choices.push([use, "None"]);
  }
  const isReceiver = chainFrom(site, site.node) !== site.node;
  const type = site.trace.types.get(site.node);
  const isStoredWhole = /^(Return|\w*Assign|For)$/.test(site.ancestors[0]?.kind ?? "") && isRepeatable(site, site.node);
  if (!isReceiver && !isStored(site) && type && (!hasStatementGuards || isStoredWhole) && !rejectsEmptyValue(site))
    choices.push([site.node, emptyValueText(site, withoutNone(type))]);
  return choices;
}

const TAKES_ANY_EXPRESSION = /^(Return|\w*Assign|Lambda|FormattedString|For|Yield|Comprehension|List|Tuple|Set)$/;

function withElse(site: Site, node: ast.Node, plan: Plan, fallback: string): Guard {
  const parent = parentOf(site, node);
  const standsAlone =
    (groupedSpan(site, node) !== undefined && !plan.variables.some((variable) => variable.node === node)) ||
    (parent?.kind === "Argument" ? !parent.star : TAKES_ANY_EXPRESSION.test(parent?.kind ?? ""));
  const tail = ` if ${conditionText(plan, "holds", "inline")} else ${fallback}`;
  const { start, end } = plan.replacements.find(({ span }) => contains(span, node))?.span ?? node;
  const edits = [
    ...closing(start, standsAlone ? "" : "("),
    ...plan.replacements,
    insertion(end, standsAlone ? tail : `${tail})`),
  ];
  return {
    form: "conditional",
    addsNone: fallback === "None",
    title: titleFor(plan, `use \`${fallback}\` if \`${conditionText(plan, "fails")}\``),
    edits,
  };
}
