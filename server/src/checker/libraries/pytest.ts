/** A parameter of a test or a fixture has the type of the fixture that it names. */
import type { FunctionBinding, NameSymbol, Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { UNKNOWN } from "../../types/create";
import type { ClassInfo, Type } from "../../types/type";
import { keywordArgument, positionalArguments } from "../declarations/call-syntax";
import { classOfScope, defaultInstance, enclosingScope, shapeOf } from "../declarations/classes";
import { exportedSymbol } from "../declarations/imports";
import { decoratorName, meaningOfMember, meaningOfSymbol } from "../declarations/meanings";
import type { Checker } from "../engine/checker";
import type { SourceFile } from "../engine/host";
import { defineQuery } from "../engine/queries";
import { loadModule } from "../engine/reads";
import { constantNames, elementsOf } from "./constants";
import { decoratorArguments, decoratorsOf } from "./dataclasses/options";
import type { Library } from "./library";
import { providedType } from "./providers";

const FIXTURE_DECORATORS = [
  "_pytest.fixtures.fixture",
  "_pytest.fixtures.yield_fixture",
  "pytest_asyncio.plugin.fixture",
];

/** The plugins that need no mention, by the fixtures that each defines, so that only the one that is needed is read. */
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
  [/^(\w+_)?mocker$/, "pytest_mock.plugin"],
];

/** How many folders above a test are searched for a `conftest.py`. */
const CONFTEST_LEVELS = 8;

function fixtureDecorator(checker: Checker, scope: Scope, { decorators }: ast.FunctionDef): ast.Expression | undefined {
  return decorators.find((decorator) => FIXTURE_DECORATORS.includes(decoratorName(checker, scope, decorator)));
}

function fixtureAt(checker: Checker, symbol: NameSymbol): [string, FunctionBinding][] {
  const kind = symbol.bindings.at(-1)?.kind;
  const meaning = kind === "function" || kind === "importFrom" ? meaningOfSymbol(checker, symbol) : undefined;
  const decorator =
    meaning?.kind === "function" && fixtureDecorator(checker, meaning.binding.scope, meaning.binding.node);
  if (!decorator) return [];
  const name = keywordArgument(decoratorArguments(decorator), "name");
  return [[name?.kind === "String" ? name.value : symbol.name, meaning.binding]];
}

/** The fixtures that a module or class defines under a name other than their own. */
const RENAMED = defineQuery(
  (checker, scope: Scope): ReadonlyMap<string, FunctionBinding> =>
    new Map(
      [...scope.symbols.values()]
        .filter(({ bindings }) => bindings.at(-1)?.kind === "function")
        .flatMap((symbol) => fixtureAt(checker, symbol)),
    ),
  () => new Map<string, FunctionBinding>(),
);

function fixtureIn(checker: Checker, scope: Scope, name: string): FunctionBinding | undefined {
  const symbol =
    scope.kind === "module" ? exportedSymbol(checker, checker.fileOf(scope), name) : scope.symbols.get(name);
  const [found] = symbol ? fixtureAt(checker, symbol) : [];
  return found?.[0] === name ? found[1] : checker.ask(RENAMED, scope, scope).get(name);
}

