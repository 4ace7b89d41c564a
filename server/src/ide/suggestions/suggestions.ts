/** What was probably meant: the words for a diagnostic's message, and the edits that put them in. */
import type { Analysis, Workspace } from "../../project/workspace";
import type { Diagnostic } from "../diagnostics";
import type { TextEdit } from "../edits";

export interface Suggestion {
  readonly title: string;
  /** In the diagnostic's own file, with the imports that they need. They have not been rechecked. */
  readonly edits: readonly TextEdit[];
}

/** Best first. Empty when nothing is close. */
export function suggestionsFor(_workspace: Workspace, _analysis: Analysis, _diagnostic: Diagnostic): Suggestion[] {
  return [];
}
