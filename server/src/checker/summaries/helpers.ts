/** What a plain function proves of its arguments by returning true, returning false, or returning at all. */
import { MAX_HELPER_STATEMENTS } from "../../limits";
import type { FunctionBinding } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { NONE } from "../../types/create";
import { type FunctionDefinition, isDynamic, isInstanceOf, type Type } from "../../types/type";
import { typedArgument } from "../calls/arguments";
import { bindArguments } from "../calls/bind-arguments";
import { isNoneConstant } from "../declarations/call-syntax";
import { isFinalClass } from "../declarations/classes";
import { meaningOf } from "../declarations/meanings";
import { declaredReturnType, declaredSignature, isPrivateName } from "../declarations/signatures";
import { type Body, createBody } from "../engine/body";
import type { Checker } from "../engine/checker";
import { defineQuery } from "../engine/queries";
import { innerScopeOf, statementsOf } from "../engine/reads";
import type { Delta, Place } from "../flow/state";
import { inferCondition } from "../narrowing/conditions";
import { type Cause, narrowReference } from "../narrowing/narrow";
import { bindParameters, runBlock } from "../statements/statements";

interface Proof {
  readonly parameter: ast.Parameter;
  /** The attributes that lead from the argument to the place. */
  readonly path: readonly string[];
  readonly filter: (type: Type) => Type;
}

export type HelperSummary = Readonly<Record<"whenTrue" | "whenFalse" | "whenReturning", readonly Proof[]>>;

export const PROVES_NOTHING: HelperSummary = { whenTrue: [], whenFalse: [], whenReturning: [] };

export const HELPER_SUMMARY = defineQuery(computeSummary, () => PROVES_NOTHING);

export function narrowByHelper(
  body: Body,
  call: ast.Call,
  callee: Type,
  outcome: keyof HelperSummary,
  cause: Cause,
): void {
  const { checker } = body;
  const definition = callee.kind === "function" ? callee.definition : undefined;
  if (
    callee.kind !== "function" ||
    !definition ||
    !cannotBeSwapped(body, call.callee, definition) ||
    !checker.host.extendedNarrowing(body.file)
  )
    return;
  if (!namesFunction(body, call.callee, definition) || call.args.some(({ star }) => star)) return;
  const { binding } = definition;
  const proofs = checker.ask(HELPER_SUMMARY, binding.scope, binding)[outcome];
  if (proofs.length === 0) return;
  const args = call.args.map((argument) => ({
    ...typedArgument(callee, argument, argument.value),
    name: argument.name?.text,
  }));
  const { pairings } = bindArguments(checker, callee, args);
  const receiver = callee.role === "bound" && call.callee.kind === "Attribute" ? call.callee.value : undefined;
  for (const { parameter, path, filter } of proofs) {
    const given =
      pairings.find((pairing) => pairing.parameter.node === parameter)?.argument.expression ??
      (parameter === binding.node.parameters[0] ? receiver : undefined);
    const { start, end } = call;
    const reference =
      given &&
      path.reduce<ast.Expression>(
        (value, text) => ({ kind: "Attribute", start, end, value, name: { kind: "Identifier", start, end, text } }),
        given,
      );
    // What a helper tests on the way is seldom all that its caller knows of a value of unknown type.
    if (reference)
      narrowReference(
        body,
        reference,
        { filter: (type) => (isDynamic(type) && !body.flow.recordsFilters ? type : filter(type)), isExtended: true },
        cause,
      );
  }
}

/** What is left of a type when the function, which `node` names, returns true for it. */
export function acceptedByHelper(body: Body, node: ast.Expression, helper: Type, type: Type): Type {
  const definition = helper.kind === "function" ? helper.definition : undefined;
  if (
    helper.kind !== "function" ||
    !definition ||
    !cannotBeSwapped(body, node, definition) ||
    !namesFunction(body, node, definition)
  )
    return type;
  const { binding } = definition;
  const { whenTrue } = body.checker.ask(HELPER_SUMMARY, binding.scope, binding);
  return (
    whenTrue
      .find(({ parameter, path }) => parameter === helper.parameters[0]?.node && path.length === 0)
      ?.filter(type) ?? type
  );
}

