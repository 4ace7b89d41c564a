/** Sorts and merges each run of imports. No import moves past other code, or past an import whose place matters. */
import type { SourceFile } from "../../../checker/engine/host";
import { FORMATTED_LINE_LENGTH } from "../../../limits";
import type * as ast from "../../../syntax/tree";
import { isTypeCheckingTest } from "../../editing/add-import";
import type { TextEdit } from "../../editing/edits";
import {
  endOfLineAt,
  hasLineToItself,
  indentationAt,
  indentUnitOf,
  replacement,
  startAboveComments,
  startOfLineAt,
} from "../../editing/layout";
import { unusedImportsOf } from "../../navigation/unused-imports";
import type { View } from "../../semantics/view";
import type { Plan, Refactoring } from "../refactoring";
import { commentsIn, linesOf } from "../writing/statements";
import { boundNameOf, dottedName, type ImportStatement, isImport, itemsOf } from "./import-edits";
import { compareSingleImports, isortSectionOf, type SingleImport } from "./isort-order";
import { isForEffect } from "./side-effects";

interface Entry extends SingleImport {
  readonly statement: ImportStatement;
  /** The comments on lines of their own above it. */
  readonly above: string[];
  /** The comments at the end of its statement's first or last line, which linters take to be about all of it. */
  readonly trailing: string[];
  /** The comment after its name, in a statement of several lines. */
  readonly beside: string[];
}

export function organizeImports(view: View): Refactoring[] {
  return [{ kind: "source.organizeImports", title: "Organize imports", plans: () => plansFor(view) }];
}

function plansFor(view: View): Plan[] {
  const { parsed, source, path } = view.file;
  if (parsed.comments.some((comment) => /isort:\s*skip_file/.test(source.slice(comment)))) return [];
  const typeOnly = parsed.tree.body.flatMap((each) =>
    each.kind === "If" ? each.branches.filter(({ test }) => isTypeCheckingTest(test)) : [],
  );
  const edits = [parsed.tree, ...typeOnly]
    .flatMap(({ body }) => runsIn(view, body))
    .map((run) => organized(view, run))
    .filter(({ span, newText }) => source.slice(span) !== newText);
  return edits.length > 0 ? [{ changes: [{ path, edits }], mends: true, reordersImports: true }] : [];
}

