import type * as ast from "./tree";

type Visit = (child: ast.Node) => void;

/** Visits a node's children in source order, with its type comment and its quoted annotation if that is parsed. */
export function forEachChild(node: ast.Node, visit: Visit): void {
  switch (node.kind) {
    case "Name":
    case "Identifier":
    case "Constant":
    case "Number":
    case "Missing":
    case "Pass":
    case "Break":
    case "Continue":
      return;
    case "String":
      if (node.quoted !== undefined) visit(node.quoted.expression);
      return;
    case "Attribute":
      visit(node.value);
      visit(node.name);
      return;
    case "Call":
      visit(node.callee);
      visitAll(node.args, visit);
      return;
    case "Argument":
      visitOptional(node.name, visit);
      visit(node.value);
      return;
    case "Subscript":
      visit(node.value);
      visit(node.index);
      return;
    case "Slice":
      visitOptional(node.lower, visit);
      visitOptional(node.upper, visit);
      visitOptional(node.step, visit);
      return;
    case "FormattedString":
      visitAll(node.fields, visit);
      return;
    case "Binary":
      visit(node.left);
      visit(node.right);
      return;
    case "Unary":
      visit(node.operand);
      return;
    case "Logical":
      visitAll(node.operands, visit);
      return;
    case "Comparison":
      visit(node.left);
      for (const link of node.links) visit(link.right);
      return;
    case "Conditional":
      visit(node.whenTrue);
      visit(node.test);
      visit(node.whenFalse);
      return;
    case "Walrus":
    case "AugmentedAssign":
      visit(node.target);
      visit(node.value);
      return;
    case "Lambda":
      visitAll(node.parameters, visit);
      visit(node.body);
      return;
    case "Starred":
    case "Await":
    case "YieldFrom":
    case "ValuePattern":
    case "ExpressionStatement":
      visit(node.value);
      return;
    case "Yield":
    case "Return":
      visitOptional(node.value, visit);
      return;
    case "Tuple":
    case "List":
    case "Set":
    case "SequencePattern":
      visitAll(node.elements, visit);
      return;
    case "Dict":
      for (const entry of node.entries) {
        visitOptional(entry.key, visit);
        visit(entry.value);
      }
      return;
    case "Comprehension":
      visitOptional(node.key, visit);
      visit(node.element);
      visitAll(node.clauses, visit);
      return;
    case "ComprehensionClause":
      visit(node.target);
      visit(node.iterable);
      visitAll(node.conditions, visit);
      return;
    case "CapturePattern":
      visitOptional(node.pattern, visit);
      visitOptional(node.target, visit);
      return;
    case "StarPattern":
      visitOptional(node.target, visit);
      return;
    case "MappingPattern":
      for (const entry of node.entries) {
        visit(entry.key);
        visit(entry.pattern);
      }
      visitOptional(node.rest, visit);
      return;
    case "ClassPattern":
      visit(node.cls);
      for (const argument of node.args) {
        visitOptional(argument.name, visit);
        visit(argument.pattern);
      }
      return;
    case "OrPattern":
      visitAll(node.alternatives, visit);
      return;
    case "Assign":
      visitAll(node.targets, visit);
      visit(node.value);
      visitOptional(node.typeComment, visit);
      return;
    case "AnnotatedAssign":
      visit(node.target);
      visit(node.annotation);
      visitOptional(node.value, visit);
      return;
    case "TypeAlias":
      visit(node.name);
      visitAll(node.typeParameters, visit);
      visit(node.value);
      return;
    case "TypeParameter":
      visit(node.name);
      visitOptional(node.bound, visit);
      visitOptional(node.defaultValue, visit);
      return;
    case "Raise":
      visitOptional(node.exception, visit);
      visitOptional(node.cause, visit);
      return;
    case "Assert":
      visit(node.test);
      visitOptional(node.message, visit);
      return;
    case "Delete":
      visitAll(node.targets, visit);
      return;
    case "Global":
    case "Nonlocal":
      visitAll(node.names, visit);
      return;
    case "ModuleName":
      visitAll(node.parts, visit);
      return;
    case "Import":
      visitAll(node.modules, visit);
      return;
    case "ImportedModule":
      visit(node.module);
      visitOptional(node.alias, visit);
      return;
    case "ImportFrom":
      visit(node.module);
      visitAll(node.names, visit);
      return;
    case "ImportedName":
      visit(node.name);
      visitOptional(node.alias, visit);
      return;
    case "If":
      visitAll(node.branches, visit);
      visitAll(node.orElse, visit);
      return;
    case "IfBranch":
      visit(node.test);
      visitAll(node.body, visit);
      return;
    case "While":
      visit(node.test);
      visitAll(node.body, visit);
      visitAll(node.orElse, visit);
      return;
    case "For":
      visit(node.target);
      visit(node.iterable);
      visitAll(node.body, visit);
      visitAll(node.orElse, visit);
      return;
    case "With":
      for (const item of node.items) {
        visit(item.manager);
        visitOptional(item.target, visit);
      }
      visitAll(node.body, visit);
      return;
    case "Try":
      visitAll(node.body, visit);
      visitAll(node.handlers, visit);
      visitAll(node.orElse, visit);
      visitAll(node.finalBody, visit);
      return;
    case "ExceptHandler":
      visitOptional(node.caught, visit);
      visitOptional(node.target, visit);
      visitAll(node.body, visit);
      return;
    case "Match":
      visit(node.subject);
      visitAll(node.cases, visit);
      return;
    case "MatchCase":
      visit(node.pattern);
      visitOptional(node.guard, visit);
      visitAll(node.body, visit);
      return;
    case "Parameter":
      visit(node.name);
      if (!node.isTypedByComment) visitOptional(node.annotation, visit);
      visitOptional(node.defaultValue, visit);
      return;
    case "FunctionDef":
      visitAll(node.decorators, visit);
      visit(node.name);
      visitAll(node.typeParameters, visit);
      visitAll(node.hasTypeComments ? parametersAndTheirComments(node) : node.parameters, visit);
      visitOptional(node.returns, visit);
      visitAll(node.body, visit);
      return;
    case "ClassDef":
      visitAll(node.decorators, visit);
      visit(node.name);
      visitAll(node.typeParameters, visit);
      visitAll(node.args, visit);
      visitAll(node.body, visit);
      return;
    case "Module":
      visitAll(node.body, visit);
      return;
    default:
      node satisfies never;
  }
}

