/** pytest ties a test's parameters, and some strings, to fixtures by name alone. */
import { enclosingScope } from "../../../checker/declarations/classes";
import { functionBindingOf } from "../../../checker/declarations/signatures";
import type { Checker } from "../../../checker/engine/checker";
import { constantNames } from "../../../checker/libraries/constants";
import {
  type Fixture,
  fixtureOf,
  fixturesNamed,
  providersOf,
  visibleFixtures,
} from "../../../checker/libraries/pytest/fixtures";
import { fixtureType } from "../../../checker/libraries/pytest/pytest";
import { isTest, marksOf, namesArgumentOf, supplyOf, takesFixtures } from "../../../checker/libraries/pytest/requests";
import { SUPPLIED_NAMES } from "../../../checker/libraries/pytest/supplied-names";
import { indexEntries } from "../../../checker/project-index/entries";
import { scopeOf } from "../../../scopes/binder";
import type { Binding, FunctionBinding, ParameterBinding, Scope } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import type { Type } from "../../../types/type";
import { functionOfScope } from "../functions";
import { bodyScopesOf, homeOf, lastNameOf, type Site } from "../sites";
import { bindingsOf, nameIn, type Referent, referentsOfSymbol } from "./referents";

/** A fixture is its function, unless its decorator gives it another name. */
function referentsOfFixture(checker: Checker, scope: Scope, fixture: Fixture): Referent[] {
  const { name, binding, givenName } = fixture;
  if (givenName) return [{ ...nameIn(binding.scope, name), origin: givenName }];
  if (name === binding.symbol.name) return [nameIn(binding.scope, name)];
  // It was imported under another name.
  for (const provider of providersOf(checker, scope, name))
    if (provider.symbols.has(name)) return [nameIn(provider, name)];
  return [];
}

/** The fixture that a parameter asks for. */
export function fixturesFor(checker: Checker, { node, scope }: ParameterBinding): Fixture[] {
  const owner = functionOfScope(scope);
  const supply = owner && supplyOf(checker, owner, node);
  if (!owner || supply?.kind !== "fixture" || node.name.text === "request") return [];
  return supply.fixture ? [supply.fixture] : fixturesFromBelow(checker, owner, node.name.text);
}

export function fixturesRequestedBy(checker: Checker, parameter: ParameterBinding): Referent[] {
  const scope = enclosingScope(parameter.scope);
  return fixturesFor(checker, parameter).flatMap((fixture) => referentsOfFixture(checker, scope, fixture));
}

/** A shared fixture, or a base class's test, may leave a fixture to the tests that use it. */
function fixturesFromBelow(checker: Checker, owner: FunctionBinding, name: string): Fixture[] {
  const isAround = (scope: Scope): boolean => [...providersOf(checker, scope, name)].includes(owner.scope);
  return indexEntries(checker, SUPPLIED_NAMES, name, owner.scope).flatMap(({ node, scope }) => {
    const binding = node.kind === "FunctionDef" && node !== owner.node ? functionBindingOf(scope, node) : undefined;
    return (binding && isAround(scope) ? fixtureOf(checker, binding) : undefined) ?? [];
  });
}

/** The fixtures further out that this one takes the place of. */
export function overriddenFixtures(checker: Checker, referent: Referent): Referent[] {
  if (referent.kind !== "name") return [];
  const { scope, name } = referent;
  const isFixture = (binding: Binding): boolean =>
    binding.kind === "function" && fixtureOf(checker, binding)?.name === name;
  if (!referent.origin && !bindingsOf(referent).some(isFixture)) return [];
  return [...fixturesNamed(checker, scope, name)].flatMap((fixture) => referentsOfFixture(checker, scope, fixture));
}

/** The call that a string is an argument of, directly or in a list or a tuple. */
function argumentAround({ parent }: Site): { site: Site; call: ast.Call; argument: ast.Argument } | undefined {
  const outer = parent?.node.kind === "List" || parent?.node.kind === "Tuple" ? parent.parent : parent;
  const site = outer?.parent;
  if (outer?.node.kind !== "Argument" || site?.node.kind !== "Call") return undefined;
  return { site, call: site.node, argument: outer.node };
}

/** Whether the string names parameters for `parametrize`. */
export function isParametrizeName(site: Site): boolean {
  const { call, argument } = (site.node.kind === "String" && argumentAround(site)) || {};
  const names = call && namesArgumentOf(call);
  return names !== undefined && (argument?.value === names || argument?.name?.text === "indirect");
}

/** Whether the string asks for a fixture, as in `usefixtures("db")`. */
export function isFixtureName(site: Site): boolean {
  const called = site.node.kind === "String" && argumentAround(site)?.call.callee;
  return Boolean(called && ["usefixtures", "getfixturevalue"].includes(lastNameOf(called) ?? ""));
}

/** The tests that the `parametrize` around the string applies to. */
export function testsParametrizedBy(checker: Checker, site: Site): FunctionBinding[] {
  const call = argumentAround(site)?.call;
  return bodyScopesOf(checker.fileOf(site.scope))
    .flatMap((scope) => functionOfScope(scope) ?? [])
    .filter((binding) => call && isTest(checker, binding) && marksOf(checker, binding).includes(call));
}

/** The scope whose fixtures count at the site. A mark on a class sees the class's own. */
export function fixtureScopeAt(site: Site): Scope {
  const owner = argumentAround(site)?.site.parent?.node;
  if (owner?.kind === "ClassDef") return scopeOf(owner, site.scope);
  const home = homeOf(site.scope);
  return home.kind === "function" ? enclosingScope(home) : home;
}

export function referentsOfPytestString(checker: Checker, site: Site, name: string): Referent[] {
  const scope = fixtureScopeAt(site);
  const asFixture = (): Referent[] => {
    const [fixture] = fixturesNamed(checker, scope, name);
    return fixture ? referentsOfFixture(checker, scope, fixture) : [];
  };
  if (isFixtureName(site)) return asFixture();
  if (isParametrizeName(site)) {
    const parameters = testsParametrizedBy(checker, site)
      .flatMap(({ node, scope: outer }) => scopeOf(node, outer).symbols.get(name) ?? [])
      .filter(({ bindings }) => bindings[0]?.kind === "parameter");
    // A name that no test takes replaces a fixture for the other fixtures that ask for it.
    return parameters.length > 0 ? parameters.flatMap((symbol) => referentsOfSymbol(checker, symbol)) : asFixture();
  }
  const owner = argumentAround(site)?.site.parent?.node;
  const binding = owner?.kind === "FunctionDef" ? functionBindingOf(site.scope, owner) : undefined;
  const fixture = binding && fixtureOf(checker, binding);
  return fixture?.givenName === site.node ? referentsOfFixture(checker, scope, fixture) : [];
}

/** Nearest first, each with the type that it gives. */
export function fixturesVisibleAt(checker: Checker, site: Site): (Fixture & { readonly type: () => Type })[] {
  const fixtures = visibleFixtures(checker, fixtureScopeAt(site));
  return fixtures.map((fixture) => ({ ...fixture, type: () => fixtureType(checker, fixture) }));
}

/** The names that `parametrize` gives a function. Absent unless pytest fills its parameters. */
export function parametrizedNamesOf(checker: Checker, binding: FunctionBinding): string[] | undefined {
  if (!takesFixtures(checker, binding)) return undefined;
  const lists = marksOf(checker, binding).flatMap((mark) => namesArgumentOf(mark) ?? []);
  return lists.flatMap((names) => constantNames(checker, binding.scope, names) ?? []);
}
