/** The places in a file where a refactoring is a well-formed request, going by the syntax alone. */
import { blocksOf } from "../server/src/syntax/blocks";
import fs from "node:fs";
import path from "node:path";
import { statementsWithin, targetsOf } from "../server/src/ide/editing/blocks";
import { parseFile } from "../server/src/syntax/parser";
import type * as ast from "../server/src/syntax/tree";
import { NEWEST_VERSION } from "../server/src/syntax/version";
import { docstringOf, forEachNode } from "../server/src/syntax/walk";

/** Kinds of code action, a move of a file, and a rename of a name. */
export const REQUEST_KINDS = [
  "refactor.extract.variable",
  "refactor.extract.function",
  "refactor.inline",
  "refactor.move",
  "file",
  "rename",
] as const;

export type RequestKind = (typeof REQUEST_KINDS)[number];

export interface Request extends ast.Span {
  readonly kind: RequestKind;
  readonly file: string;
}

const LONGEST_RUN = 3;
const trees = new Map<string, ast.ModuleNode>();

export function requestsIn(file: string, kind: RequestKind): Request[] {
  const text = fs.readFileSync(file, "utf8");
  const tree = trees.get(text) ?? parseFile(text, { version: NEWEST_VERSION, isStub: false }).tree;
  trees.set(text, tree);
  const spans =
    kind !== "file" ? spansFor(tree, kind) : path.basename(file) === "__init__.py" ? [] : [{ start: 0, end: 0 }];
  return spans.map(({ start, end }) => ({ kind, file, start, end }));
}

function spansFor(tree: ast.ModuleNode, kind: Exclude<RequestKind, "file">): ast.Span[] {
  const nodes: ast.Node[] = [];
  forEachNode(tree, (node) => nodes.push(node));
  const functions = nodes.filter((node) => node.kind === "FunctionDef");
  const bodies = functions.map(({ body }) => body.slice(docstringOf(body) ? 1 : 0));
  const statements = bodies.flatMap(statementsWithin);
  const variables = statements
    .flatMap((each) => (each.kind === "Assign" ? targetsOf(each) : []))
    .filter(({ kind }) => kind === "Name");
  const isOrdinary = ({ text }: ast.Identifier): boolean => !/^__.*__$/.test(text);
  switch (kind) {
    case "refactor.extract.variable":
      return nodes.filter(
        (node) =>
          /^(Call|Binary|Comparison|Subscript|Conditional|Comprehension)$/.test(node.kind) &&
          statements.some(({ start, end }) => start <= node.start && node.end <= end),
      );
    case "refactor.extract.function":
      return [...bodies, ...statements.flatMap(blocksOf)].flatMap((block) =>
        block.flatMap(({ start }, i) => block.slice(i, i + LONGEST_RUN).map(({ end }) => ({ start, end }))),
      );
    case "refactor.inline":
      return variables;
    case "refactor.move":
      return tree.body.flatMap((each) => (each.kind === "FunctionDef" || each.kind === "ClassDef" ? each.name : []));
    case "rename":
      return [...variables, ...functions.map(({ name }) => name).filter(isOrdinary)];
  }
}
