/** Storing a value in a target: checking it against what is declared, and narrowing the target to it. */
import type { Mismatch } from "../../diagnostics/finding";
import { findBindings } from "../../scopes/find-bindings";
import { lookupName } from "../../scopes/lookup";
import type { Binding, NameSymbol } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { declaredLiteral, NEVER, repeatedTuple, tupleOf, UNKNOWN, UNSOLVED } from "../../types/create";
import { substitute } from "../../types/substitute";
import { itemsAtLength, shortestLength } from "../../types/tuples";
import { Has, isDynamic, isGradual, stringValueOf, type Type } from "../../types/type";
import { armsOf, expandAliases, mapArms, shownArms, unionOf, withoutNone, withoutOpen } from "../../types/union";
import { knownCallee } from "../calls/special-calls";
import { type ClassMember, findMember, memberBinding, memberType } from "../declarations/class-members";
import { classOfScope, ownInstance, shapeOf, tupleShapeOf } from "../declarations/classes";
import { starImportedSymbol } from "../declarations/imports";
import { bindingType, declaredBinding, declaredType, isFinalSymbol } from "../declarations/symbols";
import { itemFor, typedDictShape } from "../declarations/typed-dicts";
import { type Body, locationIn, report } from "../engine/body";
import type { Checker } from "../engine/checker";
import { infer, peek } from "../expressions/infer";
import { itemOfIterable, iteratedType } from "../expressions/iteration";
import { isInvalidTypeForm, spelledTypeForm } from "../expressions/type-values";
import { placeOf } from "../flow/places";
import { filledWithUnknown } from "../leniency";
import { memberSubstitution } from "../members/bind-member";
import { writeRuleOf } from "../members/member-writes";
import { specialMethod } from "../members/members";
import { isAlwaysTrue } from "../narrowing/conditions";
import { keepTuplesApart } from "../narrowing/kept-conditions";
import { noteKeysGiven } from "../narrowing/present-keys";
import { lastNameOf } from "../project-index/kinds";
import { isAssignable } from "../relations/assignable";
import { joinTypes } from "../relations/join";
import { culpritOf, mismatchOf } from "../relations/mismatch";
import { upperBoundOf } from "../relations/runtime-class";
import { assignAttribute, assignItem } from "./member-targets";

/** Infers a value that must fit `wanted`, and says how it fails to. */
export function fitValue(
  body: Body,
  node: ast.Expression,
  wanted: Type | undefined,
): { type: Type; mismatch: Mismatch | undefined } {
  const type = infer(body, node, wanted);
  return { type, mismatch: wanted && mismatchIfAny(body, type, wanted, node) };
}

export function mismatchIfAny(
  body: Body,
  type: Type,
  declared: Type,
  node: ast.Expression | undefined,
): Mismatch | undefined {
  const { checker, assumption } = body;
  if (!body.findings) return undefined;
  const wanted = assumption ? substitute(declared, assumption) : declared;
  if (
    isAssignable(checker, type, wanted)
      ? !(node && isInvalidTypeForm(body, node, wanted))
      : node && fitsAsTypeForm(body, node, wanted)
  )
    return undefined;
  return mismatchOf(checker, type, wanted, node);
}

function fitsAsTypeForm(body: Body, node: ast.Expression, wanted: Type): boolean {
  const form = spelledTypeForm(body, node, wanted);
  return form !== undefined && isAssignable(body.checker, form, wanted);
}

