/**
 * An extended fact is a bolder claim than an ordinary one, so it ends at anything that *may* change its place. Few such
 * facts are ever used, so this is decided when one is: by going through what lies between the fact and its use.
 */
import { MAX_EVENTS_LOOKED_AT } from "../../limits";
import { assignedAttributes } from "../../scopes/attributes";
import { lookupName } from "../../scopes/lookup";
import type { NameSymbol } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { type ClassInfo, isDynamic, type Type } from "../../types/type";
import { armsOf, withoutNone } from "../../types/union";
import { NO_NODE } from "../calls/match-signature";
import { knownCallee } from "../calls/special-calls";
import { findMember } from "../declarations/class-members";
import { shapeOf } from "../declarations/classes";
import { meaningOf } from "../declarations/meanings";
import type { Body } from "../engine/body";
import { Checker } from "../engine/checker";
import { peek } from "../expressions/infer";
import { isSharedVariable, type Place } from "../flow/state";
import { memberOf, specialMethod } from "../members/members";
import { hasIndexEntry } from "../project-index/entries";
import { lastNameOf, STORES } from "../project-index/kinds";
import { subclassesOf } from "../project-index/subclasses";
import {
  declaredClassOf,
  type Effects,
  effectsOf,
  handedOver,
  mayCallBack,
  NO_EFFECTS,
  receiverOf,
  sourceOf,
  storeByName,
  UNKNOWN_EFFECTS,
} from "./effects";
import { type BodyEvent, eventsBetween, eventsOf, mutatedBy, onlyAdds } from "./events";
import { attributesViewedBy } from "./views";

/** `truth` also counts the contents of the value itself, since an empty container is false. */
export type Aspect = "type" | "truth";

/** What a place's value rests on. */
interface Support {
  /** Each attribute, with the class that has it if that is known. */
  readonly attributes: Map<string, ClassInfo | undefined>;
  /** The last names of the containers whose items count, and of those whose length counts too. */
  readonly items: Set<string>;
  readonly lengths: Set<string>;
  readonly variables: Set<NameSymbol>;
  /** The names that the place starts at, through which a call may be handed any part of it. */
  readonly roots: Set<string>;
  /** A property on the way that works its value out anew each time. */
  computed: ast.Node | undefined;
  /** Whether code elsewhere assigns some part. Absent until that is asked. */
  isVolatile: boolean | undefined;
}

/** The first thing that may have changed the place between the offset `from` and `use`. */
export function disturbanceOf(
  body: Body,
  place: Place,
  aspect: Aspect,
  from: number,
  use: ast.Span,
): ast.Node | undefined {
  const { flow } = body;
  // Looking at a callee reads places in its turn.
  if (flow.isLookingBack || (!place.parent && aspect === "type" && !flow.sharedVariables.includes(place)))
    return undefined;
  // In a loop that starts after the fact, the use also comes after the rest of the last round.
  let to = use.start;
  for (let { loop } = flow; loop && loop.node.start >= from; loop = loop.outer) to = loop.node.end;
  const events = eventsBetween(eventsOf(body.checker, body.home), from, to);
  if (events.length === 0) return undefined;
  flow.isLookingBack = true;
  const support = supportOf(body, place, aspect);
  const { attributes, items, lengths, variables } = support;
  const restsOnSomething = attributes.size + items.size + lengths.size + variables.size > 0 || support.computed;
  const found = restsOnSomething
    ? events.find((event, i) => i >= MAX_EVENTS_LOOKED_AT || disturbs(body, event, support))
    : undefined;
  flow.isLookingBack = false;
  return found?.node;
}

function supportOf(body: Body, place: Place, aspect: Aspect): Support {
  const support: Support = {
    attributes: new Map(),
    items: new Set(),
    lengths: new Set(),
    variables: new Set(),
    roots: new Set(),
    computed: undefined,
    isVolatile: undefined,
  };
  const { reference } = place;
  if (reference) addSupport(body, reference, support);
  const name = reference && aspect === "truth" ? lastNameOf(reference) : undefined;
  if (name && reference && reference.kind !== "Subscript" && mayBeContainer(body.checker, peek(body, reference)))
    support.lengths.add(name);
  return support;
}

