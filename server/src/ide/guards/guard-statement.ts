/** Guards that are statements: an early exit, an `if` around the statement, or an `assert`. */
import { MAX_CHECKS_IN_FIX } from "../../limits";
import { lookupName } from "../../scopes/lookup";
import type * as ast from "../../syntax/tree";
import { contains, hasNode } from "../editing/blocks";
import type { TextEdit } from "../editing/edits";
import { indentationAt, insertion, startOfLineAt, startsLine } from "../editing/layout";
import { follow, type Line, precede } from "../editing/statement-edits";
import { isBoundAt } from "../semantics/flow";
import { NOT_NONE } from "./checks";
import { isRepeatable } from "./effects";
import { unconditionalAncestors } from "./evaluation-order";
import { type Exit, exitsBefore } from "./exits";
import {
  canBindInline,
  conditionText,
  type Guarded,
  type GuardPlan,
  planBefore,
  planInPlace,
  titleFor,
} from "./guard-plan";
import type { Guard, GuardOptions } from "./guards";
import { handlingOf } from "./handling";
import { isInTest, isOptionalCall, mayBeQuiet } from "./intent";
import { type CheckPosition, positionsFor } from "./positions";
import { precedentsFor } from "./precedents";
import { protectingConditions } from "./protecting-conditions";
import { decidesRefusal, mayRefuse } from "./refusals";
import { isWrapped } from "./returning";
import { bodyOf, isStored, statementOf, statementsAfter, textOf, type TracedSite } from "./site";

/** A check that is to go in front of a statement. */
interface PlannedCheck {
  /** A use that it mends. */
  readonly site: TracedSite;
  readonly statement: ast.Statement;
  readonly plan: GuardPlan;
}

export function statementGuards(values: readonly Guarded[], options: GuardOptions): Guard[] {
  const site = values[0]?.site;
  const statement = site && statementOf(site);
  if (!site || !statement) return [];
  const root = unconditionalAncestors(site).at(-1);
  const plan = root && planBefore(root, values, options);
  const own = plan && root === statement ? { site, statement, plan } : undefined;
  const wrapping = own ? wrappingGuards(own, options) : [];
  const [main = own, ...further] = checksForAllUses(values, options);
  if (main) return [...wrapping, ...leavingGuards(main, further)];
  if (plan && root.kind === "IfBranch") return earlierBranches({ site, statement, plan }, root);
  return [];
}

/** The checks that mend every use of the value that they can, starting with the one that mends the site's own. */
function checksForAllUses(values: readonly Guarded[], { otherUses, alwaysBind }: GuardOptions): PlannedCheck[] {
  const [value, other] = values;
  if (!value || other || !otherUses || alwaysBind || !isRepeatable(value.site, value.site.node)) return [];
  const positions = positionsFor({
    subject: value.site,
    faulty: otherUses.faulty,
    uses: [value.site, ...otherUses.sites],
  });
  const main = positions.find(({ mended }) => mended.includes(value.site));
  const planned = ({ site, statement }: CheckPosition): PlannedCheck => ({
    site,
    statement,
    plan: planInPlace(values),
  });
  const further = positions.length <= MAX_CHECKS_IN_FIX ? positions.filter((each) => each !== main) : [];
  return main ? [main, ...further].map(planned) : [];
}

function leavingGuards(main: PlannedCheck, further: readonly PlannedCheck[]): Guard[] {
  const { site, statement, plan } = main;
  const [holds, fails] = [conditionText(plan, "holds"), conditionText(plan, "fails")];
  const places = further.length > 0 ? `, in ${further.length + 1} places` : "";
  const exitsOfFurther = further.map((check) => ({
    check,
    exits: exitsBefore(check.site, check.statement, check.plan),
  }));
  const leave = (check: PlannedCheck, exit: Exit | undefined): TextEdit[] =>
    exit
      ? editsFor(check, [
          [0, `if ${fails}:`],
          [1, exit.code],
        ])
      : [];

  const guards = exitsBefore(site, statement, plan).map((exit): Guard => {
    // Where the same exit is not to be had, or is less fitting, the check raises.
    const others = exitsOfFurther.flatMap(({ check, exits }) =>
      leave(check, exits.find(({ code, rank }) => code === exit.code && rank === exit.rank) ?? exits.at(-1)),
    );
    const title = titleFor(plan, `${exit.words} if \`${fails}\`${places}`);
    return { form: exit.form, rank: exit.rank, title, edits: [...leave(main, exit), ...others] };
  });
  const canAssert = (check: PlannedCheck): boolean => handlingOf(check.site)?.catchesAll ?? true;
  const assertion: Guard = {
    form: "assert",
    rank: isInTest(site) ? "testAssertion" : "alternative",
    title: titleFor(plan, `assert \`${holds}\`${places}`),
    edits: [main, ...further.filter(canAssert)].flatMap((check) => editsFor(check, [[0, `assert ${holds}`]])),
  };
  // `python -O` drops an `assert`, so only another may go in front of it, and only a test may move a call out of it.
  if (statement.kind === "Assert")
    return (plan.variables.length === 0 || isInTest(site)) && !handlingOf(site) ? [assertion] : [];
  return canAssert(main) ? [...guards, assertion] : guards;
}

