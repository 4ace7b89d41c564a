/** Named tuples: the class form, `NamedTuple(…)` and `collections.namedtuple(…)`. */
import type { Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import {
  classOf,
  gradualParameters,
  parameterOf,
  repeatedTuple,
  signatureOf,
  tupleOf,
  UNKNOWN,
} from "../../types/create";
import { type ClassInfo, isInstanceOf, type Type } from "../../types/type";
import { annotationContext, contextIn, typeOfAnnotation } from "../declarations/annotations";
import { booleanValue, isNoneConstant, keywordArgument, positionalArguments } from "../declarations/call-syntax";
import { type ClassMember, synthesizedMember } from "../declarations/class-members";
import { baseArguments, markerBase, selfVariable, shapeOf } from "../declarations/classes";
import { annotationOf } from "../declarations/symbols";
import { type Body, report } from "../engine/body";
import type { Checker } from "../engine/checker";
import { defineQuery } from "../engine/queries";
import { blockOf } from "../engine/reads";
import { infer } from "../expressions/infer";
import { constantNames, constantString, elementsOf } from "./constants";
import { optionalKeywords } from "./dataclasses/constructor";
import { annotatedBindings } from "./dataclasses/fields";
import type { ClassFactory, Library } from "./library";
import { methodOf, namesTuple } from "./methods";

const TYPED = "typing.NamedTuple";
const UNTYPED = "collections.namedtuple";

interface TupleField {
  readonly name: string;
  readonly type: Type;
  readonly hasDefault: boolean;
  readonly node: ast.Node;
}

/** Whether the class itself lists the fields. A subclass of such a class adds none. */
export function isNamedTuple(checker: Checker, cls: ClassInfo): boolean {
  if (cls.factory !== undefined) return cls.factory === TYPED || cls.factory === UNTYPED;
  return cls.node.args.length > 0 && shapeOf(checker, cls).bases.some((base) => base.cls.known === TYPED);
}

const FIELDS = defineQuery(computeFields, () => undefined);

/** Absent when the class is no named tuple, or its fields are worked out at run time. */
function fieldsOf(checker: Checker, cls: ClassInfo): readonly TupleField[] | undefined {
  return isNamedTuple(checker, cls) ? checker.ask(FIELDS, cls.outerScope, cls) : undefined;
}

function tupleBase(checker: Checker, cls: ClassInfo): Type {
  const fields = checker.ask(FIELDS, cls.outerScope, cls);
  return fields ? tupleOf(fields.map(({ type }) => type)) : UNKNOWN;
}

function computeFields(checker: Checker, cls: ClassInfo): readonly TupleField[] | undefined {
  const { node, outerScope } = cls;
  if (node.kind === "ClassDef") {
    return annotatedBindings(cls).map((binding) => ({
      name: binding.symbol.name,
      type: annotationOf(checker, binding).type ?? UNKNOWN,
      hasDefault: binding.value !== undefined,
      node: binding.node,
    }));
  }
  if (cls.factory === UNTYPED) return untypedFields(checker, outerScope, node);
  const context = { ...annotationContext(checker, outerScope), owner: node };
  return typedPairs(checker, outerScope, node)?.map(({ name, annotation }) => ({
    name,
    type: typeOfAnnotation(context, annotation),
    hasDefault: false,
    node: annotation,
  }));
}

function typedPairs(
  checker: Checker,
  scope: Scope,
  { args }: ast.Call,
): { name: string; annotation: ast.Expression }[] | undefined {
  const listed = positionalArguments(args)[1];
  const pairs = listed
    ? elementsOf(listed)?.map((pair) => ({
        name: constantString(checker, scope, elementsOf(pair)?.[0]),
        annotation: elementsOf(pair)?.[1],
      }))
    : args.slice(1).map(({ name, value }) => ({ name: name?.text, annotation: value }));
  const read = pairs?.flatMap(({ name, annotation }) =>
    name !== undefined && annotation ? [{ name, annotation }] : [],
  );
  return read?.length === pairs?.length ? read : undefined;
}

const KEYWORDS = new Set(
  `False None True and as assert async await break class continue def del elif else except finally for from global if
  import in is lambda nonlocal not or pass raise return try while with yield`.split(/\s+/),
);

function isUsableName(name: string, index: number, names: readonly string[]): boolean {
  return /^\p{ID_Start}\p{ID_Continue}*$/u.test(name) && !KEYWORDS.has(name) && names.indexOf(name) === index;
}

function untypedFields(checker: Checker, scope: Scope, { args }: ast.Call): TupleField[] | undefined {
  const node = positionalArguments(args)[1] ?? keywordArgument(args, "field_names");
  const names = node && constantNames(checker, scope, node);
  const renames = booleanValue(keywordArgument(args, "rename")) === true;
  const defaults = keywordArgument(args, "defaults");
  const given = elementsOf(defaults);
  const isCounted = given?.every(({ kind }) => kind !== "Starred");
  const optional = !defaults || isNoneConstant(defaults) ? 0 : given && isCounted ? given.length : Infinity;
  if (!names) return undefined;
  return names.map((name, i) => ({
    name: renames && !isUsableName(name, i, names) ? `_${i}` : name,
    type: UNKNOWN,
    hasDefault: names.length - i <= optional,
    node,
  }));
}

/** Before `defaults=` existed, they were given by assigning to `Point.__new__.__defaults__`. */
function hasPatchedDefaults(checker: Checker, { node, name, outerScope }: ClassInfo): boolean {
  const isPatch = (target: ast.Expression): boolean =>
    target.kind === "Attribute" &&
    target.name.text === "__defaults__" &&
    target.value.kind === "Attribute" &&
    target.value.value.kind === "Name" &&
    target.value.value.text === name;
  const statements = node.kind === "Call" && outerScope.kind !== "class" ? blockOf(checker, outerScope) : [];
  return statements.some((statement) => statement.kind === "Assign" && statement.targets.some(isPatch));
}

const GENERATED = ["__new__", "__match_args__", "_fields", "_replace", "__replace__"];

function generatedMember(checker: Checker, cls: ClassInfo, name: string): ClassMember | undefined {
  const self = selfVariable(checker, cls);
  const fields = fieldsOf(checker, cls);
  const isPatched = name === "__new__" && hasPatchedDefaults(checker, cls);
  const parameters = fields?.map((field) =>
    parameterOf(field.name, "standard", field.type, field.hasDefault || isPatched),
  );
  if (name === "__new__") {
    const all = [parameterOf("cls", "positionalOnly", classOf(self)), ...(parameters ?? gradualParameters(UNKNOWN))];
    return synthesizedMember(cls, name, signatureOf(all, self, { role: "staticMethod", isGradual: !parameters }));
  }
  if (!fields || !parameters) return undefined;
  if (name === "_replace" || name === "__replace__") {
    if (name === "__replace__" && checker.host.target.version < 313) return undefined;
    return synthesizedMember(cls, name, methodOf(checker, cls, optionalKeywords(parameters), self));
  }
  const names = fields.map((field) => field.name);
  const type = name === "_fields" ? repeatedTuple(checker.standard.str) : namesTuple(checker, names);
  return synthesizedMember(cls, name, type, { isClassVar: true });
}

const READ_ONLY = "a field of a named tuple";

function checkNames(body: Body, fields: readonly TupleField[]): void {
  const names = fields.map(({ name }) => name);
  fields.forEach(({ name, node }, i) => {
    if (!isUsableName(name, i, names))
      report(body, "badTupleFieldName", node, { name, isRepeated: names.indexOf(name) < i });
  });
}

function checkOwnFields(body: Body, cls: ClassInfo, fields: readonly TupleField[]): void {
  checkNames(body, fields);
  const optional = fields.find(({ hasDefault }) => hasDefault);
  const required = optional && fields.slice(fields.indexOf(optional)).find(({ hasDefault }) => !hasDefault);
  if (required) report(body, "requiredFieldAfterDefault", required.node, { name: required.name, after: optional.name });
  const [, extra] = baseArguments(cls).filter(({ value }) => markerBase(body.checker, cls, value) !== "Generic");
  if (extra) report(body, "namedTupleBase", extra, {});
}

export const NAMED_TUPLES: Library = {
  member(checker, cls, name, written) {
    // The stub's `__init__` describes the call form, which makes a class and not an instance.
    if (cls.known === TYPED) return name === "__init__" ? null : undefined;
    const isGenerated = !written && name.startsWith("_") && GENERATED.includes(name);
    if ((!written && !isGenerated && cls.factory === undefined) || !isNamedTuple(checker, cls)) return undefined;
    if (isGenerated) return generatedMember(checker, cls, name);
    if (written) return written.storage === "either" ? { ...written, readOnly: READ_ONLY } : undefined;
    const field = fieldsOf(checker, cls)?.find((candidate) => candidate.name === name);
    return field && synthesizedMember(cls, name, field.type, { storage: "either", readOnly: READ_ONLY });
  },
  memberNames: (checker, cls) => (cls.factory ? fieldsOf(checker, cls)?.map(({ name }) => name) : undefined) ?? [],
  bases: (checker, cls, written) =>
    written.some((base) => isInstanceOf(base, TYPED)) ? [...written, tupleBase(checker, cls)] : undefined,
  checkClass(body, cls) {
    const { checker } = body;
    const fields = fieldsOf(checker, cls);
    if (fields) return checkOwnFields(body, cls, fields);
    const inherited = shapeOf(checker, cls).mro.flatMap((ancestor) => fieldsOf(checker, ancestor.cls) ?? []);
    // An annotation alone only describes the field; with a value, the class attribute hides it.
    for (const { symbol, node, value } of inherited.length > 0 ? annotatedBindings(cls) : []) {
      if (value && inherited.some(({ name }) => name === symbol.name))
        report(body, "tupleFieldHidden", node, { name: symbol.name });
    }
  },
};

export const NAMED_TUPLE_FACTORY: ClassFactory = {
  callees: [TYPED, UNTYPED],
  accepts: (call) => call.args.length > 0,
  bases: (checker, cls) => [checker.standard.instance(TYPED), tupleBase(checker, cls)],
  check(body, call, cls) {
    const { checker, scope } = body;
    const pairs = cls?.factory === TYPED ? typedPairs(checker, scope, call) : undefined;
    if (!pairs) for (const { value } of call.args) infer(body, value);
    for (const { annotation } of pairs ?? []) typeOfAnnotation({ ...contextIn(body), owner: call }, annotation);
    if (cls && !keywordArgument(call.args, "rename")) checkNames(body, fieldsOf(checker, cls) ?? []);
  },
};
