/** The members that a dataclass gains, and what becomes of those that it declares. */
import type * as ast from "../../../syntax/tree";
import { gradualParameters, NONE, parameterOf, repeatedTuple, signatureOf, UNKNOWN } from "../../../types/create";
import { substituteFunction } from "../../../types/substitute";
import type { ClassInfo, Type } from "../../../types/type";
import { type Argument, argumentType } from "../../calls/arguments";
import { callType } from "../../calls/call";
import { knownCallee } from "../../calls/special-calls";
import { type ClassMember, findMember, slotNames, synthesizedMember } from "../../declarations/class-members";
import { ownInstance, selfVariable, shapeOf } from "../../declarations/classes";
import { meaningOf } from "../../declarations/meanings";
import { declaredBinding } from "../../declarations/symbols";
import { effectsOf } from "../../effects/effects";
import type { Body } from "../../engine/body";
import type { Checker } from "../../engine/checker";
import { memberSubstitution } from "../../members/bind-member";
import { runtimeInstance } from "../../relations/runtime-class";
import type { Library } from "../library";
import { methodOf, namesTuple } from "../methods";
import { checkDataclass } from "./checks";
import { constructorParameters, inputType, optionalKeywords } from "./constructor";
import type { Options } from "./dialect";
import { annotatedBindings, fieldsOf, isKeywordOnlyMarker, ownFields } from "./fields";
import { dataclassOptions, decoratorsOf } from "./options";

const COMPARISONS = ["__lt__", "__le__", "__gt__", "__ge__"];

function generatedNames(checker: Checker, options: Options): string[] {
  const { version } = checker.host.target;
  const { registry } = options.dialect;
  return [
    ...(options.init ? ["__init__"] : []),
    ...(options.order ? COMPARISONS : []),
    ...(options.hash === "inherited" ? [] : ["__hash__"]),
    ...(options.slots ? ["__slots__"] : []),
    ...(options.matchArgs && version >= 310 ? ["__match_args__"] : []),
    ...(registry ? [registry.name] : []),
    ...(registry && version >= 313 ? ["__replace__"] : []),
  ];
}

function generatedMember(checker: Checker, cls: ClassInfo, options: Options, name: string): ClassMember {
  const { standard } = checker;
  const method = (...signature: [Parameters<typeof methodOf>[2], Type]): ClassMember =>
    synthesizedMember(cls, name, methodOf(checker, cls, ...signature));
  const variable = (type: Type): ClassMember => synthesizedMember(cls, name, type, { isClassVar: true });
  switch (name) {
    case "__init__":
      return method(constructorParameters(checker, cls), NONE);
    case "__replace__":
      return method(optionalKeywords(constructorParameters(checker, cls)), selfVariable(checker, cls));
    case "__hash__":
      return options.hash === "removed" ? variable(NONE) : method([], standard.int);
    case "__slots__":
      return variable(repeatedTuple(standard.str));
    case "__match_args__": {
      const positional = fieldsOf(checker, cls).filter(({ isInit, isKeywordOnly }) => isInit && !isKeywordOnly);
      return variable(
        namesTuple(
          checker,
          positional.map((field) => field.name),
        ),
      );
    }
    case options.dialect.registry?.name:
      return variable(options.dialect.registry?.type(checker) ?? NONE);
    default:
      return method([parameterOf("other", "positionalOnly", ownInstance(checker, cls))], standard.bool);
  }
}

function declaredMember(checker: Checker, options: Options, written: ClassMember): ClassMember | null | undefined {
  const { owner, name, symbol, attribute } = written;
  if (!symbol)
    return options.slots && lacksSlot(checker, owner, name)
      ? { ...written, readOnly: "not in `__slots__`" }
      : undefined;
  if (symbol.bindings[0]?.kind !== "variable") return undefined;
  const field = ownFields(checker, owner).get(name);
  if (!field) {
    const binding = declaredBinding(symbol);
    return binding?.kind === "variable" && isKeywordOnlyMarker(checker, binding) ? null : undefined;
  }
  if (field.role === "classVar") return undefined;
  if (field.role === "initVar") {
    if (field.hasDefault) return undefined;
    return attribute ? { ...written, symbol: undefined, isDeclared: false, storage: "instance" } : null;
  }
  const readOnly = options.frozen ? "a field of a frozen class" : field.isFrozen ? "a frozen field" : undefined;
  // A field with no annotation holds what its dialect says, not the call that describes it.
  if (!field.binding.annotation)
    return { ...written, readOnly, synthesized: field.type, isDeclared: true, storage: "either" };
  return readOnly ? { ...written, readOnly } : undefined;
}