function runsIn(view: View, block: ast.Block): ImportStatement[][] {
  const { file } = view;
  const { source } = file;
  const forEffect = unusedImportsOf(view).filter(({ node }) => isForEffect(view, node));
  const contested = contestedNames(block.filter(isImport));
  const isPinned = (statement: ImportStatement): boolean =>
    !hasLineToItself(source, statement) ||
    itemsOf(statement).length === 0 ||
    itemsOf(statement).some(
      (item) => contested.has(boundNameOf(item)) || forEffect.some(({ node }) => node === item),
    ) ||
    /#.*isort:\s*skip/.test(source.slice(linesOf(file, statement))) ||
    (statement.kind === "Import" && /#\s*noqa(?!:)|#\s*noqa:.*F401/i.test(source.slice(linesOf(file, statement)))) ||
    /isort:\s*off(?![^]*isort:\s*on)/.test(source.text.slice(0, statement.start));
  const runs: ImportStatement[][] = [[]];
  block.forEach((statement, i) => {
    const gap = source.text.slice(block[i - 1]?.end ?? statement.start, statement.start);
    const isSortable = isImport(statement) && !isPinned(statement);
    if (!isSortable || /isort:\s*(split|on)|# ?%%/.test(gap)) runs.push([]);
    if (isSortable) runs.at(-1)?.push(statement);
  });
  return runs.filter((run) => run.length > 0);
}

/** The names that two imports bind to different things, so that the later one wins. */
function contestedNames(statements: readonly ImportStatement[]): Set<string> {
  const meanings = new Map<string, string>();
  const contested = new Set<string>();
  for (const { module, name, alias } of statements.flatMap(singleImportsOf)) {
    const bound = alias ?? name ?? module.replace(/\..*/, "");
    const meaning = name ? `${module}.${name}` : alias ? module : bound;
    if ((meanings.get(bound) ?? meaning) !== meaning) contested.add(bound);
    meanings.set(bound, meaning);
  }
  return contested;
}

function singleImportsOf(statement: ImportStatement): SingleImport[] {
  return statement.kind === "Import"
    ? statement.modules.map(({ module, alias }) => ({
        module: dottedName(module),
        name: undefined,
        alias: alias?.text,
      }))
    : statement.names.map(({ name, alias }) => ({
        module: dottedName(statement.module),
        name: name.text,
        alias: alias?.text,
      }));
}

function organized(view: View, run: readonly ImportStatement[]): TextEdit {
  const { file } = view;
  const { source } = file;
  const first = run[0]?.start ?? 0;
  // Comments above a file's first import are its heading.
  const opensFile = !file.parsed.tree.body.some((each) => each.start < first && each.kind !== "ExpressionStatement");
  const top = opensFile ? startOfLineAt(source, first) : startAboveComments(source, first);
  const start = /isort:|# ?%%/.test(source.text.slice(top, first)) ? startOfLineAt(source, first) : top;
  let end = start;
  const entries = run.flatMap((statement) => {
    const span = { start: end, end: endOfLineAt(source, statement.end) };
    end = span.end;
    return entriesOf(file, statement, span);
  });

  const indentation = indentationAt(source, first);
  const groups = merged(entries.sort((left, right) => compareSingleImports(view, left, right)));
  const sections = groups.map(([entry]) => isortSectionOf(view, entry.module));
  const lines = groups.flatMap((group, i) => [
    ...(i > 0 && sections[i] !== sections[i - 1] ? [""] : []),
    ...linesOfGroup(file, group, indentation).map((line) => indentation + line),
  ]);
  return replacement({ start, end }, lines.join(source.lineBreak));
}

/** Each comment in the span goes to one of the statement's entries. */
function entriesOf(file: SourceFile, statement: ImportStatement, span: ast.Span): Entry[] {
  const { source } = file;
  const items = itemsOf(statement);
  const entries = singleImportsOf(statement).map((each): Entry => ({
    ...each,
    statement,
    above: [],
    trailing: [],
    beside: [],
  }));
  for (const comment of commentsIn(file, span)) {
    const line = source.lineOf(comment.start);
    const text = source.slice(comment);
    const beside = items.findLastIndex(({ end }) => source.lineOf(end) === line);
    const below = items.findIndex(({ start }) => start > comment.start);
    if (line === source.lineOf(statement.start) || line === source.lineOf(statement.end))
      entries[0]?.trailing.push(text);
    else if (beside >= 0) entries[beside]?.beside.push(text);
    else entries.at(below)?.above.push(text);
  }
  return entries;
}

type Group = [Entry, ...Entry[]];

/** Names from one module share a statement. As in isort, one with an alias has its own, and splits the others. */
function merged(sorted: readonly Entry[]): Group[] {
  const groups: Group[] = [];
  for (const entry of sorted) {
    const group = groups.at(-1);
    const last = group?.at(-1);
    const isRepeat = last?.name === entry.name && last?.alias === entry.alias;
    const isPlain = entry.name !== undefined && last?.name !== undefined && !entry.alias && !last.alias;
    if (group && last?.module === entry.module && (isRepeat || isPlain)) group.push(entry);
    else groups.push([entry]);
  }
  return groups;
}

function linesOfGroup(file: SourceFile, group: Group, indentation: string): string[] {
  const { source } = file;
  const [{ module, name, statement }] = group;
  const textOf = (each: Entry): string => (each.name ?? module) + (each.alias ? ` as ${each.alias}` : "");
  const withComments = (text: string, comments: readonly string[]): string => [text, ...comments].join("  ");
  const names = [...new Set(group.map(textOf))];
  const commentsOf = (key: "above" | "trailing" | "beside", text?: string): string[] =>
    group.filter((each) => text === undefined || textOf(each) === text).flatMap((each) => each[key]);

  const items = itemsOf(statement);
  const isUnchanged =
    items.length === group.length &&
    group.every((each, i) => each.statement === statement && items[i] && source.slice(items[i]) === names[i]);
  const whole = { start: statement.start, end: endOfLineAt(source, statement.end) };
  if (isUnchanged && /[\r\n]/.test(source.slice(whole))) {
    const inner = commentsIn(file, whole).map((comment) => source.slice(comment));
    return [...commentsOf("above").filter((text) => !inner.includes(text)), source.slice(whole)];
  }

  const head = name === undefined ? "import " : `from ${module} import `;
  const line = head + names.join(", ");
  const fits = (indentation + line).length <= FORMATTED_LINE_LENGTH && commentsOf("beside").length === 0;
  if (fits || name === undefined) return [...commentsOf("above"), withComments(line, commentsOf("trailing"))];
  const rows = names.map((text) => indentUnitOf(file) + withComments(`${text},`, commentsOf("beside", text)));
  return [...commentsOf("above"), withComments(`${head}(`, commentsOf("trailing")), ...rows, ")"];
}
