/**
 * The statements of a body that some expressions rest on. A summary runs only those, so that it costs little and
 * depends on little: running whole bodies would tie most of a class's attributes and methods into one cycle.
 *
 * A key is a name (`x`), its first attribute (`x.a`), or its items (`x[`).
 */
import type { Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { forEachChild, forEachNode } from "../../syntax/walk";
import type { Type } from "../../types/type";

export interface Slice {
  readonly nodes: ReadonlySet<ast.Node>;
  /** Whether every statement that bears on the name is included. */
  readonly tracks: (name: string) => boolean;
  /** The target whose value is wanted, and what was last assigned to it. */
  target: ast.Node | undefined;
  assigned: Type | undefined;
  /** Called when the flow reaches an included `def` or `class`. */
  onDefinition: ((node: ast.Node) => void) | undefined;
  readonly returns: Type[];
  readonly yields: Type[];
}

/** A simple statement, a test, or the header of a compound statement. */
export interface Step {
  readonly node: ast.Node;
  readonly inputs: readonly ast.Node[];
  /** The outermost loop around it, which may run it before steps that are written earlier. */
  readonly loop: ast.Node | undefined;
  /** It decides whether the end of the body is reached. */
  readonly isTrailing: boolean;
}

export interface BodyIndex {
  readonly steps: readonly Step[];
  readonly affecting: ReadonlyMap<string, readonly Step[]>;
  readonly tested: ReadonlySet<string>;
}

const INDEXES = new WeakMap<ast.Block, BodyIndex>();

export function blockOf({ node }: Scope): ast.Block {
  return node.kind === "Module" || node.kind === "ClassDef" || node.kind === "FunctionDef" ? node.body : [];
}

export function indexOf(scope: Scope): BodyIndex {
  const block = blockOf(scope);
  let index = INDEXES.get(block);
  if (!index) INDEXES.set(block, (index = buildIndex(scope, block)));
  return index;
}

/** The name that a place starts at, and its key. */
function keysOfPlace(node: ast.Node): [string, string] | undefined {
  if (node.kind === "Name") return [node.text, node.text];
  if (node.kind !== "Attribute" && node.kind !== "Subscript") return undefined;
  if (node.value.kind !== "Name") return keysOfPlace(node.value);
  return [node.value.text, node.kind === "Attribute" ? `${node.value.text}.${node.name.text}` : `${node.value.text}[`];
}

/** Calls `visit` for each place that the expression reads. */
export function forEachPlace(node: ast.Node, visit: (name: string, key: string) => void): void {
  if (node.kind === "Name") return visit(node.text, node.text);
  if ((node.kind === "Attribute" || node.kind === "Subscript") && node.value.kind === "Name") {
    const { text } = node.value;
    visit(text, node.kind === "Attribute" ? `${text}.${node.name.text}` : `${text}[`);
    if (node.kind === "Subscript") forEachPlace(node.index, visit);
  } else if (node.kind !== "String") forEachChild(node, (child) => forEachPlace(child, visit));
}

function buildIndex(scope: Scope, root: ast.Block): BodyIndex {
  const steps: Step[] = [];
  const affecting = new Map<string, Step[]>();
  const tested = new Set<string>();
  const receiver =
    scope.node.kind === "FunctionDef" && scope.parent?.kind === "class"
      ? scope.node.parameters[0]?.name.text
      : undefined;

  const add = (
    node: ast.Node,
    inputs: readonly (ast.Node | undefined)[],
    loop: ast.Node | undefined,
    isTrailing = false,
  ): ((key: string) => void) => {
    const step = { node, inputs: inputs.filter((input) => input !== undefined), loop, isTrailing };
    steps.push(step);
    const affects = (key: string): void => {
      const list = affecting.get(key);
      if (!list) affecting.set(key, [step]);
      else if (list.at(-1) !== step) list.push(step);
    };
    if (scope.module.node.hasWalrus) {
      for (const input of step.inputs)
        forEachNode(input, (inner) => inner.kind === "Walrus" && affects(inner.target.text));
    }
    return affects;
  };
  const writes = (target: ast.Node | undefined, affects: (key: string) => void): void => {
    const keys = target && keysOfPlace(target);
    if (keys) affects(keys[1]);
    else if (target && target.kind !== "ValuePattern") forEachChild(target, (child) => writes(child, affects));
  };
  const tests = (test: ast.Node, affects: (key: string) => void): void =>
    forEachPlace(test, (name, key) => {
      // Testing a member may tell the arms of its owner apart, but `self` has only one.
      for (const each of key === name || name === receiver ? [key] : [key, name]) {
        affects(each);
        tested.add(each);
      }
    });

  const visitBlock = (block: ast.Block, loop: ast.Node | undefined, isTrailing: boolean): void => {
    for (const statement of block) visit(statement, loop, isTrailing && statement === block.at(-1));
  };
  const visit = (node: ast.Statement, loop: ast.Node | undefined, isTrailing: boolean): void => {
    switch (node.kind) {
      case "Assign": {
        const affects = add(node, [node.value, ...node.targets.filter((target) => target.kind === "Subscript")], loop);
        return node.targets.forEach((target) => writes(target, affects));
      }
      case "AnnotatedAssign":
        return writes(node.target, add(node, [node.value], loop));
      case "AugmentedAssign":
        return writes(node.target, add(node, [node.target, node.value], loop));
      case "Assert":
        return tests(node.test, add(node.test, [node.test], loop));
      case "ExpressionStatement":
      case "Return":
        return void add(node, [node.value], loop);
      case "FunctionDef":
      case "ClassDef":
      case "TypeAlias":
        return add(node, [], loop)(node.name.text);
      case "Import":
      case "ImportFrom": {
        const affects = add(node, [], loop);
        const names =
          node.kind === "Import"
            ? node.modules.map(({ alias, module }) => alias ?? module.parts[0])
            : node.names.map(({ alias, name }) => alias ?? name);
        return names.forEach((name) => affects(name?.text ?? ""));
      }
      case "If":
        for (const { test, body } of node.branches) {
          tests(test, add(test, [test], loop, isTrailing && node.orElse.length === 0 && node.branches.length > 1));
          visitBlock(body, loop, isTrailing);
        }
        return visitBlock(node.orElse, loop, isTrailing);
      case "While":
      case "For":
        if (node.kind === "For") writes(node.target, add(node, [node.iterable], loop ?? node));
        else tests(node.test, add(node.test, [node.test], loop ?? node));
        visitBlock(node.body, loop ?? node, false);
        return visitBlock(node.orElse, loop, isTrailing);
      case "With": {
        const affects = add(
          node,
          node.items.map(({ manager }) => manager),
          loop,
        );
        for (const { target } of node.items) writes(target, affects);
        return visitBlock(node.body, loop, isTrailing);
      }
      case "Try":
        visitBlock(node.body, loop, isTrailing);
        for (const handler of node.handlers) {
          writes(handler.target, add(handler, [handler.caught], loop));
          visitBlock(handler.body, loop, isTrailing);
        }
        visitBlock(node.orElse, loop, isTrailing);
        return visitBlock(node.finalBody, loop, false);
      case "Match": {
        const affects = add(node, [node.subject, ...node.cases.map(({ guard }) => guard)], loop, isTrailing);
        tests(node.subject, affects);
        for (const { pattern, guard, body } of node.cases) {
          writes(pattern, affects);
          if (guard) tests(guard, affects);
          visitBlock(body, loop, isTrailing);
        }
        return;
      }
      default:
    }
  };
  visitBlock(root, undefined, true);
  return { steps, affecting, tested };
}

/** Whether what the key holds depends on where in the body it is read. If not, its own summary serves. */
export function isFlowSensitive(scope: Scope, name: string, key: string): boolean {
  const symbol = scope.symbols.get(name);
  if (!symbol && scope.kind !== "function") return false;
  const { affecting, tested } = indexOf(scope);
  if (key !== name || !symbol) return affecting.has(key);
  const [first, second] = symbol.bindings;
  if (second) return symbol.bindings.some(({ kind }) => kind !== "function" && kind !== "import");
  if (first?.kind === "variable" && first.annotation && first.value && scope.kind === "function") return true;
  return tested.has(name) && (first?.kind === "variable" || first?.kind === "parameter");
}

export function readsFlow(scope: Scope, node: ast.Node): boolean {
  let isSensitive = false;
  forEachPlace(
    node,
    (name, key) =>
      (isSensitive ||= isFlowSensitive(scope, name, name) || (key !== name && isFlowSensitive(scope, name, key))),
  );
  return isSensitive;
}

/** The given steps, with all that they rest on. `reads` are further names that are read at the last of them. */
export function sliceFor(scope: Scope, goals: readonly Step[], reads: readonly string[] = []): Slice {
  const { affecting } = indexOf(scope);
  const nodes = new Set<ast.Node>();
  const keys = new Set<string>();
  const pending: Step[] = [];
  const limit = goals.reduce((end, { node, loop }) => Math.max(end, loop?.end ?? node.start), 0);
  const include = (step: Step): void => {
    if (!nodes.has(step.node)) pending.push(step);
    nodes.add(step.node);
  };
  const need = (name: string, key: string): void => {
    if (keys.has(key) || !isFlowSensitive(scope, name, key)) return;
    keys.add(key);
    for (const step of affecting.get(key) ?? []) if (step.node.start <= limit) include(step);
  };
  goals.forEach(include);
  for (const name of reads) need(name, name);
  for (let step = pending.pop(); step; step = pending.pop()) {
    for (const input of step.inputs) {
      forEachPlace(input, (name, key) => {
        need(name, name);
        need(name, key);
      });
    }
  }
  return {
    nodes,
    tracks: (name) => keys.has(name),
    target: undefined,
    assigned: undefined,
    onDefinition: undefined,
    returns: [],
    yields: [],
  };
}

/** The step that evaluates a node. */
export function stepAround(scope: Scope, node: ast.Node): Step | undefined {
  const { steps, affecting } = indexOf(scope);
  const candidates = affecting.get(keysOfPlace(node)?.[1] ?? "") ?? steps;
  return candidates.findLast((step) => step.node.start <= node.start && node.end <= step.node.end);
}
