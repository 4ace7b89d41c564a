import { typeText } from "../../editing/annotation-text";
import { insertion, quoteOf, stringLiteral } from "../../editing/layout";
import { importEdits, standardName, writerAt } from "../../editing/name-text";
import { LOCAL, type Problem, type Proposal } from "../proposal";

/** A check could refuse a value that works today, so the fix only puts the function's claim where it is made. */
export function castReturnedValue({ analysis, finding }: Problem): Proposal[] {
  if (finding.kind !== "anyReturned") return [];
  const { value, scope, target } = finding.data;
  const writer = writerAt(analysis, scope, value.start);
  const cast = standardName(writer, "typing", "cast");
  const text = typeText(writer, target);
  if (!cast || !text) return [];
  const isPlain = !writer.hasUnboundName && /^[\w.]+$/.test(text);
  const written = isPlain ? text : stringLiteral(text, quoteOf(analysis.file));
  const edits = [...importEdits(writer), insertion(value.start, `${cast}(${written}, `), insertion(value.end, ")")];
  const changes = [{ path: analysis.file.path, edits }];
  return [{ title: `Cast to \`${text}\`, without a check`, rank: "cast", family: "cast", impact: LOCAL, changes }];
}