/** What a target is declared to hold, as a hint for inferring the value. */
export function expectedTypeOf(body: Body, target: ast.Expression): Type | undefined {
  const { checker } = body;
  if (target.kind === "Name") {
    const symbol = lookupName(body.scope, target.text);
    return symbol && (declaredType(checker, symbol) ?? inheritedDeclaration(checker, symbol)?.type);
  }
  if (target.kind === "Tuple") {
    const elements = target.elements.map((element) => expectedTypeOf(body, element));
    return elements.some((element) => element) ? tupleOf(elements.map((element) => element ?? UNSOLVED)) : undefined;
  }
  if (target.kind !== "Attribute" && target.kind !== "Subscript") return undefined;
  const [receiver] = armsOf(withoutNone(peek(body, target.value)));
  if (!receiver || isDynamic(receiver)) return undefined;
  if (target.kind === "Attribute") {
    const rule = writeRuleOf(checker, receiver, target.name.text);
    return rule.kind === "declared" ? rule.type : undefined;
  }
  const shape = typedDictShape(checker, receiver);
  if (shape) return itemFor(shape, stringValueOf(peek(body, target.index)) ?? "")?.type;
  const method = specialMethod(checker, receiver, "__setitem__")?.type;
  const signature = method?.kind === "overloaded" ? method.overloads[target.index.kind === "Slice" ? 1 : 0] : method;
  return signature?.kind === "function" && signature.typeParameters.length === 0
    ? signature.parameters[1]?.type
    : undefined;
}

/** A class variable with no annotation of its own is bound by the one that a base class gives it. */
function inheritedDeclaration(
  checker: Checker,
  { scope, name }: NameSymbol,
): { type: Type; member: ClassMember } | undefined {
  if (scope.kind !== "class") return undefined;
  const cls = classOfScope(checker, scope);
  const member = findMember(checker, cls, name);
  if (!member || member.owner === cls || !member.isDeclared || shapeOf(checker, cls).isEnum) return undefined;
  // What a library says that instances hold is no promise about the class.
  if (member.synthesized && member.storage === "instance") return undefined;
  const view = ownInstance(checker, cls);
  return { type: substitute(memberType(checker, member), memberSubstitution(checker, member, view, view)), member };
}

/** `value` is the expression that the type came from, if the target takes the whole of one. */
export function assignTo(body: Body, target: ast.Expression, type: Type, value: ast.Expression | undefined): void {
  body.observer?.onAssign?.(target, type);
  switch (target.kind) {
    case "Name":
      return assignName(body, target, type, value);
    case "Attribute":
      return assignAttribute(body, target, type, value);
    case "Subscript":
      return assignItem(body, target, type, value);
    case "Tuple":
    case "List":
      return unpack(body, target, columnsOf(body, value) ?? type, value);
    case "Starred":
      return assignTo(body, target.value, type, undefined);
    default:
      infer(body, target);
  }
}

function assignName(body: Body, target: ast.Name, type: Type, value: ast.Expression | undefined): void {
  const { checker } = body;
  const symbol = lookupName(body.scope, target.text);
  if (!symbol) return;
  body.trace?.symbols.set(target, symbol);
  const binding = declaredBinding(symbol);
  const inherited = binding ? undefined : inheritedDeclaration(checker, symbol);
  const declared = binding ? declaredType(checker, symbol) : inherited?.type;
  if (body.findings && binding?.node !== target && body.optionalImports === 0 && isFinalName(body, symbol))
    report(body, "finalReassigned", target, { name: target.text });
  const mismatch =
    declared && !(inherited && isOverriddenByDescriptor(body, type))
      ? mismatchIfAny(body, type, declared, value)
      : undefined;
  const source = binding ?? (inherited && memberBinding(inherited.member));
  if (mismatch)
    report(body, "wrongAssignment", value ?? target, {
      ...mismatch,
      name: target.text,
      binding: source,
      declared: source && locationIn(checker, source.scope, source.node),
    });
  if (declared) body.trace?.declared.set(target, declared);
  // Another function may assign it at any call.
  const foreign = symbol.scope === body.home ? findBindings(symbol, isInOtherFunction) : [];
  const stored = declared
    ? foreign.length > 0
      ? declared
      : narrowOnAssignment(checker, declared, type, binding?.node === target)
    : type;
  store(
    body,
    target,
    declared || foreign.length === 0
      ? stored
      : joinTypes(checker, [type, ...foreign.map((other) => bindingType(checker, other))]),
    value,
  );
}

function isOverriddenByDescriptor({ checker }: Body, type: Type): boolean {
  return (
    type.kind === "property" || (type.kind === "instance" && specialMethod(checker, type, "__get__") !== undefined)
  );
}

function isInOtherFunction({ scope, symbol }: Binding): boolean {
  return scope !== symbol.scope && scope.kind === "function";
}

