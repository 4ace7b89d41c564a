/** What the checker saw in each body, kept until an edit bears on it. Every editor feature reads types through this. */
import { keptTraceOf, traceBody } from "../../checker/check/check-file";
import { releaseTraces } from "../../checker/check/invalidation";
import type { Checker } from "../../checker/engine/checker";
import type { SourceFile } from "../../checker/engine/host";
import type { Reason, Trace } from "../../checker/engine/trace";
import { MAX_TRACED_FILES } from "../../limits";
import type { Analysis } from "../../project/workspace";
import { bodyScopeAt } from "../../scopes/lookup";
import type { Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type { Type } from "../../types/type";

export { bodyScopeAt } from "../../scopes/lookup";

export type Narrowed = Extract<Reason, { kind: "narrowed" }>;

/** The files that have traces. The one that was last asked about comes last. */
const tracedFiles = new WeakMap<Checker, Map<string, SourceFile>>();

/** `scope` is that of a module, class or function in the analysis's file. */
export function traceOf({ checker, file }: Analysis, scope: Scope): Trace {
  const files = tracedFiles.get(checker) ?? new Map<string, SourceFile>();
  files.delete(file.path);
  tracedFiles.set(checker, files.set(file.path, file));
  const [oldest] = files.values();
  if (oldest && files.size > MAX_TRACED_FILES) {
    files.delete(oldest.path);
    releaseTraces(checker, oldest);
  }
  return keptTraceOf(checker, file, scope);
}

/** The trace of the body that holds the offset. The header of a `def` or `class` belongs to the body around it. */
export function traceAt(analysis: Analysis, offset: number): Trace {
  return traceOf(analysis, bodyScopeAt(analysis.file, offset));
}

/** Absent for a node that has no type, and in code that is never reached. A name in an annotation has the type that it spells. */
export function typeOfNode(analysis: Analysis, node: ast.Node): Type | undefined {
  return traceAt(analysis, node.start).types.get(node);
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
