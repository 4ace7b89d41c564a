/** A suggestion of what was meant, and the pieces that suggestions are made of. */
import { code } from "../../diagnostics/wording";
import type { Analysis, Workspace } from "../../project/workspace";
import type * as ast from "../../syntax/tree";
import type { Type } from "../../types/type";
import { excerptOf } from "../display/excerpt";
import type { TextEdit } from "../editing/edits";
import { quoteOf, replacement, stringLiteral } from "../editing/layout";
import type { Importable } from "../imports/importable";
import type { Site } from "../semantics/sites";
import { typeOfNode } from "../semantics/traces";
import type { VisibleName } from "../semantics/visible-names";

export interface SuggestionContext extends Analysis {
  readonly workspace: Workspace;
  /** The searches that do not depend on where a word is used. A file that lacks a name tends to lack it many times. */
  readonly importsByName: Map<string, readonly Importable[]>;
  readonly importsByMisspelling: Map<string, readonly Importable[]>;
  globals?: readonly VisibleName[];
  readonly globalsByMisspelling: Map<string, readonly VisibleName[]>;
}

/** Good for as long as the analysis is. */
export function contextOf(workspace: Workspace, analysis: Analysis): SuggestionContext {
  return {
    ...analysis,
    workspace,
    importsByName: new Map(),
    importsByMisspelling: new Map(),
    globalsByMisspelling: new Map(),
  };
}

export function remembered<Value>(known: Map<string, Value>, word: string, search: () => Value): Value {
  const value = known.get(word) ?? search();
  known.set(word, value);
  return value;
}

export interface Suggestion {
  /** A sentence for the diagnostic's message. Absent when the message has said it already. */
  readonly words: string | undefined;
  /** Absent when no edit can put it in. */
  readonly correction?: Correction | undefined;
}

export interface Correction {
  readonly title: string;
  /** Worked out only when a fix is asked for. */
  readonly edits: () => readonly TextEdit[];
}

/** `meant` is the code that the user is shown. */
export function meaning(meant: string, edits: Correction["edits"]): Suggestion {
  return { words: `Did you mean ${code(meant)}?`, correction: { title: `Change to ${code(meant)}`, edits } };
}

export function replacing(span: ast.Span, meant: string): Suggestion {
  return meaning(meant, () => [replacement(span, meant)]);
}

/** Gives a string another value, in the quotes that it has. */
export function replacingString({ file }: SuggestionContext, node: ast.StringLiteral, value: string): Suggestion {
  const quote = /["']/.exec(file.source.slice(node))?.[0] ?? quoteOf(file);
  return replacing(node, `${node.isBytes ? "b" : ""}${stringLiteral(value, quote)}`);
}

/** A rewrite made of pieces of the source: shown with long ones shortened, and put in with them whole. */
export function rewriting(
  { file }: SuggestionContext,
  span: ast.Span,
  write: (textOf: (node: ast.Node) => string) => string,
): Suggestion {
  return meaning(
    write((node) => excerptOf(file, node)),
    () => [
      replacement(
        span,
        write((node) => file.source.slice(node)),
      ),
    ],
  );
}

export function typeOf(context: SuggestionContext, node: ast.Node): Type | undefined {
  return typeOfNode(context, node);
}

/** The call that the site is the callee of. */
export function callOn({ node, parent }: Site): ast.Call | undefined {
  return parent?.node.kind === "Call" && parent.node.callee === node ? parent.node : undefined;
}

/** Whether a member, a subscript or a call can follow the expression with no parentheses around it. */
export function isPrimary(node: ast.Expression): boolean {
  return /^(Name|String|FormattedString|Attribute|Subscript|Call|List|Set|Dict|Comprehension|Constant)$/.test(
    node.kind,
  );
}

/** Whether an operator could take the site's place with no parentheses around it. */
export function standsAlone({ node, parent }: Site): boolean {
  const owner = parent?.node;
  if (!owner) return true;
  if (owner.kind === "Call") return owner.callee !== node;
  if (owner.kind === "Subscript") return owner.value !== node;
  if (owner.kind === "Unary") return owner.operator === "not";
  return !/^(Attribute|Binary|Comparison|Await|Starred)$/.test(owner.kind);
}