function cannotBeSwapped(
  body: Body,
  callee: ast.Expression,
  { binding, owner, isFinal, name, wrappers }: FunctionDefinition,
): boolean {
  const { checker } = body;
  const { node, symbol, scope } = binding;
  if (
    wrappers.length > 0 ||
    node.isAsync ||
    node.isGenerator ||
    symbol.bindings.length > 1 ||
    checker.fileOf(scope).isStub
  )
    return false;
  if (!owner || isFinal || isPrivateName(name) || isFinalClass(checker, owner)) return true;
  // No override is reached through the name of a class.
  return callee.kind === "Attribute" && meaningOf(checker, body.scope, callee.value).kind === "class";
}

/** A variable that holds the function today, or a wrapper that only shares its signature, is not the function. */
function namesFunction(
  { checker, scope }: Body,
  callee: ast.Expression,
  { owner, binding, name }: FunctionDefinition,
): boolean {
  if (owner) return callee.kind === "Attribute" && callee.name.text === name;
  const meaning = meaningOf(checker, scope, callee);
  return meaning.kind === "function" && meaning.binding === binding;
}

/** Whether a body is short, and has the shape of a test or of a check. Most functions are ruled out here, unread. */
function looksLikeHelper(body: ast.Block): boolean {
  let count = 0;
  let isTelling = false;
  const visit = (block: ast.Block): void => {
    for (const statement of block) {
      count++;
      if (statement.kind === "Assert" || statement.kind === "Raise") isTelling = true;
      else if (statement.kind === "Return")
        isTelling ||= ["Comparison", "Logical", "Unary", "Call", "Constant"].includes(statement.value?.kind ?? "");
      else if (statement.kind === "If")
        for (const branch of [...statement.branches.map((each) => each.body), statement.orElse]) visit(branch);
    }
  };
  visit(body);
  return count <= MAX_HELPER_STATEMENTS && isTelling;
}

function computeSummary(checker: Checker, binding: FunctionBinding): HelperSummary {
  const { node } = binding;
  const block = statementsOf(checker, binding);
  if (node.parameters.length === 0 || !looksLikeHelper(block)) return PROVES_NOTHING;
  const exits: Record<"whenTrue" | "whenFalse", Delta[]> = { whenTrue: [], whenFalse: [] };
  const isPredicate =
    !node.returns || isInstanceOf(declaredReturnType(declaredSignature(checker, binding)) ?? NONE, "bool");
  const onReturn = ({ value }: ast.Return): void => {
    if (!value || isNoneConstant(value)) return void exits.whenFalse.push(flow.capture(start));
    const branches = isPredicate ? inferCondition(body, value) : undefined;
    for (const outcome of ["whenTrue", "whenFalse"] as const)
      exits[outcome].push(branches ? flow.extended(start, branches[outcome]) : flow.capture(start));
  };
  const body = createBody(checker, innerScopeOf(checker, binding), { kind: "proof", observer: { onReturn } });
  const { flow } = body;
  bindParameters(body);
  const start = flow.mark();
  runBlock(body, block);
  exits.whenFalse.push(flow.take(start));
  const proofsOf = (deltas: readonly Delta[]): Proof[] => {
    const { places, facts, reach } = flow.merge(deltas);
    return reach !== "reachable"
      ? []
      : places.flatMap((place, i) => {
          const fact = facts[i];
          const proof = fact?.filter && fact.version <= start.clock ? proofAbout(place, fact.filter) : undefined;
          return proof ?? [];
        });
  };
  const summary = {
    whenTrue: proofsOf(exits.whenTrue),
    whenFalse: proofsOf(exits.whenFalse),
    whenReturning: proofsOf([...exits.whenTrue, ...exits.whenFalse]),
  };
  return Object.values(summary).some((proofs) => proofs.length > 0) ? summary : PROVES_NOTHING;
}

function proofAbout(place: Place, filter: Proof["filter"]): Proof | undefined {
  const [binding, rebinding] = place.symbol.bindings;
  if (binding?.kind !== "parameter" || rebinding) return undefined;
  const path: string[] = [];
  for (let step = place; step.parent; step = step.parent) {
    if (typeof step.key !== "string" || step.key.startsWith("[")) return undefined;
    path.unshift(step.key);
  }
  return { parameter: binding.node, path, filter };
}
