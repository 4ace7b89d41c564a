/** The ways in which a guard can leave: `continue`, `return` and `raise`. */
import { lookupName } from "../../scopes/lookup";
import type { Binding } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { forEachNode } from "../../syntax/walk";
import { NONE } from "../../types/create";
import { isInstanceOf, type Type } from "../../types/type";
import { armsOf, expandAliases } from "../../types/union";
import { blockContains, contains, isNone, statementsWithin } from "../editing/blocks";
import { quoteOf, stringLiteral } from "../editing/layout";
import { classOfValue } from "../semantics/classes";
import { declaredReturnType, generatorTypesOf, signatureOfScope } from "../semantics/functions";
import { isAssignable } from "../semantics/relations";
import { NOT_NONE } from "./checks";
import { emptyValueText, isScalarText } from "./empty-value";
import type { Plan } from "./guard-plan";
import { caughtAround, handlingOf } from "./handling";
import { doesFileReturnOnNone, guardExitsIn, isHalfDone, isFalseCautious, isNoneExpected, mayBeQuiet } from "./intent";
import { precedentsFor } from "./precedents";
import type { Rank } from "./rank";
import { decidesRefusal, mayRefuse } from "./refusals";
import { safeResultOf, safeTruthOf } from "./safe-truth";
import { ancestorsInBody, bodyOf, parameterOf, textOf, type TracedSite } from "./site";

export interface Exit {
  readonly form: "continue" | "return" | "raise";
  readonly code: string;
  readonly words: string;
  readonly rank: Rank;
}

/** An exit, and whether the code shows that it is what the author would do. */
interface QuietExit {
  readonly code: string;
  readonly isMeant: boolean;
}

/** The ways out for a check in front of `statement`, which holds the site or comes before it. `raise` is always among them. */
export function exitsBefore(site: TracedSite, statement: ast.Statement, plan: Plan): Exit[] {
  const handling = handlingOf(site);
  if (handling) return [raising(site, plan, handling.error)];
  const around = ancestorsInBody(site).filter((outer) => outer !== statement && contains(outer, statement));
  // Leaving a `finally` would swallow the exception that is on its way out, and `except*` forbids it.
  const sealed = around.findIndex(
    (outer) =>
      (outer.kind === "Try" && blockContains(outer.finalBody, statement)) ||
      (outer.kind === "ExceptHandler" && outer.isStar),
  );
  const loop = (sealed < 0 ? around : around.slice(0, sealed))
    .filter((outer) => outer.kind === "For" || outer.kind === "While")
    .find(({ body }) => blockContains(body, statement));
  const skipsRound = loop !== undefined && canSkipRound(site, loop, statement);
  const quiet = skipsRound ? continuing(site, loop, statement) : sealed < 0 ? returning(site, statement) : undefined;
  const raises = [...raisingAsElsewhere(site, plan), raising(site, plan, errorFor(site, statement, plan))];
  if (!quiet) return raises;

  const region = skipsRound ? loop.body : bodyOf(site);
  const isAboutNone = plan.values.every(({ check }) => check === NOT_NONE);
  const leads = quiet.isMeant && isAboutNone && mayBeQuiet(site, region) && !isHalfDone(site, region, statement);
  const form = skipsRound ? "continue" : "return";
  const words = /^(return|return None|continue)$/.test(quiet.code) ? form : quiet.code.replace(/ (.*)/, " `$1`");
  return [{ form, code: quiet.code, words, rank: leads ? "quiet" : "alternative" }, ...raises];
}

/** An error that the code around would swallow would turn the crash into silence. */
function errorFor(site: TracedSite, statement: ast.Statement, { values }: Plan): string {
  const caught = caughtAround(site, statement);
  return [values[0]?.check.error, "TypeError"].find((error) => error && !caught.includes(error)) ?? "RuntimeError";
}

function raising(site: TracedSite, { values }: Plan, error: string): Exit {
  const complaints = new Set(values.map(({ check }) => check.complaint));
  const message =
    complaints.size === 1
      ? `${values.map(({ subject }) => subject).join(" and ")} ${[...complaints].join()}`
      : values.map(({ subject, check }) => `${subject} ${check.complaint}`).join(", and ");
  const code = `raise ${error}(${stringLiteral(message, quoteOf(site.analysis.file))})`;
  return { form: "raise", code, words: `raise \`${error}\``, rank: "raise" };
}

