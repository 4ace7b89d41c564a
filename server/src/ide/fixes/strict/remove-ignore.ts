import type { SourceFile } from "../../../checker/engine/host";
import type { Span } from "../../../syntax/tree";
import type { Diagnostic } from "../../diagnostics/diagnostics";
import { replacement } from "../../editing/layout";
import { LOCAL, type Proposal } from "../proposal";

/** The diagnostic covers a whole `# type: ignore[…]`, or one code of a `# taipan: ignore[…]`. */
export function removeIgnore(file: SourceFile, { code, span }: Diagnostic): Proposal[] {
  const comment = file.parsed.comments.find(({ start, end }) => start <= span.start && span.end <= end);
  if (code !== "unused-ignore" || !comment) return [];
  const before = file.source.text.slice(comment.start, span.start);
  const after = file.source.text.slice(span.end, comment.end);
  const widened = (left = "", right = ""): Span => ({ start: span.start - left.length, end: span.end + right.length });
  const propose = (title: string, removed: Span, newText = ""): Proposal[] => [
    {
      title,
      rank: "correction",
      family: "removal",
      impact: LOCAL,
      changes: [{ path: file.path, edits: [replacement(removed, newText)] }],
    },
  ];

  const isCode = !file.source.text.startsWith("#", span.start);
  const [commaAfter, commaBefore] = [/^\s*,\s*(?=[^\s\]])/.exec(after)?.[0], /\s*,\s*$/.exec(before)?.[0]];
  if (isCode && (commaAfter ?? commaBefore))
    return propose(
      `Remove \`${file.source.slice(span)}\``,
      commaAfter ? widened("", commaAfter) : widened(commaBefore),
    );

  const directive = isCode ? widened(/#[^#]*$/.exec(before)?.[0], /^[\s,]*\]?/.exec(after)?.[0]) : span;
  const rest = file.source.text.slice(directive.end, comment.end).trimStart();
  const title = "Remove the unused ignore comment";
  if (rest === "") return propose(title, withSpaceBefore(file, { start: directive.start, end: comment.end }));
  // What follows, such as `# noqa` or an explanation, has to stay a comment.
  return propose(title, { start: directive.start, end: comment.end - rest.length }, rest.startsWith("#") ? "" : "# ");
}

/** The span ends its line. If nothing else is on that line, all of it goes. */
function withSpaceBefore({ source }: SourceFile, { start, end }: Span): Span {
  const line = source.lineOf(start);
  const kept = source.text.slice(source.lineStart(line), start).trimEnd();
  const isAlone = kept === "" && line + 1 < source.lineCount;
  return { start: source.lineStart(line) + kept.length, end: isAlone ? source.lineStart(line + 1) : end };
}
