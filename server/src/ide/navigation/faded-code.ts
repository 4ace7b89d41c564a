import type { Workspace } from "../../project/workspace";
import type { Span } from "../../syntax/tree";

/** Not a problem, only a look: editors grey out what is `unnecessary`, and strike through what is `deprecated`. */
export interface FadedCode {
  readonly span: Span;
  readonly tag: "unnecessary" | "deprecated";
  readonly message: string;
}

/** Unreachable code, unused imports and deprecated names. It is asked for after every edit, right after the diagnostics. */
export function fadedCodeOf(_workspace: Workspace, _path: string): FadedCode[] {
  return [];
}
