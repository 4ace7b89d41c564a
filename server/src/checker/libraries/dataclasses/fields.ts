/** The fields of a dataclass: those that its body declares, and those that it inherits. */
import type { VariableBinding } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import { UNKNOWN } from "../../../types/create";
import { substitute } from "../../../types/substitute";
import { type ClassInfo, type FunctionType, signaturesOf, type Type } from "../../../types/type";
import { prepareArguments } from "../../calls/arguments";
import { tryCall } from "../../calls/call";
import { hasQualifier } from "../../declarations/annotations";
import { booleanValue, keywordArgument } from "../../declarations/call-syntax";
import { argumentsOf, asAncestor, ownInstance, selfVariable, shapeOf } from "../../declarations/classes";
import { fullNameOf } from "../../declarations/meanings";
import { annotationOf, declaredBinding } from "../../declarations/symbols";
import { createBody } from "../../engine/body";
import type { Checker } from "../../engine/checker";
import { defineQuery } from "../../engine/queries";
import { callableOf } from "../../members/callees";
import { detachedType } from "../../summaries/summaries";
import type { Field, Options } from "./dialect";
import { dataclassOptions, flagIn } from "./options";

const NO_FIELDS: ReadonlyMap<string, Field> = new Map();

const OWN_FIELDS = defineQuery(
  (checker, cls: ClassInfo): ReadonlyMap<string, Field> => {
    const options = dataclassOptions(checker, cls);
    const fields = options ? (options.dialect.ownFields ?? annotatedFields)(checker, cls, options) : [];
    return new Map(fields.map((field) => [field.name, field]));
  },
  () => NO_FIELDS,
);

export function ownFields(checker: Checker, cls: ClassInfo): ReadonlyMap<string, Field> {
  return checker.ask(OWN_FIELDS, cls.outerScope, cls);
}

const FIELDS = defineQuery(computeFields, (): readonly Field[] => []);

/** In the order that the constructor meets them, and in terms of the class's own type parameters. */
export function fieldsOf(checker: Checker, cls: ClassInfo): readonly Field[] {
  return checker.ask(FIELDS, cls.outerScope, cls);
}

function computeFields(checker: Checker, cls: ClassInfo): readonly Field[] {
  const fields = new Map<string, Field>();
  for (const { cls: ancestor } of shapeOf(checker, cls).mro.toReversed()) {
    const options = dataclassOptions(checker, ancestor);
    for (const field of options ? ownFields(checker, ancestor).values() : []) {
      const earlier = fields.get(field.name);
      if (options?.dialect.movesRedeclared) fields.delete(field.name);
      // An annotation alone leaves the class attribute that holds the inherited default where it can be found.
      const keepsDefault =
        earlier?.hasDefault && !field.binding.value && options?.dialect.inheritsDefaults && !earlier.specifier;
      const type = inheritedType(checker, cls, ancestor, field.type);
      fields.set(field.name, { ...field, type, hasDefault: field.hasDefault || keepsDefault === true });
    }
  }
  return [...fields.values()].filter(({ role }) => role !== "classVar");
}

/** A type that an ancestor wrote, as the class sees it. */
export function inheritedType(checker: Checker, cls: ClassInfo, ancestor: ClassInfo, type: Type): Type {
  const applied = ancestor === cls ? undefined : asAncestor(checker, ownInstance(checker, cls), ancestor);
  if (!applied) return type;
  const argumentFor = argumentsOf(checker, applied);
  return substitute(type, (variable) =>
    variable === selfVariable(checker, ancestor) ? selfVariable(checker, cls) : argumentFor(variable),
  );
}

/** The statements of a class body that annotate a name, in the order of `__annotations__`. */
export function annotatedBindings({ bodyScope }: ClassInfo): VariableBinding[] {
  return [...(bodyScope?.symbols.values() ?? [])]
    .map(declaredBinding)
    .filter((binding): binding is VariableBinding => binding?.kind === "variable")
    .filter(({ statement }) => statement.kind === "AnnotatedAssign")
    .sort((left, right) => left.node.start - right.node.start);
}

