import type { Location } from "../../diagnostics/finding";
import { MAX_WORKSPACE_SYMBOLS } from "../../limits";
import type { Workspace } from "../../project/workspace";
import { blocksUnder } from "../../syntax/blocks";
import type { Block, ClassDef, Expression, FunctionDef, Identifier, Name, Span, Statement } from "../../syntax/tree";
import type { Steps } from "../semantics/steps";
import { searchablePaths } from "./search";

export type OutlineKind = "class" | "function" | "method" | "property" | "field" | "variable" | "constant" | "alias";

export interface OutlineSymbol {
  readonly name: string;
  readonly kind: OutlineKind;
  /** The whole definition. */
  readonly span: Span;
  readonly nameSpan: Span;
  readonly children: readonly OutlineSymbol[];
}

export interface WorkspaceSymbol extends Location {
  readonly name: string;
  readonly kind: OutlineKind;
  /** The class that it is in, or else its module. */
  readonly container: string;
}

/** Classes, functions, aliases, and the variables of the module and its classes. Local variables are left out. */
export function documentSymbolsOf(workspace: Workspace, path: string): OutlineSymbol[] {
  const file = workspace.analysisOf(path)?.file;
  return file ? outline(file.parsed.tree.body, "module") : [];
}

/** The symbols outside function bodies whose names hold the query's letters in order, closest matches first. */
export function* workspaceSymbols(workspace: Workspace, query: string): Steps<WorkspaceSymbol[]> {
  const letters = query.toLowerCase();
  const matches: { symbol: WorkspaceSymbol; distance: number }[] = [];
  for (const path of searchablePaths(workspace)) {
    const collect = (symbols: readonly OutlineSymbol[], container: string) => {
      for (const { name, kind, nameSpan, children } of symbols) {
        const distance = matchDistance(name.toLowerCase(), letters);
        if (distance !== undefined) matches.push({ symbol: { name, kind, container, path, span: nameSpan }, distance });
        if (kind === "class") collect(children, name);
      }
    };
    collect(documentSymbolsOf(workspace, path), workspace.analysisOf(path)?.file.moduleName ?? "");
    yield;
  }
  matches.sort((a, b) => a.distance - b.distance || a.symbol.name.length - b.symbol.name.length);
  return matches.slice(0, MAX_WORKSPACE_SYMBOLS).map(({ symbol }) => symbol);
}

function matchDistance(name: string, letters: string): number | undefined {
  if (name.startsWith(letters)) return 0;
  if (name.includes(letters)) return 1;
  let from = 0;
  for (const letter of letters) {
    from = name.indexOf(letter, from) + 1;
    if (from === 0) return undefined;
  }
  return 2;
}

function outline(body: Block, owner: "module" | "class" | "function"): OutlineSymbol[] {
  const symbols: OutlineSymbol[] = [];
  const names = new Set<string>();
  const add = (name: Identifier | Name, kind: OutlineKind, node: Span, children: OutlineSymbol[] = []) => {
    if (name.text === "") return;
    names.add(name.text);
    symbols.push({ name: name.text, kind, span: spanOf(node), nameSpan: spanOf(name), children });
  };

  const statements = flatten(body);
  for (const statement of statements) {
    if (statement.kind === "ClassDef") {
      add(statement.name, "class", statement, outline(statement.body, "class"));
    } else if (statement.kind === "FunctionDef") {
      const kind = owner !== "class" ? "function" : isProperty(statement) ? "property" : "method";
      add(statement.name, kind, statement, outline(statement.body, "function"));
    } else if (statement.kind === "TypeAlias") {
      add(statement.name, "alias", statement);
    } else if (owner !== "function") {
      for (const target of targetsOf(statement)) {
        if (target.kind !== "Name" || names.has(target.text)) continue;
        const isConstant = /^_*[A-Z][A-Z\d_]+$/.test(target.text);
        add(target, isConstant ? "constant" : owner === "class" ? "field" : "variable", statement);
      }
    }
  }
  if (owner === "class") {
    for (const name of statements.flatMap(attributesSetBy)) if (!names.has(name.text)) add(name, "field", name);
  }
  return symbols;
}

/** A scope's own statements, with those inside its `if`, `try` and the like. */
function flatten(block: Block): Statement[] {
  return block.flatMap((statement) =>
    isDefinition(statement) ? [statement] : [statement, ...blocksUnder(statement).flatMap(flatten)],
  );
}

function isDefinition(statement: Statement): statement is FunctionDef | ClassDef {
  return statement.kind === "FunctionDef" || statement.kind === "ClassDef";
}

function targetsOf(statement: Statement): Expression[] {
  if (statement.kind === "AnnotatedAssign") return [statement.target];
  return statement.kind === "Assign" ? statement.targets.flatMap(unpack) : [];
}

function unpack(target: Expression): Expression[] {
  if (target.kind === "Starred") return unpack(target.value);
  return target.kind === "Tuple" || target.kind === "List" ? target.elements.flatMap(unpack) : [target];
}

/** The `x` of each `self.x = …` in a method. */
function attributesSetBy(method: Statement): Identifier[] {
  if (method.kind !== "FunctionDef" || decoratorNames(method).includes("staticmethod")) return [];
  const self = method.parameters[0]?.name.text;
  return flatten(method.body)
    .flatMap(targetsOf)
    .flatMap((target) =>
      target.kind === "Attribute" && target.value.kind === "Name" && target.value.text === self ? [target.name] : [],
    );
}

function isProperty(method: FunctionDef): boolean {
  return decoratorNames(method).some((name) => ["property", "cached_property", "setter", "deleter"].includes(name));
}

function decoratorNames({ decorators }: FunctionDef): string[] {
  return decorators.flatMap((node) =>
    node.kind === "Name" ? [node.text] : node.kind === "Attribute" ? [node.name.text] : [],
  );
}

function spanOf({ start, end }: Span): Span {
  return { start, end };
}
