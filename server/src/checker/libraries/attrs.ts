/** attrs, in both its APIs: `@attr.s` with `attr.ib()`, and `@define` with `field()`. */
import { blockIn, lookupName } from "../../scopes/lookup";
import type { Scope, VariableBinding } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { ANY, gradualParameters, NONE, UNKNOWN } from "../../types/create";
import type { ClassInfo, Type } from "../../types/type";
import { unionOf } from "../../types/union";
import { callWithTypes } from "../calls/call";
import { annotationContext, typeOfAnnotation } from "../declarations/annotations";
import { isNoneConstant, keywordArgument, positionalArguments } from "../declarations/call-syntax";
import { synthesizedMember } from "../declarations/class-members";
import { classOfScope, isSubclassOf, shapeOf } from "../declarations/classes";
import { decoratorName } from "../declarations/meanings";
import type { Checker } from "../engine/checker";
import { detachedType } from "../summaries/summaries";
import { constructorParameters, inputType } from "./dataclasses/constructor";
import type { Dialect, Field, Options } from "./dataclasses/dialect";
import { annotatedFields, fieldFrom, ownFields, specifierOf } from "./dataclasses/fields";
import { callReplace } from "./dataclasses/members";
import { dataclassOptions, decoratorArguments, decoratorsOf, flagIn, TRANSFORM_DIALECT } from "./dataclasses/options";
import type { Library } from "./library";
import { methodOf } from "./methods";

const CLASSIC = ["attr.attrs", "attr._make.attrs"];
const MODERN = ["attr.define", "attrs.define", "attrs.frozen", "attr._next_gen.define"];
const SPECIFIERS = ["attr.attrib", "attr.field", "attrs.field", "attr._make.attrib", "attr._next_gen.field"];

/** The stubs make `dataclass` and `frozen` mere aliases, so only the name that was imported tells them apart. */
function spelledName(scope: Scope, decorator: ast.Expression): string {
  const node = decorator.kind === "Call" ? decorator.callee : decorator;
  if (node.kind !== "Name") return node.kind === "Attribute" ? node.name.text : "";
  const binding = lookupName(scope, node.text)?.bindings[0];
  return binding?.kind === "importFrom" ? binding.node.name.text : node.text;
}

function isModern(checker: Checker, { outerScope }: ClassInfo, decorator: ast.Expression): boolean {
  return MODERN.includes(decoratorName(checker, outerScope, decorator));
}

/** A decorator that wraps one of attrs' shows it by the field specifiers of its `dataclass_transform`. */
function wrapperOptions(checker: Checker, cls: ClassInfo): Options | undefined {
  const options = decoratorsOf(cls).length > 0 ? TRANSFORM_DIALECT.optionsOf(checker, cls) : undefined;
  return options?.specifiers.some((name) => SPECIFIERS.includes(name))
    ? { ...options, dialect: ATTRS_DIALECT }
    : undefined;
}

function optionsOf(checker: Checker, cls: ClassInfo): Options | undefined {
  const { outerScope } = cls;
  const decorator = decoratorsOf(cls).find(
    (node) => isModern(checker, cls, node) || CLASSIC.includes(decoratorName(checker, outerScope, node)),
  );
  if (!decorator) return wrapperOptions(checker, cls);
  const modern = isModern(checker, cls, decorator);
  const flag = (name: string): boolean | undefined => flagIn(decoratorArguments(decorator), name);
  const eq = flag("eq") ?? flag("cmp") ?? true;
  const frozen =
    (flag("frozen") ?? spelledName(outerScope, decorator) === "frozen") ||
    shapeOf(checker, cls).bases.some((base) => dataclassOptions(checker, base.cls)?.frozen);
  const hash = flag("unsafe_hash") ?? flag("hash");
  const isException = (flag("auto_exc") ?? modern) && isSubclassOf(checker, cls, "BaseException");
  return {
    dialect: ATTRS_DIALECT,
    decorator,
    specifiers: SPECIFIERS,
    init: flag("init") ?? true,
    order: flag("order") ?? (!modern && eq),
    frozen,
    hash: hash ? "generated" : hash === false || !eq || isException ? "inherited" : frozen ? "generated" : "removed",
    keywordOnly: flag("kw_only") ?? false,
    slots: flag("slots") ?? modern,
    matchArgs: flag("match_args") ?? true,
  };
}

