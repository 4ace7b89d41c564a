/** Moves a module's function, class or variable to another module, with the imports that it needs. */
import path from "node:path";
import type { SourceFile } from "../../../checker/engine/host";
import { code } from "../../../diagnostics/wording";
import { MAX_MOVE_TARGETS } from "../../../limits";
import { lookupName } from "../../../scopes/lookup";
import type { NameSymbol } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import type { WantedImport } from "../../editing/add-import";
import { blockContains } from "../../editing/blocks";
import { editsByFile, type FileEdits, type TextEdit } from "../../editing/edits";
import { endOfLineAt, hasLineToItself, insertion, replacement, startAboveComments } from "../../editing/layout";
import { importEdits, writerAt } from "../../editing/name-text";
import { snakeCase } from "../../guards/fresh-name";
import { searchablePaths, type Use } from "../../navigation/search";
import { unusedImportsOf } from "../../navigation/unused-imports";
import { resolveModule } from "../../semantics/modules";
import { resolveName } from "../../semantics/names";
import { isPatchedPath } from "../../semantics/referents/patch-targets";
import { nameNodeOf } from "../../semantics/referents/referents";
import { isTarget, siteAt, spellingsOf } from "../../semantics/sites";
import { type View, viewOf } from "../../semantics/view";
import { Draft } from "../draft";
import { boundNameOf, importerName, reimport, removeItems, spellModule } from "../imports/import-edits";
import { reasonToKeep } from "../imports/remove-unused";
import { isMainTest, mayRegister } from "../imports/side-effects";
import { mentionsOf, usesFromOutside } from "../mentions";
import { type Plan, type Refactoring, refuse } from "../refactoring";
import { defineAbove } from "../writing/statements";
import { checkNoCycle, modulesLoadedBy } from "./import-cycles";
import { type Destination, type Needs, needsOf } from "./moved-needs";

export const MOVE = "refactor.move";

export function moveToNewModule(view: View, span: ast.Span): Refactoring[] {
  const symbol = definitionAt(view, span);
  const stem = symbol && snakeCase(symbol.name);
  if (!symbol || !stem) return [];
  const target = path.join(path.dirname(view.file.path), `${stem}.py`);
  const name = view.project.moduleNameOf(target);
  if (view.project.resolveImport(view.file, 0, name.split("."))) return [];
  const title = `Move ${code(symbol.name)} to a new module, ${code(name)}`;
  return [{ kind: MOVE, title, plans: () => [planMove(view, symbol, target)] }];
}

/** To the modules in its folder, and then to those that it imports. */
export function moveToOtherModules(view: View, span: ast.Span): Refactoring[] {
  const { workspace, file, project } = view;
  const symbol = definitionAt(view, span);
  if (!symbol) return [];
  const neighbours = searchablePaths(workspace).filter((each) => path.dirname(each) === path.dirname(file.path));
  return [...new Set([...neighbours, ...modulesLoadedBy(view, file).map((each) => each.path)])]
    .filter((each) => each !== file.path && /^(?!__main__\.|setup\.)\p{ID_Continue}+\.py$/u.test(path.basename(each)))
    .slice(0, MAX_MOVE_TARGETS)
    .map((target) => ({
      kind: MOVE,
      title: `Move ${code(symbol.name)} to ${code(project.moduleNameOf(target))}`,
      plans: () => [planMove(view, symbol, target)],
    }));
}

function definitionAt({ file }: View, { start }: ast.Span): NameSymbol | undefined {
  const { node, scope } = siteAt(file, start);
  if (file.isStub || file.isNotebook || !path.isAbsolute(file.path) || scope !== file.scope) return undefined;
  const symbol = node.kind === "Name" || node.kind === "Identifier" ? scope.symbols.get(node.text) : undefined;
  const binding = symbol?.bindings.find((each) => nameNodeOf(each) === node);
  return binding && !binding.kind.startsWith("import") && !/^__.*__$/.test(binding.symbol.name) ? symbol : undefined;
}

