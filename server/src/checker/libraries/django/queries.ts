/** Which arguments of a query name the model's fields. */
import type * as ast from "../../../syntax/tree";
import type { ClassInfo, Type } from "../../../types/type";
import { keywordArgument, positionalArguments } from "../../declarations/call-syntax";
import { isSubclassOf, shapeOf } from "../../declarations/classes";
import { meaningOf } from "../../declarations/meanings";
import type { Checker } from "../../engine/checker";
import { lastNameOf } from "../../project-index/kinds";
import { runtimeInstance } from "../../relations/runtime-class";
import type { Library } from "../library";
import type { Spelling, SpellingContext } from "../spelt-names";
import { isShortcut, modelIn } from "./calls";
import { isAbstract, isDjangoClass, isModel } from "./classes";
import { readLookup } from "./lookups";
import { allRowsOf, rowIn } from "./managers";

/** The methods whose keywords are lookups, with the keywords that they keep for themselves. */
const KEYWORD_METHODS = new Map<string, readonly string[]>([
  ["filter", []],
  ["exclude", []],
  ["get", []],
  ["update", []],
  ["get_or_create", ["defaults", "through_defaults"]],
  ["update_or_create", ["defaults", "create_defaults", "through_defaults"]],
  ["get_object_or_404", ["klass"]],
  ["get_list_or_404", ["klass"]],
]);
/** The methods whose positional arguments are paths to fields. */
const PATH_METHODS = [
  "order_by",
  "values",
  "values_list",
  "only",
  "defer",
  "distinct",
  "earliest",
  "latest",
  "select_related",
];
const EXPRESSION_METHODS = ["annotate", "alias", "aggregate"];
const METHODS = new Set([...KEYWORD_METHODS.keys(), ...PATH_METHODS, ...EXPRESSION_METHODS, "save"]);

/** `aget` is `get`. */
function methodNamed(name = ""): string | undefined {
  return METHODS.has(name) ? name : name.startsWith("a") && METHODS.has(name.slice(1)) ? name.slice(1) : undefined;
}

/** Libraries of translations and of polymorphic models take names of their own in queries. */
function rewritesQueries(checker: Checker, source: Type, method: string): boolean {
  if (!rowIn(checker, source)) return false;
  const rows = allRowsOf(checker, source);
  if (rows.kind === "intersection") return rows.parts.some((part) => rewritesQueries(checker, part, method));
  const cls = runtimeInstance(checker, rows)?.cls;
  const overrides = (each: ClassInfo): boolean =>
    !isDjangoClass(each) && [method, "_filter_or_exclude"].some((name) => each.bodyScope?.symbols.has(name));
  return !cls || shapeOf(checker, cls).hasUnknownBase || shapeOf(checker, cls).mro.some((each) => overrides(each.cls));
}

function modelQueried({ checker, typeOf }: SpellingContext, call: ast.Call, method: string): ClassInfo | undefined {
  const { callee } = call;
  const called = typeOf(callee);
  if (called.kind !== "function") return undefined;
  const node = isShortcut(called)
    ? positionalArguments(call.args)[0]
    : callee.kind === "Attribute"
      ? callee.value
      : undefined;
  if (!node || (method !== "save" && !called.definition?.fullName.startsWith("django."))) return undefined;
  const source = typeOf(node);
  const row = method === "save" ? source : isShortcut(called) ? modelIn(checker, source) : rowIn(checker, source);
  const cls = row && runtimeInstance(checker, row)?.cls;
  return cls && isModel(checker, cls) && !isAbstract(cls) && !rewritesQueries(checker, source, method)
    ? cls
    : undefined;
}

/** The calls of `Q`, `F` and the aggregates in an expression that is built of them. */
function expressionCalls(
  { checker, scope }: SpellingContext,
  node: ast.Expression,
): { call: ast.Call; cls: ClassInfo }[] {
  const found: { call: ast.Call; cls: ClassInfo }[] = [];
  const pending = [node];
  for (const each of pending) {
    if (each.kind === "Binary") pending.push(each.left, each.right);
    if (each.kind === "Unary") pending.push(each.operand);
    const meaning = each.kind === "Call" ? meaningOf(checker, scope, each.callee) : undefined;
    if (each.kind !== "Call" || meaning?.kind !== "class" || !isDjangoClass(meaning.cls)) continue;
    const { cls } = meaning;
    if (cls.name !== "Q" && cls.name !== "F" && !isSubclassOf(checker, cls, "django.db.models.aggregates.Aggregate"))
      continue;
    found.push({ call: each, cls });
    pending.push(...each.args.map(({ value }) => value));
  }
  return found;
}

function querySpellings(context: SpellingContext, call: ast.Call, method: string, model: ClassInfo): Spelling[] {
  const { checker, scope } = context;
  const read = (text: string) => readLookup(checker, model, scope, text, text.startsWith("-") ? 1 : 0);
  const keywords = ({ args }: ast.Call, own: readonly string[]): Spelling[] =>
    args.filter(({ star, name }) => !star && !own.includes(name?.text ?? "")).map((node) => ({ node, read }));
  // `"?"` orders at random, `"*"` counts rows, and `"table.column"` comes from `extra`.
  const strings = (nodes: readonly ast.Expression[]): Spelling[] =>
    nodes.flatMap((node) => (node.kind === "String" && !/[?*.]/.test(node.value) ? [{ node, read }] : []));
  if (method === "save") {
    const names = keywordArgument(call.args, "update_fields");
    return names?.kind === "List" || names?.kind === "Tuple" || names?.kind === "Set" ? strings(names.elements) : [];
  }
  const own = KEYWORD_METHODS.get(method);
  return [
    ...(own ? keywords(call, own) : []),
    ...(PATH_METHODS.includes(method) ? strings(positionalArguments(call.args)) : []),
    ...call.args
      .flatMap(({ value }) => expressionCalls(context, value))
      .flatMap(({ call: inner, cls }) =>
        cls.name === "Q"
          ? keywords(inner, ["_connector", "_negated"])
          : strings(positionalArguments(inner.args).slice(0, 1)),
      ),
  ];
}

export const DJANGO_QUERIES: Library = {
  spellings(context, node) {
    const method = node.kind === "Call" && node.args.length > 0 ? methodNamed(lastNameOf(node.callee)) : undefined;
    const model = node.kind === "Call" && method ? modelQueried(context, node, method) : undefined;
    return node.kind === "Call" && method && model ? querySpellings(context, node, method, model) : undefined;
  },
};
