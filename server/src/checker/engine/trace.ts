/** What a body check records for the editor when asked. Checking a body with a trace gives the same types. */
import type { NameSymbol } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type { FunctionType, Parameter, Type, TypeVariable } from "../../types/type";
import type { Body } from "./body";

export interface Trace {
  /** Each expression (targets and annotations too), and the name of each `def`, `class`, parameter and import. */
  readonly types: Map<ast.Node, Type>;
  /** The type that an expression's surroundings ask for. */
  readonly expected: Map<ast.Expression, Type>;
  /** For a place that was read: its type with nothing known of the flow. */
  readonly declared: Map<ast.Expression, Type>;
  readonly reasons: Map<ast.Expression, Reason>;
  readonly symbols: Map<ast.Name, NameSymbol>;
  readonly calls: Map<ast.Call, CallRecord>;
  /** What is left of the subject when each pattern is tried. */
  readonly subjects: Map<ast.Pattern, Type>;
  /** Runs of statements that cannot be reached: the last of each, by its first. */
  readonly unreachable: Map<ast.Statement, ast.Statement>;
  /** Called before each expression is inferred, while the flow is as it is there. In a loop, the last call counts. */
  readonly onExpression: ((body: Body, node: ast.Expression) => void) | undefined;
  /** Likewise, before each `def` statement. */
  readonly onDefinition?: (body: Body, node: ast.FunctionDef) => void;
}

export interface CallRecord {
  /** Every signature that the callee has, with `self` bound. */
  readonly signatures: readonly FunctionType[];
  /** The one that was taken, or that came closest. */
  readonly chosen: FunctionType;
  readonly isMatched: boolean;
  readonly solution: ReadonlyMap<TypeVariable, Type>;
  readonly parameters: ReadonlyMap<ast.Argument, Parameter>;
}

/** Why a place has its type: the last step, linked to those before it. */
export type Reason =
  | {
      readonly kind: "narrowed";
      /** A condition, a pattern, or a call that would have raised. */
      readonly condition: ast.Node;
      readonly branch: boolean;
      readonly before: Type;
      readonly after: Type;
      /** It rests on a form of narrowing that `extended-narrowing` turns off. */
      readonly isExtended: boolean;
      /** For a test of another place: what the branches that it singled out had found of this one. */
      readonly recalled?: Reason | undefined;
      readonly previous: Reason | undefined;
    }
  | {
      readonly kind: "assigned";
      readonly target: ast.Node;
      readonly value: ast.Expression | undefined;
      readonly type: Type;
      /** What was known of the value that it replaced. */
      readonly replaced: Reason | undefined;
    }
  /** A branch's `type` is absent where the place was not narrowed. */
  | {
      readonly kind: "joined";
      readonly isLoop: boolean;
      readonly branches: readonly { readonly type: Type | undefined; readonly reason: Reason | undefined }[];
    }
  /** Nothing was known of its type until this test showed that it may be `None`. */
  | { readonly kind: "believed"; readonly test: ast.Comparison }
  /** What `previous` says no longer holds: `cause` was assigned, may have changed it, or is a closure that may run later. */
  | { readonly kind: "forgotten"; readonly cause: ast.Node; readonly previous: Reason | undefined };

export function createTrace(onExpression?: Trace["onExpression"]): Trace {
  return {
    types: new Map(),
    expected: new Map(),
    declared: new Map(),
    reasons: new Map(),
    symbols: new Map(),
    calls: new Map(),
    subjects: new Map(),
    unreachable: new Map(),
    onExpression,
  };
}