/** Puts the lines, after those that bind the plan's variables, in front of the statement, which goes `depth` levels deeper. */
function editsFor({ site, statement, plan }: PlannedCheck, lines: readonly Line[], depth = 0): TextEdit[] {
  const { file } = site.analysis;
  const bindings = plan.variables.map(({ name, value }): Line => [0, `${name} = ${value}`]);
  const isKept = ({ span }: TextEdit): boolean =>
    !plan.replacements.some((moved) => moved.span.start < span.start && span.start < moved.span.end);
  // `box.size += 1` has become `size += 1`, so its result is put back.
  const stored = isStored(site) ? plan.variables.find(({ node }) => node === site.node) : undefined;
  return [
    ...precede(file, statement, [...bindings, ...lines], depth).filter(isKept),
    ...plan.replacements,
    ...(stored ? [follow(file, statement, [[depth, `${stored.value} = ${stored.name}`]])] : []),
  ];
}

function wrappingGuards(check: PlannedCheck, { otherUses }: GuardOptions): Guard[] {
  const { site, statement, plan } = check;
  if (handlingOf(site) || !canBeSkipped(site, statement)) return [];
  if (mayRefuse(site, [statement]) || (statement.kind !== "ExpressionStatement" && decidesRefusal(site))) return [];
  const isMeant =
    plan.values.every((value) => value.check === NOT_NONE) &&
    (isOptionalCall(site, statement) ||
      (statement.kind === "ExpressionStatement" && precedentsFor(site)[0]?.action === "skip"));
  const isWhole =
    (otherUses?.sites ?? []).every(({ node }) => contains(statement, node)) && !isUsedAfter(site, statement);
  const holds = conditionText(plan, "holds");
  return [
    {
      form: "wrap",
      rank: isMeant && isWhole && mayBeQuiet(site, bodyOf(site)) ? "quiet" : "alternative",
      title: titleFor(plan, `wrap in \`if ${holds}\``),
      edits: editsFor(check, [[0, `if ${holds}:`]], 1),
    },
  ];
}

/** `elif x is None: raise …`, in front of the `elif` that uses `x`. */
function earlierBranches({ site, statement, plan }: PlannedCheck, branch: ast.IfBranch): Guard[] {
  const { source } = site.analysis.file;
  if (!canBindInline(plan)) return [];
  const outer = indentationAt(source, branch.start);
  const [first] = branch.body;
  const gap = first && startsLine(source, first.start) ? source.lineBreak + indentationAt(source, first.start) : " ";
  return exitsBefore(site, statement, plan).map(({ form, code, words, rank }) => {
    const text = `${outer}elif ${conditionText(plan, "fails", "inline")}:${gap}${code}${source.lineBreak}`;
    const title = titleFor(plan, `${words} if \`${conditionText(plan, "fails")}\``);
    return { form, rank, title, edits: [insertion(startOfLineAt(source, branch.start), text), ...plan.replacements] };
  });
}

/** For a use that only some conditions lead to, as in `a if flag else x.b`: `if not flag and x is None: raise …`. */
export function guardsWithConditions(values: readonly Guarded[]): Guard[] {
  const [value, other] = values;
  const statement = value && statementOf(value.site);
  const conditions = value && statement && !other ? protectingConditions(value, statement) : undefined;
  if (!value || !statement || !conditions || statement.kind === "Assert") return [];
  const { site, check } = value;
  const plan = planInPlace(values);
  if (conditions.length === 0) return leavingGuards({ site, statement, plan }, []);
  const fails = conditionText(plan, "fails");
  const test = [...conditions, check.clauses.length > 1 ? `(${fails})` : fails].join(" and ");
  const raises = exitsBefore(site, statement, plan).filter(({ form }) => form === "raise");
  return raises.map(({ form, code, words, rank }) => ({
    form,
    rank,
    title: titleFor(plan, `${words} if \`${test}\``),
    edits: editsFor({ site, statement, plan }, [
      [0, `if ${test}:`],
      [1, code],
    ]),
  }));
}

/** Whether leaving the statement out leaves no name without a value, and skips no exit. */
function canBeSkipped(site: TracedSite, statement: ast.Statement): boolean {
  switch (statement.kind) {
    case "ExpressionStatement":
      return statement.value.kind === "Yield"
        ? !isWrapped(site)
        : site.trace.types.get(statement.value)?.kind !== "never";
    case "AugmentedAssign":
    case "Delete":
    case "For":
    case "With":
      return true;
    case "Assign":
      return statement.targets.every(
        (target) =>
          (target.kind === "Name" && hasValueBefore(site, statement, target)) ||
          target.kind === "Subscript" ||
          (target.kind === "Attribute" && site.node.end <= target.end),
      );
    default:
      return false;
  }
}

/** Whether every path to the assignment has given the name a value. */
function hasValueBefore({ analysis, home, scope }: TracedSite, { start, value }: ast.Assign, name: ast.Name): boolean {
  const symbol = lookupName(scope, name.text);
  if (!symbol?.bindings.some(({ node }) => node.end <= start)) return false;
  return symbol.scope !== home || isBoundAt(analysis, symbol, value);
}

function isUsedAfter(site: TracedSite, statement: ast.Statement): boolean {
  const text = textOf(site, site.node);
  return statementsAfter(site, statement).some((later) =>
    hasNode(later, (node) => {
      const owner = node.kind === "Attribute" || node.kind === "Subscript" ? node.value : undefined;
      return owner?.kind === site.node.kind && textOf(site, owner) === text;
    }),
  );
}
