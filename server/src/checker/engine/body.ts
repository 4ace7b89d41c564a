import type { Culprit, Finding, FindingData, FindingKind, Location } from "../../diagnostics/finding";
import { scopeOf } from "../../scopes/binder";
import type { NameSymbol, Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type { Substitution } from "../../types/substitute";
import type { Type } from "../../types/type";
import { armsOf, suitsAsGuess } from "../../types/union";
import type { Attempt } from "../calls/attempts";
import type { GeneratorTypes } from "../expressions/generators";
import { type Delta, Flow } from "../flow/state";
import type { Rule } from "../rules/rule";
import type { Slice } from "../summaries/slices";
import type { Checker } from "./checker";
import type { SourceFile } from "./host";
import type { Trace } from "./trace";

/** What a pass over a body is for. It is fixed when the pass starts. */
export type Purpose =
  /** The type of a lone expression. No statement has run, so every name has the type that its symbol has. */
  | { readonly kind: "expression"; readonly given?: Given }
  /** Findings. Every statement runs. */
  | {
      readonly kind: "check";
      readonly trace?: Trace;
      /** Only for the editor: what the callers in the file agree on. */
      readonly given?: Given;
      readonly assumption?: Substitution;
      readonly strictRules?: readonly Rule[];
    }
  /** What would go wrong under the given arguments. Only the statements that use them, and what those rest on, run. */
  | { readonly kind: "failures"; readonly slice?: Slice; readonly observer?: Observer; readonly given: Given }
  /** Some types, for a summary. Only the statements that they rest on run. */
  | {
      readonly kind: "summary";
      readonly slice: Slice;
      readonly observer: Observer;
      readonly given?: Given;
      /** Facts keep their reasons, as they do under a trace. */
      readonly explains?: boolean;
    }
  /** What a helper proves of its arguments. Every statement runs, and facts keep the filters that made them. */
  | { readonly kind: "proof"; readonly observer: Observer };

/** What one call passes for parameters that have no annotation. */
export interface Given {
  readonly types: ReadonlyMap<NameSymbol, Type>;
  /** What an attribute of one argument holds on the way in. */
  readonly attribute?: { readonly owner: NameSymbol; readonly name: string; readonly type: Type };
  /** How many calls were followed to get here. */
  readonly depth: number;
}

/** How a summary hears of what a pass finds. Each is called while the flow is as it is at that place. */
export interface Observer {
  /** Before each statement that the flow reaches, whether or not the slice runs it. */
  readonly onStatement?: (node: ast.Statement) => void;
  /** After the test of an `if`, `while` or `assert`. */
  readonly onTest?: (test: ast.Expression, branches: Record<"whenTrue" | "whenFalse", Delta>) => void;
  readonly onAssign?: (target: ast.Expression, type: Type) => void;
  /** Takes the place of the statement, so it infers the value itself. */
  readonly onReturn?: (node: ast.Return) => void;
  readonly onYield?: (type: Type) => void;
}

/** Where a pass puts what it finds. With neither, it only works out types. */
export interface Output {
  readonly findings: Finding[] | undefined;
  readonly trace: Trace | undefined;
}

/** The state of one forward pass over a module, class or function body. */
export interface Body extends Output {
  readonly checker: Checker;
  readonly file: SourceFile;
  /** The scope whose statements are run. */
  readonly home: Scope;
  /** `home`, or the lambda or comprehension inside it that is being evaluated. */
  scope: Scope;
  readonly flow: Flow;
  readonly slice: Slice | undefined;
  readonly observer: Observer | undefined;
  readonly given: Given | undefined;
  /** One choice among the constraints of the type variables in scope, while that choice is checked. */
  readonly assumption: Substitution | undefined;
  /** The rules that run only where the file's settings ask. */
  readonly strictRules: readonly Rule[] | undefined;
  /** Set inside a lambda that may be called later. */
  readonly deferral: Deferral | undefined;
  /** Results of inferring expressions on trial. They last for one statement. */
  attempts: Map<ast.Expression, Attempt[]> | undefined;
  /** How many displays have failed to be the TypedDict that was expected of them. */
  refusals: number;
  /** How many `try` statements around this point expect an import to fail. */
  optionalImports: number;
  /** The lambdas that are known to be called before their statement ends. */
  readonly calledAtOnce: ast.Lambda[];
  /** What `return` must give, when the function says. */
  returns: Type | undefined;
  generator: GeneratorTypes | undefined;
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

/** Only this file changes a body's output and deferral, and only for the length of one action. */
type OpenBody = { -readonly [Field in keyof Body]: Body[Field] };

export function createBody(checker: Checker, home: Scope, purpose: Purpose = { kind: "expression" }): Body {
  const check = purpose.kind === "check" ? purpose : undefined;
  const summary = purpose.kind === "summary" ? purpose : undefined;
  const proof = purpose.kind === "proof" ? purpose : undefined;
  return {
    checker,
    file: checker.fileOf(home),
    home,
    scope: home,
    flow: new Flow(checker, home, {
      isComplete: check !== undefined || proof !== undefined,
      recordsFilters: proof !== undefined,
      isTracing: check?.trace !== undefined || summary?.explains === true,
    }),
    findings: check || purpose.kind === "failures" ? [] : undefined,
    trace: check?.trace,
    slice: "slice" in purpose ? purpose.slice : undefined,
    observer: "observer" in purpose ? purpose.observer : undefined,
    given: "given" in purpose ? purpose.given : undefined,
    assumption: check?.assumption,
    strictRules: check?.strictRules,
    deferral: undefined,
    attempts: undefined,
    refusals: 0,
    optionalImports: 0,
    calledAtOnce: [],
    returns: undefined,
    generator: undefined,
    nested: new Set(),
    unreached: undefined,
  };
}

/** Runs `action` with what it finds going elsewhere. */
export function withOutput<Result>(body: OpenBody, output: Output, action: () => Result): Result {
  const { findings, trace } = body;
  body.findings = output.findings;
  body.trace = output.trace;
  const result = action();
  body.findings = findings;
  body.trace = trace;
  return result;
}

const NO_OUTPUT: Output = { findings: undefined, trace: undefined };

/** Takes another look at code that is inferred for good elsewhere. It reports and records nothing. */
export function quietly<Result>(body: Body, action: () => Result): Result {
  const { attempts } = body;
  body.attempts = undefined;
  const result = withOutput(body, NO_OUTPUT, action);
  body.attempts = attempts;
  return result;
}

/** Runs `action` in the scope of a lambda. Unless that is called at once, what may change before the call is not known. */
export function inLambda<Result>(body: OpenBody, node: ast.Lambda, action: () => Result): Result {
  const { deferral, attempts } = body;
  body.attempts = undefined;
  if (!body.calledAtOnce.includes(node)) body.deferral = { lambda: node, since: body.flow.clock };
  const result = inScope(body, scopeOf(node, body.scope), action);
  body.deferral = deferral;
  body.attempts = attempts;
  return result;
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

/** Whether the fault lies only with some arms of a guess. */
function maySuitSomeArm(data: object): boolean {
  const { culprit, otherCulprit } = data as { culprit?: Culprit; otherCulprit?: Culprit };
  return [culprit, otherCulprit].some(
    (each) => each !== undefined && suitsAsGuess(each.type, (arm) => !armsOf(each.faulty).includes(arm)),
  );
}
