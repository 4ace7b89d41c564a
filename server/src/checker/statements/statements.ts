/** Runs statements forward. With a slice, only the control flow and the statements that the slice includes are run. */
import type { Mismatch } from "../../diagnostics/finding";
import { MAX_BRANCHES_JOINED_AT_ONCE } from "../../limits";
import { staticValue } from "../../scopes/static-conditions";
import type * as ast from "../../syntax/tree";
import { NONE } from "../../types/create";
import { substitute } from "../../types/substitute";
import { isInstanceOf, type Type } from "../../types/type";
import { expandAliases } from "../../types/union";
import { inferCallee, inferCallTo } from "../calls/call";
import { exitsWithArguments } from "../calls/follow";
import { inferDirective } from "../calls/special-calls";
import { isContainerMethod } from "../containers/uses";
import { enclosingScope } from "../declarations/classes";
import { parameterType } from "../declarations/symbols";
import { applyEffects } from "../effects/after-call";
import { isOwnMethod } from "../effects/effects";
import { type Body, locationIn, report } from "../engine/body";
import { blockOf } from "../engine/reads";
import { finish, infer, peek } from "../expressions/infer";
import { type Delta, UNREACHABLE } from "../flow/state";
import { type Branches, inferCondition } from "../narrowing/conditions";
import { narrowByReturning } from "../narrowing/narrow-call";
import { isAssignable } from "../relations/assignable";
import { mismatchOf } from "../relations/mismatch";
import { runRules } from "../rules/registry";
import { neverReturns } from "../summaries/returns";
import { runAnnotatedAssign, runAssign, runAugmentedAssign, runDelete } from "./assignment-statements";
import { fitValue } from "./assignments";
import { runCells } from "./cells";
import { runClassDef, runFunctionDef, runImport, runImportFrom, runTypeAlias } from "./definitions";
import { runRaise, runTry, runWith } from "./exceptions";
import { runFor, runWhile } from "./loops";
import { runMatch } from "./match";

/** Runs the body's statements, from its start. */
export function runHome(body: Body): void {
  bindParameters(body);
  const block = blockOf(body.checker, body.home);
  if (body.home.kind === "module" && body.file.isNotebook) runCells(body, block);
  else runBlock(body, block);
}

export function bindParameters(body: Body): void {
  const { checker, flow, home, trace } = body;
  for (const symbol of home.symbols.values()) {
    const [binding] = symbol.bindings;
    if (binding?.kind !== "parameter" || body.slice?.keys.has(symbol.name) === false) continue;
    const given = body.given?.types.get(symbol);
    const type = given ?? finishType(body, parameterType(checker, binding));
    flow.assign(flow.root(symbol), type, undefined);
    // The editor also asks about the branches that these arguments do not take.
    if (given && !trace) (flow.givenVersions ??= new Set()).add(flow.clock);
    trace?.types.set(binding.node.name, type);
  }
}

function finishType({ assumption }: Body, type: Type): Type {
  return expandAliases(assumption ? substitute(type, assumption) : type);
}

export function isIncluded({ slice }: Body, node: ast.Node): boolean {
  return !slice || slice.nodes.has(node);
}

export function runBlock(body: Body, block: ast.Block): void {
  const { flow, trace } = body;
  body.unreached?.delete(block);
  for (const statement of block) {
    if (body.slice && statement.start > body.slice.end) return;
    runRules(body, "statement", block, statement);
    if (flow.reach === "unreachable") {
      if (body.findings) (body.unreached ??= new Map()).set(block, statement);
      trace?.unreachable.set(statement, block.at(-1) ?? statement);
      return;
    }
    trace?.unreachable.delete(statement);
    body.attempts = undefined;
    flow.offset =
      "body" in statement || "branches" in statement || "cases" in statement ? statement.start : statement.end;
    body.observer?.onStatement?.(statement);
    if (!body.slice?.skips(statement)) runStatement(body, statement, statement === block[block.length - 1]);
  }
}

