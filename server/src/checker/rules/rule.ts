/** How the checker calls on its rules: the checks that give findings, and that no type depends on. */
import type { FunctionBinding, VariableBinding } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type { AliasInfo, ClassInfo, Type } from "../../types/type";
import type { Argument } from "../calls/arguments";
import type { QualifiedType } from "../declarations/annotations";
import type { Meaning } from "../declarations/meanings";
import type { Body } from "../engine/body";
import type { Member } from "../members/members";

/** The points of a body check at which rules run, each with what a rule is given there after the body. */
export interface RuleHooks {
  /** A module, class or function body, once all of it has run. */
  readonly body: [];
  /** A `def` statement, after its annotations, defaults and decorators. */
  readonly function: [binding: FunctionBinding];
  /** The header of a `class` statement. */
  readonly class: [cls: ClassInfo, node: ast.ClassDef];
  /** `type X = …` or `X: TypeAlias = …`. */
  readonly alias: [alias: AliasInfo];
  /** `name = value` where the value may make a class, an alias or a type variable, once it has been inferred. */
  readonly declaration: [binding: VariableBinding];
  /** `target: annotation`, before any value is inferred. */
  readonly annotatedVariable: [node: ast.AnnotatedAssign, annotation: QualifiedType];
  /** A call, after its arguments have been matched. */
  readonly call: [node: ast.Call, callee: Type, args: readonly Argument[]];
  /** `receiver[index]` where it is read, before the index is inferred. */
  readonly subscript: [receiver: Type, index: ast.Expression, node: ast.Subscript];
  /** `receiver[index] = …`, likewise. */
  readonly itemStore: [receiver: Type, index: ast.Expression];
  /** A read of an attribute, once for each arm of the receiver that has it. */
  readonly attribute: [node: ast.Attribute, arm: Type, member: Member];
  readonly attributeStore: [target: ast.Attribute, receiver: Type, value: Type];
  readonly binary: [node: ast.Binary, left: Type, right: Type];
  /** The expression of a field in an f-string. */
  readonly formattedField: [field: ast.Expression, type: Type];
  /** An item of a set, or a key of a dict, in a display or a comprehension. */
  readonly hashed: [node: ast.Expression, type: Type];
  /** The test of an `if`, a `while` or an `assert`, before it is inferred. */
  readonly condition: [test: ast.Expression];
  readonly with: [statement: ast.With, manager: ast.Expression, type: Type];
  /** The exception of a `raise`, and its cause. */
  readonly raise: [value: ast.Expression, type: Type];
  readonly classPattern: [pattern: ast.ClassPattern, cls: Type];
  /** A value of this type meets `other` in `==`, `!=`, `is`, `in` or a value pattern. */
  readonly comparison: [type: Type, other: ast.Expression];
  /** Before each statement, up to the first one of its block that is unreachable. */
  readonly statement: [block: ast.Block, statement: ast.Statement];
  /** `return value`, once the value has been inferred. */
  readonly return: [value: ast.Expression, type: Type];
  /** After the last case of a `match`, with the flow as it is when none has matched. */
  readonly matchEnd: [statement: ast.Match, remaining: Type];
  readonly cast: [call: ast.Call, value: ast.Expression, types: { from: Type; to: Type }];
  /** A name with no subscript that is read as a type. */
  readonly bareName: [node: ast.Expression, meaning: Meaning];
}

export type RuleCheck<Hook extends keyof RuleHooks> = (body: Body, ...given: RuleHooks[Hook]) => void;

/** A rule only reports: it leaves the flow as it found it, and looks at expressions with `peek`. */
export type Rule = { readonly [Hook in keyof RuleHooks]?: RuleCheck<Hook> };
