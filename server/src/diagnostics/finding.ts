import type { SyntaxProblem } from "../syntax/parser";
import type { Span } from "../syntax/tree";

export type Finding =
  | { readonly kind: "syntax"; readonly span: Span; readonly data: SyntaxProblem }
  | { readonly kind: "unresolvedImport"; readonly span: Span; readonly data: { readonly module: string } };
