/** Moves a module's function, class or variable to another module, with the imports that it needs. */
import path from "node:path";
import type { SourceFile } from "../../../checker/engine/host";
import { code } from "../../../diagnostics/wording";
import { MAX_MOVE_TARGETS } from "../../../limits";
import type { Workspace } from "../../../project/workspace";
import type { NameSymbol } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import { addImports, type WantedImport } from "../../editing/add-import";
import { blockContains } from "../../editing/blocks";
import type { TextEdit } from "../../editing/edits";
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
import { boundNameOf, importerName, isImport, reimport, removeItems, spellModule } from "../imports/import-edits";
import { reasonToKeep } from "../imports/remove-unused";
import { isMainTest } from "../imports/side-effects";
import { mentionsOf, usesFromOutside } from "../mentions";
import { type Plan, type Refactoring, refuse } from "../refactoring";
import { defineAbove } from "../writing/statements";
import { leadsTo, modulesLoadedBy } from "./import-cycles";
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
  const isStillUsed =
    mentionsOf(view, symbol).some(({ site }) => !blockContains(statements, site.node)) ||
    file.scope.exportList?.some((step) => step.kind === "add" && step.name === name) ||
    // A star import passes on whatever the module has.
    uses.some((use) => use.site.node.kind === "Name" && use.view.file.scope.symbols.get(name) === undefined) ||
    (!name.startsWith("_") && hasStarImporter(view));
  const imported: WantedImport = { module: destination.name, name };
  const wanted = new Map<string, WantedImport[]>([[targetPath, needs.imports]]);
  if (isStillUsed) wanted.set(file.path, [imported]);

  const edits = new Map<string, TextEdit[]>();
  const add = (path: string, ...more: TextEdit[]): unknown => edits.set(path, [...(edits.get(path) ?? []), ...more]);
  const spans = statements.map((each) => ({
    start: startAboveComments(file.source, each.start),
    end: endOfLineAt(file.source, each.end),
  }));
  add(file.path, ...cuts(file, spans));
  const text = spans.map((span) => file.source.slice(span)).join(file.source.lineBreak.repeat(3));
  add(targetPath, paste(file, destination, name, text));
  for (const use of uses) {
    const user = use.view.file.path;
    const isKept = isStillUsed && user !== targetPath && use.site.parent?.node.kind !== "ImportedName";
    if (isKept) continue;
    add(user, ...followUse(use, file, destination));
    if (use.site.parent?.node.kind === "Attribute" && user !== targetPath) wanted.set(user, [imported]);
  }

  const touched = [...new Set([file.path, targetPath, ...edits.keys()])];
  const oldCycles = cyclesAmong(workspace, touched);
  const unusedBefore = new Set(unusedImportsOf(view).map(({ node }) => boundNameOf(node)));
  const readers = uses.map((use) => use.view.file.path);
  const draft = new Draft(workspace);
  for (const [path, own] of edits) draft.edit(path, own);
  draft.revise([...wanted.keys()], (each) =>
    importsFor(each, name, wanted.get(each.file.path) ?? [], targetPath, needs),
  );
  draft.revise([file.path], (each) => {
    const freed = unusedImportsOf(each).filter(
      (unused) =>
        ![...unusedBefore, name].includes(boundNameOf(unused.node)) && reasonToKeep(each, unused) === undefined,
    );
    const items = freed.map(({ node }) => node);
    return removeItems(each.file, items);
  });
  const cycle = draft.read(() => cyclesAmong(workspace, touched)).find((each) => !oldCycles.includes(each));
  if (cycle) refuse(`It would make ${cycle} import each other.`);
  return { ...draft.toPlan(), readers };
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
  return (
    !file.scope.exportList && searchablePaths(workspace).some((each) => pattern.test(workspace.textOf(each) ?? ""))
  );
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

/** Above the first code that uses it, and else at the end. */
function paste({ source, scope }: SourceFile, { view }: Destination, name: string, text: string): TextEdit {
  const { lineBreak } = source;
  const future = scope.hasFutureAnnotations ? `from __future__ import annotations${lineBreak.repeat(3)}` : "";
  if (!view) return insertion(0, future + text + lineBreak);
  const { file } = view;
  const next =
    firstUseIn(file, name) ??
    file.parsed.tree.body.find((each) => each.kind === "If" && isMainTest(each.branches[0]?.test));
  return defineAbove(file, next, text.replaceAll(lineBreak, file.source.lineBreak));
}

function firstUseIn(file: SourceFile, name: string): ast.Statement | undefined {
  const offsets = [...spellingsOf(file.source.text, name)].filter((at) => siteAt(file, at).node.kind !== "String");
  return file.parsed.tree.body.find(
    (each) => !isImport(each) && offsets.some((at) => each.start <= at && at < each.end),
  );
}

function importsFor(view: View, name: string, wanted: WantedImport[], targetPath: string, needs: Needs): TextEdit[] {
  const writer = writerAt(view, view.file.scope, firstUseIn(view.file, name)?.start ?? Infinity);
  if (view.file.path !== targetPath) return addImports(view, wanted, writer.offset);
  return importEdits({ ...writer, imports: wanted, typeOnlyImports: needs.typeOnlyImports });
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
    return reimport(file, statement, holder, `from ${module} import ${file.source.slice(holder)}`);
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

/** Each import of these files that leads back to its importer, in words. */
function cyclesAmong(workspace: Workspace, paths: readonly string[]): string[] {
  return paths.flatMap((path) => {
    const view = viewOf(workspace, path);
    const cyclic = view ? modulesLoadedBy(view, view.file).filter((each) => leadsTo(view, each, path)) : [];
    return cyclic.map((each) => `${code(view?.file.moduleName ?? "")} and ${code(each.moduleName)}`);
  });
}
