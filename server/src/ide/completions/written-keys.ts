/** The keys of a plain dict, as far as the code around it shows them. */
import { lookupName } from "../../scopes/lookup";
import type * as ast from "../../syntax/tree";
import { forEachNode } from "../../syntax/walk";
import type { CompletionSite } from "./site";

export const KEYED_METHODS: readonly string[] = ["get", "pop", "setdefault"];

export interface WrittenKey extends ast.Span {
  readonly value: string;
  readonly isBytes: boolean;
}

/** Those that the container is assigned with, and those that it is stored to or read by elsewhere, in written order. */
export function keysWrittenFor(site: CompletionSite, container: ast.Expression): WrittenKey[] {
  if (container.kind !== "Name" && container.kind !== "Attribute") return [];
  const { source } = site.file;
  const spelling = source.slice(container);
  const isSame = (node: ast.Expression) => node.kind === container.kind && source.slice(node) === spelling;
  const keys: WrittenKey[] = [];
  forEachNode(regionOf(site, container), (node) => keys.push(...keysIn(node, isSame)));
  return keys.filter((key) => key !== site.node).sort((left, right) => left.start - right.start);
}

/** Where the same spelling means the same container: its variable's scope, or for `self.table` the class. */
function regionOf({ scope, path, file }: CompletionSite, container: ast.Expression): ast.Node {
  let root = container;
  while (root.kind === "Attribute") root = root.value;
  if (root.kind !== "Name") return container;
  const enclosingClass =
    root.text === "self" || root.text === "cls" ? path.findLast(({ kind }) => kind === "ClassDef") : undefined;
  return enclosingClass ?? lookupName(scope, root.text)?.scope.node ?? file.parsed.tree;
}

function keysIn(node: ast.Node, isSame: (node: ast.Expression) => boolean): WrittenKey[] {
  switch (node.kind) {
    case "Subscript":
      return isSame(node.value) ? asKey(node.index) : [];
    case "Call": {
      const { callee, args } = node;
      if (callee.kind !== "Attribute" || !isSame(callee.value)) return [];
      if (callee.name.text === "update") return keysOfArguments(node);
      return KEYED_METHODS.includes(callee.name.text) ? asKey(args[0]?.value) : [];
    }
    case "Assign":
      return node.targets.some(isSame) ? keysOfValue(node.value) : [];
    case "AnnotatedAssign":
      return node.value && isSame(node.target) ? keysOfValue(node.value) : [];
    default:
      return [];
  }
}

function keysOfValue(value: ast.Expression): WrittenKey[] {
  if (value.kind === "Dict") return value.entries.flatMap(({ key }) => asKey(key));
  return value.kind === "Call" && value.callee.kind === "Name" && value.callee.text === "dict"
    ? keysOfArguments(value)
    : [];
}

function keysOfArguments({ args }: ast.Call): WrittenKey[] {
  return args.flatMap(({ name, value }) =>
    name ? [{ ...name, value: name.text, isBytes: false }] : keysOfValue(value),
  );
}

function asKey(node: ast.Expression | undefined): WrittenKey[] {
  return node?.kind === "String" ? [node] : [];
}
