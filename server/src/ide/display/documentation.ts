/** The docstring of a declaration, wherever it is kept, as Markdown that is safe to show. */
import type { ClassMember } from "../../checker/declarations/class-members";
import type { SourceFile } from "../../checker/engine/host";
import type { Analysis, Workspace } from "../../project/workspace";
import type { Binding, NameSymbol, Scope, VariableBinding } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { docstringOf, forEachChild, pathTo } from "../../syntax/walk";
import { type ClassInfo, signaturesOf, type Type } from "../../types/type";
import { classInfoOf, classOfScope, lineageOf } from "../semantics/classes";
import { ownMember } from "../semantics/members";
import { importTarget, locationOf } from "../semantics/modules";
import { fixturesFor } from "../semantics/referents/fixtures";
import { bindingsOf, nameIn } from "../semantics/referents/referents";
import { nameInSource } from "../semantics/referents/stub-sources";
import { blocksOf, cleanLines, type DocstringBlock } from "./docstrings/blocks";
import { markdownOf } from "./docstrings/markdown";
import { codeSpan, type Markup } from "./markup";

/** A type is documented when it is a function, a property, a class or a module. */
export type Documented =
  | { readonly symbol: NameSymbol }
  | { readonly member: ClassMember }
  | { readonly binding: Binding }
  | { readonly type: Type };

/**
 * Follows imports. An overload or a stub that has no docstring takes its kin's or its source's, a method takes that of
 * the method it overrides, and a parameter or an attribute takes what its function's or class's docstring says of it.
 */
export function documentationOf(workspace: Workspace, analysis: Analysis, subject: Documented): Markup | undefined {
  const search: Search = { ...analysis, workspace, seen: new Set() };
  if ("type" in subject) return ofType(search, subject.type);
  if ("binding" in subject) return ofBinding(search, subject.binding) ?? ofSymbol(search, subject.binding.symbol);
  return "member" in subject ? ofMember(search, subject.member) : ofSymbol(search, subject.symbol);
}

export function docstringMarkup(docstring: string): Markup | undefined {
  const lines = cleanLines(docstring);
  return lines.length > 0 ? { markdown: markdownOf(blocksOf(lines)), plainText: lines.join("\n") } : undefined;
}

interface Search extends Analysis {
  readonly workspace: Workspace;
  readonly seen: Set<NameSymbol>;
}

function firstOf<Item>(items: Iterable<Item>, find: (item: Item) => Markup | undefined): Markup | undefined {
  for (const item of items) {
    const found = find(item);
    if (found) return found;
  }
  return undefined;
}

function ofType(search: Search, type: Type): Markup | undefined {
  switch (type.kind) {
    case "function":
    case "overloaded": {
      const bindings = signaturesOf(type).flatMap(({ definition }) => definition?.binding ?? []);
      return (
        firstOf(bindings, (each) => ofBinding(search, each)) ??
        firstOf(bindings, (each) => ofSymbol(search, each.symbol))
      );
    }
    case "property":
      return ofType(search, type.getter);
    case "class":
      return type.instance.kind === "instance" ? ofClass(search, type.instance.cls) : undefined;
    case "module":
      return ofModule(search, locationOf(type).load());
    default:
      return undefined;
  }
}

function ofModule(search: Search, file: SourceFile | undefined): Markup | undefined {
  if (!file) return undefined;
  return written(search, file, file.parsed.tree) ?? ofModule(search, search.project.sourceBehind(file));
}

function ofClass(search: Search, { node, outerScope }: ClassInfo): Markup | undefined {
  if (node.kind !== "ClassDef") return undefined;
  const symbol = outerScope.symbols.get(node.name.text);
  return written(search, search.checker.fileOf(outerScope), node) ?? (symbol && ofSymbol(search, symbol));
}

function ofMember(search: Search, { symbol, attribute }: ClassMember): Markup | undefined {
  return firstOf([symbol, attribute], (each) => each && ofSymbol(search, each));
}

function ofSymbol(search: Search, symbol: NameSymbol): Markup | undefined {
  if (search.seen.has(symbol)) return undefined;
  search.seen.add(symbol);
  return (
    firstOf(symbol.bindings, (binding) => ofBinding(search, binding)) ??
    inSource(search, symbol) ??
    fromSurroundings(search, symbol)
  );
}

function inSource(search: Search, { scope, name }: NameSymbol): Markup | undefined {
  const source = scope.module.isStub ? nameInSource(search.project, nameIn(scope, name)) : undefined;
  return firstOf(source ? bindingsOf(source) : [], ({ symbol }) => ofSymbol(search, symbol));
}

function ofBinding(search: Search, binding: Binding): Markup | undefined {
  const { checker } = search;
  const file = checker.fileOf(binding.scope);
  switch (binding.kind) {
    case "function":
    case "class":
      return written(search, file, binding.node);
    case "variable":
      return isDeclaration(binding) ? afterStatement(search, file, binding.statement) : undefined;
    case "typeAlias":
      return afterStatement(search, file, binding.node);
    case "import":
    case "importFrom": {
      const target = importTarget(checker, binding);
      if (target.kind === "module") return ofModule(search, target.location.load());
      return target.kind === "symbol" ? ofSymbol(search, target.symbol) : undefined;
    }
    default:
      return undefined;
  }
}

function isDeclaration({ statement, symbol }: VariableBinding): boolean {
  return (statement.kind === "Assign" || statement.kind === "AnnotatedAssign") && symbol.scope.kind !== "function";
}

