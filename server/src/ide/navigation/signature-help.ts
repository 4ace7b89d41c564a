import type { Workspace } from "../../project/workspace";
import type { Span } from "../../syntax/tree";
import type { Markup } from "../markup";

export interface SignatureParameter {
  /** Where it stands in the signature's label. */
  readonly labelSpan: Span;
  readonly documentation?: Markup | undefined;
}

export interface Signature {
  readonly label: string;
  readonly parameters: readonly SignatureParameter[];
  /** The index of the parameter that the argument at the cursor goes to. Absent when there is none. */
  readonly activeParameter: number | undefined;
  readonly documentation?: Markup | undefined;
}

export interface SignatureHelp {
  /** One for each overload. */
  readonly signatures: readonly Signature[];
  readonly activeSignature: number;
}

export function signatureHelpAt(_workspace: Workspace, _path: string, _offset: number): SignatureHelp | undefined {
  return undefined;
}
