import type { SourceFile } from "../../checker/engine/host";
import { pathTo } from "../../syntax/walk";
import type { Diagnostic } from "../diagnostics/diagnostics";
import type { TextEdit } from "../editing/edits";
import { insertion } from "../editing/layout";
import { LOCAL, type Proposal } from "./proposal";

/** A comment on any of the diagnostic's lines silences it, but not every line can end in one. */
export function suppressLine(file: SourceFile, { code, span }: Diagnostic): Proposal[] {
  if (code === "syntax") return [];
  const { source } = file;
  for (let line = source.lineOf(span.start); line <= source.lineOf(span.end); line++) {
    const edit = commentOn(file, source.lineEnd(line), code);
    if (!edit) continue;
    const changes = [{ path: file.path, edits: [edit] }];
    return [
      {
        title: `Ignore \`${code}\` on this line`,
        family: "suppression",
        rank: "suppression",
        allows: "deadCode",
        impact: LOCAL,
        changes,
      },
    ];
  }
  return [];
}

function commentOn({ source, parsed }: SourceFile, lineEnd: number, code: string): TextEdit | undefined {
  const comment = parsed.comments.find(({ end }) => end === lineEnd);
  const listed = comment && /#\s*taipan:\s*ignore\s*\[[^\]#]*?(?=[\s,]*\])/.exec(source.slice(comment));
  if (comment && listed)
    return insertion(comment.start + listed.index + listed[0].length, listed[0].endsWith("[") ? code : `, ${code}`);
  const isInString = pathTo(parsed.tree, lineEnd).some(
    (node) =>
      (node.kind === "String" || node.kind === "FormattedString") &&
      lineEnd < node.end &&
      /"""|'''/.test(source.slice(node)),
  );
  if (!comment && (isInString || source.text.endsWith("\\", lineEnd))) return undefined;
  return insertion(lineEnd, `  # taipan: ignore[${code}]`);
}
