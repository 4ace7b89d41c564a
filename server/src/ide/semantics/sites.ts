/** Nodes with what the tree leaves out: their parents, and the scopes in which they are read. */
import type { SourceFile } from "../../checker/engine/host";
import { annotationScopeOf, scopeOf } from "../../scopes/binder";
import type { Scope } from "../../scopes/scope";
import { parseQuotedAnnotation } from "../../syntax/parse-fragments";
import type * as ast from "../../syntax/tree";
import { forEachChild, pathTo } from "../../syntax/walk";

export interface Site<Node extends ast.Node = ast.Node> {
  readonly node: Node;
  readonly parent: Site | undefined;
  /** Where a name here is looked up, or bound. */
  readonly scope: Scope;
  /** It stands in an annotation, where a string holds a type. */
  readonly isType: boolean;
}

export function rootSite(file: SourceFile): Site {
  return { node: file.parsed.tree, parent: undefined, scope: file.scope, isType: false };
}

/** The innermost node at the offset, inside a quoted annotation too. */
export function siteAt(file: SourceFile, offset: number): Site {
  let site = rootSite(file);
  for (let path = pathTo(site.node, offset); path.length > 1; path = pathTo(site.node, offset))
    for (const node of path.slice(1)) site = unquoted(file, childSite(site, node));
  return site;
}

/** Absent for a span that is not a node of the file's tree. */
export function siteOf({ file }: { readonly file: SourceFile }, node: ast.Span): Site | undefined {
  let site: Site | undefined = siteAt(file, node.start);
  while (site && site.node !== node) site = site.parent;
  return site;
}

/** The scope in which the last node of a path from the module is read. */
export function scopeAlong(file: SourceFile, path: readonly ast.Node[]): Scope {
  return path.slice(1).reduce(childSite, rootSite(file)).scope;
}

/** From the node's parent outwards, to the module. */
export function ancestorsOf(site: Site): ast.Node[] {
  const ancestors: ast.Node[] = [];
  for (let outer = site.parent; outer; outer = outer.parent) ancestors.push(outer.node);
  return ancestors;
}

/** The module, class or function whose body check covers the scope. */
export function homeOf(scope: Scope): Scope {
  const isBody = scope.kind === "class" || scope.kind === "function";
  return isBody || !scope.parent ? scope : homeOf(scope.parent);
}

/** Visits, in no set order, the sites in the body of a module, class or function. Of a nested one, only the header is. */
export function forEachSiteOfBody(file: SourceFile, owner: Site, visit: (site: Site) => void): void {
  const pending = [owner];
  while (pending.length > 0) {
    const parent = pending.pop() ?? owner;
    const { node } = parent;
    const isDefinition = node.kind === "FunctionDef" || node.kind === "ClassDef";
    forEachChild(node, (child) => {
      if (isDefinition && isInBody(node, child) !== (parent === owner)) return;
      const site = unquoted(file, childSite(parent, child));
      visit(site);
      pending.push(site);
    });
  }
}

/** The site and all those under it, nested bodies included, in written order. */
export function sitesWithin(file: SourceFile, root: Site): Site[] {
  const sites = [root];
  for (const parent of sites)
    forEachChild(parent.node, (child) => sites.push(unquoted(file, childSite(parent, child))));
  return sites.sort((left, right) => left.node.start - right.node.start);
}

function isInBody({ body: [first] }: ast.FunctionDef | ast.ClassDef, child: ast.Node): boolean {
  return first !== undefined && child.start >= first.start;
}

/** The offsets at which the name stands as a whole word, whether in code, a string or a comment. */
export function* spellingsOf(text: string, name: string): Generator<number> {
  for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + name.length)) {
    if (!NAME_CHARACTER.test(text.charAt(at - 1)) && !NAME_CHARACTER.test(text.charAt(at + name.length))) yield at;
  }
}

const NAME_CHARACTER = /\p{ID_Continue}/u;

function childSite(parent: Site, node: ast.Node): Site {
  return { node, parent, scope: scopeOfChild(parent, node), isType: holdsType(parent, node) };
}

/** A quoted annotation has children only once it is parsed. */
function unquoted(file: SourceFile, site: Site): Site {
  const { node, isType } = site;
  if (isType && node.kind === "String" && !node.isBytes) parseQuotedAnnotation(node, file.source.text);
  return site;
}

