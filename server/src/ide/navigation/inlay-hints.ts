import type { Workspace } from "../../project/workspace";
import type { Span } from "../../syntax/tree";
import type { TextEdit } from "../edits";

export type InlayHintKind = "variableTypes" | "returnTypes" | "parameterNames" | "narrowedTypes";

/** Which kinds to give. */
export type InlayHintOptions = Readonly<Record<InlayHintKind, boolean>>;

export interface InlayHint {
  readonly offset: number;
  readonly kind: InlayHintKind;
  /** `: int`, `-> str` or `count=`. A space at either end becomes padding. */
  readonly label: string;
  /** What a double click writes: the annotation, with the imports that it needs. Absent when it cannot be spelt. */
  readonly edits?: readonly TextEdit[] | undefined;
}

export function inlayHintsIn(
  _workspace: Workspace,
  _path: string,
  _span: Span,
  _options: InlayHintOptions,
): InlayHint[] {
  return [];
}
