/** Guards that are conditional expressions: `x.name if x is not None else ""`. */
import type * as ast from "../../syntax/tree";
import { NONE } from "../../types/create";
import { isDynamic, returnTypeOf, signaturesOf, type Type } from "../../types/type";
import { armsOf, expandAliases, withoutNone } from "../../types/union";
import { contains } from "../editing/blocks";
import { insertion } from "../editing/layout";
import { NOT_NONE } from "./checks";
import { hasEffects, isRepeatable } from "./effects";
import { emptyValueText, rejectsEmptyValue } from "./empty-value";
import { isInCondition } from "./guard-condition";
import { conditionText, type Guarded, inlinePlanBefore, type GuardPlan, titleFor } from "./guard-plan";
import type { Guard, GuardOptions } from "./guards";
import { mayBeQuiet } from "./intent";
import type { Rank } from "./rank";
import { decidesRefusal } from "./refusals";
import { bodyOf, groupedSpan, isStored, parentOf, textOf, type TracedSite } from "./site";

/** With `hasStatementGuards`, a conditional expression is offered only where it reads better than they do. */
export function conditionalGuards(
  values: readonly Guarded[],
  options: GuardOptions,
  { hasStatementGuards }: { hasStatementGuards: boolean },
): Guard[] {
  const site = values[0]?.site;
  if (!site) return [];
  const guardFor = ([node, fallback]: Choice, rank: Rank): Guard[] => {
    const plan = fallback === undefined ? undefined : inlinePlanBefore(node, values, options);
    return plan && fallback ? [withElse(site, node, plan, fallback, rank)] : [];
  };
  const running = runningExtreme(site);
  if (running) return guardFor(running, "idiom");
  if (decidesRefusal(site) || (isInCondition(site) && !options.memberType)) return [];
  const choices = options.memberType
    ? choicesForMember(site, options.memberType)
    : choicesFor(site, hasStatementGuards);
  const isAboutNone = values.every(({ check }) => check === NOT_NONE);
  return choices.flatMap((choice) => {
    const [node, fallback] = choice;
    const expected = site.trace.expected.get(node as ast.Expression);
    const isDeclaredOptional = fallback === "None" && expected !== undefined && armsOf(expected).includes(NONE);
    // A variable is declared optional for what it held before, and not for what it is given now.
    const holder = parentOf(site, node);
    const isReassigned = holder?.kind === "Assign" && holder.targets.some(({ kind }) => kind === "Name");
    const isWhole = (options.otherUses?.sites ?? []).every((other) => contains(node, other.node));
    return guardFor(
      choice,
      isDeclaredOptional && !isReassigned && isAboutNone && isWhole && mayBeQuiet(site, bodyOf(site))
        ? "quiet"
        : "alternative",
    );
  });
}

/** In `best = max(best, x)`, `None` means that there is no value yet, and so `x` is the best. */
function runningExtreme(site: TracedSite): Choice | undefined {
  const [argument, call, statement] = site.ancestors;
  if (call?.kind !== "Call" || statement?.kind !== "Assign" || !/^(max|min)$/.test(textOf(site, call.callee)))
    return undefined;
  const [other, ...more] = call.args.filter((each) => each !== argument && !each.name);
  const isOwnTarget = statement.targets.some((target) => textOf(site, target) === textOf(site, site.node));
  const isPlain = other !== undefined && !other.star && more.length === 0 && !hasEffects(site, other.value);
  return isOwnTarget && isPlain && !/[\r\n]/.test(textOf(site, other)) ? [call, textOf(site, other)] : undefined;
}

/** The whole of `value.a.b()[0]`, given `value`; or of `f(value).a`, given `f(value)`. */
function chainFrom(site: TracedSite, start: ast.Node): ast.Node {
  const parent = parentOf(site, start);
  const isLink =
    parent?.kind === "Call"
      ? parent.callee === start
      : (parent?.kind === "Attribute" || parent?.kind === "Subscript" || parent?.kind === "Await") &&
        parent.value === start;
  return parent && isLink ? chainFrom(site, parent) : start;
}

/** The operation that needs the value, with all that is done to its result. */
function operationOn(site: TracedSite): ast.Node | undefined {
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
function choicesForMember(site: TracedSite, member: Type): Choice[] {
  const [access] = site.ancestors;
  const use = operationOn(site) as ast.Expression | undefined;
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

function choicesFor(site: TracedSite, hasStatementGuards: boolean): Choice[] {
  const use = operationOn(site) as ast.Expression | undefined;
  const holder = use && parentOf(site, use);
  const expected = use && site.trace.expected.get(use);
  const isResult = holder?.kind === "Return" || holder?.kind === "Assign" || holder?.kind === "AnnotatedAssign";
  const takesNone =
    expected !== undefined && holder?.kind !== "Lambda" && armsOf(expandAliases(expected)).includes(NONE);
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
    if (!takesNone && !staysLocal && (!expected || isDynamic(expected) || holder?.kind === "Lambda"))
      choices.push([use, "None"]);
  }
  const isReceiver = chainFrom(site, site.node) !== site.node;
  const type = site.trace.types.get(site.node);
  const isStoredWhole = /^(Return|\w*Assign|For)$/.test(site.ancestors[0]?.kind ?? "") && isRepeatable(site, site.node);
  if (!isReceiver && !isStored(site) && type && (!hasStatementGuards || isStoredWhole) && !rejectsEmptyValue(site))
    choices.push([site.node, emptyValueText(site, withoutNone(type))]);
  return choices;
}

const TAKES_ANY_EXPRESSION = /^(Return|\w*Assign|Lambda|FormattedString|For|Yield|Comprehension|List|Tuple|Set)$/;

function withElse(site: TracedSite, node: ast.Node, plan: GuardPlan, fallback: string, rank: Rank): Guard {
  const parent = parentOf(site, node);
  const standsAlone =
    (groupedSpan(site, node) !== undefined && !plan.variables.some((variable) => variable.node === node)) ||
    (parent?.kind === "Argument" ? !parent.star : TAKES_ANY_EXPRESSION.test(parent?.kind ?? ""));
  const tail = ` if ${conditionText(plan, "holds", "inline")} else ${fallback}`;
  const { start, end } = plan.replacements.find(({ span }) => contains(span, node))?.span ?? node;
  const edits = [
    ...(standsAlone ? [] : [insertion(start, "(")]),
    ...plan.replacements,
    insertion(end, standsAlone ? tail : `${tail})`),
  ];
  return {
    form: "conditional",
    rank,
    addsNone: fallback === "None",
    title: titleFor(plan, `use \`${fallback}\` if \`${conditionText(plan, "fails")}\``),
    edits,
  };
}
