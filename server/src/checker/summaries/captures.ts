/** What a nested function or class knows of the variables around it: what held where it was defined, if that lasts. */
import { lookupName, lookupOutside } from "../../scopes/lookup";
import type { NameSymbol, Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { forEachChild, pathTo } from "../../syntax/walk";
import { isNoneConstant } from "../declarations/call-syntax";
import { enclosingScope } from "../declarations/classes";
import { symbolType } from "../declarations/symbols";
import { type Body, createBody } from "../engine/body";
import type { Checker } from "../engine/checker";
import { defineQuery } from "../engine/queries";
import { blockOf } from "../engine/reads";
import type { Fact } from "../flow/state";
import { testedAfterClosure } from "../leniency";
import { runHome } from "../statements/statements";
import { isFlowSensitive, sliceFor } from "./slices";
import { forEachPlace, stepsOf } from "./steps";

type Captured = Pick<Fact, "type" | "reason">;

/** Whether the symbol may be given another value once the closure has been made. */
export function isReboundAfter({ bindings, scope }: NameSymbol, closure: ast.Node): boolean {
  if (bindings.length < 2) return false;
  return bindings.some(
    (binding) =>
      (binding.scope !== scope && binding.scope.kind === "function") ||
      mayRunAfter(
        scope,
        closure,
        binding.kind === "variable" ? Math.max(binding.node.start, (binding.value?.end ?? 1) - 1) : binding.node.start,
      ),
  );
}

/** What is written later does not run later if it is in another branch, or past a `return` that must come first. */
function mayRunAfter({ node: owner }: Scope, closure: ast.Node, offset: number): boolean {
  if (offset <= closure.start) return false;
  const holds = ({ start, end }: ast.Span, at: number): boolean => start <= at && at < end;
  for (const node of pathTo(owner, closure.start)) {
    if (node.kind === "For" || node.kind === "While" || node.kind === "Try" || node.kind === "With") return true;
    if (node.kind !== "If") continue;
    const block =
      node.branches.find(({ body }) => body.some((each) => holds(each, closure.start)))?.body ?? node.orElse;
    const last = block.at(-1);
    if (!last || !block.some((each) => holds(each, closure.start)) || offset < last.end) continue;
    if (holds(node, offset) || last.kind === "Return" || last.kind === "Raise") return false;
  }
  return true;
}

const CAPTURES = defineQuery(
  (checker, inner: Scope) => factsAtDefinition(checker, inner, { explains: false }),
  (): ReadonlyMap<NameSymbol, Captured> => new Map(),
  (left, right) => left.size === right.size && [...left].every(([name, { type }]) => right.get(name)?.type === type),
);

/** A query, so that an edit among a module's statements does not reach every class body that reads one of its names. */
const IS_FLOW_SENSITIVE = defineQuery(
  (checker, { scope, name }: NameSymbol) => isFlowSensitive(checker, scope, name),
  () => false,
);

export function capturedFact({ checker, home, flow }: Body, symbol: NameSymbol): Captured | undefined {
  const outer = symbol.scope;
  if (outer.kind !== "function" && !(outer.kind === "module" && seesModuleFlow(home, symbol))) return undefined;
  if (isTestedAfter(checker, symbol, home))
    return { type: testedAfterClosure(symbolType(checker, symbol)), reason: undefined };
  // A body on the way out, such as that of a class around a method, may have tested it too.
  let inner = home;
  const isKnownAround = (scope: Scope): boolean =>
    outer.kind === "module"
      ? checker.ask(IS_FLOW_SENSITIVE, outer, symbol)
      : isFlowSensitive(checker, enclosingScope(scope), symbol.name);
  while (
    inner.parent &&
    (inner.kind === "typeParameters" || (enclosingScope(inner) !== outer && !isKnownAround(inner)))
  )
    inner = inner.parent;
  if (!inner.parent || !isKnownAround(inner)) return undefined;
  const isStale = !(inner === home && home.kind === "class") && isReboundAfter(symbol, inner.node);
  if (isStale && !flow.isTracing) return undefined;
  const captured = (
    flow.isTracing ? factsAtDefinition(checker, inner, { explains: true }) : checker.ask(CAPTURES, inner, inner)
  ).get(symbol);
  return isStale
    ? {
        type: symbolType(checker, symbol),
        reason: captured?.reason && { kind: "forgotten", cause: inner.node, previous: captured.reason },
      }
    : captured;
}

/** A decorator that may be used with or without arguments defines its wrapper, and then asks whether it has a function. */
function isTestedAfter(
  checker: Checker,
  { name, scope, bindings: [only, other] }: NameSymbol,
  closure: Scope,
): boolean {
  if (only?.kind !== "parameter" || other || only.node.annotation || !isNoneConstant(only.node.defaultValue))
    return false;
  const block = blockOf(checker, scope);
  const position = block.findIndex((statement) => statement === closure.node);
  const next = position < 0 ? undefined : block[position + 1];
  const choice = next?.kind === "Return" ? next.value : next?.kind === "If" ? next.branches[0] : undefined;
  let isTested = false;
  if (choice?.kind === "IfBranch" || choice?.kind === "Conditional")
    forEachPlace(choice.test, (each) => (isTested ||= each === name));
  return isTested;
}

/** A class body runs at once. A function may run after anything else in the module has, but not if it was never defined. */
function seesModuleFlow(home: Scope, { scope, name, bindings }: NameSymbol): boolean {
  if (home.kind === "class" && enclosingScope(home) === scope) return true;
  return bindings.length > 1 && namesTestedAround(scope, home.node).includes(name);
}

/** The names in the `if` statements of the module that decide whether the definition is made. */
function namesTestedAround(module: Scope, definition: ast.Node): string[] {
  const names: string[] = [];
  for (const node of pathTo(module.node, definition.start)) {
    if (node.kind === "FunctionDef" || node.kind === "ClassDef") break;
    for (const { test } of node.kind === "If" ? node.branches : []) forEachPlace(test, (name) => names.push(name));
  }
  return names;
}

function factsAtDefinition(
  checker: Checker,
  inner: Scope,
  { explains }: { explains: boolean },
): ReadonlyMap<NameSymbol, Captured> {
  const outer = enclosingScope(inner);
  const facts = new Map<NameSymbol, Captured>();
  const step = stepsOf(checker, outer).steps.find(({ node }) => node === inner.node);
  if (!step) return facts;
  const names = new Set(outer.kind === "module" ? namesTestedAround(outer, inner.node) : []);
  const visit = (node: ast.Node): void => {
    if (node.kind === "Name") names.add(node.text);
    else if (node.kind !== "FunctionDef" || outer.kind !== "module") forEachChild(node, visit);
    else for (const part of [...node.decorators, ...node.parameters]) visit(part);
  };
  forEachChild(inner.node, visit);
  const places = [...names]
    .filter((name) => isFlowSensitive(checker, outer, name))
    .map((name) => [name, name] as const);
  const onStatement = (node: ast.Statement): void => {
    for (const [name] of node === inner.node ? places : []) {
      const symbol = outer.kind === "class" ? lookupOutside(outer, name) : lookupName(outer, name);
      const fact = symbol && body.flow.read(body.flow.root(symbol));
      if (symbol && fact?.type && !(node.kind === "FunctionDef" && node.name.text === name)) facts.set(symbol, fact);
    }
  };
  const slice = sliceFor(checker, outer, { steps: [step], places });
  const body = createBody(checker, outer, { kind: "summary", slice, observer: { onStatement }, explains });
  runHome(body);
  return facts;
}