function addSupport(body: Body, node: ast.Expression, support: Support): void {
  const { checker } = body;
  if (node.kind === "Name") {
    const symbol = lookupName(body.scope, node.text);
    if (symbol && isSharedVariable(symbol)) support.variables.add(symbol);
    support.roots.add(node.text);
  } else if (node.kind === "Subscript") {
    support.items.add(lastNameOf(node.value) ?? "");
    if (node.index.kind === "Unary") support.lengths.add(lastNameOf(node.value) ?? "");
    addSupport(body, node.value, support);
    addSupport(body, node.index, support);
  } else if (node.kind === "Call") addSupport(body, node.callee, support);
  else if (node.kind === "Attribute") {
    const owner = withoutNone(peek(body, node.value));
    const member = memberOf(checker, owner, node.name.text);
    const getter = member && (member.accessor?.binding ?? sourceOf(checker, member.type));
    const viewed = getter && attributesViewedBy(checker, getter);
    if (getter && !viewed && !checker.fileOf(getter.scope).isStub) support.computed = node;
    for (const name of viewed ?? [node.name.text]) support.attributes.set(name, member?.declaration?.owner);
    for (const name of viewed ?? []) support.lengths.add(name);
    addSupport(body, node.value, support);
  }
}

function mayBeContainer(checker: Checker, type: Type): boolean {
  const isFixed = (arm: Type): boolean =>
    arm.kind !== "instance" || ["str", "bytes", "frozenset"].includes(arm.cls.known);
  return armsOf(type).some(
    (arm) => isDynamic(arm) || (!isFixed(arm) && specialMethod(checker, arm, "__len__") !== undefined),
  );
}

function disturbs(body: Body, event: BodyEvent, support: Support): boolean {
  const { attributes, items, lengths } = support;
  const container = mutatedBy(event);
  const name = (container && lastNameOf(container)) ?? "";
  // The flow itself has seen to the items that an assignment to one of them may replace.
  if (container && (lengths.has(name) || (items.has(name) && event.kind === "call" && !onlyAdds(event)))) return true;
  if (container && (event.kind !== "call" || !mayBeOwnMethod(body, event.node))) return false;
  if (event.kind === "store") return event.node.kind === "Attribute" && attributes.has(event.node.name.text);
  if (support.computed) return true;
  if (event.kind === "pause") return (support.isVolatile ??= isVolatile(body, support));
  const stored = storeByName(event.node);
  return stored ? attributes.has(stored.name) : isDisturbedByCall(body, event.node, support);
}

function mayBeOwnMethod(body: Body, { callee }: ast.Call): boolean {
  return (
    callee.kind === "Attribute" &&
    callee.value.kind === "Name" &&
    sourceOf(body.checker, peek(body, callee)) !== undefined
  );
}

