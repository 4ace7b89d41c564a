/** Calls whose keywords name a model's fields, or whose result is the model that they are given. */
import type * as ast from "../../../syntax/tree";
import { changeFunction, classOf, parameterOf, UNKNOWN } from "../../../types/create";
import { type FunctionType, returnTypeOf, type Type } from "../../../types/type";
import { type Argument, argumentType } from "../../calls/arguments";
import { callType } from "../../calls/call";
import { shapeOf } from "../../declarations/classes";
import { type Body, report } from "../../engine/body";
import type { Checker } from "../../engine/checker";
import { runtimeInstance } from "../../relations/runtime-class";
import type { Library } from "../library";
import { isDjangoClass, isMisspellingOf, isModel } from "./classes";
import { isForeignKey, modelFields } from "./fields";

const SHORTCUTS = ["django.shortcuts.get_object_or_404", "django.shortcuts.get_list_or_404"];
const LOOKUPS = ["filter", "exclude", "get"].map((name) => `django.db.models.query.QuerySet.${name}`);
const CREATE = "django.db.models.query.QuerySet.create";

function isShortcut({ definition, returns }: FunctionType): boolean {
  return typeof returns === "function" && definition !== undefined && SHORTCUTS.includes(definition.fullName);
}

/** The model that a model's class, a manager or a query set stands for. */
function modelIn(checker: Checker, source: Type): Type {
  if (source.kind === "class") return source.instance;
  const [rows] = source.kind === "intersection" ? source.parts : [source];
  const isRows = rows?.kind === "instance" && shapeOf(checker, rows.cls).mro.some((each) => isDjangoClass(each.cls));
  return (isRows ? rows.args[0] : undefined) ?? UNKNOWN;
}

/** A look-up may also start at an annotation or at another app's relation, so only a near miss is a mistake. */
function checkLookups(body: Body, callee: string, model: Type, args: readonly Argument[]): void {
  const { checker } = body;
  const cls = runtimeInstance(checker, model)?.cls;
  if (!cls || !isModel(checker, cls)) return;
  const names = modelFields(checker, cls).flatMap((field) => [
    field.name,
    ...(isForeignKey(field) ? [`${field.name}_id`] : []),
  ]);
  for (const { name, syntax } of args) {
    const [start] = name?.split("__") ?? [];
    if (!name || !start || !syntax?.name || names.includes(start)) continue;
    const candidates = names
      .filter(isMisspellingOf(start))
      .map((meant) => parameterOf(meant + name.slice(start.length), "keywordOnly", UNKNOWN));
    if (candidates.length > 0)
      report(body, "unknownKeyword", syntax.name, { callee, name, syntax, candidates, declared: undefined });
  }
}

function callShortcut(
  body: Body,
  node: ast.Call,
  callee: FunctionType,
  first: Argument,
  args: readonly Argument[],
): Type {
  const name = callee.definition?.name ?? "";
  callType(body, changeFunction(callee, { returns: UNKNOWN }), args, node);
  const model = modelIn(body.checker, argumentType(body, first));
  checkLookups(body, name, model, args);
  return name === "get_list_or_404" ? body.checker.standard.instance("list", [model]) : model;
}

export const DJANGO_QUERIES: Library = {
  refines: isShortcut,
  call(body, node, callee, args) {
    const [first] = args;
    if (!first || callee.kind !== "function" || !callee.definition?.fullName.startsWith("django.")) return undefined;
    if (isShortcut(callee)) return callShortcut(body, node, callee, first, args);
    const { fullName, name } = callee.definition;
    if (!body.findings || (fullName !== CREATE && !LOOKUPS.includes(fullName))) return undefined;
    const result = returnTypeOf(callee);
    if (fullName === CREATE)
      return result.kind === "instance" ? callType(body, classOf(result), args, node) : undefined;
    checkLookups(body, name, name === "get" ? result : modelIn(body.checker, result), args);
    return undefined;
  },
};
