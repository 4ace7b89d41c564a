/** A default of `None` often only makes a parameter a keyword, or keeps a base class's signature. Every caller passes it. */
import { enclosingClassScope } from "../../scopes/lookup";
import type { ParameterBinding } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import type { ClassInfo, FunctionDefinition } from "../../types/type";
import { isNoneConstant, keywordArgument, positionalArguments } from "../declarations/call-syntax";
import { findMember, type MemberSearch } from "../declarations/class-members";
import { baseArguments } from "../declarations/classes";
import { meaningOf } from "../declarations/meanings";
import { hasReceiver, signatureOfScope } from "../declarations/signatures";
import type { Checker } from "../engine/checker";
import { blockOf } from "../engine/reads";
import { fileEntries, indexEntries, type IndexEntry } from "./entries";
import { CALLS, DEREFERENCES, TESTS } from "./kinds";
import { namesOf, subclassesOf } from "./subclasses";

/** Whether the function counts on a value for a parameter that defaults to `None`, and no call in the project lets it down. */
export function isAlwaysPassed(checker: Checker, binding: ParameterBinding): boolean {
  const { node: parameter, scope } = binding;
  const definition = signatureOfScope(checker, scope)?.definition;
  if (!definition || checker.fileOf(scope).origin !== "workspace" || !isCountedOn(checker, binding)) return false;
  const { name, owner } = definition;
  const index = definition.binding.node.parameters.indexOf(parameter) - (hasReceiver(definition) ? 1 : 0);
  const isConstructor = name === "__init__" && owner !== undefined;
  const calls = isConstructor
    ? constructionsOf(checker, owner)
    : indexEntries(checker, CALLS, name, scope)
        .filter((call) => passes(call.node, parameter, index) || mayCall(checker, call, definition))
        .map(({ node }) => node);
  // A class that nothing calls by name is made by the framework that its base belongs to, or by a registry of plugins.
  if (calls.length === 0) return isConstructor && baseArguments(owner).length > 0;
  return calls.every((call) => passes(call, parameter, index));
}

/** A module's function is reached by its name or through its module, so `table.get(…)` is no call of a function `get`. */
function mayCall(
  checker: Checker,
  { node: { callee }, scope }: IndexEntry<ast.Call>,
  { binding }: FunctionDefinition,
): boolean {
  if (binding.scope.kind !== "module" || callee.kind !== "Attribute") return true;
  return meaningOf(checker, scope, callee.value).kind === "module";
}

/** It is used as an object with no test, itself or as the attribute that it is copied to. */
function isCountedOn(checker: Checker, { symbol: { name }, scope }: ParameterBinding): boolean {
  const isParameter = (entry: IndexEntry<ast.Expression>): boolean =>
    entry.node.kind === "Name" && entry.scope === scope;
  if (fileEntries(checker, TESTS, name, scope).some(isParameter)) return false;
  if (fileEntries(checker, DEREFERENCES, name, scope).some(isParameter)) return true;
  return blockOf(checker, scope).some((statement) => {
    const isCopy = statement.kind === "Assign" && statement.value.kind === "Name" && statement.value.text === name;
    const target = isCopy ? statement.targets[0] : undefined;
    const uses = target?.kind === "Attribute" ? fileEntries(checker, DEREFERENCES, target.name.text, scope) : [];
    return uses.some(({ node }) => node.kind === "Attribute");
  });
}

/** The calls that run the class's `__init__`: of the class, of subclasses that inherit it, and from those that do not. */
function constructionsOf(checker: Checker, owner: ClassInfo): ast.Call[] {
  return [owner, ...subclassesOf(checker, owner)].flatMap((cls) => {
    const runsOwners = (search: MemberSearch): boolean => findMember(checker, cls, "__init__", search)?.owner === owner;
    if (runsOwners({}))
      return namesOf(checker, cls).flatMap((name) =>
        indexEntries(checker, CALLS, name, cls.outerScope).map(({ node }) => node),
      );
    const inits = runsOwners({ after: cls }) ? fileEntries(checker, CALLS, "__init__", cls.outerScope) : [];
    return inits.filter(({ scope }) => enclosingClassScope(scope) === cls.bodyScope).map(({ node }) => node);
  });
}

function passes({ callee, args }: ast.Call, parameter: ast.Parameter, index: number): boolean {
  // `Base.__init__(self, …)` passes the instance too, where `super().__init__(…)` does not.
  const isUnbound = callee.kind === "Attribute" && callee.name.text === "__init__" && callee.value.kind !== "Call";
  const positional =
    parameter.mode === "keywordOnly" ? undefined : positionalArguments(args)[index + Number(isUnbound)];
  const given = keywordArgument(args, parameter.name.text) ?? positional;
  return given ? !isNoneConstant(given) : args.some(({ star }) => star !== "");
}
