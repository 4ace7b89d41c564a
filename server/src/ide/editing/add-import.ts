/** Edits that add imports where the file's author would have put them. */
import type { SourceFile } from "../../checker/engine/host";
import type { Analysis } from "../../project/workspace";
import type * as ast from "../../syntax/tree";
import { docstringOf } from "../../syntax/walk";
import type { TextEdit } from "./edits";
import { endOfLineAt, indentationAt, indentUnitOf, insertion, startAboveComments, startsLine } from "./layout";

export interface WantedImport {
  /** Dotted and absolute. */
  readonly module: string;
  /** Absent for `import module`. */
  readonly name?: string | undefined;
  readonly alias?: string | undefined;
}

type ImportStatement = ast.Import | ast.ImportFrom;

/** The sections of an import block, in the order of PEP 8. */
const SECTIONS = ["future", "standard", "installed", "own"] as const;

/** The imports land above `usedAt`. A name joins the `from` statement that its module already has. */
export function addImports(analysis: Analysis, wanted: readonly WantedImport[], usedAt = Infinity): TextEdit[] {
  const { file } = analysis;
  const edits: TextEdit[] = [];
  const fresh: NewImport[] = [];
  for (const module of new Set(wanted.map((each) => each.module))) {
    const asked = wanted.filter((each) => each.module === module);
    const names = [...new Set(asked.flatMap(({ name, alias }) => (name ? withAlias(name, alias) : [])))].sort(
      compareNames,
    );
    const section = sectionOf(analysis, module);
    const whole = asked.find(({ name }) => name === undefined);
    if (whole) fresh.push({ section, isFrom: false, module, text: `import ${withAlias(module, whole.alias)}` });
    if (names.length === 0) continue;
    const existing = importFrom(file, module, usedAt);
    if (existing) edits.push(...names.map((name) => joinImport(file, existing, name)));
    else fresh.push({ section, isFrom: true, module, text: `from ${module} import ${names.join(", ")}` });
  }
  return [...edits, ...newStatements(analysis, fresh.sort(compareImports), usedAt)];
}

function withAlias(name: string, alias: string | undefined): string {
  return alias ? `${name} as ${alias}` : name;
}

/** The top-level `from module import …` that runs before `usedAt`. */
export function importFrom(file: SourceFile, module: string, usedAt: number): ast.ImportFrom | undefined {
  return file.parsed.tree.body
    .filter((statement) => statement.kind === "ImportFrom")
    .find((each) => each.end <= usedAt && each.names.length > 0 && absoluteName(file, each.module) === module);
}

export function absoluteName(file: SourceFile, { level, parts }: ast.ModuleName): string {
  const own = file.moduleName.split(".");
  const base = level === 0 ? [] : own.slice(0, Math.max(0, own.length - level + (file.isPackage ? 1 : 0)));
  return [...base, ...parts.map((part) => part.text)].join(".");
}

/** Constants, then classes, then the rest, as isort has them. */
function compareNames(left: string, right: string): number {
  const rank = (name: string): number => (/^[A-Z][A-Z\d_]+$/.test(name) ? 0 : /^[A-Z]/.test(name) ? 1 : 2);
  return rank(left) - rank(right) || compareText(left, right);
}

function compareText(left: string, right: string): number {
  const [a, b] = [left.toLowerCase(), right.toLowerCase()];
  return a < b ? -1 : a > b ? 1 : 0;
}

