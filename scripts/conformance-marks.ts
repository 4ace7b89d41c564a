/**
 * The conformance suite's marks. `# E` must be reported and `# E?` may be. Of the lines marked `# E[tag]` exactly one
 * must be, and of those marked `# E[tag+]` at least one. No other line may be.
 */

export interface Report {
  /** One-based. */
  readonly line: number;
  readonly text: string;
}

/** Each way in which the reports differ from what the source's marks ask for. */
export function differences(source: string, reports: readonly Report[]): string[] {
  const wrong: string[] = [];
  const reported = new Set(reports.map(({ line }) => line));
  const marked = new Set<number>();
  const groups = new Map<string, number[]>();
  source.split("\n").forEach((text, index) => {
    const line = index + 1;
    if (text.trimStart().startsWith("#")) return;
    for (const [, optional, tag] of text.matchAll(/# E(?:(\?)?(?=:|\s|$)|\[([^\]]+)\])/g)) {
      marked.add(line);
      if (tag) groups.set(tag, [...(groups.get(tag) ?? []), line]);
      else if (!optional && !reported.has(line)) wrong.push(`line ${line}: missed: ${text.trim()}`);
    }
  });
  for (const [tag, lines] of groups) {
    const hits = lines.filter((line) => reported.has(line)).length;
    if (hits === 0 || (hits > 1 && !tag.endsWith("+")))
      wrong.push(`lines ${lines.join(", ")}: ${hits} reported for [${tag}]`);
  }
  for (const { line, text } of reports) if (!marked.has(line)) wrong.push(`line ${line}: unexpected: ${text}`);
  return wrong;
}
