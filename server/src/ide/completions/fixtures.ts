/** The names that pytest matches up: fixtures, and the parameters that `parametrize` lists. */
import type * as ast from "../../syntax/tree";
import { functionOfScope } from "../semantics/functions";
import {
  fixturesVisibleAt,
  isFixtureName,
  isParametrizeName,
  parametrizedNamesOf,
  testsParametrizedBy,
} from "../semantics/referents/fixtures";
import { type Site, siteAt, siteOf } from "../semantics/sites";
import type { Offer } from "./completion";
import type { CompletionSite } from "./site";

/** For the name of a parameter. None unless the function is a test or a fixture. */
export function fixtureParameterOffers(cursor: CompletionSite, parameter: ast.Parameter): Offer[] {
  const { checker, file, scope, node } = cursor;
  const owner = functionOfScope(scope);
  const parametrized = owner && parametrizedNamesOf(checker, owner);
  if (!owner || !parametrized || parameter.mode === "variadic" || parameter.mode === "keywords") return [];
  const taken = owner.node.parameters.filter((other) => other !== parameter).map(({ name }) => name.text);
  const offers = [
    ...parametrized.map(nameOffer),
    ...fixtureOffers(cursor, siteAt(file, node.start)),
    nameOffer("request"),
  ];
  return offers.filter(({ label }) => !taken.includes(label) && label !== owner.node.name.text);
}

/** Absent for a string that means nothing to pytest. */
export function fixtureStringOffers(cursor: CompletionSite, node: ast.StringLiteral): Offer[] | undefined {
  const site = siteOf(cursor, node);
  if (site && isFixtureName(site)) return fixtureOffers(cursor, site);
  if (!site || !isParametrizeName(site)) return undefined;
  const listed = node.value.split(/[\s,]+/);
  return testsParametrizedBy(cursor.checker, site)
    .flatMap((test) => test.node.parameters.slice(test.scope.kind === "class" ? 1 : 0))
    .filter(({ name }) => !listed.includes(name.text))
    .map(({ name }) => nameOffer(name.text));
}

function nameOffer(label: string): Offer {
  return { label, kind: "variable" };
}

function fixtureOffers({ checker }: CompletionSite, site: Site): Offer[] {
  return fixturesVisibleAt(checker, site)
    .filter(({ name, binding }) => !name.startsWith("_") || checker.fileOf(binding.scope).origin === "workspace")
    .map(({ name, binding, type }) => ({
      ...nameOffer(name),
      labelDescription: checker.fileOf(binding.scope).moduleName,
      describe: () => ({ type: type(), subject: { binding } }),
    }));
}