function joinImport({ source }: SourceFile, statement: ast.ImportFrom, name: string): TextEdit {
  const next = statement.names.find((each) => compareNames(name, each.name.text) < 0);
  const neighbour = next ?? statement.names.at(-1) ?? statement;
  const lineEnd = endOfLineAt(source, neighbour.end);
  const hasOwnLine =
    startsLine(source, neighbour.start) && /^,\s*(#.*)?$/.test(source.text.slice(neighbour.end, lineEnd));
  if (!hasOwnLine) return next ? insertion(next.start, `${name}, `) : insertion(neighbour.end, `, ${name}`);
  const lineStart = source.lineBreak + indentationAt(source, neighbour.start);
  return next ? insertion(next.start, `${name},${lineStart}`) : insertion(lineEnd, `${lineStart}${name},`);
}

interface ImportOrder {
  readonly section: number;
  readonly isFrom: boolean;
  readonly module: string;
}

interface NewImport extends ImportOrder {
  readonly text: string;
}

function compareImports(left: ImportOrder, right: ImportOrder): number {
  return (
    left.section - right.section || Number(left.isFrom) - Number(right.isFrom) || compareText(left.module, right.module)
  );
}

export function sectionOf({ checker, file, project }: Analysis, module: string): number {
  const [top = ""] = module.split(".");
  if (top === "__future__") return SECTIONS.indexOf("future");
  if (top !== "typing_extensions" && project.standardModuleLifetime(top)) return SECTIONS.indexOf("standard");
  const isOwn =
    top === file.moduleName.split(".")[0] || checker.host.resolveImport(file, 0, [top])?.load()?.origin === "workspace";
  return SECTIONS.indexOf(isOwn ? "own" : "installed");
}

function orderOf(analysis: Analysis, statement: ImportStatement): ImportOrder {
  const name = statement.kind === "Import" ? statement.modules[0]?.module : statement.module;
  const module = name ? absoluteName(analysis.file, name) : "";
  const section = name?.level ? SECTIONS.indexOf("own") : sectionOf(analysis, module);
  return { section, isFrom: statement.kind === "ImportFrom", module };
}

function isImport(statement: ast.Statement): statement is ImportStatement {
  return statement.kind === "Import" || statement.kind === "ImportFrom";
}

/** The first run of imports, leaving out any that share a line with other code. */
function importBlock({ parsed, source }: SourceFile, usedAt: number): ImportStatement[] {
  const block: ImportStatement[] = [];
  for (const statement of parsed.tree.body) {
    if (statement.end > usedAt || (!isImport(statement) && block.length > 0)) break;
    const rest = source.text.slice(statement.end, endOfLineAt(source, statement.end));
    if (isImport(statement) && startsLine(source, statement.start) && /^[\s;]*(#.*)?$/.test(rest))
      block.push(statement);
  }
  return block;
}

function newStatements(analysis: Analysis, fresh: readonly NewImport[], usedAt: number): TextEdit[] {
  if (fresh.length === 0) return [];
  const { source } = analysis.file;
  const { lineBreak } = source;
  const block = importBlock(analysis.file, usedAt).map((node) => ({ node, ...orderOf(analysis, node) }));
  const [top] = block;
  if (!top) {
    const lines = fresh.flatMap(({ text, section }, i) =>
      i > 0 && fresh[i - 1]?.section !== section ? ["", text] : [text],
    );
    return [atTopOfFile(analysis.file, lines)];
  }
  return fresh.map((added, i) => {
    const peers = block.filter(({ section }) => section === added.section);
    const before = (peers.length > 0 ? peers : block).findLast((each) => compareImports(each, added) <= 0);
    if (before) {
      const gap = peers.length === 0 && fresh[i - 1]?.section !== added.section ? lineBreak : "";
      return insertion(endOfLineAt(source, before.node.end), gap + lineBreak + added.text);
    }
    const gap = peers.length === 0 && fresh[i + 1]?.section !== added.section ? lineBreak : "";
    return insertion((peers[0] ?? top).node.start, added.text + lineBreak + gap);
  });
}

/** Below the docstring and the comments that head the file, and above those that belong to its first statement. */
function atTopOfFile({ parsed, source }: SourceFile, lines: readonly string[]): TextEdit {
  const { lineBreak, text } = source;
  const { body } = parsed.tree;
  const first = body[docstringOf(body) ? 1 : 0];
  const imports = lines.join(lineBreak);
  if (!first) return insertion(text.length, (/(^|[\r\n])$/.test(text) ? "" : lineBreak) + imports + lineBreak);
  if (!startsLine(source, first.start)) return insertion(first.start, `${lines.filter(Boolean).join("; ")}; `);
  const blankLines = first.kind === "FunctionDef" || first.kind === "ClassDef" ? 2 : 1;
  return insertion(startAboveComments(source, first.start), imports + lineBreak.repeat(blankLines + 1));
}

export function isTypeCheckingTest(test: ast.Expression): boolean {
  const name = test.kind === "Attribute" ? test.name : test;
  return (name.kind === "Name" || name.kind === "Identifier") && name.text === "TYPE_CHECKING";
}

/** Imports that must not run, since they could close a cycle. `flag` is how the file spells `TYPE_CHECKING`. */
export function addTypeOnlyImports({ file }: Analysis, wanted: readonly WantedImport[], flag: string): TextEdit[] {
  const { source, parsed } = file;
  const { lineBreak } = source;
  const statements = [...new Set(wanted.map(({ module, name }) => `from ${module} import ${name}`))].sort();
  const lines = (indentation: string): string => statements.map((text) => lineBreak + indentation + text).join("");
  if (statements.length === 0) return [];
  for (const statement of parsed.tree.body) {
    const branch = statement.kind === "If" ? statement.branches[0] : undefined;
    const last = branch && isTypeCheckingTest(branch.test) ? branch.body.findLast(isImport) : undefined;
    if (last && startsLine(source, last.start))
      return [insertion(endOfLineAt(source, last.end), lines(indentationAt(source, last.start)))];
  }
  const block = `if ${flag}:${lines(indentUnitOf(file))}`;
  const last = importBlock(file, Infinity).at(-1);
  return [last ? insertion(endOfLineAt(source, last.end), lineBreak + lineBreak + block) : atTopOfFile(file, [block])];
}
