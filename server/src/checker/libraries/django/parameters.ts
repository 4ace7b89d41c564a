/** What Django passes to the functions that a project hands to it: views, hooks and the receivers of signals. */
import { importsIn } from "../../../scopes/lookup";
import type { FunctionBinding, ParameterBinding } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import { classOf, UNKNOWN } from "../../../types/create";
import type { ClassInfo, FunctionDefinition, Type } from "../../../types/type";
import { keywordArgument, positionalArguments } from "../../declarations/call-syntax";
import { findMember } from "../../declarations/class-members";
import { defaultInstance, isSubclassOf, ownInstance, shapeOf } from "../../declarations/classes";
import { decoratorName, meaningOf } from "../../declarations/meanings";
import { signatureOfScope } from "../../declarations/signatures";
import type { Checker } from "../../engine/checker";
import { expressionType } from "../../members/expression-types";
import { importedClass } from "../imported";
import type { Library } from "../library";
import { displayedRow } from "./admin";
import { isAbstract, isFrameworkClass, isModel } from "./classes";
import { projectEntries, ROUTES } from "./index-kinds";
import { metaModelOf } from "./options";

const HTTP_REQUEST = "django.http.request.HttpRequest";
const API_REQUEST = "rest_framework.request.Request";
const VIEW_DECORATOR = /^django\.(views\.decorators|contrib\.auth\.decorators|contrib\.admin\.views\.decorators)\./;

/** A call of one of the function's decorators, by the decorator's full name. */
function decoratorCall(checker: Checker, { node, scope }: FunctionBinding, fullName: string): ast.Call | undefined {
  const found = node.decorators.find((decorator) => decoratorName(checker, scope, decorator) === fullName);
  return found?.kind === "Call" ? found : undefined;
}

function isRouted(checker: Checker, binding: FunctionBinding): boolean {
  return projectEntries(checker, ROUTES, binding.symbol.name, binding.scope).some(({ node, scope }) => {
    const meaning = meaningOf(checker, scope, node);
    return meaning.kind === "function" && meaning.binding === binding;
  });
}

function isFromDjango(statement: ast.Import | ast.ImportFrom): boolean {
  return statement.kind === "ImportFrom" && statement.module.parts[0]?.text === "django";
}

/** The class of the first parameter of a function that is a view. */
function requestOfFunction(checker: Checker, binding: FunctionBinding): string | undefined {
  const { node, scope } = binding;
  if (decoratorCall(checker, binding, "rest_framework.decorators.api_view")) return API_REQUEST;
  const isDecorated = node.decorators.some((decorator) =>
    VIEW_DECORATOR.test(decoratorName(checker, scope, decorator)),
  );
  // Asking the index reads every file of the project, which most functions give no reason for.
  const mayBeView =
    scope.kind === "module" &&
    (node.parameters[0]?.name.text.endsWith("request") || importsIn(scope).some(isFromDjango)) &&
    checker.host.resolveImport(checker.fileOf(scope), 0, ["django"]) !== undefined;
  return isDecorated || (mayBeView && isRouted(checker, binding)) ? HTTP_REQUEST : undefined;
}

/** Wherever the framework's own method has a `request`, so has an override of it. */
function requestOfMethod(
  checker: Checker,
  { owner, name, binding }: FunctionDefinition,
  position: number,
): string | undefined {
  if (position === 1 && decoratorCall(checker, binding, "rest_framework.decorators.action")) return API_REQUEST;
  for (const { cls } of owner && name !== "__init__" ? shapeOf(checker, owner).mro : []) {
    const method = isFrameworkClass(cls) ? cls.bodyScope?.symbols.get(name)?.bindings.at(-1) : undefined;
    if (method?.kind !== "function") continue;
    if (method.node.parameters[position]?.name.text !== "request") return undefined;
    // These two run before REST framework has wrapped the request.
    return cls.fullName.startsWith("django.") || ["dispatch", "initialize_request"].includes(name)
      ? HTTP_REQUEST
      : API_REQUEST;
  }
  return undefined;
}

function rowOf(checker: Checker, binding: FunctionBinding, node: ast.Expression | undefined): Type | undefined {
  const model = node && expressionType(checker, binding.scope, node);
  const row = model?.kind === "class" ? model.instance : undefined;
  return row?.kind === "instance" && isModel(checker, row.cls) && !isAbstract(row.cls) ? row : undefined;
}

/** Signals pass their arguments by keyword. */
function signalArgument(checker: Checker, binding: FunctionBinding, name: string): Type | undefined {
  const call =
    binding.node.decorators.length === 1
      ? decoratorCall(checker, binding, "django.dispatch.dispatcher.receiver")
      : undefined;
  const [signal] = call ? positionalArguments(call.args) : [];
  const signals = signal?.kind === "List" || signal?.kind === "Tuple" ? signal.elements : signal ? [signal] : [];
  const isOfModels = (node: ast.Expression): boolean => {
    const meaning = meaningOf(checker, binding.scope, node);
    const symbol = meaning.kind === "variable" ? meaning.symbol : undefined;
    // The sender of `m2m_changed` is the table between the two models.
    return (
      symbol !== undefined &&
      checker.fileOf(symbol.scope).moduleName === "django.db.models.signals" &&
      /_(save|delete|init)$/.test(symbol.name)
    );
  };
  const row =
    call && signals.length > 0 && signals.every(isOfModels)
      ? rowOf(checker, binding, keywordArgument(call.args, "sender"))
      : undefined;
  return row && (name === "instance" ? row : name === "sender" ? classOf(row) : undefined);
}

/** `get_size(self, row)` serves the field `size = SerializerMethodField()`. */
function serializedRow(checker: Checker, owner: ClassInfo, method: string): Type | undefined {
  if (!method.startsWith("get_") || !isSubclassOf(checker, owner, "rest_framework.serializers.ModelSerializer"))
    return undefined;
  const field =
    findMember(checker, owner, "Meta") && owner.bodyScope?.symbols.get(method.slice("get_".length))?.bindings[0];
  const isServed =
    field?.kind === "variable" &&
    field.value !== undefined &&
    decoratorName(checker, field.scope, field.value) === "rest_framework.fields.SerializerMethodField";
  return isServed ? metaModelOf(checker, ownInstance(checker, owner)) : undefined;
}

function parameterType(checker: Checker, { node, scope }: ParameterBinding): Type | undefined {
  const definition =
    checker.fileOf(scope).origin === "workspace" ? signatureOfScope(checker, scope)?.definition : undefined;
  if (!definition || node.mode === "variadic" || node.mode === "keywords") return undefined;
  const { binding, owner, name } = definition;
  const position = binding.node.parameters.indexOf(node);
  const request = owner
    ? requestOfMethod(checker, definition, position)
    : position === 0
      ? requestOfFunction(checker, binding)
      : undefined;
  if (request) {
    const cls = importedClass(checker, scope, request);
    return cls ? defaultInstance(checker, cls) : UNKNOWN;
  }
  return owner && position === 1
    ? (serializedRow(checker, owner, name) ?? displayedRow(checker, owner, name))
    : signalArgument(checker, binding, node.name.text);
}

export const DJANGO_PARAMETERS: Library = { parameterType };
