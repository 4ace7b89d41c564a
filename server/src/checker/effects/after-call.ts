/** What a call does to the flow of its caller: it ends the facts about what it writes, and establishes others. */
import { MAX_CALL_DEPTH } from "../../limits";
import { scopeOf } from "../../scopes/binder";
import { lookupName } from "../../scopes/lookup";
import type { FunctionBinding } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { NEVER, NONE } from "../../types/create";
import type { Type } from "../../types/type";
import { armsOf, expandAliases, filterArms, withoutNone } from "../../types/union";
import { NO_NODE } from "../calls/match-signature";
import { isContainerMethod } from "../containers/uses";
import { bindingType, declaredType } from "../declarations/symbols";
import { type Body, createBody } from "../engine/body";
import { Checker } from "../engine/checker";
import { defineQuery } from "../engine/queries";
import { blockOf, innerScopeOf } from "../engine/reads";
import type { Reason } from "../engine/trace";
import { peek } from "../expressions/infer";
import { attributeNode, placeOf } from "../flow/places";
import type { Place } from "../flow/state";
import { memberOf } from "../members/members";
import { isAssignable } from "../relations/assignable";
import { joinTypes } from "../relations/join";
import { bindParameters, runBlock } from "../statements/statements";
import { type CallKey, callKeyFor, outlineOf } from "../summaries/call-keys";
import { sliceFor } from "../summaries/slices";
import { keysOfPlace } from "../summaries/steps";
import { effectsOf, handedOver, isOwnMethod, receiverOf, sourceOf, storeByName } from "./effects";
import { eventsOf, spellingOf } from "./events";

/** What an attribute holds after a call, by the truth of the call's result. */
export interface Written {
  readonly place: Place;
  readonly whenTrue: Type;
  readonly whenFalse: Type;
}

/** For the calls that evaluating the expression is sure to make. Gives what the outermost has written. */
export function applyEffects(body: Body, node: ast.Expression | undefined): readonly Written[] {
  if (node?.kind === "Await" || node?.kind === "Walrus") return applyEffects(body, node.value);
  if (node?.kind === "Comparison") applyEffects(body, node.left);
  if (node?.kind !== "Call" || body.flow.reach === "unreachable") return [];
  for (const { value } of node.args) applyEffects(body, value);
  const stored = storeByName(node);
  if (stored) storeThroughCall(body, node, stored);
  const isStandard = isContainerMethod(node.callee) && !isOwnMethod(body.checker, body.scope, node);
  return stored || isStandard ? [] : afterCall(body, node);
}

function storeThroughCall(
  body: Body,
  call: ast.Call,
  { owner, name, value }: NonNullable<ReturnType<typeof storeByName>>,
): void {
  const declared = memberOf(body.checker, peek(body, owner), name)?.type;
  const place = declared?.kind === "union" ? placeOf(body, attributeNode(owner, name), "create") : undefined;
  if (place && declared) write(body, place, armsAllowedBy(body.checker, declared, peek(body, value)), call);
}

function afterCall(body: Body, call: ast.Call): readonly Written[] {
  const { checker, flow, home } = body;
  const receiver = receiverOf(home, call);
  const isReference = call.callee.kind === "Name" || (receiver !== undefined && spellingOf(receiver) !== undefined);
  if (!isReference) return [];
  const variables = flow.sharedVariables.filter(({ fact }) => fact?.type);
  const isWantedOn = (value: ast.Expression | undefined) => value !== undefined && hasWantedAttributes(body, value);
  if (variables.length === 0 && !isWantedOn(receiver) && !call.args.some(({ value }) => isWantedOn(value))) return [];
  const callee = peek(body, call.callee);
  const binding = sourceOf(checker, callee);
  if (!binding || binding.node.isGenerator || callee.kind !== "function") return [];
  const effects = effectsOf(checker, binding);
  for (const place of variables) if (effects.variables.has(place.symbol)) rebind(body, place, call);
  if (effects.byParameter.size === 0) return [];
  return handedOver(binding, call, callee.role === "bound" ? (receiver ?? NO_NODE) : undefined).flatMap(
    ({ parameter, argument }) =>
      [...(effects.byParameter.get(parameter) ?? [])]
        .filter((name) => isWanted(body, argument, name, call))
        .flatMap((name) => writeAttribute(body, call, binding, parameter, attributeNode(argument, name)) ?? []),
  );
}

function hasWantedAttributes(body: Body, argument: ast.Expression): boolean {
  const spelling = spellingOf(argument);
  const root = argument.kind === "Attribute" ? argument.value : argument;
  const symbol = root.kind === "Name" ? lookupName(body.scope, root.text) : undefined;
  if (!spelling || !symbol?.bindings.some(({ kind }) => kind === "variable" || kind === "parameter")) return false;
  return (
    eventsOf(body.checker, body.home).attributes.has(spelling) ||
    placeOf(body, argument, "existing")?.children !== undefined
  );
}

/** Whether the flow knows something of this attribute of an argument, or the body goes on to use it. */
function isWanted(body: Body, argument: ast.Expression, attribute: string, call: ast.Call): boolean {
  const { checker, flow, slice, home } = body;
  if (!hasWantedAttributes(body, argument)) return false;
  if (placeOf(body, argument, "existing")?.children?.get(attribute)?.fact?.type) return true;
  const use = eventsOf(checker, home)
    .attributes.get(spellingOf(argument) ?? "")
    ?.get(attribute);
  if (!use || (use.start < call.end && !flow.loop)) return false;
  return !slice || slice.keys.has(keysOfPlace(use)?.[1] ?? "");
}

