import { blockIn, enclosingClassScope, lookupName, lookupOutside } from "../../scopes/lookup";
import type { NameSymbol } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { docstringOf, pathTo } from "../../syntax/walk";
import { ANY, classOf, NEVER, UNKNOWN } from "../../types/create";
import type { Type } from "../../types/type";
import { optionalOf } from "../../types/union";
import { classOfScope, selfVariable } from "../declarations/classes";
import { ambientSymbol, hasOpaqueStarImport, moduleType } from "../declarations/imports";
import { declaredSymbolOf, implicitModule } from "../declarations/meanings";
import { declaredBinding, declaredType, symbolType } from "../declarations/symbols";
import { disturbanceOf } from "../effects/disturbances";
import { type Body, report } from "../engine/body";
import type { Fact } from "../flow/state";
import { isNameProbed } from "../statements/caught";
import { capturedFact, isReboundAfter } from "../summaries/captures";
import { checkDeprecatedValue } from "./deprecation";

export function inferName(body: Body, node: ast.Name): Type {
  const symbol = lookupName(body.scope, node.text) ?? ambientSymbol(body.checker, body.scope, node.text);
  const type = symbol ? readSymbol(body, symbol, node) : (implicitType(body, node.text) ?? undefinedName(body, node));
  if (body.findings && (type.kind === "function" || type.kind === "class"))
    checkDeprecatedValue(body, node, type, symbol);
  return type;
}

function undefinedName(body: Body, node: ast.Name): Type {
  if (body.findings && !hasOpaqueStarImport(body.checker, body.file) && !isNameProbed(body, node))
    report(body, "undefinedName", node, { node, scope: body.scope });
  return UNKNOWN;
}

function readSymbol(body: Body, symbol: NameSymbol, node: ast.Name): Type {
  const { checker, flow, trace, deferral } = body;
  const fact = flow.read(flow.loop ? flow.root(symbol) : flow.existingRoot(symbol));
  if (trace) traceRead(body, symbol, node, fact);
  if (fact && deferral && fact.time <= deferral.since && isReboundAfter(symbol, deferral.lambda)) {
    trace?.reasons.set(node, { kind: "forgotten", cause: deferral.lambda, previous: fact.reason });
    return symbolType(checker, symbol);
  }
  const place = fact?.extended && flow.existingRoot(symbol);
  const ending = place && disturbanceOf(body, place, "type", fact.offset, node);
  if (ending) {
    trace?.reasons.set(node, { kind: "forgotten", cause: ending, previous: fact.reason });
    return fact.extended?.ordinary ?? symbolType(checker, symbol);
  }
  if (fact?.type) {
    const mayBeUnbound = fact.binding === "maybe" && body.findings && !deferral && body.flow.owns(symbol);
    if (mayBeUnbound && !fallbackFor(body, symbol) && !isNameProbed(body, node) && !isTidiedAway(body, symbol, node))
      report(body, "possiblyUnbound", node, { symbol });
    return fact.type;
  }
  if (!body.flow.owns(symbol)) {
    if (symbol.bindings.length === 0) return fallbackFor(body, symbol) ?? undefinedName(body, node);
    const given = body.given?.types.get(symbol);
    if (given) return given;
    const captured = capturedFact(body, symbol);
    if (captured?.reason) trace?.reasons.set(node, captured.reason);
    return captured?.type ?? symbolType(checker, symbol);
  }
  if (!flow.isComplete || deferral || body.file.isStub) {
    const visible =
      symbol.scope.kind === "function" || deferral ? symbol : declaredSymbolOf(checker, body.scope, node, false);
    return symbolType(checker, visible ?? symbol);
  }
  return fallbackFor(body, symbol) ?? unboundName(body, symbol, node);
}

/** A module or class deletes the variables of a loop that built its tables. Were those empty, it could not be imported. */
function isTidiedAway({ home }: Body, { bindings }: NameSymbol, node: ast.Name): boolean {
  const isIn = (kind: ast.Node["kind"], { start }: ast.Span): boolean =>
    pathTo(home.node, start).some((outer) => outer.kind === kind);
  return home.kind !== "function" && isIn("Delete", node) && bindings.some((binding) => isIn("For", binding.node));
}

