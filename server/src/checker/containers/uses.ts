/** What a body does with the containers that its names hold, by syntax alone. */
import type { Target } from "../../scopes/scope";
import { forEachHeaderPart, walkBlock } from "../../scopes/statements";
import type * as ast from "../../syntax/tree";
import { forEachChild } from "../../syntax/walk";
import { defineBlockTable } from "../engine/block-tables";
import { lastNameOf } from "../project-index/kinds";

/** The keys that lead from a variable to a container inside it. One that is not a literal string is absent. */
export type Path = readonly (string | undefined)[];

/** Something put into a container. */
export interface Store {
  readonly statement: ast.Statement;
  readonly path: Path;
  /** `one` puts in the value, under `key` if it is a mapping. `all` puts in each of the value's items or entries. */
  readonly count: "one" | "all";
  readonly key: ast.Expression | ast.Identifier | undefined;
  /** Absent when it cannot be worked out from the statement's start, as inside a comprehension. */
  readonly value: ast.Expression | undefined;
}

export interface Uses {
  readonly stores: Store[];
  /** Code that we do not follow may get hold of the container, or a key may be taken out of it. */
  isExposed: boolean;
}

export interface BodyUses {
  /** By `name` or `name.attribute`. */
  readonly byKey: Map<string, Uses>;
  readonly nested: ast.FunctionDef[];
  readonly classes: ast.ClassDef[];
}

const CONSTRUCTORS = new Set(["list", "set", "dict", "deque", "defaultdict", "OrderedDict"]);

/** Whether the expression makes a container that nothing else refers to yet. */
export function isNewContainer(node: ast.Expression | undefined): boolean {
  switch (node?.kind) {
    case "List":
    case "Set":
    case "Dict":
      return true;
    case "Comprehension":
      return node.form !== "generator";
    case "Binary":
      return node.left.kind === "List" || node.right.kind === "List";
    case "Call":
      return CONSTRUCTORS.has(lastNameOf(node.callee) ?? "");
    default:
      return false;
  }
}

export const usesIn = defineBlockTable((block, scope): BodyUses => new UseFinder(block, scope.module.target).found);

/** For each method that puts one item in, which argument that is. */
const ADDING: Partial<Record<string, number>> = { append: 0, appendleft: 0, add: 0, insert: 1 };
const EXTENDING = new Set(["extend", "extendleft", "update"]);
const READING = new Set(["get", "keys", "values", "items", "copy", "index", "count"]);
const READERS = new Set(["len", "print", "sorted", "str", "repr", "list", "dict", "min", "max", "sum"]);

/** Whether the callee, by its name, puts something into a standard container. */
export function isContainerMethod(callee: ast.Expression): boolean {
  const name = callee.kind === "Attribute" ? callee.name.text : "";
  return Object.hasOwn(ADDING, name) || EXTENDING.has(name) || name === "setdefault";
}

interface Destination {
  readonly key: string;
  readonly path: Path;
}

class UseFinder {
  readonly found: BodyUses = { byKey: new Map(), nested: [], classes: [] };
  private statement: ast.Statement | undefined;
  /** How many lambdas and comprehensions lie around the node in hand. */
  private innerScopes = 0;

  constructor(block: ast.Block, target: Target) {
    walkBlock(block, target, {
      target() {},
      statement: (statement) => {
        this.statement = statement;
        this.visitStatement(statement, target);
      },
    });
  }

  private visitStatement(node: ast.Statement, target: Target): void {
    if (node.kind === "FunctionDef") this.found.nested.push(node);
    else if (node.kind === "ClassDef") this.found.classes.push(node);
    if (node.kind === "Assign") {
      for (const each of node.targets) this.assign(each, node.value);
      this.visit(node.value);
    } else if (node.kind === "AugmentedAssign") this.augment(node);
    else if (node.kind === "Delete") {
      for (const each of node.targets) this.visit(each.kind === "Subscript" ? each.value : each);
    } else if (node.kind === "For") this.read(node.iterable);
    else forEachHeaderPart(node, target, (part) => this.visit(part));
  }