function scopeOfChild({ node, parent, scope }: Site, child: ast.Node): Scope {
  switch (node.kind) {
    case "FunctionDef":
    case "ClassDef":
      if (child.start <= node.name.start || child.kind === "Parameter") return scope;
      return isInBody(node, child) ? scopeOf(node, scope) : annotationScopeOf(node, scope);
    case "Parameter": {
      const owner = parent?.node;
      if (child === node.defaultValue || (owner?.kind !== "FunctionDef" && owner?.kind !== "Lambda")) return scope;
      return child === node.name || owner.kind === "Lambda" ? scopeOf(owner, scope) : annotationScopeOf(owner, scope);
    }
    case "Lambda":
      return child === node.body ? scopeOf(node, scope) : scope;
    case "Comprehension":
      return scopeOf(node, scope);
    case "ComprehensionClause": {
      // The first iterable is evaluated outside the comprehension.
      const isFirst = parent?.node.kind === "Comprehension" && parent.node.clauses[0] === node;
      return isFirst && child === node.iterable ? parent.scope : scope;
    }
    case "TypeAlias":
      return child === node.name ? scope : annotationScopeOf(node, scope);
    default:
      return scope;
  }
}

function holdsType({ node, parent, isType }: Site, child: ast.Node): boolean {
  switch (node.kind) {
    case "Parameter":
    case "AnnotatedAssign":
      return child === node.annotation;
    case "FunctionDef":
      return child === node.returns || node.parameters.some(({ annotation }) => annotation === child);
    case "Assign":
      return child === node.typeComment;
    case "TypeAlias":
    case "TypeParameter":
      return child !== node.name;
    case "Subscript":
      return isType && (child === node.value || lastNameOf(node.value) !== "Literal");
    case "Tuple": {
      const isAnnotated = parent?.node.kind === "Subscript" && lastNameOf(parent.node.value) === "Annotated";
      return isType && (!isAnnotated || child === node.elements[0]);
    }
    case "String":
      return true;
    case "Attribute":
    case "Binary":
    case "List":
    case "Starred":
      return isType;
    default:
      return false;
  }
}

/** The `c` of `c` or `a.b.c`. */
export function lastNameOf(node: ast.Expression): string | undefined {
  return node.kind === "Name" ? node.text : node.kind === "Attribute" ? node.name.text : undefined;
}

/** Whether the name, attribute or subscript is assigned to or deleted. */
export function isTarget({ node, parent }: Site): boolean {
  const owner = parent?.node;
  if (!parent || !owner) return false;
  switch (owner.kind) {
    case "Tuple":
    case "List":
    case "Starred":
      return isTarget(parent);
    case "Attribute":
      return node === owner.name && isTarget(parent);
    case "Assign":
    case "Delete":
      return owner.targets.some((target) => target === node);
    case "With":
      return owner.items.some(({ target }) => target === node);
    case "MappingPattern":
      return node === owner.rest;
    default:
      return "target" in owner && owner.target === node;
  }
}

/** The `c` of `@c`, `@a.c` or `@a.c(…)`. */
export function isDecorator({ node, parent }: Site): boolean {
  if (!parent) return false;
  const owner = parent.node;
  if (owner.kind === "Attribute") return owner.name === node && isDecorator(parent);
  if (owner.kind === "Call") return owner.callee === node && isDecorator(parent);
  return (owner.kind === "FunctionDef" || owner.kind === "ClassDef") && owner.decorators.some((each) => each === node);
}

/** The call that the name is the callee of: the `c` of `c(…)`, `a.c(…)` or `c[T](…)`. */
export function callOfName({ node, parent }: Site): ast.Call | undefined {
  const owner = parent?.node;
  if (!parent || !owner) return undefined;
  if (owner.kind === "Call") return owner.callee === node ? owner : undefined;
  const isPart = owner.kind === "Attribute" ? owner.name === node : owner.kind === "Subscript" && owner.value === node;
  return isPart ? callOfName(parent) : undefined;
}

/** The scope of the module, and of every class and function in it. */
export function bodyScopesOf(file: SourceFile): Scope[] {
  const scopes: Scope[] = [file.scope];
  for (const scope of scopes) {
    for (const binding of [...scope.symbols.values()].flatMap(({ bindings }) => bindings)) {
      const isDefinition = binding.kind === "function" || binding.kind === "class";
      if (isDefinition && binding.scope === scope) scopes.push(scopeOf(binding.node, scope));
    }
  }
  return scopes;
}
