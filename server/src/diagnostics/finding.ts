/** A finding is data: what is wrong and where. The catalogue puts it into words when it is shown. */
import type * as ast from "../syntax/tree";
import type { ClassInfo, Type } from "../types/type";
import type { MESSAGES } from "./catalogue";

type Messages = typeof MESSAGES;

export type FindingKind = keyof Messages;

export type FindingData<Kind extends FindingKind> = Parameters<Messages[Kind]["words"]>[0];

export type Finding = {
  [Kind in FindingKind]: { readonly kind: Kind; readonly span: ast.Span; readonly data: FindingData<Kind> };
}[FindingKind];

export interface Location {
  readonly path: string;
  readonly span: ast.Span;
}

/** The expression whose value is at fault, and which of its arms are. When only some are, a check can rule them out. */
export interface Culprit {
  readonly node: ast.Expression;
  readonly type: Type;
  readonly faulty: Type;
}

/** The values that a finding with this data blames. */
export function culpritsOf(data: object): Culprit[] {
  const { culprit, otherCulprit, mismatch } = data as Partial<Record<"culprit" | "otherCulprit", Culprit>> & {
    mismatch?: Mismatch;
  };
  return [culprit ?? mismatch?.culprit, otherCulprit].filter((each) => each !== undefined);
}

export interface Mismatch {
  readonly source: Type;
  readonly target: Type;
  readonly cause: MismatchCause | undefined;
  readonly culprit: Culprit | undefined;
}

export type MismatchCause =
  | { readonly kind: "invariant"; readonly cls: ClassInfo }
  | { readonly kind: "missingMember" | "wrongMember" | "missingKey" | "wrongKey"; readonly name: string }
  | { readonly kind: "abstractNumber" | "classForInstance" | "missingAwait" };
