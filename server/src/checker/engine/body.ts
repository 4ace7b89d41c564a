import type { Culprit, Finding, FindingData, FindingKind, Location } from "../../diagnostics/finding";
import type { Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type { Substitution } from "../../types/substitute";
import type { Type } from "../../types/type";
import { armsOf, isOneOf, shownArms } from "../../types/union";
import type { Attempt } from "../calls/attempts";
import type { GeneratorTypes } from "../expressions/generators";
import { Flow } from "../flow/state";
import type { Rule } from "../rules/rule";
import type { Slice } from "../summaries/slices";
import type { Checker } from "./checker";
import type { SourceFile } from "./host";
import type { Trace } from "./trace";

/** The state of one forward pass over a module, class or function body. */
export interface Body {
  readonly checker: Checker;
  readonly file: SourceFile;
  /** The scope whose statements are run. */
  readonly home: Scope;
  /** `home`, or the lambda or comprehension inside it that is being evaluated. */
  scope: Scope;
  readonly flow: Flow;
  /** Absent when only types are wanted. */
  findings: Finding[] | undefined;
  trace: Trace | undefined;
  /** Those that the file's settings turn on. */
  strictRules: readonly Rule[] | undefined;
  /** Present when a summary runs only the statements that it rests on. */
  slice: Slice | undefined;
  /** Results of inferring expressions on trial. They last for one statement. */
  attempts: Map<ast.Expression, Attempt[]> | undefined;
  /** How many displays have failed to be the TypedDict that was expected of them. */
  refusals: number;
  /** How many `try` statements around this point expect an import to fail. */
  optionalImports: number;
  /** Set inside a lambda that may be called later. */
  deferral: Deferral | undefined;
  /** The lambdas that are known to be called before their statement ends. */
  readonly calledAtOnce: ast.Lambda[];
  /** What `return` must give, when the function says. */
  returns: Type | undefined;
  generator: GeneratorTypes | undefined;
  /** Takes over `return` statements, for a summary. */
  onReturn: ((value: ast.Expression | undefined) => void) | undefined;
  /** One choice among the constraints of the type variables in scope, while that choice is checked. */
  assumption: Substitution | undefined;
  /** The functions and classes defined here, whose own bodies are checked in their turn. */
  readonly nested: Set<ast.FunctionDef | ast.ClassDef>;
  /** For each block that the flow does not get through, the first statement that it does not reach. */
  unreached: Map<ast.Block, ast.Statement> | undefined;
}

export interface Deferral {
  readonly lambda: ast.Lambda;
  /** The flow's clock when the lambda was made. */
  readonly since: number;
}

/** A body that reports nothing and knows nothing of the flow, until its fields are set. */
export function createBody(checker: Checker, home: Scope): Body {
  return {
    checker,
    file: checker.fileOf(home),
    home,
    scope: home,
    flow: new Flow(checker, home),
    findings: undefined,
    trace: undefined,
    strictRules: undefined,
    slice: undefined,
    attempts: undefined,
    refusals: 0,
    optionalImports: 0,
    deferral: undefined,
    calledAtOnce: [],
    returns: undefined,
    generator: undefined,
    onReturn: undefined,
    assumption: undefined,
    nested: new Set(),
    unreached: undefined,
  };
}

/** `span` should be a node of the tree, so that it moves when an edit elsewhere does. */
export function report<Kind extends FindingKind>(
  body: Body | undefined,
  kind: Kind,
  span: ast.Span,
  data: FindingData<Kind>,
): void {
  if (!body?.findings || (body.assumption && body.flow.reach !== "reachable")) return;
  if (!maySuitSomeArm(data)) body.findings.push({ kind, span, data } as Finding);
}

export function locationIn(checker: Checker, scope: Scope, span: ast.Span): Location {
  return { path: checker.fileOf(scope).path, span };
}

/** Runs `action` in a nested scope of the same body. */
export function inScope<Result>(body: Body, scope: Scope, action: () => Result): Result {
  const outer = body.scope;
  body.scope = scope;
  const result = action();
  body.scope = outer;
  return result;
}

/** Whether the fault lies only with some arms of a value that is known to be just one of them. */
function maySuitSomeArm(data: object): boolean {
  const { culprit, otherCulprit } = data as { culprit?: Culprit; otherCulprit?: Culprit };
  return [culprit, otherCulprit].some(
    (each) => each !== undefined && isOneOf(each.type) && armsOf(each.faulty).length < shownArms(each.type).length,
  );
}