function runStatement(body: Body, node: ast.Statement, isLast: boolean): void {
  const { flow } = body;
  switch (node.kind) {
    case "If":
      return runIf(body, node);
    case "For":
      return runFor(body, node);
    case "While":
      return runWhile(body, node);
    case "Try":
      return runTry(body, node);
    case "With":
      return runWith(body, node);
    case "Match":
      return runMatch(body, node);
    case "Return":
      return runReturn(body, node);
    case "Raise":
      return runRaise(body, node);
    case "Assert":
      return runAssert(body, node);
    case "Break":
    case "Continue":
      if (flow.loop)
        (node.kind === "Break" ? flow.loop.breaks : flow.loop.continues).push(flow.capture(flow.loop.head));
      flow.reach = "unreachable";
      return;
    case "ExpressionStatement":
      if (node.value.kind === "String" && !body.trace) return;
      if (isIncluded(body, node)) runSimpleStatement(body, node);
      else if (isLast || body.slice?.passed.has(node)) passOver(body, node.value, isLast);
      return;
    default:
      if (isIncluded(body, node)) runSimpleStatement(body, node);
      else if (node.kind === "Assign" && body.slice?.passed.has(node)) applyEffects(body, node.value);
  }
}

/** Of an expression statement that the slice leaves out, only what its call does to the flow. */
function passOver(body: Body, value: ast.Expression, isLast: boolean): void {
  const call = value.kind === "Await" ? value.value : value;
  // Looking at a container would tie the summary to all that is put into it.
  if (call.kind !== "Call" || (isContainerMethod(call.callee) && !isOwnMethod(body.checker, body.scope, call))) return;
  if (isLast && endsFlow(body, value)) body.flow.reach = "unreachable";
  else if (call === value) goOnAfter(body, call, peek(body, call.callee));
  else applyEffects(body, value);
}

function runSimpleStatement(body: Body, node: ast.Statement): void {
  switch (node.kind) {
    case "ExpressionStatement":
      return runExpression(body, node.value);
    case "Assign":
      return runAssign(body, node);
    case "AnnotatedAssign":
      return runAnnotatedAssign(body, node);
    case "AugmentedAssign":
      return runAugmentedAssign(body, node);
    case "Delete":
      return runDelete(body, node);
    case "FunctionDef":
      return runFunctionDef(body, node);
    case "ClassDef":
      return runClassDef(body, node);
    case "TypeAlias":
      return runTypeAlias(body, node);
    case "Import":
      return runImport(body, node);
    case "ImportFrom":
      return runImportFrom(body, node);
    case "Nonlocal":
      return checkNonlocal(body, node);
    default:
  }
}

function checkNonlocal(body: Body, { names }: ast.OuterNames): void {
  let outer = body.home.parent;
  while (outer && outer.kind !== "function") outer = outer.parent;
  for (const name of outer ? names : []) {
    if (name.text && name.text !== "__class__" && !body.home.outerNames?.has(name.text))
      report(body, "unboundNonlocal", name, { name: name.text });
  }
}

/** The branches of a test. One that the slice leaves out may go either way, unless it is static. */
export function runTest(body: Body, test: ast.Expression): Omit<Branches, "type"> {
  body.attempts = undefined;
  if (isIncluded(body, test)) {
    runRules(body, "condition", test);
    const branches = inferCondition(body, test);
    body.observer?.onTest?.(test, branches);
    const tested = test.kind === "Unary" ? test.operand : test;
    if (body.findings && tested.kind === "Call" && isCoroutine(tested === test ? branches.type : peek(body, tested)))
      report(body, "testedCoroutine", tested, { node: tested });
    return branches;
  }
  const known = staticValue(test, body.file.scope.target);
  const unchanged: Delta = { places: [], facts: [], reach: body.flow.reach };
  return { whenTrue: known === false ? UNREACHABLE : unchanged, whenFalse: known === true ? UNREACHABLE : unchanged };
}

