/**
 * Overrides that no annotation shows to be wrong. Unannotated code has promised nothing, so it takes more evidence here
 * than in `overrides.ts`.
 */
import type { FunctionBinding } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import { NONE } from "../../../types/create";
import { type ClassInfo, type FunctionType, isPositional, type Parameter, returnTypeOf } from "../../../types/type";
import { isTrivialBody } from "../../declarations/abstract-members";
import { findMember } from "../../declarations/class-members";
import { derivesFrom } from "../../declarations/classes";
import { declaredSignature, definitionOf, isPrivateName } from "../../declarations/signatures";
import { type Body, locationIn, report } from "../../engine/body";
import type { Checker } from "../../engine/checker";
import { statementsOf } from "../../engine/reads";
import { expressionType } from "../../members/expression-types";
import { indexEntries, type IndexEntry } from "../../project-index/entries";
import { CALLS } from "../../project-index/kinds";
import { isAssignable } from "../../relations/assignable";
import { runtimeInstance } from "../../relations/runtime-class";
import { isAnnotated } from "../override-faults";
import type { Rule } from "../rule";
import { writtenResult } from "../signature-faults";

export const UNANNOTATED_OVERRIDES: Rule = { function: checkOverride };

function checkOverride(body: Body, binding: FunctionBinding): void {
  const { checker } = body;
  const { node } = binding;
  const { owner, name } = definitionOf(checker, binding);
  if (!owner || node.decorators.length > 0 || name.startsWith("__") || isPrivateName(name)) return;
  const member = findMember(checker, owner, name, { after: owner });
  const inherited = member?.symbol?.bindings.at(-1);
  if (!member || inherited?.kind !== "function" || inherited.node.decorators.length > 0) return;
  // A stub declares results that few callers look at, and most instances of its classes are not the project's own.
  if (inherited.scope.module.isStub) return;
  const [given, wanted] = [declaredSignature(checker, binding), declaredSignature(checker, inherited)];
  const base = { name, base: member.owner, declared: locationIn(checker, inherited.scope, inherited.node.name) };

  const result = node.returns ? undefined : writtenResult(wanted);
  if (
    result &&
    !isTrivialBody(statementsOf(checker, binding)) &&
    !isAssignable(checker, NONE, result) &&
    result.kind !== "never" &&
    returnTypeOf(given).kind === "none"
  )
    return report(body, "incompatibleOverride", node.name, {
      ...base,
      fault: { kind: "result", given: NONE, wanted: result },
    });

  if (isAnnotated(given) && isAnnotated(wanted)) return;
  for (const parameter of droppedParameters(given, wanted)) {
    const position = isPositional(parameter) ? wanted.parameters.indexOf(parameter) - 1 : undefined;
    const call = indexEntries(checker, CALLS, name, binding.scope).find(
      (entry) => passes(entry.node, parameter.name, position) && mayReach(checker, entry, owner, member.owner),
    );
    if (call)
      return report(body, "incompatibleOverride", node.name, {
        ...base,
        fault: { kind: "missing", name: parameter.name },
      });
  }
}

/** The optional parameters of the inherited method that the override has no place for. */
function droppedParameters(given: FunctionType, wanted: FunctionType): Parameter[] {
  if (given.parameters.some(({ mode }) => mode === "variadic" || mode === "keywords")) return [];
  const count = given.parameters.filter(isPositional).length;
  return wanted.parameters.filter(
    (parameter, i) =>
      parameter.hasDefault &&
      !(isPositional(parameter) && i < count) &&
      given.parameters.every(({ name }) => name !== parameter.name),
  );
}

function passes({ args }: ast.Call, name: string, position: number | undefined): boolean {
  const positional = args.filter((argument) => !argument.name && !argument.star);
  return (
    args.some((argument) => argument.name?.text === name) || (position !== undefined && position < positional.length)
  );
}

/** Whether the call is on a value of a class between the two, which may then be an instance of the subclass. */
function mayReach(
  checker: Checker,
  { node: { callee }, scope }: IndexEntry<ast.Call>,
  cls: ClassInfo,
  base: ClassInfo,
): boolean {
  // What a call has just made is of a known class, and `super()` never leads down.
  if (callee.kind !== "Attribute" || callee.value.kind !== "Name") return false;
  const binding = scope.symbols.get(callee.value.text)?.bindings[0];
  const type = binding?.kind === "parameter" ? expressionType(checker, scope, callee.value) : undefined;
  const receiver = type && type.kind !== "class" ? runtimeInstance(checker, type)?.cls : undefined;
  if (!receiver || receiver === cls || !derivesFrom(checker, cls, receiver) || !derivesFrom(checker, receiver, base))
    return false;
  // A method that the subclass overrides too does not make its calls for that subclass.
  const caller = scope.node.kind === "FunctionDef" && type?.kind === "variable" ? scope.node.name.text : undefined;
  return caller === undefined || findMember(checker, cls, caller)?.owner === receiver;
}
