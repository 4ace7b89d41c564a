/**
 * The syntax tree. It follows CPython's `ast` module, except that names carry their own spans, `elif` chains are flat,
 * and call arguments and parameters are each one list in written order.
 *
 * Nodes have no parent pointers and cache no meaning. Their identity is what the checker remembers them by, so an edit
 * inside a function body keeps every node outside that body, and only moves its offsets.
 */

/** Offsets in UTF-16 units; `end` is exclusive. An expression's span leaves out the parentheses around it. */
export interface Span {
  start: number;
  end: number;
}

/** A name that is not an expression. `text` is NFKC-normalised, and empty where the name has not been typed yet. */
export interface Identifier extends Span {
  readonly kind: "Identifier";
  readonly text: string;
}

// Expressions

export interface Name extends Span {
  readonly kind: "Name";
  readonly text: string;
}

/** Stands where an expression was needed and none could be read. The parser has reported it. */
export interface Missing extends Span {
  readonly kind: "Missing";
}

export interface Constant extends Span {
  readonly kind: "Constant";
  readonly value: "None" | "True" | "False" | "...";
}

export interface NumberLiteral extends Span {
  readonly kind: "Number";
  readonly form: "int" | "float" | "complex";
  /** A `bigint` only for an integer outside the safe range. */
  readonly value: number | bigint;
}

/** One or more adjacent plain strings, or bytes, with their escapes decoded. */
export interface StringLiteral extends Span {
  readonly kind: "String";
  readonly isBytes: boolean;
  readonly value: string;
  /** The contents as an expression, once `parseQuotedAnnotation` has been asked for them. */
  quoted: QuotedAnnotation | undefined;
}

export interface QuotedAnnotation {
  /** Its offsets are the file's. Where escapes or concatenation hide them, every node has the whole string's span. */
  readonly expression: Expression;
  readonly isValid: boolean;
}

/** Adjacent strings of which at least one is an f-string or a t-string. */
export interface FormattedString extends Span {
  readonly kind: "FormattedString";
  readonly isTemplate: boolean;
  /** The replacement fields' expressions in the order they run, those in format specifications included. */
  readonly fields: readonly Expression[];
}

export interface Attribute extends Span {
  readonly kind: "Attribute";
  readonly value: Expression;
  readonly name: Identifier;
}

/** `x[a, b]` and `x[*a]` have a `Tuple` without parentheses as their index. */
export interface Subscript extends Span {
  readonly kind: "Subscript";
  readonly value: Expression;
  readonly index: Expression;
}

export interface Slice extends Span {
  readonly kind: "Slice";
  readonly lower: Expression | undefined;
  readonly upper: Expression | undefined;
  readonly step: Expression | undefined;
}

export interface Call extends Span {
  readonly kind: "Call";
  readonly callee: Expression;
  readonly args: readonly Argument[];
}

export interface Argument extends Span {
  readonly kind: "Argument";
  readonly star: "" | "*" | "**";
  readonly name: Identifier | undefined;
  readonly value: Expression;
}

export type BinaryOperator = "+" | "-" | "*" | "/" | "//" | "%" | "**" | "@" | "<<" | ">>" | "&" | "|" | "^";

export interface Binary extends Span {
  readonly kind: "Binary";
  readonly left: Expression;
  readonly operator: BinaryOperator;
  readonly right: Expression;
}

export interface Unary extends Span {
  readonly kind: "Unary";
  readonly operator: "not" | "-" | "+" | "~";
  readonly operand: Expression;
}

export interface Logical extends Span {
  readonly kind: "Logical";
  readonly operator: "and" | "or";
  /** Two or more. */
  readonly operands: readonly Expression[];
}

export type ComparisonOperator = "==" | "!=" | "<" | "<=" | ">" | ">=" | "is" | "is not" | "in" | "not in";

export interface Comparison extends Span {
  readonly kind: "Comparison";
  readonly left: Expression;
  /** One, or more for `a < b < c`. */
  readonly links: readonly [ComparisonLink, ...ComparisonLink[]];
}

export interface ComparisonLink {
  readonly operator: ComparisonOperator;
  readonly right: Expression;
}

export interface Conditional extends Span {
  readonly kind: "Conditional";
  readonly whenTrue: Expression;
  readonly test: Expression;
  readonly whenFalse: Expression;
}

export interface Walrus extends Span {
  readonly kind: "Walrus";
  readonly target: Name;
  readonly value: Expression;
}

export interface Lambda extends Span {
  readonly kind: "Lambda";
  readonly parameters: readonly Parameter[];
  readonly body: Expression;
  readonly isGenerator: boolean;
}

export interface Starred extends Span {
  readonly kind: "Starred";
  readonly value: Expression;
}

export interface Await extends Span {
  readonly kind: "Await";
  readonly value: Expression;
}

export interface Yield extends Span {
  readonly kind: "Yield";
  readonly value: Expression | undefined;
}

export interface YieldFrom extends Span {
  readonly kind: "YieldFrom";
  readonly value: Expression;
}

