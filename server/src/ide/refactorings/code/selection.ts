/** What a selection covers, once the blanks, comments and parentheses at its edges are left out. */
import type { SourceFile } from "../../../checker/engine/host";
import { parseFile } from "../../../syntax/parser";
import type * as ast from "../../../syntax/tree";
import { docstringOf } from "../../../syntax/walk";
import { contains } from "../../editing/blocks";
import { ancestorsOf, isTarget, type Site, siteAt, siteOf } from "../../semantics/sites";
import { blockOf, isStatement } from "../writing/statements";

const VALUE_KINDS: ReadonlySet<string> = new Set(
  (
    "Name Constant Number String FormattedString Attribute Subscript Call Binary Unary Logical Comparison " +
    "Conditional Lambda Await Tuple List Set Dict Comprehension"
  ).split(" "),
);

function trimmed({ source, parsed }: SourceFile, { start, end }: ast.Span): ast.Span {
  const commentAt = (offset: number) => parsed.comments.find((each) => each.start <= offset && offset < each.end);
  const isBlank = (offset: number): boolean => /\s/.test(source.text.charAt(offset)) || commentAt(offset) !== undefined;
  while (start < end && isBlank(start)) start++;
  while (start < end && isBlank(end - 1)) end--;
  return { start, end };
}

/** An expression that is evaluated for its value: no target, annotation, pattern or docstring. */
export function selectedValue(file: SourceFile, selection: ast.Span): Site<ast.Expression> | undefined {
  const span = trimmed(file, selection);
  if (span.start === span.end) return undefined;
  let site: Site | undefined = siteAt(file, span.start);
  while (site && !(site.node.start === span.start && site.node.end === span.end && VALUE_KINDS.has(site.node.kind)))
    site = site.parent;
  if (!site) {
    const isGrouped = /^\([^]*\)$/.test(file.source.slice(span));
    return isGrouped ? selectedValue(file, { start: span.start + 1, end: span.end - 1 }) : undefined;
  }
  const { node, parent } = site;
  const isProse = node.kind === "String" && parent?.node.kind === "ExpressionStatement";
  const hasSlices = node.kind === "Tuple" && node.elements.some(({ kind }) => kind === "Slice");
  const isInPattern = ancestorsOf(site).some(({ kind }) => kind.endsWith("Pattern"));
  return site.isType || isTarget(site) || isProse || hasSlices || isInPattern
    ? undefined
    : (site as Site<ast.Expression>);
}

/** Whole statements of one block. */
export function selectedStatements(file: SourceFile, selection: ast.Span): Site<ast.Statement>[] {
  const span = trimmed(file, selection);
  if (span.start === span.end) return [];
  for (let site: Site | undefined = siteAt(file, span.start); site; site = site.parent) {
    if (site.node.start !== span.start || !isStatement(site)) continue;
    const block = blockOf(site) ?? [];
    const statements = block.filter((each) => contains(span, each));
    if (statements.at(-1)?.end !== span.end || (statements[0] === block[0] && docstringOf(block))) continue;
    return statements.flatMap((each) => siteOf({ file }, each) ?? []).filter(isStatement);
  }
  return [];
}

/** The expression's text, in parentheses if its line breaks need them. */
export function standaloneText({ source, scope }: SourceFile, node: ast.Expression): string {
  const text = source.slice(node);
  if (!/[\r\n]/.test(text)) return node.kind === "Walrus" ? `(${text})` : text;
  const { tree, problems } = parseFile(`async def f():\n _ = ${text}`, {
    version: scope.target.version,
    isStub: false,
  });
  const [only, other] = tree.body;
  return problems.length === 0 && !other && only?.kind === "FunctionDef" && only.body.length === 1 ? text : `(${text})`;
}

/** `text`, as it must be written in the place of the node. A lone generator shares its parentheses with the call. */
export function inPlaceOf({ source }: SourceFile, { node, parent }: Site, text: string): string {
  if (parent?.node.kind === "Argument" && parent.parent?.node.end === node.end) return `(${text})`;
  const [before, after] = [node.start - 1, node.end].map((at) => (/\w/.test(source.text.charAt(at)) ? " " : ""));
  return `${before}${text}${after}`;
}

/** Whether an f-string prints the code itself, as in `f"{size=}"`. */
export function isEchoed(file: SourceFile, { node, parent }: Site): boolean {
  if (!parent) return false;
  const isField = parent.node.kind === "FormattedString";
  return (isField && /^[\s)]*=/.test(file.source.text.slice(node.end, parent.node.end))) || isEchoed(file, parent);
}