function traceRead({ checker, trace }: Body, symbol: NameSymbol, node: ast.Name, fact: Fact | undefined): void {
  trace?.symbols.set(node, symbol);
  const declared = declaredType(checker, symbol);
  if (declared) trace?.declared.set(node, declared);
  if (fact?.reason) trace?.reasons.set(node, fact.reason);
  else trace?.reasons.delete(node);
}

/** What a name is when its own scope has not bound it: classes and modules look further, and other scopes may bind it. */
function fallbackFor(body: Body, symbol: NameSymbol): Type | undefined {
  const { checker } = body;
  const { scope, name, bindings } = symbol;
  const isBoundElsewhere = bindings.some((binding) => binding.scope !== scope && binding.scope.kind === "function");
  if (isBoundElsewhere) return symbolType(checker, symbol);
  if (scope.kind !== "class" && scope.kind !== "module") return undefined;
  const outer =
    (scope.kind === "class" ? lookupOutside(scope, name) : undefined) ?? ambientSymbol(checker, scope, name);
  if (outer) return symbolType(checker, outer);
  const declared = declaredBinding(symbol);
  if (declared?.kind === "variable" && !declared.value) return symbolType(checker, symbol);
  return implicitType(body, name) ?? (hasOpaqueStarImport(checker, body.file) ? UNKNOWN : undefined);
}

function unboundName(body: Body, symbol: NameSymbol, node: ast.Name): Type {
  // The handler that is ready for it is what runs next.
  if (body.flow.reach === "reachable" && isNameProbed(body, node)) body.flow.reach = "impossible";
  if (body.flow.reach === "reachable") report(body, "unboundName", node, { symbol });
  // A later round of the loop may bind it, and `Unknown` would stick to whatever this round assigns.
  return body.flow.loop ? NEVER : UNKNOWN;
}

/** The names that Python binds with no statement. */
function implicitType({ checker, scope, file }: Body, name: string): Type | undefined {
  const { standard } = checker;
  const location = implicitModule(checker, scope, name);
  if (location) return moduleType(checker, location);
  switch (name) {
    case "__name__":
    case "__file__":
    case "__cached__":
      return standard.str;
    case "__doc__":
      return docstringOf(blockIn(scope.module)) ? standard.str : optionalOf(standard.str);
    case "__package__":
      return file.moduleName.includes(".") || file.path.endsWith("__init__.py")
        ? standard.str
        : optionalOf(standard.str);
    case "__path__":
      return standard.instance("list", [standard.str]);
    case "__annotations__":
    case "__dict__":
      return standard.instance("dict", [standard.str, ANY]);
    case "__debug__":
      return standard.bool;
    case "__spec__":
    case "__loader__":
    case "__builtins__":
      return ANY;
    case "__module__":
    case "__qualname__":
      return scope.kind === "class" ? standard.str : undefined;
    case "__class__": {
      const owner = enclosingClassScope(scope);
      return owner && classOf(selfVariable(checker, classOfScope(checker, owner)));
    }
    default:
      return file.isNotebook && ["display", "get_ipython", "In", "Out", "_"].includes(name) ? ANY : undefined;
  }
}

/** The narrowed type that a symbol has here, or nothing if it is not bound here. */
export function symbolTypeHere(body: Body, symbol: NameSymbol): Type | undefined {
  const type = body.flow.existingRoot(symbol)?.fact?.type;
  if (type) return type;
  if (!body.flow.owns(symbol)) return capturedFact(body, symbol)?.type ?? symbolType(body.checker, symbol);
  return body.deferral ? symbolType(body.checker, symbol) : undefined;
}

export function localTypes(body: Body): { name: string; type: Type }[] {
  return [...body.scope.symbols.values()].flatMap((symbol) => {
    const type = symbolTypeHere(body, symbol);
    return type ? [{ name: symbol.name, type }] : [];
  });
}
