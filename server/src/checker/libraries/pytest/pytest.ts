/** A parameter of a test or a fixture has the type of the fixture that it names. */
import type { FunctionBinding } from "../../../scopes/scope";
import { UNKNOWN } from "../../../types/create";
import type { Type } from "../../../types/type";
import { defaultInstance, enclosingScope } from "../../declarations/classes";
import { meaningOfMember } from "../../declarations/meanings";
import { functionBindingOf } from "../../declarations/signatures";
import type { Checker } from "../../engine/checker";
import type { Library } from "../library";
import { providedType } from "../providers";
import type { Fixture } from "./fixtures";
import { isTest, supplyOf } from "./requests";

export const PYTEST: Library = {
  // `warn` turns text into a warning before anything records it, which `record[0].message.args` relies on.
  member: (checker, cls, name, written) =>
    written && name === "message" && cls.known === "warnings.WarningMessage"
      ? { ...written, synthesized: checker.standard.instance("Warning") }
      : undefined,
  parameterType(checker, { node, scope }) {
    const owner = scope.node.kind === "FunctionDef" ? functionBindingOf(enclosingScope(scope), scope.node) : undefined;
    const supply = owner && supplyOf(checker, owner, node);
    if (!owner || supply?.kind !== "fixture") return undefined;
    if (node.name.text === "request") return requestType(checker, owner);
    return supply.fixture && fixtureType(checker, supply.fixture);
  },
};

export function fixtureType(checker: Checker, { binding }: Fixture): Type {
  const type = providedType(checker, binding);
  // One that gives nothing is there for its effects, or to be overridden.
  return type.kind === "never" || (type.kind === "none" && !binding.node.returns) ? UNKNOWN : type;
}

function requestType(checker: Checker, owner: FunctionBinding): Type | undefined {
  const location = checker.host.resolveImport(checker.fileOf(owner.scope), 0, ["_pytest", "fixtures"]);
  const name = isTest(checker, owner) ? "FixtureRequest" : "SubRequest";
  const meaning = location && meaningOfMember(checker, { kind: "module", location }, name);
  return meaning?.kind === "class" ? defaultInstance(checker, meaning.cls) : undefined;
}
