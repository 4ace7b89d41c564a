/**
 * A refusal is code that turns a value away: it raises, or returns a failure. A value that crashed on its way to one must
 * not get past it once it is guarded.
 */
import { blocksOf } from "../../syntax/blocks";
import type * as ast from "../../syntax/tree";
import { forEachNode } from "../../syntax/walk";
import { isInstanceOf } from "../../types/type";
import {
  contains,
  endsInExit,
  hasNode,
  headerOf,
  isNone,
  loneCallOf,
  statementsWithin,
  targetsOf,
} from "../editing/blocks";
import { declaredReturnType, signatureOfScope } from "../semantics/functions";
import { lastNameOf } from "../semantics/sites";
import { assignedValueOf, bodyOf, siteNear, textOf, type TracedSite, tracedSiteOf } from "./site";

const FAILURE_WORDS =
  /error|fail|invalid|forbid|denied|deny|reject|refus|unauthori|abort|redirect|bad.?request|not.?(found|allowed|permitted)/i;

/** Functions that end the request, the test or the program, even where their types are not known. */
const ENDING_CALLS = /^(abort|_?exit|fail)$/;

/** Functions that are called only so that they may raise. */
const CHECKING_CALLS = /^_*(check|verify|validate|assert|require|ensure|enforce|authori[sz]e|authenticate|raise)/i;

export function isRefusal(site: TracedSite, statement: ast.Statement): boolean {
  if (statement.kind === "Raise") return true;
  if (statement.kind === "Return") {
    const { value } = statement;
    // In a predicate such as `is_banned`, it is `True` on which the callers refuse.
    if (value?.kind === "Constant" && value.value === "True") return callsOfPredicate(site).some(isTestedToRefuse);
    return value !== undefined && isFailure(site, value);
  }
  const call = loneCallOf(statement);
  if (!call) return false;
  return ENDING_CALLS.test(lastNameOf(call.callee) ?? "") || site.trace.types.get(call)?.kind === "never";
}

/** Whether a true result may lead to a refusal, which it cannot in `if not call(): raise`. */
function isTestedToRefuse(call: TracedSite): boolean {
  const [parent, outer] = call.ancestors;
  const isRequired =
    parent?.kind === "Assert" || (parent?.kind === "Unary" && outer?.kind === "IfBranch" && endsInExit(outer.body));
  return !isRequired && decidesRefusal(call);
}

/** Whether the value, as a function's result, says that it failed: `False`, `-1`, `Forbidden()`, `("no", 403)`. */
export function isFailure(site: TracedSite, value: ast.Expression): boolean {
  switch (value.kind) {
    case "Constant":
      return value.value === "False";
    case "Unary":
      return value.operator === "-" && value.operand.kind === "Number";
    case "Number":
      return value.value >= 400 && value.value < 600;
    case "Tuple":
      return value.elements.some((element) => isFailure(site, element));
    case "Call":
      return (
        FAILURE_WORDS.test(textOf(site, value.callee)) ||
        value.args.some(
          (argument) =>
            argument.value.kind !== "Constant" && argument.value.kind !== "Unary" && isFailure(site, argument.value),
        )
      );
    case "Name":
    case "Attribute":
    case "String":
    case "FormattedString":
    case "Dict":
      return FAILURE_WORDS.test(textOf(site, value));
    default:
      return false;
  }
}

/** Whether the statement refuses some values, and lets others through: an `assert`, or a call such as `check_access(user)`. */
function isCheck(site: TracedSite, statement: ast.Statement): boolean {
  if (isNamedCheck(statement)) return true;
  const call = loneCallOf(statement);
  const callee = call && site.trace.calls.get(call)?.chosen.definition?.binding;
  if (!callee || site.analysis.checker.fileOf(callee.scope).origin !== "workspace") return false;
  const mayRaise = (inner: ast.Statement): boolean =>
    inner.kind === "Assert" || (inner.kind === "If" && blocksOf(inner).some((block) => block.at(-1)?.kind === "Raise"));
  return callee.node.body.some(mayRaise) && !hasResult(callee.node);
}

function isNamedCheck(statement: ast.Statement): boolean {
  const callee = loneCallOf(statement)?.callee;
  return statement.kind === "Assert" || (callee !== undefined && CHECKING_CALLS.test(lastNameOf(callee) ?? ""));
}

function hasResult({ body }: ast.FunctionDef): boolean {
  return statementsWithin(body).some((statement) => statement.kind === "Return" && statement.value !== undefined);
}

/** Whether anything in the statements may refuse. */
export function mayRefuse(site: TracedSite, block: ast.Block): boolean {
  return statementsWithin(block).some((statement) => isRefusal(site, statement) || isCheck(site, statement));
}

