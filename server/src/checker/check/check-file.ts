import type { Finding } from "../../diagnostics/finding";
import { scopeOf } from "../../scopes/binder";
import type { Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type { Basis } from "../engine/basis";
import { trimBlockTables } from "../engine/block-tables";
import type { Given } from "../engine/body";
import type { Checker, Module } from "../engine/checker";
import type { SourceFile } from "../engine/host";
import { createTrace, type Trace } from "../engine/trace";
import { followsFromBrokenLines } from "./broken-lines";
import { type BodyResult, checkBody } from "./check-body";

/** The result of a body's check, kept until an edit outdates its basis. */
export interface CheckedBody {
  readonly module: Module;
  readonly node: ast.Node;
  readonly result: BodyResult;
  readonly trace: Trace | undefined;
  basis: Basis | undefined;
}

/** A function that it refuses is left out, with all that is nested in it. */
export type FunctionFilter = (node: ast.FunctionDef) => boolean;

/** Every finding in the file, before ignore comments. Each body is checked once, until an edit bears on it. */
export function checkFile(checker: Checker, file: SourceFile, isWanted?: FunctionFilter): readonly Finding[] {
  const steps = checkFileInSteps(checker, file, isWanted);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Yields after each body that it had to check. */
export function* checkFileInSteps(
  checker: Checker,
  file: SourceFile,
  isWanted?: FunctionFilter,
): Generator<void, readonly Finding[]> {
  const findings = file.parsed.problems.map((problem): Finding => ({
    kind: problem.kind,
    span: problem,
    data: problem,
  }));
  const isFollowOn = followsFromBrokenLines(file);
  const pending: Scope[] = [file.scope];
  for (let scope = pending.pop(); scope; scope = pending.pop()) {
    const module = checker.moduleFor(file);
    const known = module.bodies.get(scope.node);
    const { result, basis } = known ?? checkAndKeep(checker, module, scope);
    checker.recorder.note(basis);
    trimBlockTables();
    if (!known) yield;
    for (const finding of result.findings) if (!isFollowOn(finding)) findings.push(finding);
    for (const node of result.nested.toReversed()) {
      // A function's body in a stub is never run, and says nothing.
      if (node.kind === "ClassDef" || (!file.isStub && (isWanted?.(node) ?? true))) pending.push(scopeOf(node, scope));
    }
  }
  return findings;
}

export function tableFor({ module, trace }: CheckedBody): Map<ast.Node, CheckedBody> {
  return trace ? module.traces : module.bodies;
}

function checkAndKeep(checker: Checker, module: Module, scope: Scope, trace?: Trace): CheckedBody {
  const firstRead = checker.recorder.open();
  const result = checkBody(checker, scope, trace);
  const body: CheckedBody = { module, node: scope.node, result, trace, basis: undefined };
  body.basis = checker.recorder.take(firstRead, body);
  tableFor(body).set(scope.node, body);
  return body;
}

/** What a check of the body records for the editor. It is kept until an edit bears on it, or `releaseTraces`. */
export function keptTraceOf(checker: Checker, file: SourceFile, scope: Scope): Trace {
  const module = checker.moduleFor(file);
  const known = module.traces.get(scope.node);
  const trace = known?.trace ?? createTrace();
  checker.recorder.note((known ?? checkAndKeep(checker, module, scope, trace)).basis);
  return trace;
}

/** The results that the last check of the file left, without those that an edit has outdated since. */
export function checkedBodiesOf(checker: Checker, file: SourceFile): BodyResult[] {
  return checkedBodiesUnder(checker, file, file.scope.node).map(({ result }) => result);
}

/** The same for one body and those that are nested in it. */
export function checkedBodiesUnder(checker: Checker, file: SourceFile, root: ast.Node): CheckedBody[] {
  const { bodies } = checker.moduleFor(file);
  const found: CheckedBody[] = [];
  const nodes = [root];
  for (const node of nodes) {
    const body = bodies.get(node);
    if (body) found.push(body);
    for (const inner of body?.result.nested ?? []) nodes.push(inner);
  }
  return found;
}

/** The statements that the last check of the file did not reach. */
export function unreachedSpansOf(checker: Checker, file: SourceFile): ast.Span[] {
  return checkedBodiesOf(checker, file)
    .flatMap(({ unreached }) => [...(unreached ?? [])])
    .map(([block, first]) => ({ start: first.start, end: block.at(-1)?.end ?? first.end }));
}

/** Checks one body again, recording what the editor needs. */
export function traceBody(
  checker: Checker,
  file: SourceFile,
  scope: Scope,
  onExpression?: Trace["onExpression"],
  given?: Given,
): Trace {
  checker.moduleFor(file);
  const trace = createTrace(onExpression);
  checkBody(checker, scope, trace, given);
  return trace;
}