/** Whether instances have neither a `__dict__` nor any other place for the attribute. */
function lacksSlot(checker: Checker, cls: ClassInfo, name: string): boolean {
  const { mro, hasUnknownBase } = shapeOf(checker, cls);
  const isClosed = ({ cls: ancestor }: { cls: ClassInfo }): boolean => {
    if (ancestor.known === "object") return true;
    const symbols = ancestor.bodyScope?.symbols;
    if (symbols?.has(name) || symbols?.has("__setattr__")) return false;
    if (dataclassOptions(checker, ancestor)?.slots) return true;
    return !ancestor.known && slotNames(ancestor)?.every((slot) => slot !== name && slot !== "__dict__") === true;
  };
  return !hasUnknownBase && mro.every(isClosed);
}

/** A decorator that cannot be read, or an unannotated one that cannot be followed, may well make a constructor of the class's fields. */
function unseenInitializer(checker: Checker, cls: ClassInfo): ClassMember | undefined {
  const isUnseen = (decorator: ast.Expression): boolean => {
    const meaning = meaningOf(checker, cls.outerScope, decorator.kind === "Call" ? decorator.callee : decorator);
    if (meaning.kind !== "function" || meaning.binding.node.returns) return meaning.kind === "unknown";
    if (decorator.kind === "Call" || checker.fileOf(meaning.binding.scope).isStub) return true;
    const { attributes, isComplete } = effectsOf(checker, meaning.binding);
    return attributes.has("__init__") || !isComplete;
  };
  if (!decoratorsOf(cls).some(isUnseen) || annotatedBindings(cls).length === 0) return undefined;
  if (findMember(checker, cls, "__init__", { after: cls })?.owner.known !== "object") return undefined;
  return synthesizedMember(cls, "__init__", methodOf(checker, cls, gradualParameters(UNKNOWN), NONE));
}

/** Checks a call that copies its first argument, as `replace` does, against that argument's fields. */
export function callReplace(body: Body, node: ast.Call, args: readonly Argument[]): Type | undefined {
  const { checker } = body;
  const [first] = args;
  if (!first || first.star !== "" || first.name !== undefined) return undefined;
  const original = argumentType(body, first);
  const view =
    original.kind === "instance" || original.kind === "variable" ? runtimeInstance(checker, original) : undefined;
  const owner = view && shapeOf(checker, view.cls).mro.find(({ cls }) => dataclassOptions(checker, cls))?.cls;
  if (!owner || !dataclassOptions(checker, owner)?.dialect.registry) return undefined;
  const changes = optionalKeywords(constructorParameters(checker, owner));
  const signature = substituteFunction(
    signatureOf(
      [parameterOf("obj", "positionalOnly", selfVariable(checker, owner)), ...changes],
      selfVariable(checker, owner),
    ),
    memberSubstitution(checker, synthesizedMember(owner, "__replace__", NONE), view, original),
  );
  return callType(body, signature, args, node);
}

export const DATACLASSES: Library = {
  member(checker, cls, name, written) {
    if (!written && !name.startsWith("__")) return undefined;
    const options = dataclassOptions(checker, cls);
    if (!options) return name === "__init__" && !written ? unseenInitializer(checker, cls) : undefined;
    if (written) return declaredMember(checker, options, written);
    return generatedNames(checker, options).includes(name) ? generatedMember(checker, cls, options, name) : undefined;
  },
  refusesNewAttributes: (checker, cls) => dataclassOptions(checker, cls)?.frozen === true,
  memberNames(checker, cls) {
    const options = dataclassOptions(checker, cls);
    return options ? generatedNames(checker, options) : [];
  },
  assignedType(checker, { owner, name }) {
    const options = dataclassOptions(checker, owner);
    const field = options && ownFields(checker, owner).get(name);
    if (!field) return undefined;
    return options.dialect.assignedType?.(checker, field) ?? (field.converter && inputType(checker, field));
  },
  call(body, node, callee, args) {
    const known = callee.kind === "function" && body.findings ? knownCallee(callee) : "";
    return known === "dataclasses.replace" || known === "copy.replace" ? callReplace(body, node, args) : undefined;
  },
  checkClass: checkDataclass,
};
