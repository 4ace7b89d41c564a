/** What a plain function proves of its arguments by returning true, returning false, or returning at all. */
import { MAX_HELPER_STATEMENTS } from "../../limits";
import type { FunctionBinding } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { NONE } from "../../types/create";
import { type FunctionDefinition, isDynamic, isInstanceOf, type Type } from "../../types/type";
import { NO_NODE } from "../calls/match-signature";
import { isNoneConstant } from "../declarations/call-syntax";
import { isFinalClass } from "../declarations/classes";
import { meaningOf } from "../declarations/meanings";
import { declaredReturnType, declaredSignature, isPrivateName } from "../declarations/signatures";
import { disturbanceOf } from "../effects/disturbances";
import { handedOver, receiverOf } from "../effects/effects";
import { spellingOf } from "../effects/events";
import { type Body, createBody } from "../engine/body";
import type { Checker } from "../engine/checker";
import { defineQuery } from "../engine/queries";
import { innerScopeOf, statementsOf } from "../engine/reads";
import { peek } from "../expressions/infer";
import type { Filter } from "../flow/filters";
import { attributeNode } from "../flow/places";
import type { Delta, Place } from "../flow/state";
import { memberOf } from "../members/members";
import { inferCondition } from "../narrowing/conditions";
import { type Cause, narrowReference } from "../narrowing/narrow";
import { bindParameters, runBlock } from "../statements/statements";
import { isOverridden } from "./returns";

interface Proof {
  readonly parameter: ast.Parameter;
  /** The attributes that lead from the argument to the place. */
  readonly path: readonly string[];
  readonly filter: (type: Type) => Type;
}

export type HelperSummary = Readonly<Record<"whenTrue" | "whenFalse" | "whenReturning", readonly Proof[]>>;

export const PROVES_NOTHING: HelperSummary = { whenTrue: [], whenFalse: [], whenReturning: [] };

export const HELPER_SUMMARY = defineQuery(
  computeSummary,
  () => PROVES_NOTHING,
  (...summaries) => summaries.every((summary) => Object.values(summary).every(({ length }) => length === 0)),
);

export function narrowByHelper(
  body: Body,
  call: ast.Call,
  callee: Type,
  outcome: keyof HelperSummary,
  cause: Cause,
): void {
  if (callee.kind !== "function" || !callee.definition || call.args.some(({ star }) => star)) return;
  const { binding } = callee.definition;
  const proofs = proofsOf(body, call.callee, callee.definition, outcome);
  if (proofs.length === 0) return;
  const handed = handedOver(
    binding,
    call,
    callee.role === "bound" ? (receiverOf(body.home, call) ?? NO_NODE) : undefined,
  );
  for (const proof of proofs) {
    const given = handed.find(({ parameter }) => parameter === proof.parameter.name.text)?.argument;
    if (given) applyProof(body, proof, given, cause);
  }
}

/** A property that is tested is a helper for its receiver. */
export function narrowByProperty(body: Body, node: ast.Attribute, cause: Cause): void {
  const getter = spellingOf(node.value) && memberOf(body.checker, peek(body, node.value), node.name.text)?.accessor;
  for (const proof of getter ? proofsOf(body, node, getter, cause.branch ? "whenTrue" : "whenFalse") : [])
    applyProof(body, proof, node.value, cause);
}

function proofsOf(
  body: Body,
  callee: ast.Expression,
  definition: FunctionDefinition,
  outcome: keyof HelperSummary,
): readonly Proof[] {
  const { checker } = body;
  const { binding, wrappers } = definition;
  const { node, symbol, scope } = binding;
  if (definition.known || !checker.host.extendedNarrowing(body.file) || checker.fileOf(scope).isStub) return [];
  const isPlain =
    wrappers.length === 0 &&
    !node.isAsync &&
    !node.isGenerator &&
    (symbol.bindings.length === 1 || definition.accessor);
  const isSealed = cannotBeOverridden(body, callee, definition);
  if (
    !isPlain ||
    !namesFunction(body, callee, definition) ||
    (!isSealed && checker.fileOf(scope).origin !== "workspace")
  )
    return [];
  const proofs = checker.ask(HELPER_SUMMARY, scope, binding)[outcome];
  return proofs.length === 0 || isSealed || !isOverridden(checker, definition) ? proofs : [];
}

function applyProof(body: Body, { path, filter }: Proof, argument: ast.Expression, cause: Cause): void {
  const reference = path.reduce<ast.Expression>((value, name) => attributeNode(value, name, cause.condition), argument);
  // What a helper tests on the way is seldom all that its caller knows of a value of unknown type.
  const known: Filter = (type) => (isDynamic(type) && !body.flow.recordsFilters ? type : filter(type));
  narrowReference(body, reference, { filter: known, isExtended: true }, cause);
}

/** What is left of a type when the function, which `node` names, returns true for it. */
export function acceptedByHelper(body: Body, node: ast.Expression, helper: Type, type: Type): Type {
  const definition = helper.kind === "function" ? helper.definition : undefined;
  if (helper.kind !== "function" || !definition) return type;
  const whenTrue = proofsOf(body, node, definition, "whenTrue");
  return (
    whenTrue
      .find(({ parameter, path }) => parameter === helper.parameters[0]?.node && path.length === 0)
      ?.filter(type) ?? type
  );
}

function cannotBeOverridden(body: Body, callee: ast.Expression, { owner, isFinal, name }: FunctionDefinition): boolean {
  const { checker } = body;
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
  const provedBy = (deltas: readonly Delta[]): Proof[] => {
    const { places, facts, reach } = flow.merge(deltas);
    return reach !== "reachable"
      ? []
      : places.flatMap((place, i) => {
          const fact = facts[i];
          const proof = fact?.filter && fact.version <= start.clock ? proofAbout(place, fact.filter) : undefined;
          return proof && fact && !disturbanceOf(body, place, "type", fact.offset, { start: node.end, end: node.end })
            ? proof
            : [];
        });
  };
  const summary = {
    whenTrue: provedBy(exits.whenTrue),
    whenFalse: provedBy(exits.whenFalse),
    whenReturning: provedBy([...exits.whenTrue, ...exits.whenFalse]),
  };
  return Object.values(summary).some((proofs) => proofs.length > 0) ? summary : PROVES_NOTHING;
}

function proofAbout(place: Place, filter: Proof["filter"]): Proof | undefined {
  const [binding, rebinding] = place.symbol.bindings;
  if (binding?.kind !== "parameter" || rebinding) return undefined;
  const path: string[] = [];
  for (let step = place; step.parent; step = step.parent) {
    if (typeof step.key !== "string" || !/^[^[?(]/.test(step.key)) return undefined;
    path.unshift(step.key);
  }
  return { parameter: binding.node, path, filter };
}