function enclosingClasses(checker: Checker, scope: Scope): ClassInfo[] {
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

function assignedValue(scope: Scope | undefined, name: string): ast.Expression | undefined {
  const binding = scope?.symbols.get(name)?.bindings.at(-1);
  return binding?.kind === "variable" ? binding.value : undefined;
}

/** Nearest first, and lazily: most fixtures are found before any other file is read. */
function* providers(checker: Checker, scope: Scope, name: string): Generator<Scope> {
  const file = checker.fileOf(scope);
  for (const { bodyScope } of enclosingClasses(checker, scope)) if (bodyScope) yield bodyScope;
  const modules: Scope[] = [file.scope];
  yield file.scope;
  for (let level = 1; level <= CONFTEST_LEVELS; level++) {
    const found = moduleScopes(checker, file, level, "conftest");
    modules.push(...found);
    yield* found;
  }
  for (const module of modules) {
    const listed = assignedValue(module, "pytest_plugins");
    for (const plugin of (listed && constantNames(checker, module, listed)) ?? [])
      yield* moduleScopes(checker, checker.fileOf(module), 0, plugin);
  }
  for (const [pattern, plugin] of PLUGINS) if (pattern.test(name)) yield* moduleScopes(checker, file, 0, plugin);
}

/** Whether `parametrize`, `mock.patch` or a decorator such as hypothesis's `given` supplies the argument instead. */
function isSuppliedOtherwise(checker: Checker, scope: Scope, test: ast.FunctionDef, parameter: ast.Parameter): boolean {
  const classes = enclosingClasses(checker, scope);
  const marks = [scope.module, ...classes.map(({ bodyScope }) => bodyScope)].flatMap((each) => {
    const value = assignedValue(each, "pytestmark");
    return elementsOf(value) ?? value ?? [];
  });
  const name = parameter.name.text;
  let patched = scope.kind === "class" ? 1 : 0;
  for (const mark of [...test.decorators, ...classes.flatMap(decoratorsOf), ...marks]) {
    if (mark.kind !== "Call") continue;
    const { callee, args } = mark;
    const called = callee.kind === "Attribute" ? callee.name.text : callee.kind === "Name" ? callee.text : "";
    const positional = positionalArguments(args);
    const names = positional[0] ?? keywordArgument(args, "argnames");
    if (called === "parametrize") {
      const isListed = (names && constantNames(checker, scope, names))?.includes(name) ?? true;
      if (isListed && !keywordArgument(args, "indirect")) return true;
    } else if (called === "patch" || called === "object") {
      if (positional.length === (called === "patch" ? 1 : 2) && !keywordArgument(args, "new")) patched++;
    } else if (called === "given" && (positional.length > 0 || keywordArgument(args, name))) return true;
  }
  return test.parameters.indexOf(parameter) < patched;
}

function requestType(checker: Checker, scope: Scope, isInFixture: boolean): Type | undefined {
  const location = checker.host.resolveImport(checker.fileOf(scope), 0, ["_pytest", "fixtures"]);
  const meaning =
    location && meaningOfMember(checker, { kind: "module", location }, isInFixture ? "SubRequest" : "FixtureRequest");
  return meaning?.kind === "class" ? defaultInstance(checker, meaning.cls) : undefined;
}

export const PYTEST: Library = {
  // `warn` turns text into a warning before anything records it, which `record[0].message.args` relies on.
  member: (checker, cls, name, written) =>
    written && name === "message" && cls.known === "warnings.WarningMessage"
      ? { ...written, synthesized: checker.standard.instance("Warning") }
      : undefined,
  parameterType(checker, { node: parameter, scope: inner }) {
    const { node } = inner;
    if (
      node.kind !== "FunctionDef" ||
      parameter.defaultValue ||
      parameter.mode === "variadic" ||
      parameter.mode === "keywords"
    )
      return undefined;
    const scope = enclosingScope(inner);
    const isTest =
      node.name.text.startsWith("test") &&
      scope.kind !== "function" &&
      /(^|\.)(test\w*|\w+_test)$/.test(checker.fileOf(scope).moduleName);
    if (!isTest && !fixtureDecorator(checker, scope, node)) return undefined;
    if (isTest && isSuppliedOtherwise(checker, scope, node, parameter)) return undefined;
    const name = parameter.name.text;
    if (name === "request") return requestType(checker, scope, !isTest);
    for (const provider of providers(checker, scope, name)) {
      const fixture = fixtureIn(checker, provider, name);
      // A fixture that names itself asks for the one that it overrides.
      if (!fixture || fixture.node === node) continue;
      // One that gives nothing is there for its effects, or to be overridden.
      const type = providedType(checker, fixture);
      return type.kind === "never" || (type.kind === "none" && !fixture.node.returns) ? UNKNOWN : type;
    }
    return undefined;
  },
};
