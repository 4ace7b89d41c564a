/** The far ends of relations: what one model's `ForeignKey` gives to another, which may be in any app. */
import { blockIn } from "../../../scopes/lookup";
import type { Scope } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import { UNKNOWN } from "../../../types/create";
import { type ClassInfo, stringValueOf, type Type } from "../../../types/type";
import { keywordArgument } from "../../declarations/call-syntax";
import { type ClassMember, synthesizedMember } from "../../declarations/class-members";
import { defaultInstance, shapeOf } from "../../declarations/classes";
import type { Checker } from "../../engine/checker";
import { defineQuery } from "../../engine/queries";
import { expressionType } from "../../members/expression-types";
import { appLabelOf, installedModels, modelsIn, projectModels } from "./apps";
import { concreteModelsOf, heirsOf, isAbstract, isModel, isProxy, metaOption } from "./classes";
import { type ModelField, ownModelFields, targetOf } from "./fields";
import { ANY_RELATION, UNNAMED_RELATION } from "./index-kinds";
import { relatedManagerOf } from "./managers";
import { DEFAULT_USER, userModel } from "./users";

export interface FarEnd {
  /** The model whose table has the relation, and whose rows the far end gives. */
  readonly source: ClassInfo;
  /** Absent for the link to a parent that inheritance makes. */
  readonly field: ModelField | undefined;
  /** The model that gets it. Absent when that cannot be told. */
  readonly target: ClassInfo | undefined;
  /** The attribute of a row. Empty when there is none, and absent when its name is computed. */
  readonly accessor: string | undefined;
  /** Its name in queries, likewise. */
  readonly queryName: string | undefined;
}

function optionText(checker: Checker, field: ModelField, source: ClassInfo, node: ast.Expression): string | undefined {
  const text = node.kind === "String" ? node.value : stringValueOf(expressionType(checker, field.binding.scope, node));
  if (text?.endsWith("+")) return "";
  return text
    ?.replaceAll(/%\((class|model_name)\)s/g, source.name.toLowerCase())
    .replaceAll("%(app_label)s", () => appLabelOf(checker, source).toLowerCase());
}

function farEndOf(checker: Checker, source: ClassInfo, field: ModelField): FarEnd {
  const given = (option: string): ast.Expression | undefined => {
    const node = keywordArgument(field.call.args, option);
    return node?.kind === "Constant" ? undefined : node;
  };
  const [inMeta] = shapeOf(checker, source).mro.flatMap(({ cls }) => {
    const value = metaOption(blockIn(cls.bodyScope), "default_related_name");
    return value?.kind === "String" ? [value] : [];
  });
  const [name, query] = [given("related_name") ?? inMeta, given("related_query_name")];
  const lower = source.name.toLowerCase();
  const named = name && optionText(checker, field, source, name);
  const isGeneric = field.kind === "GenericRelation";
  return {
    source,
    field,
    target: targetOf(checker, field, source),
    accessor: isGeneric ? "" : name ? named : field.kind === "OneToOneField" ? lower : `${lower}_set`,
    queryName: query ? optionText(checker, field, source, query) : isGeneric ? "" : name ? named : lower,
  };
}

/** A model's table has its own fields and those of its abstract ancestors. */
function computeFarEnds(checker: Checker, source: ClassInfo): readonly FarEnd[] {
  if (isProxy(source)) return [];
  const parents = shapeOf(checker, source).bases.flatMap(({ cls }) => concreteModelsOf(checker, cls).slice(0, 1));
  const inParents = new Set(parents.flatMap((parent) => shapeOf(checker, parent).mro.map(({ cls }) => cls)));
  const owners = shapeOf(checker, source).mro.filter(({ cls }) => !inParents.has(cls));
  const fields = new Map(owners.toReversed().flatMap(({ cls }) => [...ownModelFields(checker, cls)]));
  const lower = source.name.toLowerCase();
  return [
    ...[...fields.values()].filter(({ isRelation }) => isRelation).map((field) => farEndOf(checker, source, field)),
    ...parents.map((target) => ({ source, field: undefined, target, accessor: lower, queryName: lower })),
  ];
}

