/** Source text on one line, shortened by leaving out whole parts, so that its brackets and quotes still pair up. */
import type { SourceFile } from "../../checker/engine/host";
import { MAX_EXCERPT_LENGTH } from "../../limits";
import type * as ast from "../../syntax/tree";

export function excerptOf(file: SourceFile, node: ast.Node, width = MAX_EXCERPT_LENGTH): string {
  const text = oneLine(file, node);
  if (text.length <= width) return text;
  const part = (inner: ast.Node, rest: number): string =>
    width - rest < 4 ? "…" : excerptOf(file, inner, width - rest);
  switch (node.kind) {
    case "Name":
    case "Identifier":
      return text;
    case "Attribute": {
      const owner = part(node.value, node.name.text.length + 1);
      return `${node.value.start === node.start && owner !== "…" ? owner : "(…)"}.${node.name.text}`;
    }
    case "Call":
      return `${part(node.callee, 3)}(${node.args.length > 0 ? "…" : ""})`;
    case "Subscript":
      return `${part(node.value, 3)}[…]`;
    case "Await":
      return `await ${part(node.value, 6)}`;
    case "Unary":
      return `${node.operator === "not" ? "not " : node.operator}${node.operand.end === node.end ? part(node.operand, 4) : "(…)"}`;
    case "Binary":
      return `${node.left.start === node.start ? part(node.left, 5) : "(…)"} ${node.operator} …`;
    case "Comparison":
      return `${part(node.left, 8)} ${node.links[0].operator} …`;
    case "Logical":
      return `${node.operands[0] ? part(node.operands[0], 6) : "…"} ${node.operator} …`;
    case "Conditional":
      return `… if ${part(node.test, 12)} else …`;
    case "Walrus":
      return `${node.target.text} := …`;
    case "Lambda":
      return "lambda …";
    case "ClassPattern":
      return `${part(node.cls, 3)}(…)`;
    case "String":
    case "FormattedString":
      return stringExcerpt(text, width);
    case "Tuple":
    case "List":
    case "Set": {
      const [opener, closer] = BRACKETS[node.kind];
      const [first, second] = node.elements;
      return `${opener}${first ? part(first, 5) : "…"}${second ? ", …" : ""}${closer}`;
    }
    case "Dict": {
      const key = node.entries[0]?.key;
      return key ? `{${part(key, 8)}: …${node.entries.length > 1 ? ", …" : ""}}` : "{…}";
    }
    case "Comprehension": {
      const [opener, closer] = BRACKETS[node.form === "list" ? "List" : node.form === "generator" ? "Tuple" : "Set"];
      return `${opener}${node.key ? `${part(node.key, 11)}: …` : part(node.element, 8)} for …${closer}`;
    }
    default: {
      const [, opener = "", closer = ""] = /^([([{]).*([)\]}])$/s.exec(text) ?? [];
      return `${opener}…${closer}`;
    }
  }
}

const BRACKETS = { Tuple: "()", List: "[]", Set: "{}" };

/** Keeps the first words, up to anything that would have to be closed: a quote, an escape or a brace. */
function stringExcerpt(text: string, width: number): string {
  const [, prefix = "", quote = '"', words = ""] = /^(\w*)(["'])\2*([^"'\\{]*)/.exec(text) ?? [];
  const kept = [...words].slice(0, Math.max(0, width - prefix.length - 3)).join("");
  return `${prefix}${quote}${kept}…${quote}`;
}

/** Without its comments, and with no space where a line ended or began at a bracket. */
export function oneLine({ source, parsed }: SourceFile, { start, end }: ast.Span): string {
  let text = source.text.slice(start, end);
  if (!/[\r\n]/.test(text)) return text;
  for (const comment of parsed.comments.filter((each) => start <= each.start && each.end <= end).reverse())
    text = text.slice(0, comment.start - start) + text.slice(comment.end - start);
  const lines = text.split(/\\?[\r\n]+/).map((line) => line.trim());
  return lines.filter(Boolean).reduce((joined, line) => {
    if (/^[)\]}]/.test(line)) return joined.replace(/,$/, "") + line;
    return joined === "" || /[([{]/.test(joined.slice(-1)) || line.startsWith(".")
      ? joined + line
      : `${joined} ${line}`;
  }, "");
}
