/**
 * Builds scopes. A module's and its classes' are built at once, unless a class is deferred. A function's
 * waits for its first use, unless `global` or `nonlocal` lets it bind names outside itself.
 */

import { isDeferred } from "../syntax/deferred";
import type * as ast from "../syntax/tree";
import { forEachChild } from "../syntax/walk";
import { updateExportList } from "./export-list";
import { lookupOutside } from "./lookup";
import type { Binding, ModuleScope, NameSymbol, Scope, ScopeNode, SymbolTable, Target } from "./scope";
import { forEachHeaderPart, statementAround, type StatementVisitor, walkBlock, walkTarget } from "./statements";
import { importedNames } from "./static-conditions";

type BodyNode = ast.ClassDef | ast.FunctionDef | ast.Lambda | ast.Comprehension;

class Module implements ModuleScope {
  readonly kind = "module";
  readonly node: ast.ModuleNode;
  readonly parent = undefined;
  readonly module: ModuleScope = this;
  readonly symbols: SymbolTable;
  outerNames = undefined;
  target: Target;
  starImports: ast.ImportFrom[] = [];
  imports: ModuleScope["imports"] = [];
  exportList: ModuleScope["exportList"] = undefined;
  hasFutureAnnotations = false;
  readonly isStub: boolean;
  readonly bodyScopes = new WeakMap<ScopeNode, Scope>();
  readonly typeParameterScopes = new WeakMap<ScopeNode, Scope>();
  readonly unboundGlobals = new Map<string, NameSymbol>();

  checked: unknown = undefined;
  readonly createTable: () => SymbolTable;

  constructor(node: ast.ModuleNode, target: Target, { isStub, createTable = () => new Map() }: BindOptions) {
    this.node = node;
    this.target = { ...target, imported: importedNames(node.body) };
    this.isStub = isStub;
    this.createTable = createTable;
    this.symbols = createTable();
  }
}

interface BindOptions {
  readonly isStub: boolean;
  readonly createTable?: (() => SymbolTable) | undefined;
}

export function bindModule(tree: ast.ModuleNode, target: Target, options: BindOptions): ModuleScope {
  const module = new Module(tree, target, options);
  new Binder(module, []).bindBody(tree.body);
  return module;
}

/** A scope that has been bound anew, with the symbols that it had before. */
export interface Rebinding {
  readonly scope: Scope;
  readonly before: ReadonlyMap<string, NameSymbol>;
}

/** Binds again all that `bindModule` binds. The scopes stay the same objects, but every symbol is new. */
export function bindModuleAgain(module: ModuleScope): Rebinding[] {
  const rebindings = [emptied(module)];
  module.starImports = [];
  module.imports = [];
  module.exportList = undefined;
  module.hasFutureAnnotations = false;
  module.unboundGlobals.clear();
  new Binder(module, rebindings).bindBody(module.node.body);
  return rebindings;
}

function emptied(scope: Scope): Rebinding {
  const before = new Map(scope.symbols);
  scope.symbols.clear();
  scope.outerNames = undefined;
  return { scope, before };
}

/** The scope of a node's body. `parent` is the scope in which the node stands. */
export function scopeOf(node: BodyNode, parent: Scope): Scope {
  return parent.module.bodyScopes.get(node) ?? bindScope(node, parent);
}

/** The scope in which a definition's annotations, bases or value are read. */
export function annotationScopeOf(node: ast.ClassDef | ast.FunctionDef | ast.TypeAlias, parent: Scope): Scope {
  if (node.typeParameters.length === 0 || (parent.node === node && parent.kind === "typeParameters")) return parent;
  const known = parent.module.typeParameterScopes.get(node);
  if (known !== undefined) return known;
  const scope = createScope("typeParameters", node, parent);
  parent.module.typeParameterScopes.set(node, scope);
  const binder = new Binder(scope);
  for (const parameter of node.typeParameters) {
    binder.add({
      kind: "typeParameter",
      symbol: binder.symbolFor(parameter.name.text),
      scope,
      node: parameter,
      memo: undefined,
    });
  }
  return scope;
}

/** Rebinds a function whose body has been replaced. Its scope, and its parameters' symbols and bindings, stay. */
export function forgetFunctionScope(node: ast.FunctionDef, module: ModuleScope): void {
  const scope = module.bodyScopes.get(node);
  if (scope === undefined) return;
  for (const symbol of scope.symbols.values()) {
    symbol.bindings = symbol.bindings.filter((binding) => binding.kind === "parameter");
    if (symbol.bindings.length === 0) scope.symbols.delete(symbol.name);
  }
  scope.outerNames = undefined;
  new Binder(scope).bindBody(node.body);
}

function createScope(kind: Scope["kind"], node: ScopeNode, parent: Scope): Scope {
  const { module } = parent;
  const symbols = kind === "class" ? module.createTable() : new Map<string, NameSymbol>();
  return { kind, node, parent, module, symbols, outerNames: undefined };
}

