/** Searches the text for each imported name and stops at its first use, which costs far less than a walk of the tree. */
import { lookupName } from "../../scopes/lookup";
import type { NameSymbol, Scope } from "../../scopes/scope";
import { endOfLine } from "../../syntax/characters";
import type { SourceText } from "../../syntax/source-text";
import type * as ast from "../../syntax/tree";
import { symbolAt } from "../semantics/names";
import { isRenamingImport } from "../semantics/referents/referents";
import { isTarget, type Site, siteAt, spellingsOf } from "../semantics/sites";
import type { View } from "../semantics/view";

export interface UnusedImport {
  readonly node: ast.ImportedModule | ast.ImportedName;
  readonly name: string;
}

export function unusedImportsOf(view: View): UnusedImport[] {
  const { file } = view;
  const unused: UnusedImport[] = [];
  for (const offset of spellingsOf(file.source.text, "import")) {
    const site = siteAt(file, offset);
    const { node: statement, scope } = site;
    if ((statement.kind !== "Import" && statement.kind !== "ImportFrom") || isForOthers(view, site)) continue;
    if (statement.kind === "ImportFrom" && statement.module.parts[0]?.text === "__future__") continue;
    for (const node of statement.kind === "Import" ? statement.modules : statement.names) {
      // `import a as a` is how a module says that it passes a name on.
      if (node.alias && !isRenamingImport(node) && (node.kind === "ImportedName" || node.module.parts.length === 1))
        continue;
      const written = node.alias ?? (node.kind === "ImportedName" ? node.name : node.module);
      const bound = written.kind === "ModuleName" ? written.parts[0] : written;
      const symbol = bound && lookupName(scope, bound.text);
      if (symbol && !isExported(symbol) && !isUsed(view, symbol) && !isExcused(file.source, statement, node))
        unused.push({ node, name: file.source.slice(written) });
    }
  }
  // A comment inside an import's brackets may hold the word too.
  return [...new Map(unused.map((each) => [each.node, each])).values()];
}

/** What a class or a package's `__init__` imports is there for other code, and an import that is tried is a test. */
function isForOthers({ file }: View, { scope, parent }: Site): boolean {
  const isTried = parent?.node.kind === "Try" && parent.node.handlers.length > 0;
  return isTried || scope.kind === "class" || (scope.kind === "module" && file.isPackage);
}

/** Linters are told of an import that is there for its effect, or for other modules, by `# noqa`. */
function isExcused(source: SourceText, ...nodes: ast.Node[]): boolean {
  return nodes.some(({ start }) =>
    /#\s*noqa(?!:)|#\s*noqa:.*\bF401\b/i.test(source.text.slice(start, endOfLine(source.text, start))),
  );
}

function isExported({ name, scope }: NameSymbol): boolean {
  if (scope.kind !== "module") return false;
  return (
    name.startsWith("__") ||
    (scope.module.exportList?.some((step) => step.kind === "add" && step.name === name) ?? false)
  );
}

function isUsed({ checker, file }: View, symbol: NameSymbol): boolean {
  const { name, scope } = symbol;
  const { start, end } = spanOf(scope, file.source.text);
  for (const offset of spellingsOf(file.source.text.slice(start, end), name)) {
    const site = siteAt(file, start + offset);
    const { node, parent } = site;
    if (node.kind === "Name") {
      const isRead = !isTarget(site) || parent?.node.kind === "AugmentedAssign" || parent?.node.kind === "Delete";
      if (isRead && (lookupName(site.scope, name) === symbol || symbolAt(checker, site, name) === symbol)) return true;
    } else if (isInTypeComment(file.source.text, start + offset) || isInParameterFixture(site)) return true;
  }
  return false;
}

function spanOf({ kind, node }: Scope, text: string): ast.Span {
  return kind === "module" ? { start: 0, end: text.length } : node;
}

/** The tree has only the type comments of assignments and functions. */
function isInTypeComment(text: string, offset: number): boolean {
  return /#\s*type:/.test(text.slice(text.lastIndexOf("\n", offset) + 1, offset));
}

/** pytest finds a test's fixtures by the names of its parameters. */
function isInParameterFixture({ parent }: Site): boolean {
  const owner = parent?.node.kind === "Parameter" ? parent.parent?.node : undefined;
  return owner?.kind === "FunctionDef" && owner.name.text.startsWith("test");
}
