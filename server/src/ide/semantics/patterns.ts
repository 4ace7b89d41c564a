/** What the patterns of a `match` take from a subject, and leave of it. */
import type { Checker } from "../../checker/engine/checker";
import { argumentTypes, itemTypes, narrowByPattern } from "../../checker/narrowing/patterns";
import type { Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type { Type } from "../../types/type";
import { bodyWithoutFlow } from "./bodies";

export { matchArgumentsOf } from "../../checker/narrowing/patterns";

/** The type that each part of the pattern is matched against. Absent if the arm is no sequence of that length. */
export function subpatternTypes(
  checker: Checker,
  scope: Scope,
  arm: Type,
  pattern: ast.SequencePattern | ast.ClassPattern,
): readonly Type[] | undefined {
  const body = bodyWithoutFlow(checker, scope);
  return pattern.kind === "ClassPattern" ? argumentTypes(body, arm, pattern) : itemTypes(body, arm, pattern);
}

/** What is left of the subject when the pattern does not match. */
export function typeLeftBy(checker: Checker, scope: Scope, subject: Type, pattern: ast.Pattern): Type {
  return narrowByPattern(bodyWithoutFlow(checker, scope), subject, pattern, false);
}
