/** `package.submodule`, where nothing is seen to import the submodule. Importing a package does not load its files. */
import { MAX_LOADED_MODULES } from "../../../limits";
import { importsIn } from "../../../scopes/lookup";
import type { Scope } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import type { Type } from "../../../types/type";
import { locationOf, resolveModule } from "../../declarations/imports";
import { type Body, report } from "../../engine/body";
import type { Checker } from "../../engine/checker";
import type { ModuleLocation, SourceFile } from "../../engine/host";
import { defineQuery } from "../../engine/queries";
import { loadModule } from "../../engine/reads";
import type { Member } from "../../members/members";
import { defineIndexKind, indexEntries } from "../../project-index/entries";
import { wordsCapturedBy } from "../../project-index/kinds";
import { isTried } from "../../statements/caught";
import type { Rule } from "../rule";
import { isForCheckersOnly } from "./evaluation";

export const SUBMODULES: Rule = { attribute: checkSubmodule };

type ImportStatement = ast.Import | ast.ImportFrom;

/** Import statements, by each name in them that may be a module's. */
const IMPORTS = defineIndexKind<ImportStatement>({
  name: "imports",
  skim: wordsCapturedBy(
    String.raw`(?:\bfrom\b([^\n]{1,200}?))?\bimport\b(\s{0,80}\([^)]{0,20000}|(?:[^\n\\]|\\\r?\n){0,2000})`,
  ),
  read(node, add) {
    if (node.kind === "Import")
      for (const { module } of node.modules) module.parts.forEach(({ text }) => add(text, node));
    if (node.kind === "ImportFrom")
      for (const { text } of [...node.module.parts, ...node.names.map(({ name }) => name)]) add(text, node);
  },
});

/** What packages of the standard library load, beyond what their stubs import. */
const LOADED_UNSEEN = /^(?:asyncio\.|html\.entities$|json\.scanner$|unittest\.util$)/;

function checkSubmodule(body: Body, node: ast.Attribute, receiver: Type, { type, symbol }: Member): void {
  if (receiver.kind !== "module" || type.kind !== "module" || symbol) return;
  const { checker, file } = body;
  const { name } = locationOf(type);
  const imported = importsIn(file.scope).flatMap((statement) => modulesNamedBy(checker, file.scope, statement));
  if (imported.some((module) => module.name === name)) return;
  // In `a.b.c`, one report is enough.
  if (node.value.kind === "Attribute" && body.findings?.at(-1)?.span === node.value.name) return;
  // The project's own files are left to the index.
  const related = [locationOf(receiver), ...imported].filter(
    (module) => topOf(module.name) === topOf(name) || loadModule(checker, module)?.origin === "library",
  );
  if (related.some((module) => mayLoad(checker, module, name))) return;
  const isImportedElsewhere = indexEntries(checker, IMPORTS, node.name.text, body.scope).some(({ node, scope }) =>
    modulesNamedBy(checker, scope, node).some((module) => module.name === name),
  );
  if (!isImportedElsewhere && !isForCheckersOnly(body, node) && !isTried(body, node, "AttributeError"))
    report(body, "submoduleNotImported", node.name, { name });
}

function topOf(name: string): string | undefined {
  return name.split(".", 1)[0];
}

/** `from a.b import c` loads `a`, `a.b`, and `a.b.c` if that is a module. */
function modulesNamedBy(checker: Checker, scope: Scope, statement: ImportStatement): ModuleLocation[] {
  const along = (module: ast.ModuleName): ModuleLocation[] =>
    module.parts.flatMap((_, i) => resolveModule(checker, scope, module, i + 1) ?? []);
  if (statement.kind === "Import") return statement.modules.flatMap(({ module }) => along(module));
  const source = resolveModule(checker, scope, statement.module);
  return [...along(statement.module), ...statement.names.flatMap(({ name }) => source?.submodule(name.text) ?? [])];
}

function mayLoad(checker: Checker, module: ModuleLocation, name: string): boolean {
  const file = loadModule(checker, module);
  if (!file) return module.kind === "compiled";
  // A library's stub does not say what its source imports, and `__getattr__` is how a package imports on demand.
  if ((file.isStub && file.origin !== "standardLibrary") || file.scope.symbols.has("__getattr__")) return true;
  // Nor does a standard stub say which of its siblings it uses, as `logging.config` does `logging.handlers`.
  if (file.isStub && (LOADED_UNSEEN.test(name) || !name.startsWith(`${module.name}.`))) return true;
  return checker.ask(LOADED_MODULES, file.scope, file)?.has(name) ?? true;
}

/** What importing the file loads, following its own package's modules. Absent when they are too many to follow. */
const LOADED_MODULES = defineQuery(
  (checker, first: SourceFile): ReadonlySet<string> | undefined => {
    const names = new Set<string>();
    const files = new Set([first]);
    for (const file of files) {
      if (files.size > MAX_LOADED_MODULES) return undefined;
      for (const module of importsIn(file.scope).flatMap((statement) =>
        modulesNamedBy(checker, file.scope, statement),
      )) {
        names.add(module.name);
        if (topOf(module.name) !== topOf(first.moduleName)) continue;
        const loaded = loadModule(checker, module);
        if (loaded) files.add(loaded);
      }
    }
    return names;
  },
  () => undefined,
);
