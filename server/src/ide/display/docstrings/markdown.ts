/** Writes a docstring's blocks as Markdown. All markup is written here: the docstring's own text is only ever escaped or quoted. */
import { codeBlock, codeSpan, escapeMarkdown } from "../markup";
import type { DocstringBlock } from "./blocks";

export function markdownOf(blocks: readonly DocstringBlock[]): string {
  const isListed = (block: DocstringBlock | undefined): boolean => block?.kind === "item" || block?.kind === "entry";
  return blocks
    .map(
      (block, i) => (i === 0 ? "" : isListed(block) && isListed(blocks[i - 1]) ? "\n" : "\n\n") + blockMarkdown(block),
    )
    .join("");
}

function blockMarkdown(block: DocstringBlock): string {
  switch (block.kind) {
    case "paragraph":
      return inlineMarkdown(joined(block.lines)).replaceAll("\n", "  \n");
    case "heading":
      return `**${inlineMarkdown(block.text.trim())}**`;
    case "code":
      return codeBlock(block.lines.join("\n"), block.language);
    case "item":
      return listed(block.marker, markdownOf(block.body));
    case "entry": {
      const term = codeSpan(block.name) + (block.type && ` (${inlineMarkdown(block.type)})`);
      const gap = block.body[0]?.kind === "paragraph" ? ": " : "\n\n";
      return listed("-", block.body.length > 0 ? term + gap + markdownOf(block.body) : term);
    }
  }
}

function listed(marker: string, markdown: string): string {
  return `${marker} ${markdown.replace(/\n(?!\n)/g, `\n${" ".repeat(marker.length + 1)}`)}`;
}

/** Few authors wrap at fewer columns than this, so a line that stops well short of it was meant to end there. */
const NARROWEST_WRAP = 50;

function joined(lines: readonly string[]): string {
  const isSignature = (line: string): boolean => /^[\w.]+\(.*\)( -+> .*)?$/.test(line);
  return lines
    .map((line, i) => {
      const [previous, text] = [lines[i - 1], line.trim()];
      if (previous === undefined) return text;
      const firstWord = text.split(" ", 1)[0] ?? "";
      const startsAfresh = /[.:!?)]$/.test(previous) || !/^\p{Ll}+[.,;]?$/u.test(firstWord) || / --? /.test(text);
      const isBreak = (previous.length + firstWord.length < NARROWEST_WRAP && startsAfresh) || isSignature(text);
      return (isBreak ? "\n" : " ") + text;
    })
    .join("");
}

const URL = String.raw`https?://[^\s<>\`"]*[^\s<>\`"'.,;:)\]]`.replaceAll("\\`", "`");

const INLINE = new RegExp(
  [
    "``(?<literal>[^`].{0,400}?)``",
    "(?::[\\w+-]{1,20}){1,2}:`(?<role>[^`]+)`",
    "`(?<reference>[^`]+)`__?(?!\\w)",
    "`(?<code>[^`']+|[^` ][^`]*)`",
    `!?\\[(?<label>[^[\\]]+)\\]\\((?<target>${URL})\\)`,
    `<(?<bracketed>${URL})>|(?<url>${URL})`,
    "(?<![\\w*])(?<stars>\\*\\*?)(?<stressed>\\w(?:[^*`\\n]{0,80}[\\w.:!?])?)\\k<stars>(?![\\w*])",
  ].join("|"),
  "gs",
);

function inlineMarkdown(text: string): string {
  let markdown = "";
  let copied = 0;
  for (const match of text.matchAll(INLINE)) {
    const between = text.slice(copied, match.index);
    // Two runs of backticks that touch would be read as one.
    markdown += (between || copied === 0 ? escapeMarkdown(between) : " ") + spanMarkdown(match.groups ?? {});
    copied = match.index + match[0].length;
  }
  return markdown + escapeMarkdown(text.slice(copied));
}

/** A link always shows where it leads, and leads only to the web. */
function spanMarkdown(span: Readonly<Record<string, string | undefined>>): string {
  const { literal, role, reference, code, label, target, bracketed, url, stars, stressed } = span;
  if (role) return codeSpan(roleText(role));
  if (reference) return inlineMarkdown(reference.replace(/\s<(.*)>$/s, " ($1)"));
  if (label) return `${inlineMarkdown(label)} (<${target}>)`;
  if (stressed) return `${stars}${escapeMarkdown(stressed)}${stars}`;
  const address = bracketed ?? url;
  return address ? `<${address}>` : codeSpan(literal ?? code ?? "");
}

/** Sphinx shows `title <target>` as its title, and `~a.b.c` as `c`. */
function roleText(role: string): string {
  const title = role.replace(/\s<[^<>]*>$/, "");
  return title.startsWith("~") ? title.slice(Math.max(0, title.lastIndexOf(".")) + 1) : title.replace(/^[.!]/, "");
}