  private assign(target: ast.Expression, value: ast.Expression | undefined): void {
    if (target.kind === "Tuple" || target.kind === "List")
      for (const each of target.elements) this.assign(each, undefined);
    if (target.kind !== "Subscript") return;
    const isSlice = target.index.kind === "Slice";
    this.store(target.value, isSlice ? "all" : "one", isSlice ? undefined : target.index, value);
    this.visit(target.index);
  }

  private augment({ target, operator, value }: ast.AugmentedAssign): void {
    const isNumber = value.kind === "Number" && (value.form !== "int" || operator !== "*");
    if (target.kind === "Subscript" && isNumber) this.store(target.value, "one", target.index, value);
    else if (operator === "+" || operator === "|") this.store(target, "all", undefined, value);
    this.visit(value);
  }

  /** Visits an expression whose value may go anywhere. */
  private visit(node: ast.Node): void {
    const key = keyOf(node);
    if (key !== undefined) {
      this.usesOf(key).isExposed = true;
      if (node.kind === "Attribute") this.visit(node.value);
    } else if (node.kind === "Subscript") {
      this.read(node.value);
      this.visit(node.index);
    } else if (node.kind === "Call") this.visitCall(node);
    else if (node.kind === "Comparison")
      [node.left, ...node.links.map(({ right }) => right)].forEach((each) => this.read(each));
    else if (node.kind === "FormattedString") node.fields.forEach((field) => this.read(field));
    else if (node.kind !== "String") {
      const isScope = node.kind === "Lambda" || node.kind === "Comprehension";
      if (isScope) this.innerScopes++;
      forEachChild(node, (child) => this.visit(child));
      if (isScope) this.innerScopes--;
    }
  }

  /** Visits an expression whose value is only looked at. */
  private read(node: ast.Expression): void {
    if (keyOf(node) === undefined) this.visit(node);
  }

  private visitCall({ callee, args }: ast.Call): void {
    const method = callee.kind === "Attribute" ? callee.name.text : "";
    const added = args[ADDING[method] ?? -1];
    if (callee.kind !== "Attribute") this.visit(callee);
    else if (added) this.store(callee.value, "one", undefined, added.value);
    else if (method === "setdefault") this.store(callee.value, "one", args[0]?.value, args[1]?.value);
    else if (EXTENDING.has(method)) {
      for (const { name, value, star } of args)
        this.store(callee.value, name ? "one" : "all", name, star === "*" ? undefined : value);
    } else if (READING.has(method)) this.read(callee.value);
    else this.visit(callee.value);
    const isReader = callee.kind === "Name" && READERS.has(callee.text);
    for (const { value, star } of args) {
      if (star || isReader) this.read(value);
      else this.visit(value);
    }
  }

  private store(container: ast.Expression, count: Store["count"], key: Store["key"], value: Store["value"]): void {
    const { statement } = this;
    const target = targetOf(container);
    this.read(container);
    if (!target || !statement) return;
    const isPlain = this.innerScopes === 0 && statement.kind !== "If" && statement.kind !== "While";
    const known = isPlain ? { key, value } : { key: undefined, value: undefined };
    this.usesOf(target.key).stores.push({ statement, path: target.path, count, ...known });
  }

  private usesOf(key: string): Uses {
    const { byKey } = this.found;
    let uses = byKey.get(key);
    if (!uses) byKey.set(key, (uses = { stores: [], isExposed: false }));
    return uses;
  }
}

function keyOf(node: ast.Node): string | undefined {
  if (node.kind === "Name") return node.text;
  return node.kind === "Attribute" && node.value.kind === "Name" ? `${node.value.text}.${node.name.text}` : undefined;
}

/** `rows`, `rows[i]` and `rows.setdefault(k, [])` all lead into `rows`. */
function targetOf(node: ast.Expression): Destination | undefined {
  const key = keyOf(node);
  if (key !== undefined) return { key, path: [] };
  const isLookUp =
    node.kind === "Call" && node.callee.kind === "Attribute" && ["setdefault", "get"].includes(node.callee.name.text);
  const [container, index] =
    node.kind === "Subscript"
      ? [node.value, node.index]
      : isLookUp && node.callee.kind === "Attribute"
        ? [node.callee.value, node.args[0]?.value]
        : [];
  const outer = container && targetOf(container);
  return outer && { key: outer.key, path: [...outer.path, index?.kind === "String" ? index.value : undefined] };
}