/** A tuple's span includes its own parentheses. */
export interface Tuple extends Span {
  readonly kind: "Tuple";
  readonly elements: readonly Expression[];
  readonly isParenthesized: boolean;
}

export interface List extends Span {
  readonly kind: "List";
  readonly elements: readonly Expression[];
}

export interface SetDisplay extends Span {
  readonly kind: "Set";
  readonly elements: readonly Expression[];
}

export interface Dict extends Span {
  readonly kind: "Dict";
  readonly entries: readonly DictEntry[];
}

export interface DictEntry {
  /** Absent for `**value`. */
  readonly key: Expression | undefined;
  readonly value: Expression;
}

export interface Comprehension extends Span {
  readonly kind: "Comprehension";
  readonly form: "list" | "set" | "dict" | "generator";
  /** Only a dict comprehension has one. */
  readonly key: Expression | undefined;
  readonly element: Expression;
  readonly clauses: readonly ComprehensionClause[];
}

export interface ComprehensionClause extends Span {
  readonly kind: "ComprehensionClause";
  readonly isAsync: boolean;
  readonly target: Expression;
  readonly iterable: Expression;
  readonly conditions: readonly Expression[];
}

export type Expression =
  | Name
  | Missing
  | Constant
  | NumberLiteral
  | StringLiteral
  | FormattedString
  | Attribute
  | Subscript
  | Slice
  | Call
  | Binary
  | Unary
  | Logical
  | Comparison
  | Conditional
  | Walrus
  | Lambda
  | Starred
  | Await
  | Yield
  | YieldFrom
  | Tuple
  | List
  | SetDisplay
  | Dict
  | Comprehension;

// Patterns

/** A literal (with its sign, or as a complex sum), `None`, `True`, `False`, or a dotted name. */
export interface ValuePattern extends Span {
  readonly kind: "ValuePattern";
  readonly value: Expression;
}

/** `_`, `name`, or `pattern as name`. */
export interface CapturePattern extends Span {
  readonly kind: "CapturePattern";
  readonly pattern: Pattern | undefined;
  readonly target: Name | undefined;
}

export interface StarPattern extends Span {
  readonly kind: "StarPattern";
  readonly target: Name | undefined;
}

export interface SequencePattern extends Span {
  readonly kind: "SequencePattern";
  readonly elements: readonly Pattern[];
}

export interface MappingPattern extends Span {
  readonly kind: "MappingPattern";
  readonly entries: readonly { readonly key: Expression; readonly pattern: Pattern }[];
  readonly rest: Name | undefined;
}

export interface ClassPattern extends Span {
  readonly kind: "ClassPattern";
  readonly cls: Expression;
  readonly args: readonly { readonly name: Identifier | undefined; readonly pattern: Pattern }[];
}

export interface OrPattern extends Span {
  readonly kind: "OrPattern";
  readonly alternatives: readonly Pattern[];
}

export type Pattern =
  ValuePattern | CapturePattern | StarPattern | SequencePattern | MappingPattern | ClassPattern | OrPattern;

// Statements

/** Empty only in half-typed code, or for an `else` or `finally` that is not there. */
export type Block = readonly Statement[];

export interface ExpressionStatement extends Span {
  readonly kind: "ExpressionStatement";
  readonly value: Expression;
}

export interface Assign extends Span {
  readonly kind: "Assign";
  /** More than one for `a = b = value`. */
  readonly targets: readonly Expression[];
  readonly value: Expression;
  /** From a trailing `# type: T` comment that parses as an expression. It lies past the statement's end. */
  readonly typeComment: Expression | undefined;
}

export interface AnnotatedAssign extends Span {
  readonly kind: "AnnotatedAssign";
  readonly target: Expression;
  readonly annotation: Expression;
  readonly value: Expression | undefined;
}

export interface AugmentedAssign extends Span {
  readonly kind: "AugmentedAssign";
  readonly target: Expression;
  readonly operator: BinaryOperator;
  readonly value: Expression;
}

export interface TypeAlias extends Span {
  readonly kind: "TypeAlias";
  readonly name: Identifier;
  readonly typeParameters: readonly TypeParameter[];
  readonly value: Expression;
}

export interface TypeParameter extends Span {
  readonly kind: "TypeParameter";
  readonly star: "" | "*" | "**";
  readonly name: Identifier;
  readonly bound: Expression | undefined;
  readonly defaultValue: Expression | undefined;
}

export interface Return extends Span {
  readonly kind: "Return";
  readonly value: Expression | undefined;
}

export interface Raise extends Span {
  readonly kind: "Raise";
  readonly exception: Expression | undefined;
  readonly cause: Expression | undefined;
}

export interface Assert extends Span {
  readonly kind: "Assert";
  readonly test: Expression;
  readonly message: Expression | undefined;
}

export interface Delete extends Span {
  readonly kind: "Delete";
  readonly targets: readonly Expression[];
}

export interface KeywordStatement extends Span {
  readonly kind: "Pass" | "Break" | "Continue";
}

export interface OuterNames extends Span {
  readonly kind: "Global" | "Nonlocal";
  readonly names: readonly Identifier[];
}

