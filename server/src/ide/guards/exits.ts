/** The ways in which a guard can leave: `continue`, `return` and `raise`. */
import { lookupName } from "../../scopes/lookup";
import type { Binding } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { forEachNode } from "../../syntax/walk";
import { isInstanceOf } from "../../types/type";
import { withoutNone } from "../../types/union";
import { blockContains, contains, statementsFrom } from "../editing/blocks";
import { quoteOf, stringLiteral } from "../editing/layout";
import { NOT_NONE } from "./checks";
import type { GuardPlan } from "./guard-plan";
import { caughtAround, handlingOf } from "./handling";
import { guardExitsIn, isHalfDone, isNoneExpected, mayBeQuiet } from "./intent";
import { precedentsFor } from "./precedents";
import type { Rank } from "./rank";
import { decidesRefusal, mayRefuse } from "./refusals";
import { type QuietExit, returning } from "./returning";
import { ancestorsInBody, bodyOf, textOf, type TracedSite } from "./site";

export interface Exit {
  readonly form: "continue" | "return" | "raise";
  readonly code: string;
  readonly words: string;
  readonly rank: Rank;
}

/** The ways out for a check in front of `statement`, which holds the site or comes before it. `raise` is always among them. */
export function exitsBefore(site: TracedSite, statement: ast.Statement, plan: GuardPlan): Exit[] {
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
function errorFor(site: TracedSite, statement: ast.Statement, { values }: GuardPlan): string {
  const caught = caughtAround(site, statement);
  return [values[0]?.check.error, "TypeError"].find((error) => error && !caught.includes(error)) ?? "RuntimeError";
}

function raising(site: TracedSite, { values }: GuardPlan, error: string): Exit {
  const complaints = new Set(values.map(({ check }) => check.complaint));
  const message =
    complaints.size === 1
      ? `${values.map(({ subject }) => subject).join(" and ")} ${[...complaints].join()}`
      : values.map(({ subject, check }) => `${subject} ${check.complaint}`).join(", and ");
  const code = `raise ${error}(${stringLiteral(message, quoteOf(site.analysis.file))})`;
  return { form: "raise", code, words: `raise \`${error}\``, rank: "raise" };
}

/** The class's own complaint about this attribute, such as `raise NotConnected("call connect() first")`. */
function raisingAsElsewhere(site: TracedSite, { values }: GuardPlan): Exit[] {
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

function continuing(site: TracedSite, loop: ast.For | ast.While, statement: ast.Statement): QuietExit | undefined {
  if (mayRefuse(site, statementsFrom(loop.body, statement)) || decidesRefusal(site)) return undefined;
  const isItem =
    loop.kind === "For" && renewalsOf(site, site.node, loop).some(({ node }) => contains(loop.target, node));
  const isItemItself = isItem && site.node.kind === "Name";
  // A loop that tries a pattern on each item is looking for those that match.
  const type = site.trace.types.get(site.node);
  const isMatch = loop.kind === "For" && type !== undefined && isInstanceOf(withoutNone(type), "re.Match");
  const othersContinue = guardExitsIn(loop.body).some(({ kind }) => kind === "Continue");
  return { code: "continue", isMeant: isItemItself || isMatch || othersContinue || isNoneExpected(site) };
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
