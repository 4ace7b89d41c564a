/** Values that are one step from the one that is wanted: not awaited, not called, not instantiated, or not raised to a power. */
import type { FindingData, Location } from "../../diagnostics/finding";
import { code } from "../../diagnostics/wording";
import { lookupName } from "../../scopes/lookup";
import type * as ast from "../../syntax/tree";
import { forEachNode } from "../../syntax/walk";
import { eraseVariables } from "../../types/substitute";
import { isDynamic, isInstanceOf, type Type } from "../../types/type";
import { excerptOf } from "../display/excerpt";
import { insertion, replacement } from "../editing/layout";
import { resultOfCall } from "../semantics/calls";
import { declaredBinding, fullNameOf } from "../semantics/names";
import { operandsOf, partsOf, supportsOperation } from "../semantics/operations";
import { asAncestor, isAssignable } from "../semantics/relations";
import { type Site, siteOf } from "../semantics/sites";
import { traceAt } from "../semantics/traces";
import { callOn, isPrimary, meaning, rewriting, type Suggestion, type SuggestionContext, typeOf } from "./suggestion";

/** `wouldDo` says whether the value that the missing step gives would be right here. */
export function unfinishedValueSuggestions(
  context: SuggestionContext,
  node: ast.Expression,
  type: Type,
  wouldDo: (finished: Type) => boolean,
): Suggestion[] {
  const awaited = awaitedResultOf(context, type);
  if (awaited) return !isDynamic(awaited) && wouldDo(awaited) ? awaitSuggestions(context, node) : [];
  const isCallable =
    type.kind === "function" || type.kind === "overloaded" || (type.kind === "class" && type.form !== "subclasses");
  if (!isCallable || node.kind === "Call" || !isPrimary(node)) return [];
  const result = resultOfCall(context.checker, type, []);
  if (!result || isDynamic(result) || result.kind === "none" || result.kind === "never" || !wouldDo(result)) return [];
  return [meaning(`${excerptOf(context.file, node)}()`, () => [insertion(node.end, "()")])];
}

function awaitedResultOf({ checker }: SuggestionContext, type: Type): Type | undefined {
  if (type.kind !== "instance") return undefined;
  return asAncestor(checker, type, checker.standard.get("typing.Awaitable"))?.args[0];
}

/** A coroutine that is kept in a variable is best awaited where it is made. */
export function awaitSuggestions(context: SuggestionContext, used: ast.Expression): Suggestion[] {
  const { file } = context;
  const reason = used.kind === "Name" ? traceAt(context, used.start).reasons.get(used) : undefined;
  const node = reason?.kind === "assigned" && reason.value?.kind === "Call" ? reason.value : used;
  const site = siteOf(context, node);
  if (!site || !isPrimary(node)) return [];
  const awaited = `await ${excerptOf(file, node)}`;
  if (!canAwait(context, site))
    return [{ words: `It needs ${code(awaited)}, which can be written only in an \`async def\`` }];
  const owner = site.parent?.node;
  const isContinued =
    callOn(site) !== undefined ||
    ((owner?.kind === "Attribute" || owner?.kind === "Subscript") && owner.value === node);
  const edits = () =>
    isContinued ? [insertion(node.start, "(await "), insertion(node.end, ")")] : [insertion(node.start, "await ")];
  const where = node === used ? "" : ` where ${code(excerptOf(file, used))} is assigned`;
  return [
    { words: `Did you mean ${code(awaited)}${where}?`, correction: { title: `Change to ${code(awaited)}`, edits } },
  ];
}

function canAwait({ file }: SuggestionContext, site: Site): boolean {
  let { scope } = site;
  while (scope.kind === "comprehension" && scope.parent) scope = scope.parent;
  return scope.node.kind === "FunctionDef" ? scope.node.isAsync : scope.kind === "module" && file.isNotebook;
}

export function wantedValueSuggestions(
  context: SuggestionContext,
  node: ast.Expression,
  source: Type,
  target: Type,
): Suggestion[] {
  const wouldDo = (type: Type): boolean => isAssignable(context.checker, type, eraseVariables(target));
  const whole = [
    ...unfinishedValueSuggestions(context, node, source, wouldDo),
    ...uncalledSuggestions(context, node, wouldDo),
  ];
  return whole.length > 0 || !COMPOSITE.test(node.kind) ? whole : suggestionsForParts(context, node);
}

const COMPOSITE = /^(Tuple|List|Set|Dict|Comprehension|Conditional|Logical)$/;

/** `[load(name) for name in names]`, where it is the item that lacks its `await`. */
function suggestionsForParts(context: SuggestionContext, node: ast.Expression): Suggestion[] {
  const { types, expected } = traceAt(context, node.start);
  const wrongPart = partsOf(node).find((part) => {
    const [source, target] = [types.get(part), expected.get(part)];
    return source && target && !isAssignable(context.checker, source, eraseVariables(target));
  });
  const [source, target] = wrongPart ? [types.get(wrongPart), expected.get(wrongPart)] : [];
  return wrongPart && source && target ? wantedValueSuggestions(context, wrongPart, source, target) : [];
}

/** `Codec()` where the class is wanted, or `refresh()` where a callback is. */
function uncalledSuggestions(
  context: SuggestionContext,
  node: ast.Expression,
  wouldDo: (callee: Type) => boolean,
): Suggestion[] {
  if (node.kind !== "Call" || node.args.length > 0) return [];
  const callee = typeOf(context, node.callee);
  if (!callee || isDynamic(callee) || !wouldDo(callee)) return [];
  const suggestion = rewriting(context, node, (textOf) => textOf(node.callee));
  return [{ ...suggestion, words: `Did you mean ${code(excerptOf(context.file, node.callee))}, without calling it?` }];
}

