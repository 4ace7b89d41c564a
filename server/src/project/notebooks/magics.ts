import type { Span } from "../../syntax/tree";

/** A cell as the parser can read it, with every offset unchanged. */
export interface MaskedCell {
  readonly text: string;
  readonly masked: readonly Span[];
}

/** The cell magics whose bodies run as Python in the notebook's own namespace. */
const PYTHON_CELL_MAGIC = /^\s*%%(time|timeit|capture|prun|debug)\b/;

/** Each pattern's replacement is padded to the length of the match. */
const MASKS: readonly (readonly [RegExp, string])[] = [
  // `%%capture out` binds `out`.
  [/^%%capture[ \t]+(?:--\S+[ \t]+)*(\w+)/g, "$1=!"],
  // What `%time` measures is Python, and binds its names.
  [/(?<=^[ \t]*)%time[ \t]+(?!(?:for|while|if|with|async)\b)(?=[^\s-])/gm, "0;"],
  [/(?<==[ \t]*)%time[ \t]+(?=[^\s-])/g, ""],
  // IPython lets the `%` go. Only the forms that cannot be Python are taken for that.
  [
    /^(?:pip|conda|cd|ls|cat|mkdir|run|matplotlib|load_ext)(?=[ \t]+(?!(?:in|is|if|else|for|async|as|and|or|not)\b)[\w~])/gm,
    "%",
  ],
];

/**
 * The parser skips any line magic. This deals with the magics that bind names or that have no `%`, and gives nothing for
 * a cell in another language, such as `%%bash`.
 */
export function maskMagics(cell: string): MaskedCell | undefined {
  const masked: Span[] = [];
  if (/^\s*%%/.test(cell)) {
    if (!PYTHON_CELL_MAGIC.test(cell)) return undefined;
    // A cell magic must stay first, so nothing may be inserted before it.
    masked.push({ start: -1, end: cell.indexOf("%%") + 1 });
  }
  let text = cell;
  for (const [pattern, replacement] of MASKS) {
    for (const { 0: magic, 1: name = "", index: start } of cell.matchAll(pattern)) {
      const end = start + magic.length;
      masked.push({ start, end });
      text = text.slice(0, start) + replacement.replace("$1", name).padEnd(magic.length) + text.slice(end);
    }
  }
  return { text, masked };
}