function runIf(body: Body, { branches, orElse }: Pick<ast.If, "branches" | "orElse">): void {
  const { flow } = body;
  const start = flow.mark();
  const ends: Delta[] = [];
  for (const { test, body: block } of branches.slice(0, MAX_BRANCHES_JOINED_AT_ONCE)) {
    const { whenTrue, whenFalse } =
      flow.reach === "unreachable" ? { whenTrue: UNREACHABLE, whenFalse: UNREACHABLE } : runTest(body, test);
    const tested = flow.mark();
    flow.apply(whenTrue);
    runBlock(body, block);
    ends.push(flow.capture(start));
    flow.rewind(tested);
    flow.apply(whenFalse);
  }
  const rest = branches.slice(MAX_BRANCHES_JOINED_AT_ONCE);
  if (rest.length > 0) runIf(body, { branches: rest, orElse });
  else runBlock(body, orElse);
  ends.push(flow.take(start));
  flow.join(ends);
}

function runAssert(body: Body, { test, message }: ast.Assert): void {
  const { flow } = body;
  const { whenTrue, whenFalse } = runTest(body, test);
  if (message && body.findings && whenFalse.reach !== "unreachable") {
    const mark = flow.mark();
    flow.apply(whenFalse);
    infer(body, message);
    flow.rewind(mark);
  }
  flow.apply(whenTrue);
}

function runExpression(body: Body, value: ast.Expression): void {
  const { flow } = body;
  const call = value.kind === "Call" ? value : undefined;
  if (call) body.trace?.onExpression?.(body, call);
  const directive = call && inferDirective(body, call);
  if (!call || directive) {
    const type = directive ? finish(body, value, directive) : infer(body, value);
    if (value.kind === "Await" && type.kind === "never" && endsFlow(body, value)) flow.reach = "unreachable";
    return void applyEffects(body, value);
  }
  const callee = inferCallee(body, call);
  // Working out what an unannotated function returns is wasted on a result that is thrown away.
  const type = finish(body, call, inferCallTo(body, call, callee, undefined, !body.trace));
  if (type.kind === "never" ? callee.kind !== "never" : neverReturns(body.checker, callee)) flow.reach = "unreachable";
  else goOnAfter(body, call, callee);
  if (isCoroutine(type)) report(body, "unusedCoroutine", call, { node: call });
}

/** For a call that stands as a statement. */
function goOnAfter(body: Body, call: ast.Call, callee: Type): void {
  applyEffects(body, call);
  narrowByReturning(body, call, callee);
  // The types of the arguments may be wrong, so what follows is still checked.
  if (body.flow.reach === "reachable" && exitsWithArguments(body, call, callee)) body.flow.reach = "impossible";
}

function isCoroutine(type: Type): boolean {
  return isInstanceOf(type, "typing.Coroutine") || isInstanceOf(type, "types.CoroutineType");
}

/** Whether the expression is a call that never returns, judged by its callee alone. */
function endsFlow(body: Body, value: ast.Expression): boolean {
  const call = value.kind === "Await" ? value.value : value;
  return call.kind === "Call" && neverReturns(body.checker, peek(body, call.callee), value !== call);
}

function runReturn(body: Body, node: ast.Return): void {
  const { value } = node;
  const { returns, home } = body;
  if (body.observer?.onReturn) body.observer.onReturn(node);
  else if (isIncluded(body, node)) {
    const { type, mismatch } = value
      ? fitValue(body, value, returns)
      : { type: NONE, mismatch: returns && noneMismatch(body, returns) };

    if (value) runRules(body, "return", value, type);
    const definition = home.node.kind === "FunctionDef" ? home.node : undefined;
    if (mismatch && definition?.returns && (value || body.flow.reach === "reachable")) {
      report(body, "wrongReturn", value ?? node, {
        ...mismatch,
        definition,
        statement: node,
        declared: locationIn(body.checker, enclosingScope(home), definition.returns),
      });
    }
  }
  body.flow.reach = "unreachable";
}

function noneMismatch({ checker, findings }: Body, returns: Type): Mismatch | undefined {
  return findings && !isAssignable(checker, NONE, returns) ? mismatchOf(checker, NONE, returns, undefined) : undefined;
}
