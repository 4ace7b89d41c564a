/** What the checker saw in each body, kept until the workspace changes. Every editor feature reads types through this. */
import { traceBody } from "../../checker/check/check-file";
import type { SourceFile } from "../../checker/engine/host";
import type { Reason, Trace } from "../../checker/engine/trace";
import { MAX_TRACED_FILES } from "../../limits";
import type { Analysis, Workspace } from "../../project/workspace";
import { bodyScopeAt } from "../../scopes/lookup";
import type { Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type { Type } from "../../types/type";

export { bodyScopeAt } from "../../scopes/lookup";

export type Narrowed = Extract<Reason, { kind: "narrowed" }>;

interface Cache {
  readonly revision: number;
  /** The file that was last asked about comes last. */
  readonly files: Map<SourceFile, Map<Scope, Trace>>;
}

const caches = new WeakMap<Workspace, Cache>();

/** `scope` is that of a module, class or function in the analysis's file. */
export function traceOf(workspace: Workspace, { checker, file }: Analysis, scope: Scope): Trace {
  const traces = tracesOfFile(workspace, file);
  let trace = traces.get(scope);
  if (!trace) traces.set(scope, (trace = traceBody(checker, file, scope)));
  return trace;
}

function tracesOfFile(workspace: Workspace, file: SourceFile): Map<Scope, Trace> {
  let cache = caches.get(workspace);
  if (cache?.revision !== workspace.revision)
    caches.set(workspace, (cache = { revision: workspace.revision, files: new Map() }));
  const { files } = cache;
  const traces = files.get(file) ?? new Map<Scope, Trace>();
  files.delete(file);
  files.set(file, traces);
  const [oldest] = files.keys();
  if (oldest && files.size > MAX_TRACED_FILES) files.delete(oldest);
  return traces;
}

/** The trace of the body that holds the offset. The header of a `def` or `class` belongs to the body around it. */
export function traceAt(workspace: Workspace, analysis: Analysis, offset: number): Trace {
  return traceOf(workspace, analysis, bodyScopeAt(analysis.file, offset));
}

/** Absent for a node that has no type, and in code that is never reached. A name in an annotation has the type that it spells. */
export function typeOfNode(workspace: Workspace, analysis: Analysis, node: ast.Node): Type | undefined {
  return traceAt(workspace, analysis, node.start).types.get(node);
}

/** For text that is being tried and will be undone, whose trace must not be kept. */
export function freshTraceAt({ checker, file }: Analysis, offset: number): Trace {
  return traceBody(checker, file, bodyScopeAt(file, offset));
}

/** The run of checks that ends with this reason, earliest first. */
export function checksIn(reason: Reason | undefined): Narrowed[] {
  const checks: Narrowed[] = [];
  for (; reason?.kind === "narrowed"; reason = reason.previous) checks.push(reason);
  return checks.reverse();
}
