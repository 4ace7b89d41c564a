/** What Taipan adds to LSP. The VS Code client imports this file, so it holds only names and types. */
import type { Hover, Range, TextDocumentIdentifier } from "vscode-languageserver";

export interface InitializationOptions {
  /** `false` keeps the server from running any program from the workspace. */
  readonly trusted?: boolean;
  /** `true` asks for status notifications. */
  readonly status?: boolean;
}

/** Sent for each open document, and again when what it says changes. */
export const STATUS_NOTIFICATION = "taipan/status";

export interface Status {
  readonly uri: string;
  readonly pythonVersion: string;
  /** Where the environment is; absent when none was found. */
  readonly environment?: string;
}

/** A hover for the expression that a range selects. */
export const REVEAL_TYPE_REQUEST = "taipan/revealType";

export interface RevealTypeParams {
  readonly textDocument: TextDocumentIdentifier;
  readonly range: Range;
}

export type RevealTypeResult = Hover | null;
