/**
 * A name that no fixture has, and that is close to one that exists. Any other is left alone: plugins and hooks can make
 * fixtures that no statement shows.
 */
import { closestWords } from "../../../diagnostics/spelling";
import type { FunctionBinding } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import { type Body, report } from "../../engine/body";
import type { Checker } from "../../engine/checker";
import { indexEntries } from "../../project-index/entries";
import { lastNameOf } from "../../project-index/kinds";
import type { Rule } from "../../rules/rule";
import { decoratorsOf } from "../dataclasses/options";
import { enclosingClasses, providersOf, symbolIn, visibleFixtures } from "./fixtures";
import { supplyOf, takesFixtures } from "./requests";
import { SUPPLIED_NAMES } from "./supplied-names";

export const MISSPELT_FIXTURES: Rule = { function: checkRequests };

function checkRequests(body: Body, owner: FunctionBinding): void {
  const { checker } = body;
  if (!takesFixtures(checker, owner)) return;
  for (const parameter of owner.node.parameters) {
    const supply = supplyOf(checker, owner, parameter);
    const { name: node } = parameter;
    if (supply?.kind !== "fixture" || supply.fixture || node.text === "request") continue;
    if (mayBeSuppliedNearby(checker, owner, node.text)) continue;
    const taken = new Set([owner.node.name.text, ...owner.node.parameters.map(({ name }) => name.text)]);
    const names = [...visibleFixtures(checker, owner.scope).map(({ name }) => name), "request"];
    const meant = closestWords(node.text, names).filter((name) => !taken.has(name));
    if (meant.length > 0 && indexEntries(checker, SUPPLIED_NAMES, node.text, owner.scope).length === 0)
      report(body, "unknownFixture", node, { name: node.text, meant });
  }
}

/** By a decorator of another library, by the hook that parametrizes tests, or by a fixture that a call has made. */
function mayBeSuppliedNearby(checker: Checker, owner: FunctionBinding, name: string): boolean {
  const isUnderstood = (decorator: ast.Expression): boolean => {
    const callee = decorator.kind === "Call" ? decorator.callee : decorator;
    const isMark = callee.kind === "Attribute" && lastNameOf(callee.value) === "mark";
    return isMark || ["fixture", "patch", "object", "dict", "staticmethod"].includes(lastNameOf(callee) ?? "");
  };
  const decorators = [...owner.node.decorators, ...enclosingClasses(checker, owner.scope).flatMap(decoratorsOf)];
  if (!decorators.every(isUnderstood)) return true;
  return [...providersOf(checker, owner.scope, name)].some((provider) => {
    const isHooked = checker.fileOf(provider).origin === "workspace" && provider.symbols.has("pytest_generate_tests");
    return isHooked || symbolIn(checker, provider, name)?.bindings.some(({ kind }) => kind === "variable");
  });
}