function isFinalName({ checker, file }: Body, symbol: NameSymbol): boolean {
  if (isFinalSymbol(checker, symbol))
    return (
      declaredBinding(symbol)?.kind !== "variable" ||
      symbol.bindings.filter((binding) => binding.kind === "variable" && (binding.value ?? !binding.annotation))
        .length > 1
    );
  const imported =
    symbol.scope.kind === "module" && !declaredBinding(symbol)
      ? starImportedSymbol(checker, file, symbol.name)
      : undefined;
  return imported !== undefined && isFinalSymbol(checker, imported);
}

/** Records the target's new value. With no type, reading it gives what is declared. */
export function store(
  body: Body,
  target: ast.Expression,
  given: Type | undefined,
  value: ast.Expression | undefined,
): void {
  const { flow, trace, assumption } = body;
  const type = given && expandAliases(assumption ? substitute(given, assumption) : given);
  if (type) trace?.types.set(target, type);
  const place = placeOf(body, target, "create");
  if (!place) return;
  // `xs[i] = …` may be any item that a literal index has narrowed, and the other way round.
  if (target.kind === "Subscript") {
    for (const sibling of place.parent?.children?.values() ?? []) {
      if (
        sibling !== place &&
        (typeof sibling.key !== "string" || (typeof place.key !== "string" && sibling.key.startsWith("[")))
      )
        flow.forget(sibling, target);
    }
  }
  const replaced = place.fact?.reason;
  if (type)
    flow.assign(
      place,
      type,
      flow.isTracing ? { kind: "assigned", target, value, type, replaced } : undefined,
      isAlwaysTrue(value) || undefined,
    );
  else flow.unbind(place, target);
  if (type?.kind === "instance" && (value?.kind === "Dict" || value?.kind === "Call"))
    noteKeysGiven(body, target, type, value);
}

/** The type of a declared place just after it was given a value. `isDeclaration`: by the annotated statement itself. */
export function narrowOnAssignment(checker: Checker, given: Type, assigned: Type, isDeclaration: boolean): Type {
  const declared = expandAliases(given);
  if (isDynamic(declared)) return declared.kind === "unknown" ? assigned : declared;
  if (!isAssignable(checker, assigned, declared))
    return fitsConstraint(checker, declared, assigned) ? assigned : declared;
  if (declared.kind === "typeForm" || (assigned === declared && !isGradual(declared))) return declared;
  return mapArms(assigned, (arm) => {
    // What replaces a value is seldom `None` unless it says so.
    if (isDynamic(arm))
      return isDeclaration || declared.kind === "none" ? declared : filledWithUnknown(withoutNone(declared));
    if (!isGradual(arm) && arm.kind !== "literal" && armsOf(declared).includes(arm)) return arm;
    const home = armsOf(declared).find((candidate) => isAssignable(checker, arm, candidate)) ?? declared;
    if (arm.kind === "literal") return home.kind === "literal" ? declaredLiteral(arm) : arm;
    const isSameClass =
      home.kind === arm.kind && (home.kind !== "instance" || arm.kind !== "instance" || home.cls === arm.cls);
    const saysMore =
      (arm.flags & Has.Unknown) !== 0 ||
      (isGradual(home) && home.kind === "instance") ||
      (arm.kind === "function" && isGradual(arm));
    return (isSameClass && saysMore) || isDynamic(home) || hasUnknownBase(checker, arm) ? home : arm;
  });
}

/** `text += "!"` gives a `str`, which is an `AnyStr` in the branch where that stands for `str`. */
function fitsConstraint(checker: Checker, declared: Type, assigned: Type): boolean {
  return armsOf(declared)
    .flatMap((arm) => (arm.kind === "variable" ? arm.declaration.limits().constraints : []))
    .some((constraint) => isAssignable(checker, assigned, constraint));
}

function hasUnknownBase(checker: Checker, arm: Type): boolean {
  return arm.kind === "instance" && shapeOf(checker, arm.cls).hasUnknownBase && arm.cls.known !== "";
}

