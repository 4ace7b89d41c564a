/**
 * The checker's only ways into other files and into the bodies of functions. Each records who asked, so that an edit
 * finds every answer that rests on what it changed. The linter keeps the rest of the checker from going round them.
 */
import { scopeOf } from "../../scopes/binder";
import { blockIn } from "../../scopes/lookup";
import { type FunctionBinding, type Scope, TEXT } from "../../scopes/scope";
import { outermostFunctionsIn } from "../../syntax/blocks";
import { parseQuotedAnnotation } from "../../syntax/parse-fragments";
import type * as ast from "../../syntax/tree";
import { forEachChild } from "../../syntax/walk";
import { Basis } from "./basis";
import type { Checker, Module } from "./checker";
import type { ModuleLocation, SourceFile } from "./host";

/** Records that the answer being worked out rests on the file's declarations. */
export function noteRead(checker: Checker, file: SourceFile): void {
  const module = checker.moduleFor(file);
  checker.recorder.note(module.outline);
  if (!checker.recorder.followsEdits) return;
  const reader = checker.queries.frame.module;
  if (!reader || reader === module || file.origin === "standardLibrary") return;
  module.readers.add(reader);
  reader.sources.add(module);
}

export function loadModule(checker: Checker, location: ModuleLocation | undefined): SourceFile | undefined {
  const file = location?.load();
  if (file) noteRead(checker, file);
  return file;
}

/** The statements of a function. `scope` is the one in which its `def` stands. */
export function statementsOf(checker: Checker, { node, scope }: Pick<FunctionBinding, "node" | "scope">): ast.Block {
  if (checker.recorder.isOn) noteBodyRead(checker, scope, outermostFunction(scope) ?? node);
  return node.body;
}

/** The scope of a function's body, whose symbols come from its statements. */
export function innerScopeOf(checker: Checker, binding: Pick<FunctionBinding, "node" | "scope">): Scope {
  statementsOf(checker, binding);
  return scopeOf(binding.node, binding.scope);
}

/** The statements of a module, class or function body. */
export function blockOf(checker: Checker, scope: Scope): ast.Block {
  const { node } = scope;
  if (node.kind === "FunctionDef") return statementsOf(checker, { node, scope });
  return blockIn(scope);
}

/** Part of the text of the scope's file, or all of it. That is a read of each function whose body it reaches into. */
export function textOf(checker: Checker, scope: Scope, span?: ast.Span): string {
  const { text } = checker.fileOf(scope).source;
  const { start, end } = span ?? { start: 0, end: text.length };
  // A stretch of statements may be changed by any edit, even to a comment.
  if (!span || (span as Partial<ast.Node>).kind === "ClassDef") scope.module.symbols.has(TEXT);
  const visit = (node: ast.Node): void => {
    if (node.end < start || end < node.start) return;
    if (node.kind !== "FunctionDef") forEachChild(node, visit);
    else if (node.headerEnd < end) noteBodyRead(checker, scope, node);
  };
  const around = outermostFunction(scope);
  visit(around && around.start <= start && end <= around.end ? around : scope.module.node);
  return text.slice(start, end);
}

/** The expression that a string in an annotation spells. */
export function quotedAnnotationOf(checker: Checker, scope: Scope, node: ast.StringLiteral): ast.QuotedAnnotation {
  return parseQuotedAnnotation(node, checker.fileOf(scope).source.text);
}

/** An edit replaces the whole body of a function that lies in no other. */
export function outermostFunction(scope: Scope): ast.FunctionDef | undefined {
  let outermost: ast.FunctionDef | undefined;
  for (let outer: Scope | undefined = scope; outer; outer = outer.parent)
    if (outer.kind === "function" && outer.node.kind === "FunctionDef") outermost = outer.node;
  return outermost;
}

/** The answer being worked out rests on the code that the scope lies in. */
export function noteScope(checker: Checker, scope: Scope): void {
  const module = checker.moduleOf(scope);
  if (module.outline) checker.recorder.note(basisOf(module, outermostFunction(scope)));
}

/** A library seldom changes, so its bodies are not told apart. */
function basisOf(module: Module, node: ast.FunctionDef | undefined): Basis | undefined {
  const { outline, file } = module;
  if (!outline || !node || file.origin !== "workspace") return outline;
  const known = module.bodyBases?.get(node);
  if (known) return known;
  const bases = (module.bodyBases ??= new Map<ast.Node, Basis>());
  for (const [number, each] of outermostFunctionsIn(file.scope.node.body).entries())
    if (!bases.has(each)) bases.set(each, new Basis([outline], { kind: "body", path: file.path, detail: `${number}` }));
  return bases.get(node);
}

/** Gives what the readers of these functions' bodies rest on. Later readers rest on something new. */
export function takeBodyBases({ bodyBases }: Module, nodes: readonly ast.Node[]): Basis[] {
  const bases = nodes.flatMap((node) => bodyBases?.get(node) ?? []);
  for (const node of nodes) bodyBases?.delete(node);
  return bases;
}

function noteBodyRead(checker: Checker, scope: Scope, node: ast.FunctionDef): void {
  const module = checker.moduleOf(scope);
  checker.recorder.note(basisOf(module, node));
  if (checker.recorder.followsEdits) noteRead(checker, module.file);
}
