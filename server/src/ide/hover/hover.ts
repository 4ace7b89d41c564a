/** `reveal_type` without editing the file: the type here, then why it is that type, then the documentation. */
import type { Workspace } from "../../project/workspace";
import type { Span } from "../../syntax/tree";
import { documentationOf } from "../display/documentation";
import { codeBlock, type Markup } from "../display/markup";
import { siteOf } from "../semantics/sites";
import { traceAt } from "../semantics/traces";
import { seenByCallers } from "./callers";
import { type Head, headOf } from "./head";
import { inferenceNotes } from "./inference";
import type { LineNamer } from "./places";
import { reasonParagraphs } from "./reasons";
import { type HoverSite, type Subject, subjectOf } from "./subject";
import { placeholderNote, supplierNote } from "./suppliers";
import { selectedTarget, targetAtCursor } from "./target";

export interface Hover extends Markup {
  /** What the hover is about. */
  readonly span: Span;
}

/**
 * An empty span is a cursor. Any other is a selection, which has a hover only if it selects an expression. `lineAt` is
 * for readers who do not see the file's lines, as in a notebook.
 */
export function hoverAt(workspace: Workspace, path: string, span: Span, lineAt?: LineNamer): Hover | undefined {
  const plainSite = hoveredSite(workspace, path, span);
  const plain = plainSite && subjectOf(plainSite);
  if (!plainSite || !plain) return undefined;
  const { file, node } = plainSite;
  const nameLine = lineAt ?? ((offset) => `line ${file.source.lineOf(offset) + 1}`);
  const byCallers = seenByCallers(plainSite, plain, nameLine);
  const { site, subject } = byCallers ?? { site: plainSite, subject: plain };
  const head = headOf(site, subject);
  const paragraphs = [
    ...(head.valueType ? reasonParagraphs(site, subject, head.valueType, nameLine) : []),
    ...(head.valueType ? inferenceNotes(site, subject, nameLine) : []),
    ...[...head.notes, placeholderNote(site, subject), byCallers?.note].filter((note) => note !== undefined),
    ...(subject.supplier ? [supplierNote(site, subject.supplier, nameLine)] : []),
    ...(isUnreachable(site) ? ["This code is not checked, so only declared types are known here."] : []),
  ];
  const documentation = documentationFor(workspace, site, subject, head);
  const { start, end } = node.kind === "Attribute" && span.start === span.end ? node.name : node;
  return {
    span: { start: Math.min(start, span.start), end: Math.max(end, span.start) },
    markdown: joined(
      `${codeBlock(head.code, "taipan")}\n${paragraphs.join("\n\n")}`,
      documentation && `---\n\n${documentation.markdown}`,
    ),
    plainText: joined(head.code, ...paragraphs, documentation?.plainText),
  };
}

function joined(...parts: (string | undefined)[]): string {
  return parts.flatMap((part) => (part ? [part.trimEnd()] : [])).join("\n\n");
}

function hoveredSite(workspace: Workspace, path: string, span: Span): HoverSite | undefined {
  const analysis = workspace.analysisOf(path);
  if (!analysis) return undefined;
  const { parsed, source } = analysis.file;
  // Quoted annotations join the tree when they are first read, so the trace comes before the search.
  traceAt(analysis, span.start);
  const target =
    span.start === span.end
      ? targetAtCursor(parsed.tree, source.text, span.start)
      : selectedTarget(parsed.tree, source.text, span);
  if (!target) return undefined;
  const isInComment = ({ start, end }: Span): boolean =>
    start <= span.start && span.start < end && target.node.start < start;
  if (parsed.comments.some(isInComment)) return undefined;
  return {
    ...analysis,
    ...target,
    trace: traceAt(analysis, target.node.start),
    scope: siteOf(analysis, target.node)?.scope ?? analysis.file.scope,
  };
}

function isUnreachable({ trace, node }: HoverSite): boolean {
  return [...trace.unreachable].some(([{ start }, { end }]) => start <= node.start && node.end <= end);
}

function documentationFor(
  workspace: Workspace,
  site: HoverSite,
  { type, symbol, member }: Subject,
  head: Head,
): Markup | undefined {
  const { kind } = site.node;
  if (kind !== "Name" && kind !== "Attribute" && kind !== "Identifier") return undefined;
  const binding = head.signature?.definition?.binding;
  return (
    (binding && documentationOf(workspace, site, { binding })) ??
    (symbol && documentationOf(workspace, site, { symbol })) ??
    (member && documentationOf(workspace, site, { member })) ??
    documentationOf(workspace, site, { type })
  );
}
