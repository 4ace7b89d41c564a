/** Calls whose result depends on a model that they are given, or that they name. */
import type * as ast from "../../../syntax/tree";
import { changeFunction, classOf, UNKNOWN } from "../../../types/create";
import { type FunctionType, returnTypeOf, stringValueOf, type Type } from "../../../types/type";
import { optionalOf } from "../../../types/union";
import { type Argument, argumentType } from "../../calls/arguments";
import { callType } from "../../calls/call";
import { booleanValue, keywordArgument } from "../../declarations/call-syntax";
import { defaultInstance, isSubclassOf } from "../../declarations/classes";
import type { Body } from "../../engine/body";
import type { Checker } from "../../engine/checker";
import type { Library } from "../library";
import { modelAtPath } from "./apps";
import { importedClass } from "../imported";
import { isDjangoClass, isModel, MODEL } from "./classes";
import { rowIn } from "./managers";
import { userType } from "./users";

const GET_USER_MODEL = "django.contrib.auth.get_user_model";
const AUTHENTICATE = "django.contrib.auth.authenticate";
const SHORTCUT = /^django\.shortcuts\.a?get_(object|list)_or_404$/;

/** The model that a model's class, a manager or a query set stands for. */
export function modelIn(checker: Checker, source: Type): Type {
  return source.kind === "class" ? source.instance : (rowIn(checker, source) ?? UNKNOWN);
}

export function isShortcut({ definition }: FunctionType): boolean {
  return definition !== undefined && SHORTCUT.test(definition.fullName);
}

function shortcutResult(checker: Checker, callee: FunctionType, source: Type): Type {
  const { standard } = checker;
  const row = modelIn(checker, source);
  const found = callee.definition?.name.includes("_list_") ? standard.instance("list", [row]) : row;
  return callee.definition?.binding.node.isAsync
    ? standard.instance("typing.Coroutine", [UNKNOWN, UNKNOWN, found])
    : found;
}

/** `apps.get_model`, or a function of the project's own that hands on its result. */
function givesSomeModel(callee: FunctionType): boolean {
  // Inferring the result of every function, to find these few, would take an eighth of a check.
  const result = /model/i.test(callee.definition?.name ?? "") ? returnTypeOf(callee) : UNKNOWN;
  return result.kind === "class" && result.instance.kind === "instance" && result.instance.cls.fullName === MODEL;
}

function modelNamedBy(body: Body, callee: FunctionType, args: readonly Argument[]): Type | undefined {
  const texts = args.slice(0, 2).flatMap(({ type }) => (type && stringValueOf(type)) ?? []);
  if (texts.length === 0 || !givesSomeModel(callee)) return undefined;
  const model = modelAtPath(body.checker, body.scope, texts.join("."));
  return model && classOf(defaultInstance(body.checker, model), "bare");
}

function userClass({ checker, scope }: Body): Type {
  const user = userType(checker, scope);
  return user.kind === "instance" ? classOf(user, "bare") : UNKNOWN;
}

/** `Serializer(…, many=True)` makes a list serializer in its place. */
function listSerializer({ checker, scope }: Body, { args }: ast.Call, callee: Type): Type | undefined {
  const many = keywordArgument(args, "many");
  const cls = many && callee.kind === "class" && callee.instance.kind === "instance" ? callee.instance.cls : undefined;
  if (!cls || booleanValue(many) === false || !isSubclassOf(checker, cls, "rest_framework.serializers.BaseSerializer"))
    return undefined;
  const list = booleanValue(many) && importedClass(checker, scope, "rest_framework.serializers.ListSerializer");
  return list ? defaultInstance(checker, list) : UNKNOWN;
}

function refinedResult(body: Body, node: ast.Call, callee: Type, args: readonly Argument[]): Type | undefined {
  if (callee.kind !== "function") return listSerializer(body, node, callee);
  const [first] = args;
  if (callee.definition?.fullName === GET_USER_MODEL) return userClass(body);
  if (callee.definition?.fullName === AUTHENTICATE) return optionalOf(userType(body.checker, body.scope));
  if (first && isShortcut(callee)) return shortcutResult(body.checker, callee, argumentType(body, first));
  return modelNamedBy(body, callee, args);
}

/** `create` takes what the model's class takes. */
function checkCreate(body: Body, node: ast.Call, callee: Type, args: readonly Argument[]): Type | undefined {
  const owner =
    callee.kind === "function" && callee.definition?.name === "create" ? callee.definition.owner : undefined;
  if (
    !body.findings ||
    callee.kind !== "function" ||
    !owner ||
    !isDjangoClass(owner) ||
    owner.name === "ManyRelatedManager"
  )
    return undefined;
  const row = returnTypeOf(callee);
  return row.kind === "instance" && isModel(body.checker, row.cls)
    ? callType(body, classOf(row), args, node)
    : undefined;
}

export const DJANGO_CALLS: Library = {
  refines: (callee) =>
    [GET_USER_MODEL, AUTHENTICATE].includes(callee.definition?.fullName ?? "") ||
    isShortcut(callee) ||
    givesSomeModel(callee),
  call(body, node, callee, args) {
    const result = refinedResult(body, node, callee, args);
    if (!result) return checkCreate(body, node, callee, args);
    callType(body, callee.kind === "function" ? changeFunction(callee, { returns: UNKNOWN }) : callee, args, node);
    return result;
  },
  typeCall: (callee) => (callee === GET_USER_MODEL ? ({ checker, scope }) => userType(checker, scope) : undefined),
};
