/** Which node a cursor or a selection is about. */
import type * as ast from "../../syntax/tree";
import { forEachChild, pathTo } from "../../syntax/walk";

const EXPRESSION_KINDS: ReadonlySet<string> = new Set<ast.Expression["kind"]>([
  ...(["Name", "Constant", "Number", "String", "FormattedString", "Attribute", "Subscript", "Slice", "Call"] as const),
  ...(["Binary", "Unary", "Logical", "Comparison", "Conditional", "Walrus", "Lambda", "Starred", "Await"] as const),
  ...(["Yield", "YieldFrom", "Tuple", "List", "Set", "Dict", "Comprehension"] as const),
]);

export function isExpression(node: ast.Node): node is ast.Expression {
  return EXPRESSION_KINDS.has(node.kind);
}

export interface HoverTarget {
  readonly node: ast.Expression | ast.Identifier;
  /** From the module inwards, without the node itself. */
  readonly ancestors: readonly ast.Node[];
}

/** A name or a literal stands for itself; an operator, a keyword or a bracket, for the expression that it is part of. */
export function targetAtCursor(tree: ast.ModuleNode, text: string, cursor: number): HoverTarget | undefined {
  const isAfterWord =
    /[\p{ID_Continue}\udc00-\udfff]/u.test(text.charAt(cursor - 1)) && /^[\s([.,:=]?$/.test(text.charAt(cursor));
  const isAfterCloser = /[)\]}"']/.test(text.charAt(cursor - 1)) && /^\s?$/.test(text.charAt(cursor));
  const offset = isAfterWord || isAfterCloser ? cursor - 1 : cursor;
  const path = pathTo(tree, offset);
  path.length = path.findLastIndex(({ end }) => offset < end) + 1;
  const node = path.at(-1);
  if (!node || (node.kind !== "String" && /^\s?$/.test(text.charAt(offset)))) return undefined;
  return targetOf([...path, ...parenthesizedAt(node, text, offset)]);
}

/** An expression's span leaves out the parentheses around it, which still stand for it. */
function parenthesizedAt(parent: ast.Node, text: string, offset: number): ast.Node[] {
  const bracket = text.charAt(offset);
  const ownsBrackets = parent.kind === "Call" || parent.kind === "Tuple" || parent.kind === "Comprehension";
  const isOwn = bracket === ")" ? offset === parent.end - 1 : offset === parent.start || parent.kind === "Call";
  if ((bracket !== "(" && bracket !== ")") || (ownsBrackets && isOwn)) return [];
  let found: ast.Node | undefined;
  forEachChild(parent, (child) => {
    const isInside =
      bracket === ")"
        ? child.end <= offset && /^[\s)]*$/.test(text.slice(child.end, offset))
        : child.start > offset && /^[\s(]*$/.test(text.slice(offset, child.start));
    if (isInside && isExpression(child)) found ??= child;
  });
  return found ? [found] : [];
}

/** The selection may take in space and parentheses around the expression. */
export function selectedTarget(tree: ast.ModuleNode, text: string, { start, end }: ast.Span): HoverTarget | undefined {
  const path = pathTo(tree, start + Math.max(0, text.slice(start, end).search(/[^\s(]/)));
  const index = path.findIndex(
    (node) =>
      (isExpression(node) || node.kind === "Identifier") &&
      start <= node.start &&
      node.end <= end &&
      /^[\s)]*$/.test(text.slice(node.end, end)),
  );
  return targetOf(path.slice(0, index + 1));
}

function targetOf(path: readonly ast.Node[]): HoverTarget | undefined {
  const [parent, node] = path.slice(-2);
  if (!parent || !node || (node.kind !== "Identifier" && !isExpression(node))) return undefined;
  const ancestors = path.slice(0, -1);
  if (node.kind === "Identifier" && parent.kind === "Attribute") return node.text ? targetOf(ancestors) : undefined;
  // A docstring's type tells nothing, and its hover would cover the text that is being read.
  if (node.kind === "String" && parent.kind === "ExpressionStatement") return undefined;
  return node.start < node.end ? { node, ancestors } : undefined;
}
