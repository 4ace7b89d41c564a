/** Which fixtures there are for a test, found as pytest finds them. */
import { MAX_CONFTEST_LEVELS } from "../../../limits";
import type { FunctionBinding, NameSymbol, Scope } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import type { ClassInfo } from "../../../types/type";
import { keywordArgument } from "../../declarations/call-syntax";
import { classOfScope, shapeOf } from "../../declarations/classes";
import { exportedNames, exportedSymbol } from "../../declarations/imports";
import { decoratorName, meaningOfSymbol } from "../../declarations/meanings";
import type { Checker } from "../../engine/checker";
import type { SourceFile } from "../../engine/host";
import { defineQuery } from "../../engine/queries";
import { loadModule } from "../../engine/reads";
import { constantNames } from "../constants";
import { decoratorArguments } from "../dataclasses/options";

const FIXTURE_DECORATORS = [
  "_pytest.fixtures.fixture",
  "_pytest.fixtures.yield_fixture",
  "pytest_asyncio.plugin.fixture",
];

/** pytest's own plugins, by the fixtures that each defines, so that only the one that is needed is read. */
const PLUGINS: readonly (readonly [RegExp, string])[] = [
  [/^tmp_path(_factory)?$/, "_pytest.tmpdir"],
  [/^cap(sys|fd|teesys)(binary)?$/, "_pytest.capture"],
  [/^caplog$/, "_pytest.logging"],
  [/^monkeypatch$/, "_pytest.monkeypatch"],
  [/^recwarn$/, "_pytest.recwarn"],
  [/^cache$/, "_pytest.cacheprovider"],
  [/^pytestconfig$/, "_pytest.fixtures"],
  [/^pytester$/, "_pytest.pytester"],
  [/^subtests$/, "_pytest.subtests"],
  [/^doctest_namespace$/, "_pytest.doctest"],
  [/^record_\w+$/, "_pytest.junitxml"],
];

export interface Fixture {
  readonly name: string;
  readonly binding: FunctionBinding;
  /** The `name="…"` of its decorator, where it has one. */
  readonly givenName: ast.StringLiteral | undefined;
}

/** Absent for a function that is no fixture. */
export function fixtureOf(checker: Checker, binding: FunctionBinding): Fixture | undefined {
  const { node, scope } = binding;
  const decorator = node.decorators.find((each) => FIXTURE_DECORATORS.includes(decoratorName(checker, scope, each)));
  if (!decorator) return undefined;
  const name = keywordArgument(decoratorArguments(decorator), "name");
  const givenName = name?.kind === "String" ? name : undefined;
  return { name: givenName?.value ?? node.name.text, binding, givenName };
}

/** A fixture that is imported under another name goes by that name. */
function fixtureAt(checker: Checker, symbol: NameSymbol): Fixture | undefined {
  const kind = symbol.bindings.at(-1)?.kind;
  const meaning = kind === "function" || kind === "importFrom" ? meaningOfSymbol(checker, symbol) : undefined;
  const fixture = meaning?.kind === "function" ? fixtureOf(checker, meaning.binding) : undefined;
  return fixture && !fixture.givenName ? { ...fixture, name: symbol.name } : fixture;
}

/** The fixtures that a module or class defines itself, whose names may not be those of their functions. */
const DEFINED = defineQuery(
  (checker, scope: Scope): readonly Fixture[] =>
    [...scope.symbols.values()]
      .filter(({ bindings }) => bindings.at(-1)?.kind === "function")
      .flatMap((symbol) => fixtureAt(checker, symbol) ?? []),
  (): readonly Fixture[] => [],
);

export function symbolIn(checker: Checker, scope: Scope, name: string): NameSymbol | undefined {
  return scope.kind === "module" ? exportedSymbol(checker, checker.fileOf(scope), name) : scope.symbols.get(name);
}

/** The fixtures of that name for a test in the scope. The first is the one that it gets, and overrides the others. */
export function* fixturesNamed(checker: Checker, scope: Scope, name: string): Generator<Fixture> {
  for (const provider of providersOf(checker, scope, name)) {
    const symbol = symbolIn(checker, provider, name);
    const fixtures = [symbol && fixtureAt(checker, symbol), ...checker.ask(DEFINED, provider, provider)];
    const fixture = fixtures.find((each) => each?.name === name);
    if (fixture) yield fixture;
  }
}

/** Nearest first, without those that another overrides. */
export function visibleFixtures(checker: Checker, scope: Scope): Fixture[] {
  const fixtures = new Map<string, Fixture>();
  for (const provider of providersOf(checker, scope)) {
    const file = checker.fileOf(provider);
    // Following all that pytest's own modules import would read most of pytest, and find nothing more.
    const imports = provider.kind === "module" && !file.moduleName.startsWith("_pytest.");
    const imported = imports ? [...exportedNames(checker, file).values()].map((each) => fixtureAt(checker, each)) : [];
    for (const fixture of [...checker.ask(DEFINED, provider, provider), ...imported])
      if (fixture && !fixtures.has(fixture.name)) fixtures.set(fixture.name, fixture);
  }
  return [...fixtures.values()];
}

export function enclosingClasses(checker: Checker, scope: Scope): ClassInfo[] {
  if (scope.kind !== "class") return [];
  const cls = classOfScope(checker, scope);
  return [
    ...shapeOf(checker, cls)
      .mro.map((each) => each.cls)
      .filter(({ known }) => !known),
    ...enclosingClasses(checker, cls.outerScope),
  ];
}

function moduleScopes(checker: Checker, from: SourceFile, level: number, name: string): Scope[] {
  const file = loadModule(checker, checker.host.resolveImport(from, level, name.split(".")));
  return file ? [file.scope] : [];
}

export function assignedValue(scope: Scope | undefined, name: string): ast.Expression | undefined {
  const binding = scope?.symbols.get(name)?.bindings.at(-1);
  return binding?.kind === "variable" ? binding.value : undefined;
}

/** Nearest first, and lazily: most fixtures are found before any other file is read. */
export function* providersOf(checker: Checker, scope: Scope, name?: string): Generator<Scope> {
  const file = checker.fileOf(scope);
  for (const { bodyScope } of enclosingClasses(checker, scope)) if (bodyScope) yield bodyScope;
  const modules: Scope[] = [file.scope];
  yield file.scope;
  for (let level = 1; level <= MAX_CONFTEST_LEVELS; level++) {
    const found = moduleScopes(checker, file, level, "conftest");
    modules.push(...found);
    yield* found;
  }
  for (const module of modules) {
    const listed = assignedValue(module, "pytest_plugins");
    for (const plugin of (listed && constantNames(checker, module, listed)) ?? [])
      yield* moduleScopes(checker, checker.fileOf(module), 0, plugin);
  }
  for (const [pattern, plugin] of PLUGINS)
    if (name === undefined || pattern.test(name)) yield* moduleScopes(checker, file, 0, plugin);
  for (const plugin of checker.host.pluginModules("pytest11")) yield* moduleScopes(checker, file, 0, plugin);
}