/** The class's own complaint about this attribute, such as `raise NotConnected("call connect() first")`. */
function raisingAsElsewhere(site: TracedSite, { values }: Plan): Exit[] {
  if (site.node.kind !== "Attribute" || values.length > 1 || values[0]?.check !== NOT_NONE) return [];
  const precedent = precedentsFor(site).find((each) => each.action === "raise");
  const { exception, cause } = precedent?.isAlone ? precedent.statement : { exception: undefined, cause: undefined };
  if (!exception || cause || caughtAround(site, site.node).length > 0) return [];
  const args = exception.kind === "Call" ? exception.args : [];
  const name = textOf(site, exception.kind === "Call" ? exception.callee : exception);
  const written = args.map((argument) => textOf(site, argument)).join(", ");
  if (args.some(({ value }) => value.kind !== "String") || /[\r\n]/.test(written)) return [];
  const code = exception.kind === "Call" ? `raise ${name}(${written})` : `raise ${name}`;
  return [{ form: "raise", code, words: `raise \`${name}\``, rank: "raise" }];
}

/** The statements of the region that an exit in front of `statement` would skip. */
function skippedBy(region: ast.Block, statement: ast.Statement): ast.Statement[] {
  return statementsWithin(region).filter(({ start }) => start >= statement.start);
}

function continuing(site: TracedSite, loop: ast.For | ast.While, statement: ast.Statement): QuietExit | undefined {
  if (mayRefuse(site, skippedBy(loop.body, statement)) || decidesRefusal(site)) return undefined;
  const isItem =
    loop.kind === "For" && renewalsOf(site, site.node, loop).some(({ node }) => contains(loop.target, node));
  const isItemItself = isItem && site.node.kind === "Name";
  const othersContinue = guardExitsIn(loop.body).some(({ kind }) => kind === "Continue");
  return { code: "continue", isMeant: isItemItself || othersContinue || isNoneExpected(site) };
}

/** The bindings inside the loop of the names in an expression. */
function renewalsOf({ scope }: TracedSite, root: ast.Node, loop: ast.For | ast.While): Binding[] {
  const names: string[] = [];
  forEachNode(root, (node) => void (node.kind === "Name" && names.push(node.text)));
  return names.flatMap((name) => lookupName(scope, name)?.bindings ?? []).filter(({ node }) => contains(loop, node));
}

/** The value must differ from round to round, and a `while` loop must have moved on by now, or it would never end. */
function canSkipRound(site: TracedSite, loop: ast.For | ast.While, statement: ast.Statement): boolean {
  const isEarlier = ({ node }: Binding): boolean => node.start < statement.start;
  const renewals = renewalsOf(site, site.node, loop).filter(isEarlier);
  if (loop.kind === "For") return renewals.length > 0;
  const isConsumed = (value: ast.Expression | undefined): boolean => {
    const call = value?.kind === "Await" ? value.value : value;
    const callee = call?.kind === "Call" ? textOf(site, call.callee) : "";
    return /(^|\.)(next|anext|pop|popleft|heappop|readline|recv|get_nowait)$/.test(callee);
  };
  return (
    (isConsumed(site.node) || renewals.some((binding) => binding.kind === "variable" && isConsumed(binding.value))) &&
    renewalsOf(site, loop.test, loop).every(isEarlier)
  );
}