const SCOPE_KINDS = {
  ClassDef: "class",
  FunctionDef: "function",
  Lambda: "lambda",
  Comprehension: "comprehension",
} as const;

function bindScope(node: BodyNode, parent: Scope, rebindings?: Rebinding[]): Scope {
  const isDefinition = node.kind === "ClassDef" || node.kind === "FunctionDef";
  const known = rebindings && parent.module.bodyScopes.get(node);
  if (known) rebindings.push(emptied(known));
  const scope =
    known ?? createScope(SCOPE_KINDS[node.kind], node, isDefinition ? annotationScopeOf(node, parent) : parent);
  parent.module.bodyScopes.set(node, scope);
  const binder = new Binder(scope, rebindings);
  switch (node.kind) {
    case "ClassDef":
      binder.bindBody(node.body);
      break;
    case "FunctionDef":
      binder.bindParameters(node.parameters);
      binder.bindBody(node.body);
      break;
    case "Lambda":
      binder.bindParameters(node.parameters);
      if (scope.module.node.hasWalrus) binder.bindWalruses(node.body, statementAround(node, parent), scope);
      break;
    case "Comprehension": {
      const statement = statementAround(node, parent);
      for (const clause of node.clauses) walkTarget(clause.target, statement, binder);
    }
  }
  return scope;
}

/** Fills one scope. */
class Binder implements StatementVisitor {
  private readonly scope: Scope;
  /**
   * Only what is bound together with the module may change other scopes. Anything else that would has been ruled out
   * by a static condition, and asking for its scope must not change any answer.
   */
  private readonly isWithModule: boolean;
  private readonly rebindings: Rebinding[] | undefined;
  /** Bound after this scope, because a `nonlocal` in them may mean a name that it binds further down. */
  private readonly eagerChildren: (ast.ClassDef | ast.FunctionDef)[] = [];

  /** `rebindings` is given when the whole module is being bound, and gains the scopes that had been bound before. */
  constructor(scope: Scope, rebindings?: Rebinding[]) {
    this.scope = scope;
    this.isWithModule = rebindings !== undefined;
    this.rebindings = rebindings;
  }

  bindBody(body: ast.Block): void {
    const { scope } = this;
    walkBlock(body, scope.module.target, this);
    for (const child of this.eagerChildren) {
      if (this.isWithModule || !scope.module.bodyScopes.has(child)) bindScope(child, scope, this.rebindings);
    }
  }

  bindParameters(parameters: readonly ast.Parameter[]): void {
    for (const node of parameters) {
      this.add({ kind: "parameter", symbol: this.symbolFor(node.name.text), scope: this.scope, node, memo: undefined });
    }
  }

  /** `scope` is this one, or a comprehension inside it. */
  bindWalruses(root: ast.Node, statement: ast.Statement, scope: Scope): void {
    const visit = (node: ast.Node): void => {
      if (node.kind === "Walrus") {
        const { target, value } = node;
        const symbol = this.symbolFor(target.text);
        this.add({
          kind: "variable",
          symbol,
          scope,
          node: target,
          statement,
          annotation: undefined,
          value,
          memo: undefined,
        });
      }
      if (node.kind === "Lambda") node.parameters.forEach(visit);
      else if (node.kind === "Comprehension") this.bindWalrusesInComprehension(node, statement, scope);
      else if (node.kind !== "String") forEachChild(node, visit);
    };
    visit(root);
  }

  private bindWalrusesInHeader(statement: ast.Statement): void {
    const bind = (part: ast.Node): void => this.bindWalruses(part, statement, this.scope);
    if (isDeferred(statement)) statement.decorators.forEach(bind);
    else forEachHeaderPart(statement, this.scope.module.target, bind);
  }

  private bindWalrusesInComprehension(node: ast.Comprehension, statement: ast.Statement, outer: Scope): void {
    const inner = scopeOf(node, outer);
    if (node.key !== undefined) this.bindWalruses(node.key, statement, inner);
    this.bindWalruses(node.element, statement, inner);
    for (const clause of node.clauses) {
      // The first iterable is evaluated outside the comprehension.
      this.bindWalruses(clause.iterable, statement, clause === node.clauses[0] ? outer : inner);
      for (const condition of clause.conditions) this.bindWalruses(condition, statement, inner);
    }
  }

  target(
    node: ast.Name | ast.Attribute,
    statement: ast.Statement,
    annotation: ast.Expression | undefined,
    value: ast.Expression | undefined,
  ): void {
    if (node.kind !== "Name") return;
    const symbol = this.symbolFor(node.text);
    this.add({ kind: "variable", symbol, scope: this.scope, node, statement, annotation, value, memo: undefined });
  }