function docstringText(
  search: Search,
  file: SourceFile,
  node: ast.ModuleNode | ast.ClassDef | ast.FunctionDef,
): string {
  const text = docstringOf(node.body)?.value ?? (file.isStub ? search.workspace.stubDocstring(file, node) : undefined);
  // Typeshed declares the classes of `collections.abc` in `typing`, whose own docstrings are about its aliases of them.
  const isAboutAlias = file.moduleName === "typing" && /^(Deprecated alias to|A generic version of) /.test(text ?? "");
  return isAboutAlias ? "" : (text ?? "");
}

function written(
  search: Search,
  file: SourceFile,
  node: ast.ModuleNode | ast.ClassDef | ast.FunctionDef,
): Markup | undefined {
  return docstringMarkup(docstringText(search, file, node));
}

/** A variable is documented by a string that follows its assignment, or by Sphinx's `#:` comments before it. */
function afterStatement(search: Search, file: SourceFile, statement: ast.Statement): Markup | undefined {
  const path = pathTo(file.parsed.tree, statement.start);
  const siblings: ast.Node[] = [];
  forEachChild(path[path.indexOf(statement) - 1] ?? file.parsed.tree, (child) => siblings.push(child));
  const next = siblings[siblings.indexOf(statement) + 1];
  const following = next?.kind === "ExpressionStatement" ? docstringOf([next])?.value : undefined;
  const stripped = file.isStub ? search.workspace.stubDocstring(file, statement) : undefined;
  return docstringMarkup(following ?? stripped ?? commentsBefore(file, statement));
}

function commentsBefore({ source }: SourceFile, statement: ast.Statement): string {
  const lines: string[] = [];
  for (let line = source.lineOf(statement.start) - 1; line >= 0; line--) {
    const text = source.text.slice(source.lineStart(line), source.lineEnd(line)).trim();
    if (!text.startsWith("#:")) break;
    lines.unshift(text.slice(2));
  }
  return lines.join("\n");
}

function fromSurroundings(search: Search, symbol: NameSymbol): Markup | undefined {
  const { checker } = search;
  const { name, scope, bindings } = symbol;
  const [first] = bindings;
  if (first?.kind === "class") {
    const cls = classInfoOf(checker, first.scope, first.node);
    const initializer = cls.bodyScope?.symbols.get("__init__");
    return firstOf(initializer?.bindings ?? [], (binding) => ofBinding(search, binding)) ?? fromBases(search, cls);
  }
  if (first?.kind === "parameter") return ofParameter(search, symbol);
  if (scope.kind !== "class") return undefined;
  // What `object` says of its own methods says nothing of an override.
  const ancestors = lineageOf(checker, classOfScope(checker, scope)).filter((cls) => cls.known !== "object");
  return (
    describedIn(search, scope, name) ??
    firstOf(ancestors, (cls) => {
      const member = ownMember(checker, cls, name);
      return member && ofMember(search, member);
    })
  );
}

/** Only from the class's own project or package: what `Enum` or `BaseModel` says is about the framework. */
function fromBases(search: Search, cls: ClassInfo): Markup | undefined {
  const { checker } = search;
  const packageOf = ({ origin, moduleName }: SourceFile) => (origin === "library" ? moduleName.split(".")[0] : origin);
  const own = packageOf(checker.fileOf(cls.outerScope));
  if (own === "standardLibrary") return undefined;
  return firstOf(lineageOf(checker, cls).slice(1), ({ node, name, outerScope }) => {
    const file = checker.fileOf(outerScope);
    const found = node.kind === "ClassDef" && packageOf(file) === own ? written(search, file, node) : undefined;
    const lead = `From ${codeSpan(name)}:\n\n`;
    return found && { markdown: lead + found.markdown, plainText: lead + found.plainText };
  });
}

/** The parameters of `__init__` are as often described in the class's docstring as in its own. */
function ofParameter(search: Search, { name, scope }: NameSymbol): Markup | undefined {
  const { node, parent } = scope;
  const isConstructor = node.kind === "FunctionDef" && /^__(init|new)__$/.test(node.name.text);
  return (
    describedIn(search, scope, name) ??
    (isConstructor && parent ? describedIn(search, parent, name) : undefined) ??
    ofFixture(search, scope, name)
  );
}

function ofFixture(search: Search, scope: Scope, name: string): Markup | undefined {
  const [binding] = scope.symbols.get(name)?.bindings ?? [];
  const fixtures = binding?.kind === "parameter" ? fixturesFor(search.checker, binding) : [];
  return firstOf(fixtures, (fixture) => ofBinding(search, fixture.binding));
}

function describedIn(search: Search, scope: Scope, name: string): Markup | undefined {
  const { node } = scope;
  if (node.kind !== "ClassDef" && node.kind !== "FunctionDef") return undefined;
  const blocks = blocksOf(cleanLines(docstringText(search, search.checker.fileOf(scope), node)));
  const entry = blocks.find((block) => block.kind === "entry" && block.name.split(/[*, ]+/).includes(name));
  if (entry?.kind !== "entry" || entry.body.length === 0) return undefined;
  return { markdown: markdownOf(entry.body), plainText: plainTextOf(entry.body) };
}

function plainTextOf(blocks: readonly DocstringBlock[]): string {
  const textOf = (block: DocstringBlock): string => {
    if (block.kind === "heading") return block.text;
    if (block.kind === "item") return `${block.marker} ${plainTextOf(block.body)}`;
    return block.kind === "entry" ? `${block.name}: ${plainTextOf(block.body)}` : block.lines.join("\n");
  };
  return blocks.map(textOf).join("\n\n");
}
