/** Writes what a function returns, and each parameter's type where its default shows one. */
import type { Checker } from "../../../checker/engine/checker";
import type { Analysis } from "../../../project/workspace";
import { annotationScopeOf } from "../../../scopes/binder";
import type { FunctionBinding } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import { NONE } from "../../../types/create";
import { isInstanceOf, type Type } from "../../../types/type";
import { annotationText, hasGaps } from "../../editing/annotation-text";
import type { TextEdit } from "../../editing/edits";
import { insertion, replacement } from "../../editing/layout";
import { definitionOf, functionBindingOf, inferredReturnType } from "../../semantics/functions";
import { typeWithoutFlow } from "../../semantics/types";
import { impactOfName, type Problem, type Proposal } from "../proposal";
import { isSignatureRead } from "../run-time-readers";

export function annotateDefinition({ analysis, finding }: Problem): Proposal[] {
  if (finding.kind !== "untypedDefinition") return [];
  const { definition: node, scope, parameters, lacksReturn } = finding.data;
  const binding = functionBindingOf(scope, node);
  if (!binding) return [];
  const returned = lacksReturn ? returnedType(analysis, binding) : undefined;
  const parts = parameters.map((parameter) => annotateParameter(analysis, binding, parameter));
  if (lacksReturn) parts.push(returned && annotateReturn(analysis, binding, returned));
  if (parts.includes(undefined)) return [];
  // A default shows only one of the types that callers may pass, and a union may come of a forgotten `return`.
  const isCertain = parameters.length === 0 && returned?.kind !== "union" && !isSignatureRead(analysis, scope, node);
  const calledName =
    scope.node.kind === "ClassDef" && node.name.text === "__init__" ? scope.node.name.text : node.name.text;
  return [
    {
      title: `Add ${parts.map((part) => `\`${part?.text}\``).join(", ")}`,
      rank: "annotation",
      family: "annotate",
      safety: isCertain ? "safe" : "manual",
      impact: impactOfName(calledName, scope),
      changes: [{ path: analysis.file.path, edits: parts.flatMap((part) => part?.edits ?? []) }],
    },
  ];
}

interface Annotation {
  readonly text: string;
  readonly edits: readonly TextEdit[];
}

export function returnedType({ checker }: Analysis, binding: FunctionBinding): Type | undefined {
  const { name, isAbstract, isOverload } = definitionOf(checker, binding);
  if (name === "__init__") return NONE;
  if (isAbstract || isOverload) return undefined;
  const inferred = inferredReturnType(checker, binding);
  const type = binding.node.isGenerator ? asIterator(checker, inferred) : inferred;
  return hasGaps(type) || type.kind === "never" ? undefined : type;
}

/** Nothing shows what a generator may be sent, and most are only iterated over. */
function asIterator(checker: Checker, generator: Type): Type {
  const [yielded, , returned = NONE] = generator.kind === "instance" ? generator.args : [];
  if (!yielded || returned !== NONE) return generator;
  const isAsync = isInstanceOf(generator, "typing.AsyncGenerator");
  return checker.standard.instance(isAsync ? "typing.AsyncIterator" : "typing.Iterator", [yielded]);
}

function annotateReturn(analysis: Analysis, { node, scope }: FunctionBinding, type: Type): Annotation | undefined {
  const tail = /\)\s*:$/.exec(analysis.file.source.text.slice(node.name.end, node.headerEnd));
  if (!tail) return undefined;
  const offset = node.name.end + tail.index + 1;
  const written = annotationText(analysis, annotationScopeOf(node, scope), offset, type);
  return (
    written && { text: `-> ${written.text}`, edits: [...written.imports, insertion(offset, ` -> ${written.text}`)] }
  );
}

function annotateParameter(
  analysis: Analysis,
  { node, scope }: FunctionBinding,
  parameter: ast.Parameter,
): Annotation | undefined {
  const { name, defaultValue } = parameter;
  const type = defaultValue && typeWithoutFlow(analysis, scope, defaultValue);
  // `None`, `()` and `object()` stand for "not given", and say nothing of what may be.
  if (!type || hasGaps(type) || type.kind === "none" || type.kind === "tuple" || isInstanceOf(type, "object"))
    return undefined;
  const written = annotationText(analysis, annotationScopeOf(node, scope), name.end, type);
  const [equals = ""] = /^[ \t]*=[ \t]*/.exec(analysis.file.source.text.slice(name.end, defaultValue.start)) ?? [];
  if (!written || !equals) return undefined;
  const edit = replacement({ start: name.end, end: name.end + equals.length }, `: ${written.text} = `);
  return { text: `${name.text}: ${written.text}`, edits: [...written.imports, edit] };
}