function writeAttribute(
  body: Body,
  call: ast.Call,
  callee: FunctionBinding,
  parameter: string,
  reference: ast.Attribute,
): Written | undefined {
  const { checker } = body;
  const member = memberOf(checker, withoutNone(peek(body, reference.value)), reference.name.text);
  const declared = member && !member.accessor ? expandAliases(member.type) : undefined;
  const place = declared?.kind === "union" ? placeOf(body, reference, "create") : undefined;
  // The symbols of parameters outlast an edit to the body.
  const owner = scopeOf(callee.node, callee.scope).symbols.get(parameter);
  if (!declared || !place || !owner) return undefined;
  const before = peek(body, reference);
  const depth = body.given?.attribute ? body.given.depth + 1 : 1;
  const attribute = { owner, name: reference.name.text, type: before };
  const key = callKeyFor(checker, body.home, callee, { types: new Map(), depth, attribute });
  const left = depth <= MAX_CALL_DEPTH ? checker.ask(ATTRIBUTE_AFTER, key.owner, key) : undefined;
  if (!left) return undefined;
  const after = (type: Type): Type => {
    const kept = filterArms(before, (arm) => armsOf(type).includes(arm));
    const written = armsAllowedBy(
      checker,
      declared,
      filterArms(type, (arm) => !armsOf(before).includes(arm)),
    );
    return joinTypes(checker, [checker.host.extendedNarrowing(body.file) ? kept : before, written]);
  };
  const [whenTrue, whenFalse] = [after(left.whenTrue), after(left.whenFalse)];
  const type = joinTypes(checker, [whenTrue, whenFalse]);
  if (type.kind === "never") return undefined;
  write(body, place, type, call);
  // That the call has replaced what was there is an extended fact.
  const ordinary = joinTypes(checker, [before, type]);
  if (place.fact && ordinary !== type)
    body.flow.set(place, { ...place.fact, offset: call.end, extended: { ordinary } });
  return { place, whenTrue, whenFalse };
}

/** The arms of a declared type that a value may be of. A value of unknown type is seldom `None`. */
function armsAllowedBy(checker: Checker, declared: Type, value: Type): Type {
  if (value.kind === "never") return value;
  const mayHold = (arm: Type): boolean =>
    armsOf(value).some((each) => (arm === NONE || each === NONE ? arm === each : isAssignable(checker, each, arm)));
  const allowed = filterArms(declared, mayHold);
  return allowed.kind === "never" ? declared : allowed;
}

/** The call ends what was known if it lets in something that was ruled out. */
function write({ flow }: Body, place: Place, type: Type, call: ast.Call): void {
  const { type: before, reason: previous } = place.fact ?? {};
  const isEnded = before !== undefined && armsOf(type).includes(NONE) && !armsOf(before).includes(NONE);
  const reason: Reason = isEnded
    ? { kind: "forgotten", cause: call, previous }
    : { kind: "assigned", target: call, value: undefined, type, replaced: previous };
  flow.assign(place, type, flow.isTracing ? reason : undefined);
}

function rebind(body: Body, place: Place, call: ast.Call): void {
  const { checker } = body;
  const { symbol, fact } = place;
  const others = symbol.bindings.filter(({ scope }) => scope !== symbol.scope && scope !== body.home);
  const assigned = joinTypes(
    checker,
    others.map((binding) => bindingType(checker, binding)),
  );
  const declared = declaredType(checker, symbol);
  write(
    body,
    place,
    joinTypes(checker, [fact?.type ?? NEVER, declared ? armsAllowedBy(checker, declared, assigned) : assigned]),
    call,
  );
}

type Left = Record<"whenTrue" | "whenFalse", Type>;

const ATTRIBUTE_AFTER = defineQuery(
  attributeAfter,
  () => undefined,
  (before, after) => before?.whenTrue === after?.whenTrue && before?.whenFalse === after?.whenFalse,
);

/** Runs the function for one attribute of one argument, from the type that it has on the way in. */
function attributeAfter(checker: Checker, { callee, given }: CallKey<FunctionBinding>): Left | undefined {
  const { attribute } = given;
  if (!attribute || attribute.owner.bindings.length > 1 || !outlineOf(checker, callee).isSmall) return undefined;
  const scope = innerScopeOf(checker, callee);
  const { name } = attribute.owner;
  const reference = attributeNode(
    { kind: "Name", text: name, start: callee.node.end, end: callee.node.end },
    attribute.name,
  );
  const left: Record<keyof Left, Type[]> = { whenTrue: [], whenFalse: [] };
  const leave = (value: ast.Expression | undefined): void => {
    if (body.flow.reach !== "reachable") return;
    applyEffects(body, value);
    const type = peek(body, reference);
    const constant = value?.kind === "Constant" ? value.value : value ? undefined : "None";
    if (constant !== "None" && constant !== "False") left.whenTrue.push(type);
    if (constant !== "True") left.whenFalse.push(type);
  };
  const places = [[name, `${name}.${attribute.name}`] as const];
  const slice = sliceFor(checker, scope, { steps: [], places, isToEnd: true });
  const body = createBody(checker, scope, {
    kind: "summary",
    slice,
    given,
    observer: { onReturn: ({ value }) => leave(value) },
  });
  const place = placeOf(body, reference, "create");
  bindParameters(body);
  if (place) body.flow.assign(place, attribute.type, undefined);
  runBlock(body, blockOf(checker, scope));
  leave(undefined);
  return { whenTrue: joinTypes(checker, left.whenTrue), whenFalse: joinTypes(checker, left.whenFalse) };
}
