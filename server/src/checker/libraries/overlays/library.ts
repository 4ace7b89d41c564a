/** Puts the overlays' declarations in the place of the libraries' own. */
import type { NameSymbol, ParameterBinding } from "../../../scopes/scope";
import { variableOf } from "../../../types/create";
import { substitute } from "../../../types/substitute";
import { type ClassInfo, isPositional, type Type } from "../../../types/type";
import { type ClassMember, synthesizedMember } from "../../declarations/class-members";
import { baseArguments, ownInstance, selfVariable, shapeOf } from "../../declarations/classes";
import { declaredSignature, signatureOfScope } from "../../declarations/signatures";
import type { Checker } from "../../engine/checker";
import type { SourceFile } from "../../engine/host";
import { defineQuery } from "../../engine/queries";
import { memberSubstitution } from "../../members/bind-member";
import type { Library } from "../library";
import { addsName, functionsOf, inTermsOf, ordinaryParameters, overlaidType, symbolIn } from "./declarations";
import { isMarked, layersOverClass, layersOverModule } from "./layers";

function isClosed(checker: Checker, cls: ClassInfo): boolean {
  return layersOverClass(checker, cls).some((layer) => isMarked(layer.cls.node, "closed"));
}

function overlaidMember(
  checker: Checker,
  cls: ClassInfo,
  name: string,
  written: ClassMember | undefined,
): ClassMember | undefined {
  for (const layer of layersOverClass(checker, cls)) {
    const declared = symbolIn(layer, name);
    if (!declared || (!written && !addsName(declared))) continue;
    return synthesizedMember(cls, name, overlaidType(checker, layer, declared, written?.symbol, cls), {
      symbol: written?.symbol,
      attribute: written?.attribute,
      storage: functionsOf(declared).length > 0 ? "class" : "instance",
    });
  }
  return undefined;
}

function moduleValue(checker: Checker, file: SourceFile, name: string, written?: NameSymbol): Type | undefined {
  for (const layer of layersOverModule(checker, file)) {
    const declared = symbolIn(layer, name);
    if (declared && (written || addsName(declared))) return overlaidType(checker, layer, declared, written, undefined);
  }
  return undefined;
}

// A query, so that a function is the same type each time that it is read.
const MODULE_VALUE = defineQuery(
  (checker, written: NameSymbol) => moduleValue(checker, checker.fileOf(written.scope), written.name, written),
  () => undefined,
);

/** An override's parameter has the type that an overlay gives the one in the same position of the method it overrides. */
function overrideParameterType(checker: Checker, { node, scope }: ParameterBinding): Type | undefined {
  const signature = signatureOfScope(checker, scope);
  const { owner, name = "" } = signature?.definition ?? {};
  if (!signature || !owner || name === "__init__" || name === "__new__") return undefined;
  const position = signature.parameters.findIndex((each) => each.node === node && isPositional(each));
  for (const { cls } of shapeOf(checker, owner).mro) {
    for (const layer of layersOverClass(checker, cls)) {
      const [binding, overload] = functionsOf(symbolIn(layer, name));
      const parameter = binding && !overload ? declaredSignature(checker, binding).parameters[position] : undefined;
      if (!parameter?.node?.annotation || !isPositional(parameter)) continue;
      const type = substitute(parameter.type, inTermsOf(checker, layer, cls));
      const member = synthesizedMember(cls, name, type);
      const self = selfVariable(checker, owner);
      return substitute(type, memberSubstitution(checker, member, ownInstance(checker, owner), self));
    }
  }
  return undefined;
}

export const OVERLAYS: Library = {
  member: overlaidMember,
  memberNames: (checker, cls) =>
    layersOverClass(checker, cls).flatMap((layer) =>
      [...(layer.cls.bodyScope?.symbols.keys() ?? [])].filter((name) => overlaidMember(checker, cls, name, undefined)),
    ),
  moduleValue: (checker, symbol) =>
    layersOverModule(checker, checker.fileOf(symbol.scope)).some((layer) => symbolIn(layer, symbol.name))
      ? checker.ask(MODULE_VALUE, symbol.scope, symbol)
      : undefined,
  addedToModule: moduleValue,
  typeParameter(checker, cls) {
    const isGenericAlready = baseArguments(cls).some(({ value }) => value.kind === "Subscript");
    const [first] = isGenericAlready
      ? []
      : layersOverClass(checker, cls).flatMap((layer) => ordinaryParameters(checker, layer));
    return first && variableOf(first.declaration, cls.node);
  },
  bases(checker, cls) {
    for (const layer of layersOverClass(checker, cls)) {
      const bases = shapeOf(checker, layer.cls).bases.filter((base) => base.cls.known !== "object");
      if (bases.length > 0) return bases.map((base) => substitute(base, inTermsOf(checker, layer, cls)));
    }
    return undefined;
  },
  isClosed,
  parameterType: overrideParameterType,
  // An overlay says what a variable usually holds. The library's authors promised nothing, so it refuses no value.
  convertsAssigned: (checker, { owner, name }) =>
    layersOverClass(checker, owner).some((layer) => symbolIn(layer, name)),
};