const FAR_ENDS = defineQuery(computeFarEnds, () => []);

/** A project's abstract model with no heir in sight stands for the one that a factory, or another project, makes of it. */
function tablesOf(checker: Checker, abstract: ClassInfo): readonly ClassInfo[] {
  const heirs = heirsOf(checker, abstract).filter((heir) => !isAbstract(heir));
  return heirs.length === 0 && checker.fileOf(abstract.outerScope).origin === "workspace" ? [abstract] : heirs;
}

function farEndsFrom(checker: Checker, candidates: readonly ClassInfo[]): FarEnd[] {
  const sources = candidates.flatMap((cls) => (isAbstract(cls) ? tablesOf(checker, cls) : [cls]));
  return [...new Set(sources)].flatMap((cls) => checker.ask(FAR_ENDS, cls.outerScope, cls));
}

/** A library's models are not in the index. A project's own user model takes the place of Django's. */
function libraryModels(checker: Checker, cls: ClassInfo): ClassInfo[] {
  const file = checker.fileOf(cls.outerScope);
  const beside = file.origin === "library" ? modelsIn(checker, file) : [];
  return [...beside, ...installedModels(checker, cls.outerScope)]
    .filter(
      (each) => !isAbstract(each) || [...ownModelFields(checker, each).values()].some((field) => field.isRelation),
    )
    .map((each) => (each.fullName === DEFAULT_USER ? (userModel(checker, cls.outerScope) ?? each) : each));
}

/** A relation to a proxy is one to the model behind it. */
function isTarget(checker: Checker, { target }: FarEnd, cls: ClassInfo): boolean {
  return target !== undefined && concreteModelsOf(checker, target)[0] === cls;
}

/** The far end that the model itself, ancestors aside, has under a name. One that may be it is better than none. */
export function farEndNamed(
  checker: Checker,
  cls: ClassInfo,
  role: "accessor" | "queryName",
  name: string,
  from: Scope,
): FarEnd | undefined {
  if (!isModel(checker, cls) || isAbstract(cls) || isProxy(cls)) return undefined;
  const isSure = (end: FarEnd): boolean => end[role] === name && isTarget(checker, end, cls);
  const keys = new Set([name, name.replace(/_set$/, ""), UNNAMED_RELATION]);
  const own = farEndsFrom(
    checker,
    [...keys].flatMap((key) => projectModels(checker, from, key)),
  );
  const ends = own.some(isSure) ? own : [...own, ...farEndsFrom(checker, libraryModels(checker, cls))];
  return (
    ends.find(isSure) ??
    ends.find((end) => (end[role] === undefined ? isTarget(checker, end, cls) : end[role] === name && !end.target))
  );
}

export function farEndsOf(checker: Checker, cls: ClassInfo, from: Scope): FarEnd[] {
  if (!isModel(checker, cls) || isAbstract(cls) || isProxy(cls)) return [];
  const candidates = [
    ...projectModels(checker, from, ANY_RELATION),
    ...heirsOf(checker, cls),
    ...libraryModels(checker, cls),
  ];
  return farEndsFrom(checker, candidates).filter((end) => isTarget(checker, end, cls));
}

export function farEndMember(checker: Checker, cls: ClassInfo, name: string, end: FarEnd): ClassMember {
  const { field, source } = end;
  const given = field && keywordArgument(field.call.args, "related_name");
  const origin = field
    ? { scope: field.binding.scope, node: given?.kind === "String" ? given : field.binding.node }
    : { scope: source.outerScope, node: source.node.kind === "ClassDef" ? source.node.name : source.node };
  return synthesizedMember(cls, name, farEndType(checker, end), { storage: "either", origin });
}

function farEndType(checker: Checker, { source, field, accessor }: FarEnd): Type {
  if (accessor === undefined) return UNKNOWN;
  if (!field || field.kind === "OneToOneField") return defaultInstance(checker, source);
  return relatedManagerOf(checker, source.outerScope, field.kind === "ManyToManyField" ? "many" : "reverse", source);
}
