/**
 * The same words for readers with and without Markdown. Text from the user's code stays text in `markdown`: no live
 * HTML, no command links, and no way out of a code fence.
 */
export interface Markup {
  readonly markdown: string;
  readonly plainText: string;
}

/** Text that Markdown shows as it is. An underscore inside a word means nothing to it, and is left alone. */
export function escapeMarkdown(text: string): string {
  return text
    .replace(/[\\`*[\]<>|~&]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu, "\\$&")
    .replace(/^( *)([-+=#])/gm, "$1\\$2")
    .replace(/^( *\d+)([.)])(?= |$)/gm, "$1\\$2");
}

export function codeSpan(code: string): string {
  const line = code.replace(/[\r\n]\s*/g, " ");
  const ticks = backticksAround(line, 1);
  return ticks.length > 1 ? `${ticks} ${line} ${ticks}` : `${ticks}${line || " "}${ticks}`;
}

export function codeBlock(code: string, language: string): string {
  const fence = backticksAround(code, 3);
  return `${fence}${language}\n${code}\n${fence}`;
}

function backticksAround(code: string, least: number): string {
  const runs = code.match(/`+/g) ?? [];
  return "`".repeat(runs.reduce((length, run) => Math.max(length, run.length + 1), least));
}

/** "a", "a and b", "a, b and c". */
export function inSeries(phrases: readonly string[], conjunction = "and"): string {
  return phrases.length > 1 ? `${phrases.slice(0, -1).join(", ")} ${conjunction} ${phrases.at(-1)}` : phrases.join("");
}
