import type { Trace } from "../../checker/engine/trace";
import type { Analysis, Workspace } from "../../project/workspace";
import { scopeOf } from "../../scopes/binder";
import type * as ast from "../../syntax/tree";
import { pathTo } from "../../syntax/walk";
import { changeFunction } from "../../types/create";
import { printParameters, printType } from "../../types/print";
import { type Parameter, returnTypeOf, takesKeyword, type Type } from "../../types/type";
import { documentationOf } from "../display/documentation";
import type { Markup } from "../display/markup";
import { asWritten } from "../display/signatures";
import {
  candidatesFor,
  type CandidateSignature,
  closestCandidates,
  fitsParameter,
  followsKeyword,
  type OpenCall,
} from "../semantics/open-call";
import { homeOf, scopeAlong } from "../semantics/sites";
import { traceOf } from "../semantics/traces";
import { tracedType } from "../semantics/types";

export interface SignatureParameter {
  /** Where it stands in the signature's label. */
  readonly labelSpan: ast.Span;
  readonly documentation?: Markup | undefined;
}

export interface Signature {
  readonly label: string;
  readonly parameters: readonly SignatureParameter[];
  /** The index of the parameter that the argument at the cursor goes to. Absent when there is none. */
  readonly activeParameter: number | undefined;
  readonly documentation?: Markup | undefined;
}

export interface SignatureHelp {
  /** One for each overload. */
  readonly signatures: readonly Signature[];
  readonly activeSignature: number;
}

export function signatureHelpAt(workspace: Workspace, path: string, offset: number): SignatureHelp | undefined {
  const analysis = workspace.analysisOf(path);
  if (!analysis) return undefined;
  const { checker, file } = analysis;
  const nodes = pathToCall(analysis, offset);
  const node = nodes.at(-1);
  if (node?.kind !== "Call") return undefined;
  checker.moduleFor(file);
  const scope = scopeAlong(file, nodes);
  const trace = traceOf(analysis, homeOf(scope));
  const call = openCallAt(analysis, node, offset, (each) => tracedType(analysis, trace, scope, each));
  const candidates = candidatesFor(checker, call);
  const active = activeCandidate(analysis, call, candidates, trace);
  if (!active) return undefined;
  return {
    signatures: candidates.map((candidate) => signatureOf(workspace, analysis, call, candidate)),
    activeSignature: candidates.indexOf(active),
  };
}

