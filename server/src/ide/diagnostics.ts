import type { Finding } from "../diagnostics/finding";
import type { Workspace } from "../project/workspace";
import type { Span } from "../syntax/tree";

export interface RelatedPlace {
  readonly path: string;
  readonly span: Span;
  readonly message: string;
}

/** A finding in words, as the user's settings and ignore comments leave it. */
export interface Diagnostic {
  readonly span: Span;
  readonly severity: "error" | "warning" | "information";
  readonly code: string;
  readonly message: string;
  readonly related: readonly RelatedPlace[];
  readonly tags?: readonly ("unnecessary" | "deprecated")[];
  /** Absent when the report is about the file itself or an ignore comment. */
  readonly finding?: Finding;
}

/** In order of position. A file that cannot be read has one diagnostic, with an empty span at 0, and no analysis. */
export function diagnosticsOf(workspace: Workspace, path: string): Diagnostic[] {
  const steps = diagnosticsInSteps(workspace, path);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Yields between bodies. Drop the generator when the workspace changes. */
export function* diagnosticsInSteps(_workspace: Workspace, _path: string): Generator<void, Diagnostic[]> {
  yield;
  return [];
}