/** `with` or `for` on a value that has only the asynchronous protocol. */
export function asyncStatementSuggestions(context: SuggestionContext, node: ast.Expression): Suggestion[] {
  const site = siteOf(context, node);
  const owner = site?.parent?.node;
  if (!site || (owner?.kind !== "With" && owner?.kind !== "For" && owner?.kind !== "ComprehensionClause")) return [];
  const meant = owner.kind === "With" ? "async with" : "async for";
  if (!canAwait(context, site))
    return [{ words: `It needs ${code(meant)}, which can be written only in an \`async def\`` }];
  return [meaning(meant, () => [insertion(owner.start, "async ")])];
}

/** `Codec.encode(text)`, where the method wants an instance. */
export function instanceForMethod(context: SuggestionContext, call: ast.Node | undefined): Suggestion[] {
  if (call?.kind !== "Call" || call.callee.kind !== "Attribute") return [];
  const { value, name } = call.callee;
  const [receiver, method] = [typeOf(context, value), typeOf(context, call.callee)];
  if (
    receiver?.kind !== "class" ||
    method?.kind !== "function" ||
    !method.definition?.owner ||
    method.role !== "function"
  )
    return [];
  const first = call.args[0] && typeOf(context, call.args[0].value);
  if (first && isAssignable(context.checker, first, receiver.instance)) return [];
  if (receiver.form === "subclasses" || !resultOfCall(context.checker, receiver, [])) return [];
  return [meaning(`${excerptOf(context.file, value)}().${name.text}`, () => [insertion(value.end, "()")])];
}

export function operandSuggestions(
  context: SuggestionContext,
  { operator, left, right, node }: FindingData<"unsupportedOperands">,
): Suggestion[] {
  const [leftNode, rightNode] = operandsOf(node);
  if (!leftNode || !rightNode) return [];
  const works = (tried: string, leftType: Type, rightType: Type): boolean =>
    supportsOperation(context, tried, [leftNode, leftType], [rightNode, rightType]);
  if (operator.startsWith("^") && works("**", left, right)) return [powerForCaret(context, leftNode, rightNode)];
  return [
    ...unfinishedValueSuggestions(context, leftNode, left, (finished) => works(operator, finished, right)),
    ...unfinishedValueSuggestions(context, rightNode, right, (finished) => works(operator, left, finished)),
    ...(operator === "+"
      ? [...textForNumber(context, leftNode, rightNode), ...textForNumber(context, rightNode, leftNode)]
      : []),
    ...[leftNode, rightNode].flatMap((operand) => floatForNumber(context, annotationOfName(context, operand))),
  ];
}

/** `"Total: " + count`, which other languages convert unasked. */
function textForNumber(context: SuggestionContext, text: ast.Expression, number: ast.Expression): Suggestion[] {
  const written = typeOf(context, number);
  const type = written && context.checker.standard.widen(written);
  const isNumber = type !== undefined && (isInstanceOf(type, "int") || isInstanceOf(type, "float"));
  if (text.kind !== "String" || text.isBytes || !isNumber) return [];
  return [rewriting(context, number, (textOf) => `str(${textOf(number)})`)];
}

function powerForCaret({ file }: SuggestionContext, left: ast.Expression, right: ast.Expression): Suggestion {
  const start =
    left.end +
    file.source.text
      .slice(left.end, right.start)
      .replace(/#.*/g, (comment) => " ".repeat(comment.length))
      .indexOf("^");
  return {
    words: "Did you mean `**`? In Python, `^` is exclusive or, not a power",
    correction: { title: "Change to `**`", edits: () => [replacement({ start, end: start + 1 }, "**")] },
  };
}

function annotationOfName(context: SuggestionContext, node: ast.Expression): Location | undefined {
  const scope = siteOf(context, node)?.scope;
  const symbol = scope && node.kind === "Name" ? lookupName(scope, node.text) : undefined;
  const binding = symbol && declaredBinding(symbol);
  const span = binding?.kind === "parameter" ? binding.node.annotation : binding?.annotation;
  return span && { path: context.file.path, span };
}

const BUILT_IN_NUMBERS: ReadonlyMap<string, string> = new Map([
  ["numbers.Number", "float"],
  ["numbers.Real", "float"],
  ["numbers.Integral", "int"],
  ["numbers.Complex", "complex"],
]);

/** `declared` is an annotation, or the parameter or variable that has one. */
export function floatForNumber(context: SuggestionContext, declared: Location | undefined): Suggestion[] {
  const { checker, file } = context;
  const site = declared?.path === file.path ? siteOf(context, declared.span) : undefined;
  if (!site) return [];
  const owner = site.parent?.node;
  const annotation = owner?.kind === "AnnotatedAssign" ? owner.annotation : site.node;
  const suggestions: Suggestion[] = [];
  forEachNode(annotation, (node) => {
    if (node.kind !== "Name" && node.kind !== "Attribute") return;
    const meant = BUILT_IN_NUMBERS.get(fullNameOf(checker, site.scope, node));
    if (!meant) return;
    const written = code(excerptOf(file, node));
    suggestions.push({
      words: `Did you mean ${code(meant)} for ${written}?`,
      correction: { title: `Change ${written} to ${code(meant)}`, edits: () => [replacement(node, meant)] },
    });
  });
  return suggestions;
}