/** A type in a comment lies outside its parameter, so it is a child of the function. */
function parametersAndTheirComments({ parameters }: ast.FunctionDef): ast.Node[] {
  const types = parameters.flatMap(({ annotation }) => annotation ?? []);
  return [...parameters, ...types].sort((left, right) => left.start - right.start);
}

function visitOptional(node: ast.Node | undefined, visit: Visit): void {
  if (node !== undefined) visit(node);
}

function visitAll(nodes: readonly ast.Node[], visit: Visit): void {
  for (const node of nodes) visit(node);
}

/** Visits `root` and everything under it, parents first but otherwise in no set order, without recursion. */
export function forEachNode(root: ast.Node, visit: Visit): void {
  const pending = [root];
  const add = (child: ast.Node): void => void pending.push(child);
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    visit(node);
    forEachChild(node, add);
  }
}

/** The nodes around `offset`, from `root` inwards. Where no child contains it, one that ends there counts. */
export function pathTo(root: ast.Node, offset: number): ast.Node[] {
  const path: ast.Node[] = [];
  for (let node: ast.Node | undefined = root; node !== undefined; node = childAt(node, offset)) path.push(node);
  return path;
}

function childAt(parent: ast.Node, offset: number): ast.Node | undefined {
  let containing: ast.Node | undefined;
  let touching: ast.Node | undefined;
  let preceding: ast.Node | undefined;
  forEachChildNear(parent, offset, (child) => {
    if (child.start > offset) return;
    if (offset < child.end) containing ??= child;
    else if (offset > child.end) preceding = child;
    else if (touching === undefined || child.kind !== "Missing") touching = child;
  });
  return containing ?? touching ?? (preceding && endsInTypeCommentAt(preceding, offset) ? preceding : undefined);
}

/** A body may be very long, and only the last two statements that start by the offset can hold it or end there. */
function forEachChildNear(parent: ast.Node, offset: number, visit: Visit): void {
  const body =
    parent.kind === "Module" || parent.kind === "ClassDef" || parent.kind === "FunctionDef" ? parent.body : [];
  let [low, high] = [0, body.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((body[middle]?.start ?? Infinity) <= offset) low = middle + 1;
    else high = middle;
  }
  if (low < 2) forEachChild(parent, visit);
  else for (const statement of body.slice(low - 2, low)) visit(statement);
}

/** A type comment lies past the end of its assignment, and of any statements that end with that assignment. */
function endsInTypeCommentAt(node: ast.Node, offset: number): boolean {
  let last: ast.Node | undefined = node;
  while (last !== undefined && last.kind !== "Assign") last = lastChildOf(last);
  const comment = last?.typeComment;
  return comment !== undefined && comment.start <= offset && offset <= comment.end;
}

function lastChildOf(node: ast.Node): ast.Node | undefined {
  let last: ast.Node | undefined;
  forEachChild(node, (child) => (last = child));
  return last;
}

export function docstringOf(body: ast.Block): ast.StringLiteral | undefined {
  const first = body[0];
  if (first?.kind !== "ExpressionStatement") return undefined;
  return first.value.kind === "String" && !first.value.isBytes ? first.value : undefined;
}
