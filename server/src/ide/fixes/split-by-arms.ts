/** `a + b`, where each arm of one operand works with only some arms of the other. No one check lets all of those through. */
import { MAX_SPLIT_BRANCHES } from "../../limits";
import type * as ast from "../../syntax/tree";
import type { Type } from "../../types/type";
import { armsOf, expandAliases, unionOf } from "../../types/union";
import { hasLineToItself, quoteOf, stringLiteral } from "../editing/layout";
import { follow, type Line, precede } from "../editing/statement-edits";
import { checksFor } from "../guards/checks";
import { conditionText, type Guarded, type GuardPlan, planBefore } from "../guards/guard-plan";
import { statementOf, textOf, type TracedSite, tracedSiteOf } from "../guards/site";
import { operandsOf, supportsOperation } from "../semantics/operations";
import { traceAt } from "../semantics/traces";
import type { Problem, Proposal } from "./proposal";

interface Operand {
  readonly site: TracedSite;
  readonly type: Type;
}

/** The statement is written once for each set of arms that work together. */
export function splitByArms({ analysis, finding }: Problem): Proposal[] {
  if (finding.kind !== "unsupportedOperands") return [];
  const { node, operator } = finding.data;
  const trace = traceAt(analysis, node.start);
  const [left, right] = operandsOf(node).flatMap((operand) => {
    const [site, type] = [tracedSiteOf(analysis, trace, operand), trace.types.get(operand)];
    return site && type ? [{ site, type: expandAliases(type) }] : [];
  });
  const statement = left && statementOf(left.site);
  if (!left || !right || !statement || !canBeRepeated(left.site, statement)) return [];
  const groups = groupsThatWork(operator, left, right);
  if (groups.length < 2 || groups.length > MAX_SPLIT_BRANCHES) return [];

  const plans = groups.flatMap(([lefts, rights]): GuardPlan[] => {
    const values = [guarded(left, lefts), guarded(right, rights)];
    const isTold = values.every((each) => each !== undefined);
    const plan = isTold ? planBefore(statement, values.flat(), {}) : undefined;
    return plan?.variables.length === 0 ? [plan] : [];
  });
  const [first] = plans;
  if (!first || plans.length < groups.length) return [];
  const { file } = analysis;
  const branches = plans.flatMap((plan, i): Line[] => [
    [0, `${i === 0 ? "if" : "elif"} ${conditionText(plan, "holds")}:`],
    [1, textOf(left.site, statement)],
  ]);
  const names = [left, right].map(({ site }) => textOf(site, site.node));
  const complaint = stringLiteral(`${names.join(" and ")} do not work together`, quoteOf(file));
  const imports = plans.flatMap(({ values }) => values.flatMap(({ check }) => check.imports));
  const edits = [
    ...new Map(imports.map((edit) => [edit.newText, edit])).values(),
    ...precede(file, statement, branches.slice(0, -1), 1),
    follow(file, statement, [
      [0, "else:"],
      [1, `raise TypeError(${complaint})`],
    ]),
  ];
  const title = `Branch on the types of \`${names.join("` and `")}\``;
  return [{ title, family: "split", rank: "raise", changes: [{ path: file.path, edits }] }];
}

/** A simple statement that has its line to itself. */
function canBeRepeated({ analysis }: TracedSite, statement: ast.Statement): boolean {
  const { source } = analysis.file;
  return (
    /^(Return|Assign|AugmentedAssign|ExpressionStatement)$/.test(statement.kind) &&
    source.lineOf(statement.start) === source.lineOf(statement.end) &&
    hasLineToItself(source, statement)
  );
}

/** Arms of the left operand, with the arms of the right one that each of them works with. */
function groupsThatWork(operator: string, left: Operand, right: Operand): [Type[], Type[]][] {
  const groups = new Map<Type, Type[]>();
  for (const leftArm of armsOf(left.type)) {
    const partners = armsOf(right.type).filter((rightArm) =>
      supportsOperation(left.site.analysis, operator, [left.site.node, leftArm], [right.site.node, rightArm]),
    );
    const key = unionOf(partners);
    if (partners.length > 0) groups.set(key, [...(groups.get(key) ?? []), leftArm]);
  }
  return [...groups].map(([partners, lefts]) => [lefts, [...armsOf(partners)]]);
}

/** Empty when every arm is wanted, and absent when no check tells those that are. */
function guarded({ site, type }: Operand, wanted: readonly Type[]): Guarded[] | undefined {
  const others = armsOf(type).filter((arm) => !wanted.includes(arm));
  if (others.length === 0) return [];
  const checks = checksFor(site, type, unionOf(others));
  const check = checks.find(({ namesWantedClasses }) => namesWantedClasses) ?? checks[0];
  return check && [{ site, check }];
}
