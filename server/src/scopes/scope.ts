import type * as ast from "../syntax/tree";
import type { PythonVersion } from "../syntax/version";

/** What static conditions are decided against. */
export interface Target {
  readonly version: PythonVersion;
  /** A value of `sys.platform`, or `ALL_PLATFORMS`. */
  readonly platform: string;
  /** Names that the settings declare to be always true, or always false. */
  readonly constants?: ReadonlyMap<string, boolean>;
  /** In a module's own target: the dotted name behind each name that it imports, as `sys` is behind `import sys as system`. */
  readonly imported?: ReadonlyMap<string, string>;
}

export type ScopeNode =
  ast.ModuleNode | ast.ClassDef | ast.FunctionDef | ast.Lambda | ast.Comprehension | ast.TypeAlias;

/** The checker hangs what it has worked out about a thing on the thing itself, which is quicker to find than in a table. */
export interface Memoized {
  memo?: unknown;
}

/** An editor watches the look-ups in a module's and a class's tables, to learn what an edit bears on. */
export type SymbolTable = Map<string, NameSymbol>;

/**
 * These are no names. Looking one up tells whoever watches the table of another kind of read: of all its names or its
 * scope's statements, of a module's imports, or of its text.
 */
export const [WHOLE, IMPORTS, TEXT] = ["<whole>", "<imports>", "<text>"];

export interface Scope extends Memoized {
  /** A `typeParameters` scope lies between a generic class, function or `type` statement and the scope around it. */
  readonly kind: "module" | "class" | "function" | "lambda" | "comprehension" | "typeParameters";
  readonly node: ScopeNode;
  readonly parent: Scope | undefined;
  readonly module: ModuleScope;
  readonly symbols: SymbolTable;
  /** The names that `global` and `nonlocal` send elsewhere, with the symbols they stand for. */
  outerNames: Map<string, NameSymbol> | undefined;
}

export interface ModuleScope extends Scope {
  readonly node: ast.ModuleNode;
  target: Target;
  starImports: ast.ImportFrom[];
  /** Every `import` and `from … import` outside functions, in written order. Read them with `importsIn`. */
  imports: (ast.Import | ast.ImportFrom)[];
  /** How `__all__` is built, in order; absent when the module has none. */
  exportList: ExportStep[] | undefined;
  hasFutureAnnotations: boolean;
  readonly isStub: boolean;
  /** The scopes of bodies and of type parameter lists that are bound so far. Read them through `binder.ts`. */
  readonly bodyScopes: WeakMap<ScopeNode, Scope>;
  readonly typeParameterScopes: WeakMap<ScopeNode, Scope>;
  /** Names that `global` declares and that nothing has bound, which must not hide built-ins or star imports. */
  readonly unboundGlobals: Map<string, NameSymbol>;
  /** What the checker that has read the module remembers of it. */
  checked: unknown;
  /** Makes the tables of the names that other code can look up: the module's, and those of its classes. */
  readonly createTable: () => SymbolTable;
}

export type ExportStep =
  | { readonly kind: "add" | "remove"; readonly name: string; readonly node: ast.StringLiteral }
  /** `__all__ += other.__all__`, where `module` is the expression `other`. */
  | { readonly kind: "addModule"; readonly module: ast.Expression }
  /** `from other import __all__`, under that name or another that is then added. */
  | { readonly kind: "addImported"; readonly statement: ast.ImportFrom }
  /** Something that cannot be read statically, so the list may be incomplete. */
  | { readonly kind: "dynamic" };

/** A name in one scope, or an attribute that a class's methods assign through `self` or `cls`. */
export interface NameSymbol extends Memoized {
  readonly name: string;
  readonly scope: Scope;
  /** In written order, leaving out code that a static condition rules out. `del` is not a binding. */
  bindings: Binding[];
}

interface BindingBase extends Memoized {
  readonly symbol: NameSymbol;
  /** Where the binding's statement runs. With `global`, `nonlocal`, `:=` and `self.x`, not the symbol's scope. */
  readonly scope: Scope;
}

export interface VariableBinding extends BindingBase {
  readonly kind: "variable";
  readonly node: ast.Name | ast.Attribute;
  /** The innermost statement that holds the target: an assignment, `for`, `with`, `try`, `match`, or any with `:=`. */
  readonly statement: ast.Statement;
  /** From `x: T`, or from a type comment (matched up element by element for `a, b = …  # type: A, B`). */
  readonly annotation: ast.Expression | undefined;
  /** The right side of `x = value`, `x: T = value` or `x := value`. Absent when unpacked, augmented or looped over. */
  readonly value: ast.Expression | undefined;
}

export interface ParameterBinding extends BindingBase {
  readonly kind: "parameter";
  readonly node: ast.Parameter;
}

export interface FunctionBinding extends BindingBase {
  readonly kind: "function";
  readonly node: ast.FunctionDef;
}

export interface ClassBinding extends BindingBase {
  readonly kind: "class";
  readonly node: ast.ClassDef;
}

export interface TypeAliasBinding extends BindingBase {
  readonly kind: "typeAlias";
  readonly node: ast.TypeAlias;
}

export interface TypeParameterBinding extends BindingBase {
  readonly kind: "typeParameter";
  readonly node: ast.TypeParameter;
}

/** `import a.b` binds `a`; `import a.b as c` binds `c`. */
export interface ImportBinding extends BindingBase {
  readonly kind: "import";
  readonly node: ast.ImportedModule;
  readonly statement: ast.Import;
}

export interface ImportFromBinding extends BindingBase {
  readonly kind: "importFrom";
  readonly node: ast.ImportedName;
  readonly statement: ast.ImportFrom;
}

export type Binding =
  | VariableBinding
  | ParameterBinding
  | FunctionBinding
  | ClassBinding
  | TypeAliasBinding
  | TypeParameterBinding
  | ImportBinding
  | ImportFromBinding;