  statement(node: ast.Statement): void {
    const { scope } = this;
    const { module } = scope;
    if (scope === module) updateExportList(module, node);
    if (module.node.hasWalrus) this.bindWalrusesInHeader(node);
    switch (node.kind) {
      case "FunctionDef":
        this.add({ kind: "function", symbol: this.symbolFor(node.name.text), scope, node, memo: undefined });
        if (node.declaresOuterNames) this.eagerChildren.push(node);
        break;
      case "ClassDef":
        this.add({ kind: "class", symbol: this.symbolFor(node.name.text), scope, node, memo: undefined });
        if (!isDeferred(node)) this.eagerChildren.push(node);
        break;
      case "TypeAlias":
        this.add({ kind: "typeAlias", symbol: this.symbolFor(node.name.text), scope, node, memo: undefined });
        break;
      case "Import":
        this.bindImport(node);
        break;
      case "ImportFrom":
        this.bindImportFrom(node);
        break;
      case "Delete":
        for (const target of node.targets) this.declareDeleted(target);
        break;
      case "Global":
      case "Nonlocal":
        for (const name of node.names) this.declareOuter(node.kind, name.text);
        break;
      default:
    }
  }

  /** A new symbol joins its scope when it is first bound. */
  symbolFor(name: string): NameSymbol {
    const { scope } = this;
    return scope.symbols.get(name) ?? scope.outerNames?.get(name) ?? { name, scope, bindings: [], memo: undefined };
  }

  add(binding: Binding): void {
    const { symbol } = binding;
    if (symbol.name === "" || (symbol.scope !== this.scope && !this.isWithModule)) return;
    if (symbol.bindings.length === 0) symbol.scope.symbols.set(symbol.name, symbol);
    // Most names are bound once, and pushing to an empty list would reserve room for many.
    if (symbol.bindings.length === 0) symbol.bindings = [binding];
    else insertInOrder(symbol.bindings, binding, startOfBinding);
  }

  private bindImport(statement: ast.Import): void {
    this.listImport(statement);
    for (const node of statement.modules) {
      const symbol = this.symbolFor((node.alias ?? node.module.parts[0])?.text ?? "");
      this.add({ kind: "import", symbol, scope: this.scope, node, statement, memo: undefined });
    }
  }

  private bindImportFrom(statement: ast.ImportFrom): void {
    const { scope } = this;
    const { level, parts } = statement.module;
    const isFuture = level === 0 && parts.length === 1 && parts[0]?.text === "__future__";
    this.listImport(statement);
    if (statement.isStar && scope === scope.module) scope.module.starImports.push(statement);
    for (const node of statement.names) {
      if (isFuture && node.name.text === "annotations" && scope === scope.module) {
        scope.module.hasFutureAnnotations = true;
      }
      this.add({
        kind: "importFrom",
        symbol: this.symbolFor((node.alias ?? node.name).text),
        scope,
        node,
        statement,
        memo: undefined,
      });
    }
  }

  private listImport(statement: ast.Import | ast.ImportFrom): void {
    if (this.isWithModule && !isInFunction(this.scope)) {
      insertInOrder(this.scope.module.imports, statement, (each) => each.start);
    }
  }

  private declareDeleted(target: ast.Expression): void {
    if (target.kind === "Tuple" || target.kind === "List") {
      for (const element of target.elements) this.declareDeleted(element);
    } else if (target.kind === "Name") {
      const symbol = this.symbolFor(target.text);
      if (symbol.scope === this.scope) this.scope.symbols.set(symbol.name, symbol);
    }
  }

  /** A declaration that Python would reject, with nothing to refer to or after a binding, leaves the name local. */
  private declareOuter(kind: ast.OuterNames["kind"], name: string): void {
    const { scope } = this;
    if (name === "" || scope === scope.module || scope.symbols.has(name)) return;
    const symbol = kind === "Global" ? globalSymbol(scope.module, name) : lookupOutside(scope, name);
    if (symbol === undefined || (kind === "Nonlocal" && symbol.scope.kind !== "function")) return;
    (scope.outerNames ??= new Map()).set(name, symbol);
  }
}

function globalSymbol(module: ModuleScope, name: string): NameSymbol {
  const known = module.symbols.get(name) ?? module.unboundGlobals.get(name);
  if (known !== undefined) return known;
  const symbol: NameSymbol = { name, scope: module, bindings: [], memo: undefined };
  module.unboundGlobals.set(name, symbol);
  return symbol;
}

function isInFunction(scope: Scope | undefined): boolean {
  return scope !== undefined && (scope.kind === "function" || isInFunction(scope.parent));
}

function startOfBinding(binding: Binding): number {
  return binding.node.start;
}

function insertInOrder<T>(list: T[], item: T, startOf: (item: T) => number): void {
  const last = list.at(-1);
  if (last === undefined || startOf(last) <= startOf(item)) list.push(item);
  else list.splice(list.findLastIndex((each) => startOf(each) <= startOf(item)) + 1, 0, item);
}
