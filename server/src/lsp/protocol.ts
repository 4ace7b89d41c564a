/** What Taipan adds to LSP. The VS Code client imports this file, so it holds only names and types. */
import type { Hover, Range, TextDocumentIdentifier } from "vscode-languageserver";

export interface InitializationOptions {
  /** `false` keeps the server from running any program from the workspace. */
  readonly trusted?: boolean;
  /** `true` asks for status notifications. */
  readonly status?: boolean;
  /** `true` puts code in messages and titles between quotes, for a client that would show backticks as they are. */
  readonly plainMessages?: boolean;
  /** `true` makes each line that a hover names a link, of the form `URI#L12`. */
  readonly lineLinks?: boolean;
  /** Those of the commands below that the client has. */
  readonly commands?: readonly string[];
}

export const SELECT_INTERPRETER_COMMAND = "taipan.selectInterpreter";

/** Takes a diagnostic's code, and shows what it means. */
export const EXPLAIN_COMMAND = "taipan.explain";

/** Gives a code's entry of the manual in Markdown, or `null`. */
export const EXPLAIN_REQUEST = "taipan/explain";

export interface ExplainParams {
  readonly code: string;
}

/** Sent for each open document, and again when what it says changes. */
export const STATUS_NOTIFICATION = "taipan/status";

export interface Status {
  readonly uri: string;
  /** The version that the code is checked against, which may be older than the environment's. */
  readonly pythonVersion: string;
  /** Where the environment is; absent when none was found. */
  readonly environment?: string;
  /** Absent when it is `pythonVersion`. */
  readonly environmentVersion?: string;
  /** The project's declared dependencies that the document imports, and that are not installed. Absent if none. */
  readonly missingPackages?: readonly string[];
}

/** A hover for the expression that a range selects. */
export const REVEAL_TYPE_REQUEST = "taipan/revealType";

export interface RevealTypeParams {
  readonly textDocument: TextDocumentIdentifier;
  readonly range: Range;
}

export type RevealTypeResult = Hover | null;