/** Whether the block records a failure for later, as `errors.append(…)` and `allowed = False` do. */
export function notesFailure(site: TracedSite, block: ast.Block): boolean {
  return block.some((statement) => {
    const call = loneCallOf(statement);
    return call ? isFailure(site, call) : statement.kind === "Assign" && isFailure(site, statement.value);
  });
}

/**
 * Whether a refusal in the site's body depends on its value, on what is worked out from it, or on a test of either. A
 * value that is made up for `None` might then pass. Here, returning nothing after such a test counts as refusing.
 */
export function decidesRefusal(site: TracedSite): boolean {
  return isRefusalDecidedBy(site, site.node);
}

/** As `decidesRefusal`, for any expression of the site's body. */
export function isRefusalDecidedBy(site: TracedSite, origin: ast.Expression): boolean {
  const dependents = new Set([textOf(site, origin)]);
  const depends = (root: ast.Node): boolean =>
    hasNode(root, (node) => node === origin || (isPlaceKind(node) && dependents.has(textOf(site, node))));

  /** Under a test of the value, everything depends on it. */
  const search = (block: ast.Block, given: "tested" | "untested"): boolean => {
    let isAfterTestedExit = false;
    return block.some((statement) => {
      if (statement.end <= origin.start || refusesOnlyIfEmpty(site, origin, statement)) return false;
      const isFed = (statement.kind === "Assert" ? [statement.test] : headerOf(statement)).some(depends);
      const isDependent = isFed || given === "tested";
      if (isRefusal(site, statement) && (given === "tested" || isAfterTestedExit)) return true;
      if (statement.kind === "Return" && given === "tested" && (!statement.value || isNone(statement.value)))
        return true;
      if (isFed ? isCheck(site, statement) : isDependent && isNamedCheck(statement)) return true;
      if (statement.kind === "Return" && isDependent && callsOfPredicate(site).some(decidesRefusal)) return true;
      if (isDependent) for (const place of placesChangedBy(statement)) dependents.add(textOf(site, place));
      const branches = isFed && statement.kind !== "With" ? "tested" : given;
      isAfterTestedExit ||= isFed && blocksOf(statement).some(endsInExit);
      return blocksOf(statement).some((inner) => search(inner, branches));
    });
  };
  return search(bodyOf(site), "untested");
}

/** `if not rows:` after `rows = [… for …]`. With fewer items it refuses more, and never less. */
function refusesOnlyIfEmpty(site: TracedSite, origin: ast.Expression, statement: ast.Statement): boolean {
  const test = statement.kind === "If" && statement.orElse.length === 0 ? statement.branches.at(-1)?.test : undefined;
  if (origin.kind !== "Comprehension" || test?.kind !== "Unary" || test.operator !== "not") return false;
  const tested = siteNear(site, test.operand);
  return tested !== undefined && assignedValueOf(tested)?.node === origin;
}

function isPlaceKind({ kind }: ast.Node): boolean {
  return kind === "Name" || kind === "Attribute" || kind === "Subscript";
}

/** Its targets, and the collection that it adds to. */
function placesChangedBy(statement: ast.Statement): ast.Expression[] {
  const places = targetsOf(statement);
  const callee = loneCallOf(statement)?.callee;
  if (callee?.kind === "Attribute" && /^(append|add|extend|update)$/.test(callee.name.text)) places.push(callee.value);
  for (const part of headerOf(statement))
    forEachNode(part, (node) => void (node.kind === "Walrus" && places.push(node.target)));
  return places;
}

const predicateCalls = new WeakMap<TracedSite, TracedSite[]>();

/** Where the file calls the site's function, if that returns a `bool`: its callers may be the ones who refuse. */
export function callsOfPredicate(site: TracedSite): TracedSite[] {
  const calls = predicateCalls.get(site) ?? findCallsOfPredicate(site);
  predicateCalls.set(site, calls);
  // The search goes no further out than one caller.
  for (const call of calls) predicateCalls.set(call, []);
  return calls;
}

function findCallsOfPredicate({ analysis, home, trace }: TracedSite): TracedSite[] {
  const { node: definition } = home;
  const signature = signatureOfScope(analysis.checker, home);
  if (definition.kind !== "FunctionDef" || !signature) return [];
  const declared = declaredReturnType(signature);
  if (declared ? !isInstanceOf(declared, "bool") : !/^_*(is|has|can|may|should)_/.test(definition.name.text)) return [];
  const calls: ast.Call[] = [];
  forEachNode(analysis.file.parsed.tree, (node) => {
    const isCall = node.kind === "Call" && lastNameOf(node.callee) === definition.name.text;
    if (isCall && !contains(definition, node)) calls.push(node);
  });
  // The callers are read by their syntax alone, so the trace of this body will do.
  return calls.flatMap((call) => tracedSiteOf(analysis, trace, call) ?? []);
}