function declaredFields(checker: Checker, cls: ClassInfo, options: Options): Field[] {
  const { decorator } = options;
  const described = [...(cls.bodyScope?.symbols.values() ?? [])]
    .map(({ bindings }) => bindings[0])
    .filter(
      (binding): binding is VariableBinding =>
        binding?.kind === "variable" && specifierOf(checker, options, binding) !== undefined,
    );
  // `@define` reads the annotations unless it meets a field that has none.
  const readsAnnotations =
    flagIn(decoratorArguments(decorator), "auto_attribs") ??
    (decorator && CLASSIC.includes(decoratorName(checker, cls.outerScope, decorator))
      ? spelledName(cls.outerScope, decorator) === "dataclass"
      : described.every(({ annotation }) => annotation));
  const fields = readsAnnotations
    ? annotatedFields(checker, cls, options)
    : described.map((binding) => fieldFrom(checker, cls, options, binding));
  return fields.map((field) => ({
    ...field,
    alias: keywordArgument(field.specifier?.args ?? [], "alias") ? field.alias : field.name.replace(/^_+/, ""),
    type: field.binding.annotation ? field.type : describedType(checker, field),
    hasDefault:
      field.hasDefault || positionalArguments(field.specifier?.args ?? []).length > 0 || hasDefaultMethod(field),
  }));
}

/** A method under `@name.default`. */
function hasDefaultMethod({ owner, name }: Field): boolean {
  const isMark = (decorator: ast.Expression): boolean =>
    decorator.kind === "Attribute" &&
    decorator.name.text === "default" &&
    decorator.value.kind === "Name" &&
    decorator.value.text === name;
  return blockIn(owner.bodyScope).some((each) => each.kind === "FunctionDef" && each.decorators.some(isMark));
}

function describedType(checker: Checker, { specifier, converter, binding: { scope } }: Field): Type {
  const written = keywordArgument(specifier?.args ?? [], "type");
  if (written && !isNoneConstant(written)) {
    const type = typeOfAnnotation(annotationContext(checker, scope), written);
    const given = keywordArgument(specifier?.args ?? [], "default");
    return isNoneConstant(given) && !converter ? unionOf([type, NONE]) : type;
  }
  const callee = converter && detachedType(checker, scope, converter);
  if (callee?.kind === "class") return callee.instance;
  return (callee && callWithTypes(checker, callee, [UNKNOWN])?.type) ?? UNKNOWN;
}

export const ATTRS_DIALECT: Dialect = {
  optionsOf,
  ownFields: declaredFields,
  parameters(checker, cls, _fields, parameters) {
    const args = decoratorArguments(dataclassOptions(checker, cls)?.decorator);
    const isComputed = keywordArgument(args, "these") ?? keywordArgument(args, "field_transformer");
    return isComputed ? gradualParameters(UNKNOWN) : parameters;
  },
  // Whether assignment runs the converter depends on `on_setattr`, so either side of it will do.
  assignedType: (checker, field) => field.converter && unionOf([field.type, inputType(checker, field)]),
  registry: { name: "__attrs_attrs__", type: () => ANY },
  movesRedeclared: true,
  mixesFrozen: true,
};

function isAttrsClass(checker: Checker, cls: ClassInfo): boolean {
  return dataclassOptions(checker, cls)?.dialect === ATTRS_DIALECT;
}

function fieldIn(checker: Checker, scope: Scope, name: string): Field | undefined {
  const cls = scope.kind === "class" ? classOfScope(checker, scope) : undefined;
  return cls && isAttrsClass(checker, cls) ? ownFields(checker, cls).get(name) : undefined;
}

export const ATTRS: Library = {
  member(checker, cls, name) {
    if (name !== "__attrs_init__" || !isAttrsClass(checker, cls)) return undefined;
    return synthesizedMember(cls, name, methodOf(checker, cls, constructorParameters(checker, cls), NONE));
  },
  // In the class body a field's name holds its description, whose decorators give back the method they are put on.
  classBodyAttribute: ({ checker, scope }, { value, name }) =>
    value.kind === "Name" &&
    (name.text === "default" || name.text === "validator") &&
    fieldIn(checker, scope, value.text)?.specifier
      ? ANY
      : undefined,
  isFieldDefault: ({ checker }, { scope, symbol }) => fieldIn(checker, scope, symbol.name)?.converter !== undefined,
  call(body, node, callee, args) {
    const name = callee.kind === "function" ? callee.definition?.fullName : undefined;
    return name === "attr.evolve" && body.findings ? callReplace(body, node, args) : undefined;
  },
};
