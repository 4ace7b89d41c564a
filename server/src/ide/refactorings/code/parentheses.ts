/** Whether an expression needs parentheses to stand in the place of another. */
import type * as ast from "../../../syntax/tree";
import type { Site } from "../../semantics/sites";

/** Python's levels of precedence, loosest first. */
const LEVELS = [
  "list",
  "lambda",
  "if",
  "or",
  "and",
  "not",
  "==",
  "|",
  "^",
  "&",
  "<< >>",
  "+ -",
  "* / // % @",
  "~",
  "**",
  "await",
  "atom",
];

const level = (word: string): number => LEVELS.findIndex((each) => each.split(" ").includes(word));

function levelOf(node: ast.Node): number {
  switch (node.kind) {
    case "Tuple":
      return level(node.isParenthesized ? "atom" : "list");
    case "Yield":
    case "YieldFrom":
    case "Walrus":
      return level("list");
    case "Lambda":
      return level("lambda");
    case "Conditional":
      return level("if");
    case "Logical":
    case "Binary":
      return level(node.operator);
    case "Unary":
      return level(node.operator === "not" ? "not" : "~");
    case "Comparison":
      return level("==");
    case "Await":
      return level("await");
    default:
      return level("atom");
  }
}

/** The loosest level that can stand at the site. */
function levelWantedAt({ node, parent }: Site): number {
  const holder = parent?.node;
  switch (holder?.kind) {
    case "Assign":
    case "ExpressionStatement":
      return level("list");
    case "Attribute":
    case "Call":
    case "Await":
      return level("atom");
    case "Subscript":
      return level(holder.value === node ? "atom" : "lambda");
    case "Binary":
      // `**` alone groups from the right.
      return levelOf(holder) + Number((holder.left === node) === (holder.operator === "**"));
    case "Logical":
    case "Comparison":
    case "Conditional":
      return levelOf(holder) + 1;
    case "Unary":
      return levelOf(holder);
    case "Starred":
    case "Dict":
      return level(
        holder.kind === "Dict" && holder.entries.some(({ key, value }) => key && value === node) ? "if" : "|",
      );
    case "ComprehensionClause":
      return level("or");
    case "FormattedString":
    case "Slice":
      return level("if");
    default:
      return level("lambda");
  }
}

export function needsParentheses(value: ast.Expression, site: Site): boolean {
  const holder = site.parent?.node.kind;
  if (holder === "Return" && value.kind === "Tuple") return false;
  if (holder === "Attribute" && value.kind === "Number") return true;
  // Two braces in a row are an f-string's way to write one.
  if (holder === "FormattedString" && /^(Dict|Set|Comprehension)$/.test(value.kind)) return true;
  return levelOf(value) < levelWantedAt(site);
}
