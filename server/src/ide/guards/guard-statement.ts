/** Guards that are statements: an early exit, an `if` around the statement, or an `assert`. */
import { traceBody } from "../../checker/check/check-file";
import { declaredReturnType, signatureOfScope } from "../../checker/declarations/signatures";
import { generatorTypesOf } from "../../checker/expressions/generators";
import { isAssignable } from "../../checker/relations/assignable";
import { lookupName } from "../../scopes/lookup";
import type * as ast from "../../syntax/tree";
import { forEachNode } from "../../syntax/walk";
import { NONE } from "../../types/create";
import { indentationAt, insertion, quoteOf, startOfLineAt, startsLine, stringLiteral } from "../editing/layout";
import { type Line, precede } from "../fixes/statement-edits";
import { unconditionalAncestors } from "./evaluation-order";
import { canBindInline, conditionText, type Guarded, type Plan, planBefore, titleFor } from "./guard-plan";
import type { Guard, GuardForm, GuardOptions } from "./guards";
import { ancestorsInBody, blockContains, blockHolding, parentOf, type Site, statementOf, textOf } from "./site";

/** The code around catches the error that the bad value causes. */
export interface Handling {
  readonly error: string;
  /** It would catch a failed `assert` in the same way. */
  readonly catchesAll: boolean;
}

interface Exit {
  readonly form: GuardForm;
  readonly code: string;
  readonly words: string;
}

export function statementGuards(values: readonly Guarded[], options: GuardOptions, handling?: Handling): Guard[] {
  const site = values[0]?.site;
  const statement = site && statementOf(site);
  if (!site || !statement) return [];
  const root = unconditionalAncestors(site).at(-1);
  const plan = root && planBefore(root, values, options);
  if (!plan) return [];
  const exits = handling ? [raising(plan, site, handling.error)] : exitsFrom(site, plan);
  if (root.kind === "IfBranch") return exits.slice(0, 1).flatMap((exit) => earlierBranch(site, root, plan, exit));
  if (root !== statement) return [];

  const [holds, fails] = [conditionText(plan, "holds"), conditionText(plan, "fails")];
  const guard = (form: GuardForm, action: string, lines: readonly Line[], depth = 0): Guard => {
    const bindings = plan.variables.map(({ name, value }): Line => [0, `${name} = ${value}`]);
    const edits = precede(site.analysis.file, statement, [...bindings, ...lines], depth);
    const isKept = ({ span }: { span: ast.Span }): boolean =>
      !plan.replacements.some((moved) => moved.span.start < span.start && span.start < moved.span.end);
    return { form, title: titleFor(plan, action), edits: [...edits.filter(isKept), ...plan.replacements] };
  };
  const assertion = guard("assert", `assert \`${holds}\``, [[0, `assert ${holds}`]]);
  // `python -O` drops an `assert`, so nothing may be moved out of one.
  if (statement.kind === "Assert") return plan.variables.length === 0 && !handling ? [assertion] : [];
  const leaving = exits.map(({ form, code, words }) =>
    guard(form, `${words} if \`${fails}\``, [
      [0, `if ${fails}:`],
      [1, code],
    ]),
  );
  if (handling) return handling.catchesAll ? [...leaving, assertion] : leaving;
  if (!canBeSkipped(site, statement)) return [...leaving, assertion];
  const wrapping = guard("wrap", `wrap in \`if ${holds}\``, [[0, `if ${holds}:`]], 1);
  const isLoneCall = statement.kind === "ExpressionStatement" && !isUsedAfter(site, statement);
  return isLoneCall && exits[0]?.form !== "continue"
    ? [wrapping, ...leaving, assertion]
    : [...leaving.slice(0, 1), wrapping, ...leaving.slice(1), assertion];
}

/** `elif x is None: raise …`, in front of the `elif` that uses `x`. */
function earlierBranch(site: Site, branch: ast.IfBranch, plan: Plan, { form, code, words }: Exit): Guard[] {
  const { source } = site.analysis.file;
  if (!canBindInline(plan)) return [];
  const outer = indentationAt(source, branch.start);
  const [first] = branch.body;
  const gap = first && startsLine(source, first.start) ? source.lineBreak + indentationAt(source, first.start) : " ";
  const text = `${outer}elif ${conditionText(plan, "fails", "inline")}:${gap}${code}${source.lineBreak}`;
  const title = titleFor(plan, `${words} if \`${conditionText(plan, "fails")}\``);
  return [{ form, title, edits: [insertion(startOfLineAt(source, branch.start), text), ...plan.replacements] }];
}

/** The ways out that the place allows, best first. */
function exitsFrom(site: Site, plan: Plan): Exit[] {
  const around = ancestorsInBody(site);
  // Leaving a `finally` would swallow the exception that is on its way out, and `except*` forbids it.
  const isSealed = (outer: ast.Node): boolean =>
    (outer.kind === "Try" && blockContains(outer.finalBody, site.node)) ||
    (outer.kind === "ExceptHandler" && outer.isStar);
  const reach = around.some(isSealed) ? around.slice(0, around.findIndex(isSealed)) : around;
  const loop = reach
    .filter((outer) => outer.kind === "For" || outer.kind === "While")
    .find(({ body }) => blockContains(body, site.node));
  const returning = reach === around ? returnStatement(site) : undefined;
  const exits: Exit[] = [];
  if (loop && canSkipRound(site, loop)) exits.push({ form: "continue", code: "continue", words: "continue" });
  else if (returning) exits.push({ form: "return", code: returning, words: "return" });
  return [...exits, raising(plan, site)];
}

