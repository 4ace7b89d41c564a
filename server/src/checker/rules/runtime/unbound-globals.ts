/** Names that the module seems to bind, but that are not there when the program runs, or may not be. */
import { blockIn, lookupName } from "../../../scopes/lookup";
import type { ModuleScope, NameSymbol } from "../../../scopes/scope";
import { staticValue } from "../../../scopes/static-conditions";
import type * as ast from "../../../syntax/tree";
import { forEachNode } from "../../../syntax/walk";
import { ambientSymbol, hasOpaqueStarImport, importsSubmodule } from "../../declarations/imports";
import { type Body, locationIn, report } from "../../engine/body";
import type { Checker } from "../../engine/checker";
import { defineQuery, haveSameItems } from "../../engine/queries";
import { expressionType } from "../../members/expression-types";
import { isTried } from "../../statements/caught";
import { neverReturns } from "../../summaries/returns";
import type { Rule } from "../rule";
import { forEachEvaluatedName, isForCheckersOnly, mentionsTypeChecking } from "./evaluation";

export const UNBOUND_GLOBALS: Rule = { body: checkGlobals };

/** Why a global may be absent: only `if TYPE_CHECKING` binds it, or only a `try` whose handler carries on. */
type Absence = "typeChecking" | "try";

const ABSENCES = defineQuery(
  findAbsences,
  (): ReadonlyMap<string, Absence> => new Map(),
  (left, right) => haveSameItems([...left].flat(), [...right].flat()),
);

function checkGlobals(body: Body): void {
  const { checker, file, home } = body;
  const absences = file.isStub ? undefined : checker.ask(ABSENCES, file.scope, file.scope);
  if (!absences?.size) return;
  forEachEvaluatedName(body, (node, scope) => {
    const absence = absences.get(node.text);
    const symbol = absence && lookupName(scope, node.text);
    const binding = symbol?.scope === file.scope ? symbol.bindings[0] : undefined;
    if (!symbol || !binding || isForCheckersOnly(body, node) || isTried(body, node, "NameError")) return;
    const declared = locationIn(checker, binding.scope, binding.node);
    if (absence === "typeChecking") report(body, "typeCheckingName", node, { name: node.text, declared });
    // The flow of the module's own body knows better.
    else if (home.kind === "function") report(body, "possiblyUnbound", node, { symbol });
  });
}

function findAbsences(checker: Checker, module: ModuleScope): ReadonlyMap<string, Absence> {
  const file = checker.fileOf(module);
  const { checked, run } = typeCheckingBlocks(module);
  const tried = blockIn(module).flatMap((statement) =>
    statement.kind === "Try" && carriesOnUnmarked(checker, module, statement) ? [statement.body] : [],
  );
  const absences = new Map<string, Absence>();
  if ((checked.length === 0 && tried.length === 0) || hasOpaqueStarImport(checker, file)) return absences;
  // The binder leaves out what the checker does not run, so any mention there is taken for a binding.
  const mentioned = new Set<string>();
  for (const statement of run.flat())
    forEachNode(statement, (node) => (node.kind === "Name" || node.kind === "Identifier") && mentioned.add(node.text));
  for (const [name, symbol] of module.symbols) {
    const isVariable = symbol.bindings.every(({ kind }) => kind === "variable");
    const absence = isBoundOnlyIn(symbol, checked)
      ? "typeChecking"
      : isVariable && isBoundOnlyIn(symbol, tried)
        ? "try"
        : undefined;
    if (absence && !mentioned.has(name) && !ambientSymbol(checker, module, name) && !importsSubmodule(file, name))
      absences.set(name, absence);
  }
  return absences;
}

/** The blocks at the top of the module that only the checker takes, and those that Python takes in their place. */
function typeCheckingBlocks({ node, target }: ModuleScope): { checked: ast.Block[]; run: ast.Block[] } {
  const [checked, run]: [ast.Block[], ast.Block[]] = [[], []];
  for (const statement of node.body) {
    if (statement.kind !== "If" || !statement.branches.some(({ test }) => mentionsTypeChecking(test))) continue;
    for (const { test, body } of statement.branches) {
      const isPlain = (test.kind === "Name" || test.kind === "Attribute") && staticValue(test, target) === true;
      (isPlain ? checked : run).push(body);
    }
    run.push(statement.orElse);
  }
  return { checked, run };
}

/** A bare annotation is a promise that something else binds the name. */
function isBoundOnlyIn({ bindings }: NameSymbol, blocks: readonly ast.Block[]): boolean {
  const isInside = ({ start }: ast.Span): boolean =>
    blocks.some((block) => (block[0]?.start ?? 0) <= start && start < (block.at(-1)?.end ?? 0));
  return (
    bindings.length > 0 &&
    bindings.every(
      (binding) => isInside(binding.node) && !(binding.kind === "variable" && binding.annotation && !binding.value),
    )
  );
}

/**
 * Whether a handler lets the module go on, and leaves no flag by which a function could tell. A `try` that imports is
 * about an optional dependency, without which the functions that need it are not called.
 */
function carriesOnUnmarked(checker: Checker, module: ModuleScope, { body, handlers, orElse }: ast.Try): boolean {
  if (orElse.length > 0 || body.some(({ kind }) => kind === "Import" || kind === "ImportFrom")) return false;
  const isReport = (statement: ast.Statement): boolean =>
    statement.kind === "ExpressionStatement" &&
    statement.value.kind === "Call" &&
    !neverReturns(checker, expressionType(checker, module, statement.value.callee));
  return handlers.some((handler) => handler.body.every(isReport));
}
