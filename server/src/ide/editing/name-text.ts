/** How code at some place can refer to a class or to a name of the standard library, importing it if need be. */
import type { Meaning } from "../../checker/declarations/meanings";
import type { ModuleLocation } from "../../checker/engine/host";
import type { Analysis } from "../../project/workspace";
import type { Binding, NameSymbol, Scope } from "../../scopes/scope";
import { pathTo } from "../../syntax/walk";
import type { ClassInfo } from "../../types/type";
import { classOfScope } from "../semantics/classes";
import { enclosingScope, meaningOfMember, meaningOfSymbol, resolveName } from "../semantics/names";
import { absoluteName, addImports, addTypeOnlyImports, isTypeCheckingTest, type WantedImport } from "./add-import";
import type { TextEdit } from "./edits";

/** One piece of code being written. It gathers what the names in it need. */
export interface Writer {
  readonly analysis: Analysis;
  readonly scope: Scope;
  readonly offset: number;
  readonly imports: WantedImport[];
  readonly typeOnlyImports: WantedImport[];
  /** It would fail if the code at `offset` evaluated it, most often because a name in it has no value there. */
  hasUnboundName: boolean;
}

export function writerAt(analysis: Analysis, scope: Scope, offset: number): Writer {
  return { analysis, scope, offset, imports: [], typeOnlyImports: [], hasUnboundName: false };
}

/** The edits that bring in what has been written so far. */
export function importEdits(writer: Writer): TextEdit[] {
  const { analysis, typeOnlyImports } = writer;
  const top = { ...writer, scope: analysis.file.scope };
  const flag = typeOnlyImports.length > 0 ? standardName(top, "typing", "TYPE_CHECKING") : undefined;
  return [
    ...addImports(analysis, writer.imports, writer.offset),
    ...addTypeOnlyImports(analysis, typeOnlyImports, flag ?? "False"),
  ];
}

/** Absent when the target version lacks the name, or the file has taken every way of reaching it. */
export function standardName(writer: Writer, module: string, name: string): string | undefined {
  const { checker, file } = writer.analysis;
  const hasBackport = module === "typing" && file.source.text.includes("typing_extensions");
  for (const home of hasBackport ? [module, "typing_extensions"] : [module]) {
    const location = checker.host.standardModule(home);
    const meaning = location && meaningOfMember(checker, { kind: "module", location }, name);
    if (!location || !meaning || meaning.kind === "undefined" || meaning.kind === "unknown") continue;
    return visibleName(writer, name, meaning) ?? importedName(writer, location, name);
  }
  return undefined;
}

/** The name of a built-in, unless the file has given it another meaning. */
export function builtinName({ analysis: { checker }, scope }: Writer, name: string): string | undefined {
  const symbol = resolveName(checker, scope, name);
  return symbol && checker.fileOf(symbol.scope).moduleName === "builtins" ? name : undefined;
}

export function className(writer: Writer, cls: ClassInfo): string | undefined {
  const { checker } = writer.analysis;
  const meaning: Meaning = { kind: "class", cls };
  const visible = visibleName(writer, cls.name, meaning);
  if (visible) return visible;
  if (cls.outerScope.kind === "class") {
    const owner = className(writer, classOfScope(checker, cls.outerScope));
    return owner && `${owner}.${cls.name}`;
  }
  const home = cls.outerScope.kind === "module" ? publicHomeOf(writer, cls) : undefined;
  return home && importedName(writer, home, cls.name);
}

/** The shortest public module that offers the class: `asyncio` for `asyncio.tasks.Task`, `io` for `_io.StringIO`. */
function publicHomeOf({ analysis: { checker, file } }: Writer, cls: ClassInfo): ModuleLocation | undefined {
  const { moduleName, origin, path } = checker.fileOf(cls.outerScope);
  if (path === file.path || (cls.name.startsWith("_") && origin !== "workspace")) return undefined;
  const parts = moduleName.split(".");
  const packages = parts.map((_, i) => parts.slice(0, i + 1).join("."));
  const usesTyping = checker.host.target.version < 309 || importsContainersFromTyping(file.scope);
  const candidates =
    origin === "workspace"
      ? [moduleName]
      : moduleName === "typing" && !usesTyping
        ? ["collections.abc", "typing"]
        : origin === "library"
          ? packages
          : packages.map((name) => name.replace(/^_/, ""));
  return candidates
    .map((name) => checker.host.resolveImport(file, 0, name.split(".")))
    .find((location) => location && offers(checker, location, cls.name, { kind: "class", cls }));
}