function planMove(view: View, symbol: NameSymbol, targetPath: string): Plan {
  const { workspace, file, project } = view;
  const { name } = symbol;
  const statements = definingStatements(file, symbol);
  const destination = { name: project.moduleNameOf(targetPath), view: viewOf(workspace, targetPath) };
  const needs = needsOf(view, symbol, statements, destination);
  const uses = usesFromOutside(view, symbol);
  const isImportedBack = mustStayInReach(view, symbol, statements);
  const imported: WantedImport = { module: destination.name, name };
  const newImports = new Map<string, Needs>([[targetPath, needs]]);
  if (isImportedBack) newImports.set(file.path, { imports: [imported], typeOnlyImports: [] });

  const spans = statements.map((each) => ({
    start: startAboveComments(file.source, each.start),
    end: endOfLineAt(file.source, each.end),
  }));
  const text = spans.map((span) => file.source.slice(span)).join(file.source.lineBreak.repeat(3));
  const changes: FileEdits[] = [
    { path: file.path, edits: cuts(file, spans) },
    { path: targetPath, edits: [paste(file, destination, name, text)] },
  ];
  for (const use of uses) {
    const { path } = use.view.file;
    const holder = use.site.parent?.node.kind;
    if (isImportedBack && path !== targetPath && holder !== "ImportedName") continue;
    const edits = followUse(use, file, destination);
    if (edits.length > 0) changes.push({ path, edits });
    if (edits.length > 0 && holder === "Attribute" && path !== targetPath)
      newImports.set(path, { imports: [imported], typeOnlyImports: [] });
  }

  const unusedBefore = unusedImportsOf(view).map(({ node }) => boundNameOf(node));
  const readers = uses.map((use) => use.view.file.path);
  const edits = editsByFile(changes);
  const draft = new Draft(workspace);
  for (const [path, own] of edits) draft.edit(path, own);
  draft.revise([...newImports.keys()], (each) => {
    const offset = usersOf(each.file, name)[0]?.start ?? Infinity;
    return importEdits({ ...writerAt(each, each.file.scope, offset), ...newImports.get(each.file.path) });
  });
  draft.revise([file.path], (each) => removeFreedImports(each, [...unusedBefore, name]));
  draft.read(() => {
    for (const path of edits.keys())
      checkNoCycle(workspace, path, newImports.get(path)?.imports ?? (path === file.path ? [] : [imported]));
  });
  return { ...draft.toPlan(), readers, reordersImports: true };
}

/** Whether its old module must import it: to use it, to pass it on, or so that its decorators still run. */
function mustStayInReach(view: View, symbol: NameSymbol, statements: ast.Block): boolean {
  const { name } = symbol;
  const { exportList } = view.file.scope;
  const isPassedOn = exportList
    ? exportList.some((step) => step.kind === "add" && step.name === name)
    : !name.startsWith("_") && hasStarImporter(view);
  return (
    isPassedOn ||
    statements.some((each) => "decorators" in each && each.decorators.some(mayRegister)) ||
    mentionsOf(view, symbol).some(({ site }) => !blockContains(statements, site.node))
  );
}

function removeFreedImports(view: View, kept: readonly string[]): TextEdit[] {
  const freed = unusedImportsOf(view).filter(
    (each) => !kept.includes(boundNameOf(each.node)) && !reasonToKeep(view, each),
  );
  const items = freed.map(({ node }) => node);
  return removeItems(view.file, items);
}

/** More than one for a function with overloads. */
function definingStatements({ parsed, source }: SourceFile, { name, bindings }: NameSymbol): ast.Statement[] {
  if (bindings.length > 1 && bindings.some(({ kind }) => kind !== "function"))
    refuse(`${code(name)} is assigned more than once.`);
  return bindings.map((binding) => {
    const own = binding.kind === "variable" ? binding.statement : binding.node;
    const statement = parsed.tree.body.find((each) => each === own);
    if (!statement) refuse(`${code(name)} is defined inside another statement.`);
    const isAlone = binding.kind !== "variable" || (binding.value && !("targets" in statement && statement.targets[1]));
    if (!isAlone || !hasLineToItself(source, statement)) refuse(`${code(name)} is defined together with other code.`);
    return statement;
  });
}

