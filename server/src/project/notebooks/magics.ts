/**
 * Makes a cell that IPython can run into one that the parser can read, which skips any line magic by itself. Every offset
 * has to stay as it is. So text is blanked, never removed, and ends in a form feed, where indentation starts anew.
 */
import type { Span } from "../../syntax/tree";

export interface MaskedCell {
  /** Absent for a cell in another language, such as `%%bash`. */
  readonly text: string | undefined;
  readonly masked: readonly Span[];
  /** Lines to follow the cell, for what its magics do that there is no room to say inside it. */
  readonly effects: readonly string[];
}

/** The cell magics whose bodies run as Python in the notebook's own namespace. */
const PYTHON_CELL_MAGIC = /^\s*%%(time|timeit|capture|prun|debug)\b/;
/** `%%bash --out name` and `%%sql name <<` store their output. */
const OUTPUT_NAME = /--(?:out|err|proc)[= ]+(\w+)|(\w+)[ \t]*<</g;

/** The magics that are commonly written without their `%`. */
const BARE_MAGIC =
  "pip|conda|mamba|uv|cd|ls|ll|cat|cp|mv|rm|mkdir|rmdir|pwd|env|run|who|whos|history|clear|reset|time|timeit|" +
  "matplotlib|load_ext|reload_ext|autoreload|config|lsmagic|store";
/** What follows the name makes it no Python. */
const COMMAND = new RegExp(
  String.raw`^(?:${BARE_MAGIC})(?=[ \t]+(?!(?:in|is|if|else|for|async|as|and|or|not)\b)(?:[\w~"'$]|\.[./]|\.$))`,
  "gm",
);
/** `ls -la` would be Python if `ls` were a variable. IPython takes it for a magic only when it is alone in its cell. */
const LONE_COMMAND = new RegExp(String.raw`^\s*(${BARE_MAGIC})(?:[ \t]+[-/*](?!=).*)?\s*$`, "d");

const PROMPT = /^[ \t]*(?:>>>|\.\.\.|In \[\d+\]:|\.{3,}:)(?: |$)/gm;
const STRING_OR_COMMENT = /#.*|"""(?:\\[^]|[^])*?"""|'''(?:\\[^]|[^])*?'''|"(?:\\[^]|[^"\n])*"|'(?:\\[^]|[^'\n])*'/g;

const blank = (length: number) => "\f".padStart(length);

/** Each pattern, and what stands in place of its match. */
const MASKS: readonly (readonly [RegExp, (match: RegExpExecArray) => string])[] = [
  // `%%capture out` binds `out`.
  [/^%%capture[ \t]+(?:--\S+[ \t]+)*(\w+)/g, ([, name]) => `${name}=!`],
  // What `%time` measures is Python, and binds its names.
  [/^([ \t]*)%time[ \t]+(?=[^\s-])/gm, ([whole, indent = ""]) => blank(whole.length - indent.length) + indent],
  [/(?<==[ \t]*)%time[ \t]+(?=[^\s-])/g, () => ""],
  [COMMAND, () => "%"],
];

/** `isVariable` tells whether the notebook defines a name, which then hides the magic of that name. */
export function maskMagics(cell: string, isVariable: (name: string) => boolean): MaskedCell {
  const masked: Span[] = [];
  if (/^\s*%%/.test(cell)) {
    const outputs = [...(/%%.*/.exec(cell)?.[0] ?? "").matchAll(OUTPUT_NAME)].map(
      ([, name, other]) => `${name ?? other}=!`,
    );
    if (!PYTHON_CELL_MAGIC.test(cell)) return { text: undefined, masked, effects: outputs };
    // A cell magic must stay first, so nothing may be inserted before it.
    masked.push({ start: -1, end: cell.indexOf("%%") + 1 });
  }
  let text = withoutMargin(cell);
  // A line that is added to such a cell would need the margin too.
  if (text !== cell) masked.push({ start: -1, end: cell.length + 1 });
  const mask = (start: number, end: number, replacement: string) => {
    masked.push({ start: replacement.includes("\f") ? start - 1 : start, end });
    text = text.slice(0, start) + replacement.padEnd(end - start) + text.slice(end);
  };

  const lone = LONE_COMMAND.exec(cell);
  if (lone?.indices?.[1] && !isVariable(lone[1] ?? "")) mask(...lone.indices[1], "%");
  const quoted = [...cell.matchAll(STRING_OR_COMMENT)];
  const isQuoted = (offset: number) =>
    quoted.some(({ 0: each, index }) => index < offset && offset < index + each.length);
  const effects: string[] = [];
  for (const [pattern, replacementOf] of MASKS) {
    for (const match of cell.matchAll(pattern)) {
      if (isQuoted(match.index)) continue;
      mask(match.index, match.index + match[0].length, replacementOf(match));
      if (match[0] === "run") effects.push("%run");
    }
  }
  return { text, masked, effects };
}

/** IPython strips pasted prompts, or else the indentation of the cell's first line, from every line. */
function withoutMargin(cell: string): string {
  if (/^\s*(>>>|In \[\d+\]:) /.test(cell)) return cell.replace(PROMPT, (prompt) => blank(prompt.length));
  const margin = /^([ \t]*)[^\s#]/m.exec(cell)?.[1];
  return margin ? cell.replace(new RegExp(`^${margin}`, "gm"), blank(margin.length)) : cell;
}