function importsContainersFromTyping({ imports }: Scope["module"]): boolean {
  return imports.some(
    (statement) =>
      statement.kind === "ImportFrom" &&
      statement.module.parts[0]?.text === "typing" &&
      statement.names.some(({ name }) => /^(Iterable|Iterator|Sequence|Mapping|Callable|List|Dict)$/.test(name.text)),
  );
}

function offers(checker: Analysis["checker"], location: ModuleLocation, name: string, meaning: Meaning): boolean {
  return isSameMeaning(meaningOfMember(checker, { kind: "module", location }, name), meaning);
}

function isSameMeaning(left: Meaning, right: Meaning): boolean {
  if (left.kind === "class" && right.kind === "class") return left.cls === right.cls;
  if (left.kind === "special" && right.kind === "special") return left.form === right.form;
  if (left.kind === "function" && right.kind === "function") return left.binding === right.binding;
  if (left.kind === "alias" && right.kind === "alias") return left.alias === right.alias;
  return left.kind === "variable" && right.kind === "variable" && left.symbol === right.symbol;
}

/** By its own name, by the name that it is imported as, or through a module that is imported. */
function visibleName(writer: Writer, name: string, meaning: Meaning): string | undefined {
  const { analysis, scope } = writer;
  const { checker, file } = analysis;
  const ways: string[][] = [[name]];
  for (const statement of file.scope.imports) {
    if (statement.kind === "Import") {
      for (const { module, alias } of statement.modules)
        ways.push([...(alias ? [alias] : module.parts).map((part) => part.text), name]);
    } else {
      for (const { name: imported, alias } of statement.names) {
        if (imported.text === name && alias) ways.push([alias.text]);
        else if (/^[a-z_]/.test(imported.text)) ways.push([(alias ?? imported).text, name]);
      }
    }
  }
  for (const [first = "", ...rest] of ways) {
    const symbol = resolveName(checker, scope, first);
    if (!symbol) continue;
    let found = meaningOfSymbol(checker, symbol);
    let owner: Meaning | undefined;
    for (const member of rest) [owner, found] = [found, meaningOfMember(checker, found, member)];
    if (!isSameMeaning(found, meaning) || (owner && !isProperHome(writer, owner, name, meaning))) continue;
    writer.hasUnboundName ||= !isBoundAtRunTime(writer, symbol);
    return [first, ...rest].join(".");
  }
  return undefined;
}

/** A module that merely imports a name for its own use is no way to reach it. */
function isProperHome({ analysis: { checker } }: Writer, owner: Meaning, name: string, meaning: Meaning): boolean {
  const home = owner.kind === "module" ? owner.location.load() : undefined;
  if (!home) return false;
  if (home.origin === "standardLibrary") return true;
  if (meaning.kind !== "class" || !home.scope.symbols.has(name)) return false;
  return `${checker.fileOf(meaning.cls.outerScope).moduleName}.`.startsWith(`${home.moduleName}.`);
}

function isBoundAtRunTime({ analysis: { file }, scope, offset }: Writer, symbol: NameSymbol): boolean {
  if (symbol.scope.module !== file.scope) return true;
  let runsLater = false;
  for (let inner = scope; inner !== symbol.scope && inner.parent; inner = enclosingScope(inner))
    runsLater ||= inner.kind === "function" || inner.kind === "lambda";
  const isTypeOnly = ({ node }: Binding): boolean =>
    pathTo(file.parsed.tree, node.start).some((outer) => outer.kind === "IfBranch" && isTypeCheckingTest(outer.test));
  return symbol.bindings.some((binding) => (runsLater || binding.node.end <= offset) && !isTypeOnly(binding));
}

function importedName(writer: Writer, home: ModuleLocation, name: string): string | undefined {
  const { analysis, scope, offset } = writer;
  const { checker, file } = analysis;
  const isFree = (word: string): boolean =>
    !resolveName(checker, scope, word) &&
    !writer.imports.some((other) => other.name === word && other.module !== home.name);
  const mayCloseCycle =
    home.load()?.origin === "workspace" &&
    !file.isStub &&
    !file.parsed.tree.body.some(
      (each) => each.kind === "ImportFrom" && each.end <= offset && absoluteName(file, each.module) === home.name,
    );
  if (isFree(name)) {
    (mayCloseCycle ? writer.typeOnlyImports : writer.imports).push({ module: home.name, name });
    writer.hasUnboundName ||= mayCloseCycle;
    return name;
  }
  if (mayCloseCycle || !isFree(home.name.split(".")[0] ?? "")) return undefined;
  writer.imports.push({ module: home.name });
  return `${home.name}.${name}`;
}
