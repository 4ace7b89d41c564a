/** Fits a printed type or signature into a hover. */

/** About what an editor's hover shows without scrolling sideways. */
const WIDTH = 72;
const INDENT = "    ";

/** What an item between brackets may take of its line. */
export const ITEM_WIDTH = WIDTH - INDENT.length;

/** Empties the innermost brackets, and then those around them, until the text is short enough or only one pair is left. */
export function abridged(text: string, longest: number): string {
  const toDepth = (part: string, depth: number): string =>
    outlineOf(part).groups.reduceRight((rest, { open, close }) => {
      const inner = part.slice(open + 1, close);
      return rest.slice(0, open + 1) + (depth > 0 ? toDepth(inner, depth - 1) : inner && "…") + rest.slice(close);
    }, part);
  let shortened = text;
  for (let depth = DEEPEST_ABRIDGEMENT; depth > 0 && shortened.length > longest; depth--)
    shortened = toDepth(text, depth);
  return shortened;
}

const DEEPEST_ABRIDGEMENT = 4;

/** Breaks lines at the outermost bars or commas first. */
export function wrapped(text: string, indent = ""): string {
  if (indent.length + text.length <= WIDTH) return indent + text;
  const { commas, bars, groups } = outlineOf(text);
  const arrow = groups.find(({ close }) => text.startsWith(") -> ", close));
  if (commas.length > 0) return itemLines(piecesOf(text, commas, 2), indent);
  if (bars.length > 0 && !arrow) {
    const [first = "", ...rest] = piecesOf(text, bars, 3);
    return [wrapped(first, indent), ...rest.map((arm) => wrapped(`| ${arm}`, indent + INDENT))].join("\n");
  }
  const group = arrow && arrow.close > arrow.open + 1 ? arrow : groups.at(-1);
  if (!group || group.close === group.open + 1) return indent + text;
  return [
    indent + text.slice(0, group.open + 1),
    wrapped(text.slice(group.open + 1, group.close), indent + INDENT),
    wrapped(text.slice(group.close), indent),
  ].join("\n");
}

/** A literal's values fill their lines. Anything else gets a line of its own. */
function itemLines(items: readonly string[], indent: string): string {
  if (!items.every((item) => /^(b?".*"|-?\d+|\w+\.\w+|True|False|\.\.\.)$/.test(item)))
    return items.map((item) => wrapped(item, indent)).join(",\n");
  const lines: string[] = [];
  for (const item of items) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + item.length + 3 <= WIDTH) lines[lines.length - 1] = `${last}, ${item}`;
    else lines.push(indent + item);
  }
  return lines.join(",\n");
}

function piecesOf(text: string, separators: readonly number[], length: number): string[] {
  return [-length, ...separators].map((at, i) => text.slice(at + length, separators[i]));
}

interface Outline {
  readonly commas: number[];
  readonly bars: number[];
  readonly groups: { open: number; close: number }[];
}

/** The separators and bracket pairs that lie inside no bracket or string. An unmatched closing bracket is passed over. */
function outlineOf(text: string): Outline {
  const outline: Outline = { commas: [], bars: [], groups: [] };
  const opened: number[] = [];
  for (const { 0: token, index } of text.matchAll(/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[()[\]{}]|, | \| /g)) {
    if ("([{".includes(token)) opened.push(index);
    else if (")]}".includes(token)) {
      const open = opened.pop();
      if (open !== undefined && opened.length === 0) outline.groups.push({ open, close: index });
    } else if (opened.length === 0 && token === ", ") outline.commas.push(index);
    else if (opened.length === 0 && token === " | ") outline.bars.push(index);
  }
  return outline;
}