/** Absent where the function has no result that stands for "nothing", or would leave an object half made. */
function returning(site: TracedSite, statement: ast.Statement): QuietExit | undefined {
  const { analysis, home } = site;
  const { node } = home;
  const signature = signatureOfScope(analysis.checker, home);
  if (node.kind !== "FunctionDef" || !signature || /^__(init|post_init|new)__$/.test(node.name.text)) return undefined;
  // A descriptor that is read from its class gives itself.
  if (node.name.text === "__get__" && parameterOf(site)?.node === node.parameters[1])
    return { code: `return ${node.parameters[0]?.name.text}`, isMeant: true };

  const declared = declaredReturnType(signature);
  const results = statementsWithin(node.body).flatMap((each) => (each.kind === "Return" ? [each.value] : []));
  const refusesLater = mayRefuse(site, skippedBy(node.body, statement));
  const hasResult = !node.isGenerator && (declared ? declared.kind !== "none" : results.some((value) => value));
  if (!hasResult) {
    // With no result, returning is how the function says that all is well.
    if (refusesLater || (node.isGenerator && !canEndEarly(site, node, declared))) return undefined;
    return {
      code: "return",
      isMeant: isNoneExpected(site) || doOtherGuardsReturn(site, "None") || doesFileReturnOnNone(site),
    };
  }
  const isOptional = declared
    ? armsOf(expandAliases(declared)).includes(NONE)
    : results.some((value) => !value || isNone(value));
  const isBool = (value: ast.Expression | undefined): boolean =>
    value !== undefined &&
    (value.kind === "Comparison" ||
      classOfValue(analysis.checker, site.trace.types.get(value) ?? NONE)?.known === "bool");
  const result = declared ?? (results.every(isBool) ? analysis.checker.standard.bool : undefined);
  if (!isOptional) return result && returningEmpty(site, result, statement);
  // A function that ends in `None` after its refusals, like one that returns an error message, means it as success.
  const last = node.body.at(-1);
  const endsInNone =
    last?.kind === "Return" ? !last.value || isNone(last.value) : last?.kind === "If" && last.orElse.length === 0;
  if (endsInNone && (refusesLater || isInNegativeGuard(site))) return undefined;
  return { code: "return None", isMeant: !isTestedToRaise(site) };
}

/** A generator that `@contextmanager` or a fixture wraps must reach its `yield`. */
function canEndEarly(site: TracedSite, { isAsync }: ast.FunctionDef, declared: Type | undefined): boolean {
  const { checker } = site.analysis;
  const returns = declared && !isAsync ? generatorTypesOf(checker, declared, false)?.returns : undefined;
  return !isWrapped(site) && (!returns || isAssignable(checker, NONE, returns));
}

export function isWrapped({ analysis, home }: TracedSite): boolean {
  return signatureOfScope(analysis.checker, home)?.definition?.wrappers.length !== 0;
}

/** `return False` or `return []`. It makes a result up, so it is offered only where the code shows that it is meant. */
function returningEmpty(site: TracedSite, declared: Type, statement: ast.Statement): QuietExit | undefined {
  const isPredicate = declared.kind === "guard" || isInstanceOf(declared, "bool");
  const empty = isPredicate ? "False" : declared.kind === "union" ? undefined : emptyValueText(site, declared);
  if (!empty) return undefined;
  const passesRefusal = isPredicate
    ? safeResultOf(site) !== false
    : mayRefuse(site, skippedBy(bodyOf(site), statement)) || decidesRefusal(site);
  const isScalar = !isPredicate && isScalarText(empty);
  const isMeant =
    doOtherGuardsReturn(site, empty) || (!isScalar && isNoneExpected(site)) || (isPredicate && isFalseCautious(site));
  return isMeant && !passesRefusal && !isTestedToRaise(site) ? { code: `return ${empty}`, isMeant } : undefined;
}

/** Whether more of the function's guards return this value than raise. */
function doOtherGuardsReturn(site: TracedSite, value: string): boolean {
  const exits = guardExitsIn(bodyOf(site));
  const same = exits.filter(
    (exit) => exit.kind === "Return" && (exit.value ? textOf(site, exit.value) : "None") === value,
  );
  return same.length > exits.filter(({ kind }) => kind === "Raise").length;
}

function branchTesting(site: TracedSite): ast.IfBranch | undefined {
  return site.ancestors.find(
    (outer): outer is ast.IfBranch => outer.kind === "IfBranch" && contains(outer.test, site.node),
  );
}

function isTestedToRaise(site: TracedSite): boolean {
  return branchTesting(site)?.body.at(-1)?.kind === "Raise";
}

/** Whether the value is used in a test that it is safe neither to pass nor to fail. */
function isInNegativeGuard(site: TracedSite): boolean {
  const branch = branchTesting(site);
  return branch !== undefined && safeTruthOf(site, branch.test) === undefined;
}
