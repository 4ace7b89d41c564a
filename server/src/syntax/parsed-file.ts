import type { ModuleNode, Span } from "./tree";
import { formatVersion, type PythonVersion } from "./version";

export interface ParseOptions {
  readonly version: PythonVersion;
  /** A stub may use any syntax, whatever the version. */
  readonly isStub: boolean;
  /** Allows IPython's `%magic`, `!command` and `name?`, and `await` at the top level. */
  readonly isNotebook?: boolean;
}

export interface ParsedFile {
  readonly tree: ModuleNode;
  /** In order of position. */
  readonly problems: SyntaxProblem[];
  /** The logical lines that could not be read as written, so that the tree holds a guess at them. In order. */
  readonly brokenLines: Span[];
  /** Each from its `#` to the end of its line. */
  readonly comments: Span[];
  /** Its brackets, strings and indentation are in order, so no problem's recovery has looked past its own statement. */
  readonly hasSoundTokens: boolean;
}

export interface SyntaxProblem extends Span {
  readonly kind: "syntax" | "tooComplex";
  readonly message: string;
}

export function describeNewerSyntax(feature: string, needed: PythonVersion, target: PythonVersion): string {
  return `${feature} needs Python ${formatVersion(needed)} or newer, but the target is Python ${formatVersion(target)}`;
}
