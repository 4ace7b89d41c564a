import type { Workspace } from "../../project/workspace";
import type { Span } from "../../syntax/tree";

/** The path may be a bundled stub's. */
export interface Location {
  readonly path: string;
  readonly span: Span;
}

/**
 * A `definition` is in the source where a stub has one, a `declaration` stays in the stub, and a `typeDefinition` is
 * the class of each arm of the value's type.
 */
export type DefinitionKind = "definition" | "declaration" | "typeDefinition";

/** Each span is the defining name, or empty at 0 for a module. */
export function definitionsAt(
  _workspace: Workspace,
  _path: string,
  _offset: number,
  _kind: DefinitionKind,
): Location[] {
  return [];
}