function hasStarImporter({ workspace, file }: View): boolean {
  const pattern = new RegExp(`\\b${file.moduleName.split(".").at(-1)}\\s+import\\s+\\*`);
  return searchablePaths(workspace).some((each) => pattern.test(workspace.textOf(each) ?? ""));
}

/** Each goes with the blank lines below it, or at the file's end with those above. */
function cuts({ source }: SourceFile, spans: readonly ast.Span[]): TextEdit[] {
  const { text } = source;
  return spans.map(({ start, end }, i) => {
    const blank = /^\s*/.exec(text.slice(end))?.[0] ?? "";
    const isLast = end + blank.length === text.length;
    const above = text.slice(0, start).trimEnd().length;
    if (!isLast || above === 0 || i > 0) return replacement({ start, end: end + blank.length }, "");
    return replacement({ start: above, end: text.length }, source.lineBreak);
  });
}

/** Below the definitions that it uses: above the first code there that uses it, or else at the end. */
function paste({ source, scope }: SourceFile, { view }: Destination, name: string, text: string): TextEdit {
  const { lineBreak } = source;
  const future = scope.hasFutureAnnotations ? `from __future__ import annotations${lineBreak.repeat(3)}` : "";
  if (!view) return insertion(0, future + text + lineBreak);
  const { file } = view;
  const words = new Set(text.match(/\p{ID_Continue}+/gu));
  const used = [...file.scope.symbols.values()].filter((symbol) => words.has(symbol.name));
  const floor = Math.max(0, ...used.map(({ bindings }) => bindings[0]?.node.end ?? 0));
  const isMain = (each: ast.Statement): boolean => each.kind === "If" && isMainTest(each.branches[0]?.test);
  const next = usersOf(file, name).find(({ start }) => start >= floor) ?? file.parsed.tree.body.find(isMain);
  return defineAbove(file, next, text.replaceAll(lineBreak, file.source.lineBreak));
}

/** The module's statements, imports aside, that have the name as a global. */
function usersOf(file: SourceFile, name: string): ast.Statement[] {
  const offsets = [...spellingsOf(file.source.text, name)].filter((at) => {
    const { node, scope } = siteAt(file, at);
    return node.kind === "Name" && (lookupName(scope, name)?.scope ?? file.scope) === file.scope;
  });
  return file.parsed.tree.body.filter(({ start, end }) => offsets.some((at) => start <= at && at < end));
}

/** For a use in another file. One that passes through a third module needs no change. */
function followUse({ view, site, name, span, referents }: Use, home: SourceFile, destination: Destination): TextEdit[] {
  const { file, checker } = view;
  const { node, parent } = site;
  const [holder, statement] = [parent?.node, parent?.parent?.node];
  const isInTarget = file === destination.view?.file;
  if (holder?.kind === "ImportedName" && statement?.kind === "ImportFrom") {
    if (node !== holder.name || resolveModule(checker, site.scope, statement.module)?.load() !== home) return [];
    if (isInTarget && holder.alias && holder.alias.text !== name)
      refuse(`${code(destination.name)} imports ${code(name)} under another name.`);
    if (isInTarget) return removeItems(file, [holder]);
    const module = spellModule(importerName(file), destination.name, statement.module);
    return reimport(file, statement, new Map([[holder, `from ${module} import ${file.source.slice(holder)}`]]));
  }
  const [nearest] = referents;
  if (nearest?.kind !== "name" || nearest.scope !== home.scope || node.kind === "Name") return [];
  if (isPatchedPath(site)) return [replacement({ start: node.start + 1, end: span.start - 1 }, destination.name)];
  if (holder?.kind !== "Attribute" || isTarget(site))
    refuse(`${code(file.moduleName)} replaces ${code(name)} in ${code(home.moduleName)}.`);
  if (!isInTarget && resolveName(checker, site.scope, name))
    refuse(`${code(name)} already means something else in ${code(file.moduleName)}.`);
  return [replacement(holder, name)];
}