function isDisturbedByCall(body: Body, call: ast.Call, support: Support): boolean {
  const { attributes, items, lengths, variables, roots } = support;
  const isContainer = (name: string | undefined): boolean =>
    name !== undefined && (items.has(name) || lengths.has(name));
  const receiver = receiverOf(body.home, call);
  const handed = [...(receiver ? [receiver] : []), ...call.args.filter(({ star }) => !star).map(({ value }) => value)];
  const containers = handed.filter((node) => node.kind !== "Subscript" && isContainer(lastNameOf(node)));
  const hasUnseenParts =
    attributes.size > 0 && (items.size + lengths.size > 0 || [...attributes.values()].includes(undefined));
  const isOwnerHanded = hasUnseenParts && handed.some((node) => node.kind === "Name" && roots.has(node.text));
  const mayBeClosure =
    items.size + lengths.size > 0 && call.callee.kind === "Name" && isSourceFunction(body, call.callee);
  const isAtRisk = (support.isVolatile ??= isVolatile(body, support));
  if (!isAtRisk && containers.length === 0 && !isOwnerHanded && !mayBeClosure) return false;

  const { effects, parameters } = effectsOfCall(body, call);
  const isWritten =
    [...attributes.keys()].some((name) => effects.attributes.has(name)) ||
    [...variables].some((symbol) => effects.variables.has(symbol)) ||
    [...effects.contents].some((name) => isContainer(parameters.has(name) ? parameters.get(name) : name));
  if (isWritten || effects.isComplete) return isWritten;
  // A flag of unknown type that is merely passed on is far more common than a list that is filled behind our back.
  const isFilled = (node: ast.Expression): boolean => items.has(lastNameOf(node) ?? "") || !isDynamic(peek(body, node));
  return isAtRisk || isOwnerHanded || containers.some(isFilled);
}

/** `parameters` gives, for each parameter of the callee, the last name of what it is handed. */
function effectsOfCall(body: Body, call: ast.Call): { effects: Effects; parameters: Map<string, string | undefined> } {
  const { checker } = body;
  const callee = peek(body, call.callee);
  const initializer = callee.kind === "class" ? memberOf(checker, callee.instance, "__init__")?.type : undefined;
  const binding = sourceOf(checker, initializer ?? callee);
  if (!binding) {
    const isFunction = (argument: ast.Expression): boolean => isSourceFunction(body, argument);
    const isHarmless =
      knownCallee(initializer ?? callee) !== "" && knownCallee(callee) !== "setattr" && !mayCallBack(call, isFunction);
    return { effects: isHarmless ? NO_EFFECTS : UNKNOWN_EFFECTS, parameters: new Map() };
  }
  const isBound = initializer !== undefined || (callee.kind === "function" && callee.role === "bound");
  const handed = handedOver(binding, call, isBound ? NO_NODE : undefined);
  return {
    effects: effectsOf(checker, binding),
    parameters: new Map(handed.map(({ parameter, argument }) => [parameter, lastNameOf(argument)])),
  };
}

/** By declarations alone: inferring every argument on the way would tie a summary to all of them. */
function isSourceFunction({ checker, scope }: Body, node: ast.Expression): boolean {
  const owner =
    node.kind === "Attribute" && node.value.kind === "Name" ? declaredClassOf(checker, scope, node.value) : undefined;
  const meaning = owner ? undefined : meaningOf(checker, scope, node);
  const method = owner && findMember(checker, owner, lastNameOf(node) ?? "")?.symbol?.bindings[0];
  const binding = meaning?.kind === "function" ? meaning.binding : method;
  return binding?.kind === "function" && !checker.fileOf(binding.scope).isStub;
}

/** Whether code that we cannot follow could change it: something other than a constructor assigns some part. */
function isVolatile({ checker, home }: Body, { attributes, variables }: Support): boolean {
  const isReassignedIn = ({ bodyScope }: ClassInfo, name: string): boolean =>
    bodyScope !== undefined &&
    !checker.fileOf(bodyScope).isStub &&
    (assignedAttributes(bodyScope).get(name)?.bindings ?? []).some(
      ({ scope: { node } }) => node.kind !== "FunctionDef" || !CONSTRUCTORS.has(node.name.text),
    );
  const relativesOf = (cls: ClassInfo): ClassInfo[] => [
    ...shapeOf(checker, cls).mro.map((ancestor) => ancestor.cls),
    ...(cls.known ? [] : subclassesOf(checker, cls)),
  ];
  return (
    variables.size > 0 ||
    [...attributes].some(
      ([name, cls]) =>
        (cls && relativesOf(cls).some((each) => isReassignedIn(each, name))) ||
        hasIndexEntry(checker, STORES, name, home),
    )
  );
}

const CONSTRUCTORS = new Set(["__init__", "__new__", "__post_init__", "setUp"]);