function raising({ values }: Plan, site: Site, error?: string): Exit {
  const name = error ?? values[0]?.check.error;
  const complaints = new Set(values.map(({ check }) => check.complaint));
  const message =
    complaints.size === 1
      ? `${values.map(({ subject }) => subject).join(" and ")} ${[...complaints].join()}`
      : values.map(({ subject, check }) => `${subject} ${check.complaint}`).join(", and ");
  const code = `raise ${name}(${stringLiteral(message, quoteOf(site.analysis.file))})`;
  return { form: "raise", code, words: `raise \`${name}\`` };
}

/** Absent where the function must return a value, or would leave an object half made. */
function returnStatement(site: Site): string | undefined {
  const {
    analysis: { checker },
    home,
  } = site;
  const { node } = home;
  const signature = signatureOfScope(checker, home);
  if (node.kind !== "FunctionDef" || !signature || /^__(init|post_init|new)__$/.test(node.name.text)) return undefined;
  const declared = declaredReturnType(signature);
  if (node.isGenerator) {
    const returns = declared && !node.isAsync ? generatorTypesOf(checker, declared, false)?.returns : undefined;
    return !isWrapped(site) && (!returns || isAssignable(checker, NONE, returns)) ? "return" : undefined;
  }
  if (declared)
    return declared.kind === "none" ? "return" : isAssignable(checker, NONE, declared) ? "return None" : undefined;
  const results = returnedValues(node);
  if (results.every((value) => !value)) return "return";
  return results.some((value) => !value || (value.kind === "Constant" && value.value === "None"))
    ? "return None"
    : undefined;
}

/** A generator that `@contextmanager` or a fixture wraps must reach its `yield`. */
function isWrapped({ analysis, home }: Site): boolean {
  return signatureOfScope(analysis.checker, home)?.definition?.wrappers.length !== 0;
}

function returnedValues(definition: ast.FunctionDef): (ast.Expression | undefined)[] {
  const returns: ast.Return[] = [];
  const nested: ast.Span[] = [];
  forEachNode(definition, (node) => {
    if (node.kind === "Return") returns.push(node);
    else if (node.kind === "FunctionDef" && node !== definition) nested.push(node);
  });
  return returns
    .filter(({ start }) => !nested.some((inner) => inner.start <= start && start < inner.end))
    .map(({ value }) => value);
}

/** The value must differ from round to round, and a `while` loop must have moved on by now, or it would never end. */
function canSkipRound(site: Site, loop: ast.For | ast.While): boolean {
  const bindingsIn = (root: ast.Node) => {
    const names: string[] = [];
    forEachNode(root, (node) => void (node.kind === "Name" && names.push(node.text)));
    return names
      .flatMap((name) => lookupName(site.scope, name)?.bindings ?? [])
      .filter(({ node }) => loop.start <= node.start && node.end <= loop.end);
  };
  const renewals = bindingsIn(site.node).filter(({ node }) => node.start < site.node.start);
  if (loop.kind === "For") return renewals.length > 0;
  const isConsumed = (value: ast.Expression | undefined): boolean => {
    const call = value?.kind === "Await" ? value.value : value;
    const callee = call?.kind === "Call" ? textOf(site, call.callee) : "";
    return /(^|\.)(next|anext|pop|popleft|heappop|readline|recv|get_nowait)$/.test(callee);
  };
  return (
    (isConsumed(site.node) || renewals.some((binding) => binding.kind === "variable" && isConsumed(binding.value))) &&
    bindingsIn(loop.test).every(({ node }) => node.start < site.node.start)
  );
}

/** Whether leaving the statement out leaves no name without a value, and skips no exit. */
function canBeSkipped(site: Site, statement: ast.Statement): boolean {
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
function hasValueBefore({ analysis, home, scope }: Site, { start, value }: ast.Assign, name: ast.Name): boolean {
  const symbol = lookupName(scope, name.text);
  if (!symbol?.bindings.some(({ node }) => node.end <= start)) return false;
  if (symbol.scope !== home) return true;
  let isBound = true;
  traceBody(analysis.checker, analysis.file, home, ({ flow }, node) => {
    if (node === value) isBound &&= flow.existingRoot(symbol)?.fact?.binding === "bound";
  });
  return isBound;
}

function isUsedAfter(site: Site, statement: ast.Statement): boolean {
  const text = textOf(site, site.node);
  let isUsed = false;
  for (const later of blockHolding(parentOf(site, statement), statement) ?? []) {
    if (later.start > statement.start)
      forEachNode(later, (node) => (isUsed ||= node.kind === site.node.kind && textOf(site, node) === text));
  }
  return isUsed;
}
