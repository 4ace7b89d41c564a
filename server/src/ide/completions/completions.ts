import type { Workspace } from "../../project/workspace";
import type { Span } from "../../syntax/tree";
import type { TextEdit } from "../edits";
import type { Markup } from "../markup";

export type CompletionKind =
  | "variable"
  | "constant"
  | "field"
  | "property"
  | "function"
  | "method"
  | "class"
  | "typeParameter"
  | "module"
  | "enum"
  | "enumMember"
  | "keyword"
  | "keywordArgument"
  | "literal";

export interface Completion {
  readonly label: string;
  readonly kind: CompletionKind;
  /** Shown right after the label: a signature, or `: int`. */
  readonly labelDetail?: string | undefined;
  /** Shown at the far side: the arms that have the member, or the module that it would be imported from. */
  readonly labelDescription?: string | undefined;
  /** What accepting it replaces: on one line, and holding the cursor. Editors filter by the text from its start. */
  readonly span: Span;
  /** The default is the label. */
  readonly insertText?: string | undefined;
  /** What the typed text is matched against. The default is the label. */
  readonly filterText?: string | undefined;
  /** A guard or an import, in the same file and clear of `span`. */
  readonly additionalEdits?: readonly TextEdit[] | undefined;
  readonly isDeprecated?: boolean | undefined;
  /** Called only for the item in focus, which may be after more of the word has been typed. */
  readonly documentation?: (() => Markup | undefined) | undefined;
}

export interface Completions {
  /** Best first. */
  readonly items: readonly Completion[];
  /** Typing more may bring items that are not here, so the editor must ask again. */
  readonly isIncomplete: boolean;
}

export interface CompletionOptions {
  /** Whether a member that only some arms have comes with the check that it needs. */
  readonly insertGuards: boolean;
  /** Which of `TRIGGER_CHARACTERS` was just typed, when that alone is why the editor asks. */
  readonly triggerCharacter?: string | undefined;
}

export const TRIGGER_CHARACTERS: readonly string[] = [".", "[", '"', "'"];

export function completionsAt(
  _workspace: Workspace,
  _path: string,
  _offset: number,
  _options: CompletionOptions,
): Completions {
  return { items: [], isIncomplete: false };
}
