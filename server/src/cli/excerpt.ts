import type { Place } from "./report";
import { printable } from "./terminal";

/** A line of source as a terminal shows it, and the cells that a range covers. */
export interface Excerpt {
  readonly text: string;
  readonly indent: number;
  readonly width: number;
}

/** A generated file can have a line of megabytes: this much is kept before, of, and after the range. */
const KEPT_LENGTH = 120;

const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/gu;
const DOUBLE_WIDTH =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\u{20000}-\u{3fffd}]/gu;

function cellsOf(text: string): number {
  return Array.from(text.replace(ZERO_WIDTH, "").replace(DOUBLE_WIDTH, "  ")).length;
}

export function excerptOf({ lineText, range: { start, end } }: Place): Excerpt | undefined {
  if (lineText === undefined) return undefined;
  const stop = Math.min(end.line === start.line ? end.character : Infinity, start.character + KEPT_LENGTH);
  const from = Math.max(start.character - KEPT_LENGTH, 0);
  const show = (text: string) => printable(text.replaceAll("\t", "    "));
  const before = (from > 0 ? "…" : "") + show(lineText.slice(from, start.character));
  const marked = show(lineText.slice(start.character, stop));
  const after = show(lineText.slice(stop, stop + KEPT_LENGTH)) + (stop + KEPT_LENGTH < lineText.length ? "…" : "");
  return { text: before + marked + after, indent: cellsOf(before), width: Math.max(cellsOf(marked), 1) };
}
