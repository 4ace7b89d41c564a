/** Finds Django's own classes, and tells which of a project's derive from them. */
import { blockIn } from "../../../scopes/lookup";
import type { NameSymbol, Scope } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import { UNKNOWN } from "../../../types/create";
import type { ClassInfo, Type } from "../../../types/type";
import { booleanValue } from "../../declarations/call-syntax";
import { shapeOf } from "../../declarations/classes";
import { fullNameOf } from "../../declarations/meanings";
import type { Checker } from "../../engine/checker";
import { defineQuery } from "../../engine/queries";
import { subclassesOf } from "../../project-index/subclasses";
import { importedInstance } from "../imported";

export const MODEL = "django.db.models.base.Model";

export function isDjangoClass({ fullName }: ClassInfo): boolean {
  return fullName.startsWith("django.");
}

/** Django's or REST framework's. */
export function isFrameworkClass(cls: ClassInfo): boolean {
  return isDjangoClass(cls) || cls.fullName.startsWith("rest_framework.");
}

const IS_MODEL = defineQuery(computeIsModel, () => false);

/** A class with a base that cannot be read is a model if it has a model's fields. */
function computeIsModel(checker: Checker, cls: ClassInfo): boolean {
  const { mro, hasUnknownBase } = shapeOf(checker, cls);
  if (mro.some((each) => each.cls.fullName === MODEL)) return true;
  const isField = ({ bindings: [binding] }: NameSymbol): boolean =>
    binding?.kind === "variable" &&
    binding.value?.kind === "Call" &&
    fullNameOf(checker, binding.scope, binding.value.callee).startsWith("django.db.models.fields.");
  return (
    hasUnknownBase &&
    mro.some((each) => !each.cls.known && [...(each.cls.bodyScope?.symbols.values() ?? [])].some(isField))
  );
}

export function isModel(checker: Checker, cls: ClassInfo): boolean {
  return cls.known === "" && cls.node.args.length > 0 && checker.ask(IS_MODEL, cls.outerScope, cls);
}

/** What a class statement's own `Meta` assigns to an option. */
export function metaOption(body: ast.Block, option: string): ast.Expression | undefined {
  const meta = body.find((statement) => statement.kind === "ClassDef" && statement.name.text === "Meta");
  const assignment = (meta?.kind === "ClassDef" ? meta.body : []).findLast(
    (statement) =>
      statement.kind === "Assign" &&
      statement.targets.some((target) => target.kind === "Name" && target.text === option),
  );
  return assignment?.kind === "Assign" ? assignment.value : undefined;
}

function hasMetaFlag({ bodyScope }: ClassInfo, option: "abstract" | "proxy"): boolean {
  return booleanValue(metaOption(blockIn(bodyScope), option)) === true;
}

/** It has no table. `Model` itself is the most abstract of all. */
export function isAbstract(cls: ClassInfo): boolean {
  return cls.fullName === MODEL || hasMetaFlag(cls, "abstract");
}

export function isProxy(cls: ClassInfo): boolean {
  return hasMetaFlag(cls, "proxy");
}

/** The models that have tables among the class and its ancestors, nearest first. */
export function concreteModelsOf(checker: Checker, cls: ClassInfo): ClassInfo[] {
  return shapeOf(checker, cls)
    .mro.map((each) => each.cls)
    .filter((each) => isModel(checker, each) && !isAbstract(each) && !isProxy(each));
}

/** An instance of one of Django's classes, named from `django` down. */
export function djangoInstance(checker: Checker, scope: Scope, name: string, model: Type = UNKNOWN): Type {
  return importedInstance(checker, scope, `django.${name}`, model);
}

/** The field by which a model that inherits a table is joined to it. */
export function linkName(parent: ClassInfo): string {
  return `${parent.name.toLowerCase()}_ptr`;
}

const HEIRS = defineQuery(
  (checker, cls: ClassInfo): readonly ClassInfo[] => subclassesOf(checker, cls),
  () => [],
);

/** The project's models that derive from this one. */
export function heirsOf(checker: Checker, cls: ClassInfo): readonly ClassInfo[] {
  return checker.fileOf(cls.outerScope).origin === "workspace" && cls.outerScope.kind === "module"
    ? checker.ask(HEIRS, cls.outerScope, cls)
    : subclassesOf(checker, cls);
}
