/** Edits to the names of existing import statements. */
import type { SourceFile } from "../../../checker/engine/host";
import type * as ast from "../../../syntax/tree";
import type { TextEdit } from "../../editing/edits";
import { endOfLineAt, hasLineToItself, indentationAt, insertion, replacement, startsLine } from "../../editing/layout";
import { siteOf } from "../../semantics/sites";
import { commentsIn, linesOf, removeStatements } from "../writing/statements";

export type ImportStatement = ast.Import | ast.ImportFrom;
export type ImportItem = ast.ImportedModule | ast.ImportedName;

export function isImport(node: ast.Node): node is ImportStatement {
  return node.kind === "Import" || node.kind === "ImportFrom";
}

export function itemsOf(statement: ImportStatement): readonly ImportItem[] {
  return statement.kind === "Import" ? statement.modules : statement.names;
}

export function dottedName({ level, parts }: ast.ModuleName): string {
  return ".".repeat(level) + parts.map(({ text }) => text).join(".");
}

export function boundNameOf(item: ImportItem): string {
  return (item.alias ?? (item.kind === "ImportedName" ? item.name : item.module.parts[0]))?.text ?? "";
}

export function statementOfItem(file: SourceFile, item: ImportItem): ImportStatement | undefined {
  const statement = siteOf({ file }, item)?.parent?.node;
  return statement && isImport(statement) ? statement : undefined;
}

/** A statement goes with its last item. */
export function removeItems(file: SourceFile, items: readonly ImportItem[]): TextEdit[] {
  const statements = [...new Set(items.flatMap((item) => statementOfItem(file, item) ?? []))];
  const emptied = statements.filter((statement) => itemsOf(statement).every((item) => items.includes(item)));
  const shortened = statements.filter((statement) => !emptied.includes(statement));
  return [...removeStatements(file, emptied), ...shortened.flatMap((each) => shorten(file, itemsOf(each), items))];
}

function shorten(file: SourceFile, all: readonly ImportItem[], removed: readonly ImportItem[]): TextEdit[] {
  const { source } = file;
  const lastKept = all.findLastIndex((item) => !removed.includes(item));
  return all.flatMap((item, i) => {
    if (!removed.includes(item)) return [];
    const rest = source.text.slice(item.end, endOfLineAt(source, item.end));
    const comma = { start: item.start, end: item.end + (/^\s*,?[ \t]*/.exec(rest)?.[0].length ?? 0) };
    if (startsLine(source, item.start) && /^\s*,?\s*$/.test(rest)) return replacement(linesOf(file, item), "");
    const gap = { start: all[i - 1]?.end ?? item.start, end: item.end };
    const takesCommaBefore = i > lastKept && commentsIn(file, gap).length === 0 && !/[\r\n]/.test(source.slice(gap));
    return replacement(takesCommaBefore ? gap : comma, "");
  });
}

/** Puts another import statement where it runs just after this one. */
export function importAfter({ source }: SourceFile, statement: ImportStatement, text: string): TextEdit {
  if (!hasLineToItself(source, statement)) return insertion(statement.end, `; ${text}`);
  return insertion(
    endOfLineAt(source, statement.end),
    source.lineBreak + indentationAt(source, statement.start) + text,
  );
}

/** Takes items out of their statement, and imports each by the statement that is given for it. */
export function reimport(
  file: SourceFile,
  statement: ImportStatement,
  leaving: ReadonlyMap<ImportItem, string>,
): TextEdit[] {
  const texts = [...leaving.values()];
  const comments = commentsIn(file, statement).map((comment) => `  ${file.source.slice(comment)}`);
  const edits =
    itemsOf(statement).length > leaving.size
      ? removeItems(file, [...leaving.keys()])
      : [replacement(statement, texts.shift() + comments.join(""))];
  return [...edits, ...texts.map((text) => importAfter(file, statement, text))];
}

/** How `importer`, a dotted name with `__init__` spelt out, writes `module` in the manner of `like`. */
export function spellModule(importer: string, module: string, like: ast.ModuleName): string {
  const [home, parts] = [importer.split(".").slice(0, -1), module.split(".")];
  let shared = 0;
  while (shared < home.length && home[shared] === parts[shared]) shared++;
  if (like.level === 0 || shared === 0) return module;
  return ".".repeat(home.length - shared + 1) + parts.slice(shared).join(".");
}

export function importerName({ moduleName, isPackage }: SourceFile): string {
  return isPackage ? `${moduleName}.__init__` : moduleName;
}