export function isKeywordOnlyMarker(checker: Checker, binding: VariableBinding): boolean {
  const { type } = annotationOf(checker, binding);
  return type?.kind === "instance" && /^dataclasses\._?KW_ONLY/.test(type.cls.known);
}

export function annotatedFields(checker: Checker, cls: ClassInfo, options: Options): Field[] {
  const fields: Field[] = [];
  for (const binding of annotatedBindings(cls)) {
    if (isKeywordOnlyMarker(checker, binding)) options = { ...options, keywordOnly: true };
    else fields.push(fieldFrom(checker, cls, options, binding));
  }
  return fields;
}

export function specifierOf(
  checker: Checker,
  options: Options,
  { scope, value }: VariableBinding,
): ast.Call | undefined {
  return value?.kind === "Call" && options.specifiers.includes(fullNameOf(checker, scope, value.callee))
    ? value
    : undefined;
}

const DEFAULT_KEYWORDS = ["default", "default_factory", "factory"];

export function fieldFrom(checker: Checker, owner: ClassInfo, options: Options, binding: VariableBinding): Field {
  const { name, bindings } = binding.symbol;
  const annotation = annotationOf(checker, binding);
  const specifier = specifierOf(checker, options, binding);
  const args = specifier?.args ?? [];
  const alias = keywordArgument(args, "alias");
  const flag = (keyword: string): boolean | undefined =>
    flagIn(args, keyword) ??
    (specifier && options.dialect.readsSpecifierDefaults
      ? implicitFlag(checker, binding, specifier, keyword)
      : undefined);
  return {
    name,
    alias: alias?.kind === "String" ? alias.value : name,
    owner,
    binding,
    specifier,
    role: hasQualifier(annotation, "ClassVar")
      ? "classVar"
      : hasQualifier(annotation, "InitVar")
        ? "initVar"
        : "stored",
    type: binding.annotation
      ? (annotation.type ?? valueType(checker, binding))
      : specifier
        ? UNKNOWN
        : valueType(checker, binding),
    converter: keywordArgument(args, "converter"),
    hasDefault: specifier
      ? args.some((argument) => argument.star === "**" || DEFAULT_KEYWORDS.includes(argument.name?.text ?? "")) ||
        hasUnknownKeyword(checker, binding, specifier)
      : bindings.some((each) => each.kind !== "variable" || each.value !== undefined),
    isInit: flag("init") ?? true,
    isKeywordOnly: flag("kw_only") ?? options.keywordOnly,
  };
}

/** It is reported at the call. Since it may be a misspelt `default`, nothing more is made of it. */
function hasUnknownKeyword(checker: Checker, { scope }: VariableBinding, { callee, args }: ast.Call): boolean {
  const keywords = args.flatMap(({ name }) => name?.text ?? []);
  const callable = keywords.length > 0 ? callableOf(checker, detachedType(checker, scope, callee)) : undefined;
  if (callable?.kind !== "function" && callable?.kind !== "overloaded") return false;
  const parameters = signaturesOf(callable).flatMap((signature) => signature.parameters);
  return keywords.some((keyword) => parameters.every(({ name, mode }) => name !== keyword && mode !== "keywords"));
}

/** For a bare `Final`, and a field with no annotation. */
function valueType(checker: Checker, { scope, value }: VariableBinding): Type {
  return value ? checker.standard.widen(detachedType(checker, scope, value)) : UNKNOWN;
}

/** What a field specifier's own signature says of an argument that the call leaves out. */
function implicitFlag(checker: Checker, { scope }: VariableBinding, call: ast.Call, name: string): boolean | undefined {
  const callable = callableOf(checker, detachedType(checker, scope, call.callee));
  if (callable?.kind !== "function" && callable?.kind !== "overloaded") return undefined;
  const valueIn = (signature: FunctionType | undefined): boolean | undefined => {
    const parameter = signature?.parameters.find((candidate) => candidate.name === name);
    const { type } = parameter ?? {};
    return type?.kind === "literal" ? type.value === true : booleanValue(parameter?.node?.defaultValue);
  };
  const values = new Set(signaturesOf(callable).map(valueIn));
  if (values.size === 1) return [...values][0];
  const body = createBody(checker, scope);
  return valueIn(tryCall(body, callable, prepareArguments(body, call.args))?.signature);
}
