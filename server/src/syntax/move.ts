/** Shifts the offsets of what follows an edit. That is half of the file at each keystroke, so it has to be quick. */
import type * as ast from "./tree";
import { forEachChild } from "./walk";

/** All the nodes of one function's body. Names stand apart: they are half of them, and a loop over one shape is fast. */
interface BodyNodes {
  readonly names: ast.Span[];
  readonly others: ast.Span[];
  readonly functions: ast.FunctionDef[];
  /** Any of them may come to hold a parsed annotation. */
  readonly strings: ast.StringLiteral[];
}

const nodesByBody = new WeakMap<ast.Block, BodyNodes>();

export function move(root: ast.Node, distance: number): void {
  const pending = distance === 0 ? [] : [root];
  const add = (child: ast.Node): void => void pending.push(child);
  for (let node = pending.pop(); node; node = pending.pop()) {
    node.start += distance;
    node.end += distance;
    forEachChild(node, add);
    if (node.kind !== "FunctionDef") continue;
    node.headerEnd += distance;
    // The statements were the last of its children.
    for (let count = node.body.length; count > 0; count--) pending.pop();
    moveBody(nodesOf(node.body), distance);
  }
}

function moveBody({ names, others, functions, strings }: BodyNodes, distance: number): void {
  for (const name of names) {
    name.start += distance;
    name.end += distance;
  }
  for (const node of others) {
    node.start += distance;
    node.end += distance;
  }
  for (const inner of functions) inner.headerEnd += distance;
  for (const { quoted } of strings) if (quoted) move(quoted.expression, distance);
}

function nodesOf(body: ast.Block): BodyNodes {
  const known = nodesByBody.get(body);
  if (known) return known;
  const nodes: BodyNodes = { names: [], others: [], functions: [], strings: [] };
  const pending: ast.Node[] = [...body];
  const add = (child: ast.Node): void => void pending.push(child);
  for (let node = pending.pop(); node; node = pending.pop()) {
    (node.kind === "Name" || node.kind === "Identifier" ? nodes.names : nodes.others).push(node);
    if (node.kind === "FunctionDef") nodes.functions.push(node);
    if (node.kind === "String") nodes.strings.push(node);
    else forEachChild(node, add);
  }
  nodesByBody.set(body, nodes);
  return nodes;
}
