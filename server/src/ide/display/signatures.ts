/** Functions as their `def` lines, and what a call made of them. */
import type { CallRecord } from "../../checker/engine/trace";
import { countOf } from "../../diagnostics/wording";
import { MAX_EXCERPT_LENGTH, MAX_HOVERED_TYPE_LENGTH } from "../../limits";
import type { Analysis } from "../../project/workspace";
import { printParameters, printType } from "../../types/print";
import { type FunctionType, type Parameter, returnTypeOf, type Type } from "../../types/type";
import { returnAnnotationOf } from "../semantics/annotations";
import { signatureScopeOf } from "../semantics/functions";
import { readableType } from "./annotations";
import { oneLine } from "./excerpt";
import { codeSpan, inSeries } from "./markup";
import { ITEM_WIDTH, wrapped } from "./wrap";

/** Beside other parameters, a type gets less room than when it stands alone. */
const LONGEST_PARAMETER_TYPE = 56;

export function definitionLines(analysis: Analysis, name: string, signatures: readonly FunctionType[]): string {
  const lines: string[] = [];
  for (const signature of signatures) {
    if (lines.join("").length > MAX_HOVERED_TYPE_LENGTH) break;
    const awaited = awaitedResultOf(signature);
    lines.push(wrapped(`${awaited ? "async " : ""}def ${name}${signatureText(analysis, signature, awaited)}`));
  }
  const omitted = signatures.length - lines.length;
  return [...lines, ...(omitted > 0 ? [`# and ${countOf(omitted, "more overload")}`] : [])].join("\n");
}

function awaitedResultOf(signature: FunctionType): Type | undefined {
  const returns = returnTypeOf(signature);
  const isCoroutine =
    returns.kind === "instance" && /^(typing\.Coroutine|types\.CoroutineType)$/.test(returns.cls.known);
  return isCoroutine && signature.definition?.binding.node.isAsync ? returns.args[2] : undefined;
}

export function signatureText(analysis: Analysis, signature: FunctionType, returns = returnTypeOf(signature)): string {
  const result = readableType(
    analysis,
    returns,
    returnAnnotationOf(analysis.checker, signature),
    LONGEST_PARAMETER_TYPE,
  );
  return `${parametersText(analysis, signature)} -> ${result}`;
}

export function parametersText(analysis: Analysis, signature: FunctionType): string {
  const texts = printParameters(signature).map((text) => {
    const name = /^\**([^:=]+)/.exec(text)?.[1];
    const parameter = signature.parameters.find((each) => each.name === name);
    return parameter ? asWritten(analysis, signature, parameter, text) : text;
  });
  return `(${texts.join(", ")})`;
}

/** With its default, and with the aliases that its annotation names where their values are long. */
export function asWritten(
  analysis: Analysis,
  { definition }: FunctionType,
  { node, type }: Parameter,
  text: string,
): string {
  if (!definition || !node || !definition.binding.node.parameters.includes(node)) return text;
  const scope = signatureScopeOf(analysis.checker, definition.binding);
  const annotation = node.annotation && { scope, node: node.annotation };
  const printed = printType(type);
  const room = Math.min(LONGEST_PARAMETER_TYPE, ITEM_WIDTH - (text.length - printed.length));
  const typed = text.replace(`: ${printed}`, () => `: ${readableType(analysis, type, annotation, room)}`);
  const fallback = node.defaultValue && oneLine(analysis.checker.fileOf(scope), node.defaultValue);
  return fallback && fallback.length <= MAX_EXCERPT_LENGTH ? typed.replace(/\.\.\.$/, () => fallback) : typed;
}

/** "Overload 2 of 3", or nothing for a function that has one signature. */
export function overloadWords({ signatures, chosen, isMatched }: CallRecord): string | undefined {
  if (signatures.length < 2) return undefined;
  const index = signatures.findIndex(
    (each) => each === chosen || (each.definition && each.definition === chosen.definition),
  );
  const which = index < 0 ? `one of ${signatures.length}` : `${index + 1} of ${signatures.length}`;
  return isMatched ? `Overload ${which}` : `No overload fits; the closest is ${which}`;
}

export function solutionNote({ solution, isMatched }: CallRecord): string | undefined {
  const solved = [...solution]
    .filter(([variable, type]) => variable.declaration.variety !== "self" && type !== variable)
    .map(([{ declaration }, type]) => `${codeSpan(declaration.name)} is ${codeSpan(printType(type))}`);
  return isMatched && solved.length > 0 ? `In this call, ${inSeries(solved)}` : undefined;
}
