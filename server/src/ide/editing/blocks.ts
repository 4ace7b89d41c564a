/** Questions about blocks of statements that the syntax alone answers. */
import { blocksOf } from "../../syntax/blocks";
import type * as ast from "../../syntax/tree";
import { forEachChild, forEachNode } from "../../syntax/walk";

export function contains(outer: ast.Span | undefined, inner: ast.Span): boolean {
  return outer !== undefined && outer.start <= inner.start && inner.end <= outer.end;
}

export function blockContains(block: ast.Block, inner: ast.Span): boolean {
  return block.some((statement) => contains(statement, inner));
}

/** The block of `owner` that has the statement. */
export function blockHolding(owner: ast.Node | undefined, statement: ast.Node): ast.Block | undefined {
  if (!owner || owner.kind === "Lambda") return undefined;
  const blocks = [
    "body" in owner ? owner.body : [],
    "orElse" in owner ? owner.orElse : [],
    "finalBody" in owner ? owner.finalBody : [],
  ];
  return blocks.find((block) => block.some((each) => each === statement));
}

/** What the statement evaluates outside its blocks: all of a simple one, and the tests and subjects of another. */
export function headerOf(statement: ast.Statement): ast.Node[] {
  if (statement.kind === "FunctionDef" || statement.kind === "ClassDef") return [...statement.decorators];
  const parts: ast.Node[] = [];
  const inner = new Set<ast.Node>(blocksOf(statement).flat());
  const add = (node: ast.Node): void => {
    if (node.kind === "IfBranch" || node.kind === "MatchCase" || node.kind === "ExceptHandler") forEachChild(node, add);
    else if (!inner.has(node)) parts.push(node);
  };
  forEachChild(statement, add);
  return parts;
}

/** The block's statements and those nested in them, in written order. */
export function statementsWithin(block: ast.Block): ast.Statement[] {
  return block.flatMap((statement) => [statement, ...blocksOf(statement).flatMap(statementsWithin)]);
}

/** Whether the block ends in a statement that leaves it. */
export function endsInExit(block: ast.Block): boolean {
  return /^(Return|Raise|Continue|Break)$/.test(block.at(-1)?.kind ?? "");
}

/** The names, attributes and items that an assignment or a loop stores into. */
export function targetsOf(statement: ast.Statement): ast.Expression[] {
  const unpacked = (node: ast.Expression): ast.Expression[] =>
    node.kind === "Tuple" || node.kind === "List"
      ? node.elements.flatMap(unpacked)
      : node.kind === "Starred"
        ? unpacked(node.value)
        : [node];
  if (statement.kind === "With") return statement.items.flatMap(({ target }) => (target ? unpacked(target) : []));
  if ("targets" in statement) return statement.targets.flatMap(unpacked);
  return "target" in statement ? unpacked(statement.target) : [];
}

export function hasNode(root: ast.Node, isWanted: (node: ast.Node) => boolean): boolean {
  let isFound = false;
  forEachNode(root, (node) => (isFound ||= isWanted(node)));
  return isFound;
}

/** The call that a statement consists of. */
export function loneCallOf(statement: ast.Statement): ast.Call | undefined {
  const value = statement.kind === "ExpressionStatement" ? statement.value : undefined;
  const call = value?.kind === "Await" ? value.value : value;
  return call?.kind === "Call" ? call : undefined;
}

export function isNone(node: ast.Node | undefined): boolean {
  return node?.kind === "Constant" && node.value === "None";
}

/** The statements of the region, nested ones too, that an exit in front of `first` would skip. */
export function statementsFrom(region: ast.Block, first: ast.Span): ast.Statement[] {
  return statementsWithin(region).filter(({ start }) => start >= first.start);
}
