/** The columns and relationships that a class body declares, as the calls that make them. */
import type { Binding, FunctionBinding, Scope } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import type { ClassInfo, Type } from "../../../types/type";
import { shownArms, unionOf, withoutNone } from "../../../types/union";
import { positionalArguments } from "../../declarations/call-syntax";
import type { ClassMember } from "../../declarations/class-members";
import { classOfScope, isSubclassOf, shapeOf } from "../../declarations/classes";
import { fullNameOf, meaningOf } from "../../declarations/meanings";
import type { Checker } from "../../engine/checker";
import { defineQuery } from "../../engine/queries";
import { innerScopeOf, statementsOf } from "../../engine/reads";
import { expressionType } from "../../members/expression-types";
import { lastNameOf } from "../../project-index/kinds";
import { importedInstance } from "../imported";
import { isModel } from "./bases";

export interface MappedCall {
  /** `other` is mapped in a way that says nothing of its values, as a synonym or the result of a helper is. */
  readonly kind: "column" | "relationship" | "other";
  readonly args: readonly ast.Argument[];
  readonly scope: Scope;
}

const COLUMN = "sqlalchemy.sql.schema.Column";
const MAPPED_CLASSES = [COLUMN, "sqlalchemy.orm.interfaces.MapperProperty", "sqlalchemy.orm.properties.MappedColumn"];

const FUNCTIONS = new Map<string, MappedCall["kind"]>([
  ["mapped_column", "column"],
  ["relationship", "relationship"],
  ["relation", "relationship"],
  ["dynamic_loader", "other"],
  ["column_property", "other"],
  ["deferred", "other"],
  ["synonym", "other"],
]);

/** A mixin shows no sign of being one, so outside a model only callees with such names are looked into. */
const LIKELY_CALLEE = /col|relation|deferred|synonym|dynamic_loader/i;

export const EXPRESSION = "sqlalchemy.orm.attributes.InstrumentedAttribute";

/** What an attribute that holds `held` on a row is on its class. */
export function expressionOf(checker: Checker, cls: ClassInfo, held: Type): Type {
  return importedInstance(checker, cls.outerScope, EXPRESSION, unionOf(shownArms(withoutNone(held))));
}

/** The parts of a member that make it a value on a row, and an expression on the class. */
export function mappedParts(checker: Checker, cls: ClassInfo, held: Type): Partial<ClassMember> {
  return { synthesized: held, classValue: expressionOf(checker, cls, held), isDeclared: true, storage: "either" };
}

/** Whether the value stands for a mapped attribute in a class body. */
export function isMappedValue(checker: Checker, type: Type): boolean {
  return type.kind === "instance" && MAPPED_CLASSES.some((name) => isSubclassOf(checker, type.cls, name));
}

export function mappedCallOf(checker: Checker, scope: Scope, { callee, args }: ast.Call): MappedCall | undefined {
  const fullName = fullNameOf(checker, scope, callee);
  if (fullName === COLUMN) return { kind: "column", args, scope };
  const name = /^sqlalchemy\.orm\.(?:\w+\.)?(\w+)$/.exec(fullName)?.[1] ?? "";
  const [inner] = name === "deferred" ? positionalArguments(args) : [];
  if (inner?.kind === "Call") return mappedCallOf(checker, scope, inner) ?? { kind: "other", args, scope };
  const kind = name === "RelationshipProperty" ? "relationship" : FUNCTIONS.get(name);
  return kind && { kind, args, scope };
}

/** Whether `@declared_attr` or `@declared_attr.cascading` has the method called with the class. */
export function isDeclaredAttribute(checker: Checker, { node, scope }: FunctionBinding): boolean {
  return node.decorators.some((decorator) => {
    const isVariant = decorator.kind === "Attribute" && lastNameOf(decorator.value) === "declared_attr";
    const named = isVariant ? decorator.value : decorator;
    const meaning = lastNameOf(named) === "declared_attr" ? meaningOf(checker, scope, named) : undefined;
    return meaning?.kind === "class" && meaning.cls.fullName.startsWith("sqlalchemy.");
  });
}

function returnedCall(checker: Checker, binding: FunctionBinding): MappedCall {
  const scope = innerScopeOf(checker, binding);
  const last = statementsOf(checker, binding).at(-1);
  const call = last?.kind === "Return" && last.value?.kind === "Call" ? last.value : undefined;
  return (call && mappedCallOf(checker, scope, call)) ?? { kind: "other", args: [], scope };
}

function computeMapped(checker: Checker, binding: Binding): MappedCall | undefined {
  if (binding.kind === "function")
    return isDeclaredAttribute(checker, binding) ? returnedCall(checker, binding) : undefined;
  if (binding.kind !== "variable" || binding.value?.kind !== "Call") return undefined;
  const { scope, value } = binding;
  if (!LIKELY_CALLEE.test(lastNameOf(value.callee) ?? "") && !isModel(checker, classOfScope(checker, scope)))
    return undefined;
  return (
    mappedCallOf(checker, scope, value) ??
    (isMappedValue(checker, expressionType(checker, scope, value))
      ? { kind: "other", args: value.args, scope }
      : undefined)
  );
}

const MAPPED = defineQuery(computeMapped, () => undefined);

/** What a statement of a class body maps. */
export function mappedBy(checker: Checker, binding: Binding | undefined): MappedCall | undefined {
  const isCandidate =
    binding?.kind === "function"
      ? binding.node.decorators.length > 0
      : binding?.kind === "variable" && binding.value?.kind === "Call";
  return binding?.scope.kind === "class" && isCandidate && !binding.symbol.name.startsWith("__")
    ? checker.ask(MAPPED, binding.scope, binding)
    : undefined;
}

export function bindingIn({ bodyScope }: ClassInfo, name: string): Binding | undefined {
  return bodyScope?.symbols.get(name)?.bindings.at(-1);
}

/** The mapped attributes of a class and its ancestors, by name. */
export function mappedAttributes(checker: Checker, model: ClassInfo): Map<string, MappedCall> {
  const ancestors = shapeOf(checker, model).mro.filter(({ cls }) => mayDeclareAttributes(cls));
  return new Map(
    ancestors.toReversed().flatMap(({ cls }) =>
      [...(cls.bodyScope?.symbols.keys() ?? [])].flatMap((name) => {
        const mapped = mappedBy(checker, bindingIn(cls, name));
        return mapped ? [[name, mapped] as const] : [];
      }),
    ),
  );
}

export function mayDeclareAttributes({ known, fullName }: ClassInfo): boolean {
  return known === "" && !/^(sqlalchemy|sqlmodel|flask_sqlalchemy|pydantic)\./.test(fullName);
}