/** `a.b.c`, or `..a.b` with a level of 2. */
export interface ModuleName extends Span {
  readonly kind: "ModuleName";
  readonly level: number;
  readonly parts: readonly Identifier[];
}

export interface Import extends Span {
  readonly kind: "Import";
  readonly modules: readonly ImportedModule[];
}

export interface ImportedModule extends Span {
  readonly kind: "ImportedModule";
  readonly module: ModuleName;
  readonly alias: Identifier | undefined;
}

export interface ImportFrom extends Span {
  readonly kind: "ImportFrom";
  readonly module: ModuleName;
  readonly isStar: boolean;
  readonly names: readonly ImportedName[];
}

export interface ImportedName extends Span {
  readonly kind: "ImportedName";
  readonly name: Identifier;
  readonly alias: Identifier | undefined;
}

export interface If extends Span {
  readonly kind: "If";
  /** The `if`, then each `elif`. */
  readonly branches: readonly IfBranch[];
  readonly orElse: Block;
}

export interface IfBranch extends Span {
  readonly kind: "IfBranch";
  readonly test: Expression;
  readonly body: Block;
}

export interface While extends Span {
  readonly kind: "While";
  readonly test: Expression;
  readonly body: Block;
  readonly orElse: Block;
}

export interface For extends Span {
  readonly kind: "For";
  readonly isAsync: boolean;
  readonly target: Expression;
  readonly iterable: Expression;
  readonly body: Block;
  readonly orElse: Block;
}

export interface With extends Span {
  readonly kind: "With";
  readonly isAsync: boolean;
  readonly items: readonly WithItem[];
  readonly body: Block;
}

export interface WithItem {
  readonly manager: Expression;
  readonly target: Expression | undefined;
}

export interface Try extends Span {
  readonly kind: "Try";
  readonly body: Block;
  readonly handlers: readonly ExceptHandler[];
  readonly orElse: Block;
  readonly finalBody: Block;
}

export interface ExceptHandler extends Span {
  readonly kind: "ExceptHandler";
  readonly isStar: boolean;
  readonly caught: Expression | undefined;
  readonly target: Name | undefined;
  readonly body: Block;
}

export interface Match extends Span {
  readonly kind: "Match";
  readonly subject: Expression;
  readonly cases: readonly MatchCase[];
}

export interface MatchCase extends Span {
  readonly kind: "MatchCase";
  readonly pattern: Pattern;
  readonly guard: Expression | undefined;
  readonly body: Block;
}

export type ParameterMode = "positionalOnly" | "standard" | "variadic" | "keywordOnly" | "keywords";

/** The `/` and bare `*` markers are not parameters: they show in the modes of their neighbours. */
export interface Parameter extends Span {
  readonly kind: "Parameter";
  readonly mode: ParameterMode;
  readonly name: Identifier;
  readonly annotation: Expression | undefined;
  /** Any annotation that it has stands in a `# type:` comment, outside its span. */
  readonly isTypedByComment?: true;
  readonly defaultValue: Expression | undefined;
}

/** Its span starts at its first decorator. */
export interface FunctionDef extends Span {
  readonly kind: "FunctionDef";
  readonly decorators: readonly Expression[];
  readonly isAsync: boolean;
  readonly name: Identifier;
  readonly typeParameters: readonly TypeParameter[];
  readonly parameters: readonly Parameter[];
  readonly returns: Expression | undefined;
  /** Its annotations stand in `# type:` comments, so they are never evaluated, and lie outside their parameters. */
  readonly hasTypeComments: boolean;
  /** The offset just past the header's colon, or past the `# type: (…) -> T` comment that completes the header. */
  headerEnd: number;
  body: Block;
  /** Its own body has a `yield`. */
  readonly isGenerator: boolean;
  /** It, or something nested in it, has a `global` or `nonlocal` statement. */
  readonly declaresOuterNames: boolean;
}

/** Its span starts at its first decorator. */
export interface ClassDef extends Span {
  readonly kind: "ClassDef";
  readonly decorators: readonly Expression[];
  readonly name: Identifier;
  readonly typeParameters: readonly TypeParameter[];
  readonly args: readonly Argument[];
  body: Block;
}

export type Statement =
  | ExpressionStatement
  | Assign
  | AnnotatedAssign
  | AugmentedAssign
  | TypeAlias
  | Return
  | Raise
  | Assert
  | Delete
  | KeywordStatement
  | OuterNames
  | Import
  | ImportFrom
  | If
  | While
  | For
  | With
  | Try
  | Match
  | FunctionDef
  | ClassDef;

export interface ModuleNode extends Span {
  readonly kind: "Module";
  body: Block;
  /** Without a `:=` anywhere, no expression needs searching for the names that it binds. */
  hasWalrus: boolean;
}

export type Node =
  | Expression
  | Pattern
  | Statement
  | ModuleNode
  | Identifier
  | Argument
  | ComprehensionClause
  | TypeParameter
  | ModuleName
  | ImportedModule
  | ImportedName
  | IfBranch
  | ExceptHandler
  | MatchCase
  | Parameter;
