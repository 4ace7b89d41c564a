import type { Span } from "../syntax/tree";

/** A cell as Python, with every offset unchanged. */
export interface MaskedCell {
  readonly text: string;
  readonly masked: readonly Span[];
}

/** The cell magics whose bodies run as Python in the notebook's own namespace. */
const PYTHON_CELL_MAGIC = /^%%(time|timeit|capture|prun|debug)\b/;
/** IPython's name for an earlier output, which may be of any type. */
const ANY_VALUE = "__";
const HELP = /^(\?.*|[\w.*]+(\[[^\]]*\])?\?\??\s*)$/;
/** IPython lets the `%` go. Only the forms that cannot be Python are taken for that. */
const AUTOMAGIC = /^(pip|conda|cd|ls|cat|mkdir|run|matplotlib|load_ext)\s+(?!(in|is|if|and|or|not)\b)(\w|~)/;
const ASSIGNED_MAGIC = /^([\w\s,.()[\]]+=\s*)[%!].+/;
const TIMED = /^%time\s+(?!(for|while|if|with|async)\b)(?=[^\s-])/;
const LEXEME =
  /#.*|("""|''')(?:\\[^]|[^\\])*?(?:\1|$)|"(?:\\[^]|[^"\\\r\n])*"|'(?:\\[^]|[^'\\\r\n])*'|\\\r?\n|[()[\]{}\r\n]/g;

/** Hides IPython's magics, shell commands and help requests. Absent for a cell in another language, such as `%%bash`. */
export function maskMagics(cell: string): MaskedCell | undefined {
  const opening = cell.trimStart();
  if (opening.startsWith("%%") && !PYTHON_CELL_MAGIC.test(opening)) return undefined;

  const masked: Span[] = [];
  const physicalLine = /([ \t]*)((?:\\\r?\n|[^\r\n])*)/y;
  let text = "";
  while (text.length < cell.length) {
    physicalLine.lastIndex = text.length;
    const [, indent = "", line = ""] = physicalLine.exec(cell) ?? [];
    text += indent;
    const mask = maskOf(line);
    if (mask) {
      text += line.slice(0, mask.start);
      // A cell magic must stay on the first line, so nothing may be inserted before it either.
      masked.push({ start: line.startsWith("%%") ? -1 : text.length, end: text.length + mask.end - mask.start });
      text += mask.python.padEnd(mask.end - mask.start);
    }
    text += cell.slice(text.length, endOfLogicalLine(cell, text.length));
  }
  return { text, masked };
}

/** The part of a line to replace, and Python no longer than it that binds the same names. */
function maskOf(line: string): (Span & { python: string }) | undefined {
  const timed = TIMED.exec(line)?.[0];
  if (timed) return { start: 0, end: timed.length, python: "0;" };
  const captured = /^%%capture\s+(?:--\S+\s+)*(\w+)\s*$/.exec(line)?.[1];
  if (captured) return { start: 0, end: line.length, python: `${captured}=${ANY_VALUE}` };
  if (/^[%!]/.test(line) || HELP.test(line) || AUTOMAGIC.test(line)) return { start: 0, end: line.length, python: "0" };

  const start = ASSIGNED_MAGIC.exec(line)?.[1]?.length;
  if (start === undefined) return undefined;
  const timedValue = TIMED.exec(line.slice(start))?.[0];
  return timedValue
    ? { start, end: start + timedValue.length, python: "" }
    : { start, end: line.length, python: ANY_VALUE };
}

/** A `%` or `!` that starts a line inside brackets or a string is Python's own. */
function endOfLogicalLine(cell: string, from: number): number {
  let depth = 0;
  LEXEME.lastIndex = from;
  for (let match; (match = LEXEME.exec(cell));) {
    const [lexeme] = match;
    if ("([{".includes(lexeme)) depth++;
    else if (")]}".includes(lexeme)) depth--;
    else if (depth <= 0 && (lexeme === "\n" || lexeme === "\r")) return LEXEME.lastIndex;
  }
  return cell.length;
}
