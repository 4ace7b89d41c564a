/**
 * Members that a library has its users name in keywords and strings, as in `filter(town__region=…)` or
 * `order_by("-plays")`. One reading of them serves the check, suggestions, completions and navigation.
 */
import type { Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type { ClassInfo, Type } from "../../types/type";
import type { ClassMember } from "../declarations/class-members";
import type { Checker } from "../engine/checker";

export interface SpellingContext {
  readonly checker: Checker;
  readonly scope: Scope;
  readonly typeOf: (node: ast.Expression) => Type;
}

/** A string, or the keyword of an argument. An argument with no keyword is a place where one could be typed. */
export interface Spelling {
  readonly node: ast.StringLiteral | ast.Argument;
  /** The names in a text, up to the first that is wrong or cannot be followed. */
  readonly read: (text: string) => readonly SpeltName[];
}

export interface SpeltName {
  readonly name: string;
  /** Where it starts in the text. */
  readonly offset: number;
  readonly isKnown: boolean;
  /** What declares it, if anything does. */
  readonly member: ClassMember | undefined;
  /** In place of `member`, for the name of a class. */
  readonly cls?: ClassInfo | undefined;
  /** For a message: `Song` has no `field` … */
  readonly owner: string;
  readonly noun: string;
  /** The names that could stand here. */
  readonly choices: () => readonly string[];
}

/** The node that holds the text, with the text. */
export function spellingText({
  node,
}: Spelling): { node: ast.StringLiteral | ast.Identifier; text: string } | undefined {
  return node.kind === "String" ? { node, text: node.value } : node.name && { node: node.name, text: node.name.text };
}