function unpack(body: Body, target: ast.Tuple | ast.List, type: Type, value: ast.Expression | undefined): void {
  const { checker } = body;
  const { elements } = target;
  const star = elements.findIndex((element) => element.kind === "Starred");
  const columns = elements.map((): Type[] => []);
  const others: Type[] = [];
  const misfits: Type[] = [];
  for (const arm of armsOf(mapArms(expandAliases(type), (each) => tupleBoundOf(checker, each)))) {
    const tuple = tupleShapeOf(checker, arm);
    const length =
      tuple && star >= 0
        ? Math.max(
            tuple.variadic < 0 ? tuple.elements.length : shortestLength(tuple) + elements.length,
            elements.length - 1,
          )
        : elements.length;
    const items = tuple && itemsAtLength(tuple, length);
    if (!tuple) others.push(arm);
    else if (!items) misfits.push(arm);
    else {
      const end = items.length - (elements.length - star - 1);
      columns.forEach((column, i) =>
        column.push(
          ...(star < 0 || i < star
            ? items.slice(i, i + 1)
            : i === star
              ? items.slice(star, end)
              : items.slice(end + i - star - 1, end + i - star)),
        ),
      );
    }
  }
  // Of several tuples, code has usually picked one by a test that says nothing of length.
  const [misfit] = misfits;
  if (misfit && misfits.length === armsOf(withoutNone(type)).length) {
    report(body, "wrongUnpackCount", value ?? target, {
      wanted: elements.length - (star < 0 ? 0 : 1),
      hasStar: star >= 0,
      tuple: tupleShapeOf(checker, misfit) ?? misfit,
    });
  }
  if (others.length > 0) {
    const item =
      others.length === armsOf(type).length
        ? iteratedType(body, type, value ?? target)
        : itemOfOthers(body, type, others, value ?? target);
    for (const column of columns) column.push(item);
  }
  body.trace?.types.set(target, type);
  const values =
    value?.kind === "Tuple" && star < 0 && value.elements.length === elements.length ? value.elements : undefined;
  elements.forEach((element, i) => {
    const joined = joinTypes(checker, columns[i] ?? []);
    const item = joined.kind === "never" && type.kind !== "never" ? UNKNOWN : joined;
    assignTo(
      body,
      element,
      i === star ? checker.standard.instance("list", [checker.standard.widen(item)]) : item,
      values?.[i],
    );
  });
  const tuples = shownArms(type);
  if (star < 0 && misfits.length === 0 && tuples.length > 1 && tuples.every(({ kind }) => kind === "tuple"))
    keepTuplesApart(
      body,
      elements,
      columns.map((column) => column.slice(0, tuples.length)),
    );
}

/** `zip(*rows)` has a tuple for each column of the rows, which no annotation can say. */
function columnsOf(body: Body, value: ast.Expression | undefined): Type | undefined {
  const [rows, other] = value?.kind === "Call" && lastNameOf(value.callee) === "zip" ? value.args : [];
  if (value?.kind !== "Call" || rows?.star !== "*" || other || knownCallee(peek(body, value.callee)) !== "zip")
    return undefined;
  const type = peek(body, rows.value);
  const row = type.kind === "instance" ? itemOfIterable(body.checker, type) : undefined;
  const tuple = row && tupleShapeOf(body.checker, withoutOpen(row));
  return tuple && tuple.variadic < 0 ? tupleOf(tuple.elements.map((column) => repeatedTuple(column))) : undefined;
}

function tupleBoundOf(checker: Checker, arm: Type): Type {
  const bound = upperBoundOf(checker, arm);
  return armsOf(bound).every((choice) => choice.kind === "tuple") ? bound : arm;
}

/** The items of the arms that are not tuples, reported against the whole type. */
function itemOfOthers(body: Body, type: Type, others: readonly Type[], node: ast.Expression): Type {
  const faulty = others.filter((arm) => !isDynamic(arm) && !itemOfIterable(body.checker, arm));
  if (faulty.length > 0)
    report(body, "unusableArm", node, { use: "iterate", culprit: culpritOf(node, type, unionOf(faulty)) });
  return unionOf(others.map((arm) => (isDynamic(arm) ? arm : (itemOfIterable(body.checker, arm) ?? NEVER))));
}
