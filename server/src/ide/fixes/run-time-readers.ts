/** Whether something may read an annotation while the program runs, as pydantic, FastAPI and `get_type_hints` do. */
import type { Analysis } from "../../project/workspace";
import type { Scope } from "../../scopes/scope";
import type * as ast from "../../syntax/tree";
import { forEachNode } from "../../syntax/walk";
import { isClassAtRunTime } from "../editing/annotation-text";
import { classOfScope, defaultInstance, shapeOf } from "../semantics/classes";
import { fullNameOf, meaningOf } from "../semantics/names";

const READS_ANNOTATIONS = /\b(get_type_hints|get_annotations|__annotations__|eval_str)\b/;

/** Decorators that pay no heed to annotations, or only to which names have them. */
const INDIFFERENT_DECORATORS =
  /^(property|staticmethod|classmethod|(abc|typing|contextlib|dataclasses)\.\w+|functools\.(?!singledispatch)\w+)$/;

/** Calls that hand a function to a framework which fills its parameters by their annotations. */
const REGISTERING_CALLS = /^(Depends|Security|run|add_\w*route|validate_call|singledispatch|register|signature)$/;

/** For the parameters and the return type of a function that stands in `outer`. */
export function isSignatureRead(analysis: Analysis, outer: Scope, definition: ast.FunctionDef): boolean {
  const { file } = analysis;
  const isConstructor = outer.node.kind === "ClassDef" && definition.name.text === "__init__";
  const name = isConstructor ? outer.node.name.text : definition.name.text;
  return (
    READS_ANNOTATIONS.test(file.source.text) ||
    hasCuriousDecorator(analysis, outer, definition) ||
    isRegistered(file.parsed.tree, name)
  );
}

/** For the variables that are annotated in a scope. Those of a function are never evaluated. */
export function areVariablesRead(analysis: Analysis, scope: Scope): boolean {
  const { checker, file } = analysis;
  if (scope.kind === "function") return false;
  if (READS_ANNOTATIONS.test(file.source.text)) return true;
  if (scope.node.kind !== "ClassDef") return false;
  const { mro, metaclass, hasUnknownBase, isTypedDict } = shapeOf(checker, classOfScope(checker, scope));
  const isFromLibrary = mro.some(({ cls }) => !cls.known && checker.fileOf(cls.outerScope).origin === "library");
  const hasOwnMetaclass = metaclass !== undefined && !(metaclass.kind === "instance" && metaclass.cls.known);
  return (
    isFromLibrary ||
    hasOwnMetaclass ||
    hasUnknownBase ||
    isTypedDict ||
    hasCuriousDecorator(analysis, scope.parent ?? scope, scope.node)
  );
}

function hasCuriousDecorator({ checker }: Analysis, scope: Scope, node: ast.FunctionDef | ast.ClassDef): boolean {
  return node.decorators.some((decorator) => {
    const callee = decorator.kind === "Call" ? decorator.callee : decorator;
    const isAccessor = callee.kind === "Attribute" && /^(setter|deleter)$/.test(callee.name.text);
    return !isAccessor && !INDIFFERENT_DECORATORS.test(fullNameOf(checker, scope, callee));
  });
}

function isRegistered(tree: ast.ModuleNode, name: string): boolean {
  let isFound = false;
  forEachNode(tree, (node) => {
    if (node.kind !== "Call" || !node.args.some(({ value }) => value.kind === "Name" && value.text === name)) return;
    const { callee } = node;
    isFound ||= REGISTERING_CALLS.test(
      callee.kind === "Attribute" ? callee.name.text : callee.kind === "Name" ? callee.text : "",
    );
  });
  return isFound;
}

/** Whether `|` can be applied to what the annotation evaluates to. A function or a string can stand in one, but takes none. */
export function takesBar({ analysis, scope }: { analysis: Analysis; scope: Scope }, node: ast.Expression): boolean {
  const { checker } = analysis;
  const meaning = meaningOf(checker, scope, node.kind === "Subscript" ? node.value : node);
  if (meaning.kind === "class") return isClassAtRunTime(defaultInstance(checker, meaning.cls));
  if (meaning.kind !== "alias") return meaning.kind !== "function" && meaning.kind !== "variable";
  const { syntax, valueNode, scope: home } = meaning.alias;
  const isFollowed = valueNode.kind === "Name" || valueNode.kind === "Attribute";
  const isOwnValue = isFollowed && meaningOf(checker, home, valueNode).kind === "alias";
  return (
    syntax === "statement" ||
    (valueNode.kind !== "String" && (isOwnValue || takesBar({ analysis, scope: home }, valueNode)))
  );
}