/** The text between two offsets with its comments blanked out. It must not cut through a string. */
function punctuationBetween({ file }: Analysis, start: number, end: number): string {
  return file.source.text.slice(start, end).replace(/#.*/g, (comment) => " ".repeat(comment.length));
}

/** Down to the innermost call whose parentheses hold the offset. A call that is not closed runs on over blank space. */
function pathToCall(analysis: Analysis, offset: number): ast.Node[] {
  const { source, parsed } = analysis.file;
  let anchor = offset;
  while (anchor > 0 && /\s/.test(source.text.charAt(anchor - 1))) anchor--;
  const isInside = (node: ast.Node): boolean => {
    if (node.kind !== "Call" || anchor <= node.callee.end) return false;
    if (
      !punctuationBetween(analysis, node.callee.end, Math.min(offset, (node.args[0]?.start ?? offset) + 1)).includes(
        "(",
      )
    )
      return false;
    return offset < node.end || !isClosed(analysis, node);
  };
  for (const at of [offset, anchor, anchor - 1]) {
    const path = pathTo(parsed.tree, at);
    const depth = path.findLastIndex(isInside);
    if (depth >= 0) return path.slice(0, depth + 1);
  }
  return [];
}

function isClosed(analysis: Analysis, { callee, args, end }: ast.Call): boolean {
  const last = args.at(-1);
  // A generator expression that is the only argument shares the call's parentheses.
  if (last?.value.kind === "Comprehension" && last.end === end && last.start <= callee.end + 1)
    return analysis.file.source.text.charAt(end - 1) === ")";
  return punctuationBetween(analysis, last?.end ?? callee.end, end).endsWith(")");
}

function openCallAt(analysis: Analysis, node: ast.Call, offset: number, typeOf: OpenCall["typeOf"]): OpenCall {
  const { args } = node;
  const isFinished = ({ end }: ast.Argument, i: number): boolean =>
    end <= offset && punctuationBetween(analysis, end, Math.min(offset, args[i + 1]?.start ?? offset)).includes(",");
  const index = args.findLastIndex(isFinished) + 1;
  const next = args[index];
  // An argument on a later line is not the one being typed, and may only be the statement after an open bracket.
  const isBelow = next !== undefined && /[\r\n]/.test(analysis.file.source.text.slice(offset, next.start));
  return { node, index, current: isBelow ? undefined : next, typeOf };
}

/** The overload that the call matches as it stands, unless it has no place for what is being typed. */
function activeCandidate(
  { checker }: Analysis,
  call: OpenCall,
  all: readonly CandidateSignature[],
  trace: Trace,
): CandidateSignature | undefined {
  const { current } = call;
  const typed = current?.star === "" ? call.typeOf(current.value) : undefined;
  const chosen = current && trace.calls.get(call.node)?.chosen.definition;
  const cost = (candidate: CandidateSignature): number => {
    const { active, signature } = candidate;
    if (!active) return current?.name || !nextKeyword(call, candidate) ? 4 : followsKeyword(call) ? 1 : 3;
    if (typed && !fitsParameter(checker, typed, active)) return 2;
    return chosen && signature.definition === chosen ? 0 : 1;
  };
  return closestCandidates(all).toSorted((left, right) => cost(left) - cost(right))[0];
}

/** Where only a keyword can come next: the first one not yet given that starts with what has been typed. */
function nextKeyword({ current }: OpenCall, { parameters, filled }: CandidateSignature): Parameter | undefined {
  if (current && (current.name || current.star || current.value.kind !== "Name")) return undefined;
  const typed = current?.value.kind === "Name" ? current.value.text : "";
  return (
    parameters.find((each) => takesKeyword(each) && !filled.has(each) && each.name.startsWith(typed)) ??
    parameters.find(({ mode }) => mode === "keywords")
  );
}

function signatureOf(
  workspace: Workspace,
  analysis: Analysis,
  call: OpenCall,
  candidate: CandidateSignature,
): Signature {
  const { signature, parameters } = candidate;
  const callee = call.typeOf(call.node.callee);
  const active = candidate.active ?? nextKeyword(call, candidate);
  const shown: SignatureParameter[] = [];
  let label = `${calleeName(call.node.callee)}(`;
  printParameters(changeFunction(signature, { parameters })).forEach((printed, i) => {
    if (i > 0) label += ", ";
    const isMarker = printed === "*" || printed === "/";
    const parameter = isMarker ? undefined : parameters[shown.length];
    const text = parameter ? asWritten(analysis, signature, parameter, printed) : printed;
    if (!isMarker) {
      const documentation =
        parameter && parameter === active
          ? parameterDocumentation(workspace, analysis, candidate, callee, parameter)
          : undefined;
      shown.push({ labelSpan: { start: label.length, end: label.length + text.length }, documentation });
    }
    label += text;
  });
  const index = active
    ? Math.min(parameters.indexOf(active), shown.length - 1)
    : signature.paramSpec
      ? shown.length - 1
      : -1;
  const owner = signature.definition?.owner;
  // What `object.__init__` says of itself says nothing of the class.
  const documented = callee.kind === "class" && (!owner || owner.known) ? [callee] : [signature, callee];
  return {
    label: `${label}) -> ${printType(returnTypeOf(signature))}`,
    parameters: shown,
    activeParameter: index < 0 ? undefined : index,
    documentation: firstDocumented(workspace, analysis, documented),
  };
}

function firstDocumented(workspace: Workspace, analysis: Analysis, types: readonly Type[]): Markup | undefined {
  for (const type of types) {
    const documentation = documentationOf(workspace, analysis, { type });
    if (documentation) return documentation;
  }
  return undefined;
}

function calleeName(callee: ast.Expression): string {
  if (callee.kind === "Subscript") return calleeName(callee.value);
  return callee.kind === "Name" ? callee.text : callee.kind === "Attribute" ? callee.name.text : "";
}

function parameterDocumentation(
  workspace: Workspace,
  analysis: Analysis,
  { signature: { definition } }: CandidateSignature,
  callee: Type,
  { name }: Parameter,
): Markup | undefined {
  // A constructor that no `def` stands behind takes the fields of its class.
  const fields =
    callee.kind === "class" && callee.instance.kind === "instance" ? callee.instance.cls.bodyScope : undefined;
  const symbol = (definition ? scopeOf(definition.binding.node, definition.binding.scope) : fields)?.symbols.get(name);
  return symbol && documentationOf(workspace, analysis, { symbol });
}
