/** Writes the types that the workspace's calls give a function's parameters, and then what it returns with those. */
import { code } from "../../../diagnostics/wording";
import { MAX_ANNOTATION_TRIALS } from "../../../limits";
import type { Workspace } from "../../../project/workspace";
import { annotationScopeOf } from "../../../scopes/binder";
import type { FunctionBinding } from "../../../scopes/scope";
import type * as ast from "../../../syntax/tree";
import type { WantedImport } from "../../editing/add-import";
import type { TextEdit } from "../../editing/edits";
import { insertion, replacement } from "../../editing/layout";
import { importEdits, type Writer, writerAt } from "../../editing/name-text";
import { mentionOf } from "../../fixes/proposal";
import type { CheckReport } from "../../fixes/recheck";
import { isSignatureRead } from "../../fixes/run-time-readers";
import { returnedType } from "../../fixes/strict/annotate-definition";
import { searchablePaths } from "../../navigation/search";
import { definitionOf, functionBindingOf, functionOfScope, hasReceiver } from "../../semantics/functions";
import { bodyScopesOf, siteAt } from "../../semantics/sites";
import { type View, viewOf } from "../../semantics/view";
import { Draft } from "../draft";
import { faultOf } from "../recheck-plan";
import { type Plan, type Refactoring, refuse } from "../refactoring";
import { passedTypes } from "./passed-types";
import { writeType } from "./signatures";
import { statementAround } from "./statements";

/** The `def` whose header holds the offset. */
export function functionHeaderAt({ file }: View, offset: number): FunctionBinding | undefined {
  const site = statementAround(siteAt(file, offset));
  const node = site?.node;
  return site && node?.kind === "FunctionDef" && offset <= node.headerEnd
    ? functionBindingOf(site.scope, node)
    : undefined;
}

export function annotateFunction(view: View, span: ast.Span): Refactoring[] {
  const binding = functionHeaderAt(view, span.start);
  if (!binding || !lacksAnnotations(view, binding)) return [];
  const plans = (): Plan[] => {
    if (isSignatureRead(view, binding.scope, binding.node))
      refuse("A decorator or a framework may read this function's annotations, and act on them.");
    const candidate = candidateFor(view, binding);
    const withoutParameters = { ...candidate, parameters: [] };
    const found = [candidate, withoutParameters].flatMap(
      (each) => planFor(view.workspace, view.file.path, [each]) ?? [],
    );
    return found.length > 0 ? found : refuse("Neither its calls nor its body show a type that can be written.");
  };
  return [{ kind: "refactor.rewrite.annotate", title: `Annotate ${code(binding.node.name.text)}`, plans }];
}

export function annotateFile(view: View): Refactoring[] {
  const { workspace } = view;
  const { path } = view.file;
  const plans = (): Plan[] => {
    const candidates = functionsOf(view)
      .filter((each) => lacksAnnotations(view, each) && !isSignatureRead(view, each.scope, each.node))
      .map((each) => candidateFor(view, each));
    return largestThatHolds(workspace, path, candidates);
  };
  return [{ kind: "source.annotate", title: "Annotate this file's functions", plans }];
}

/** Most hold, so they are tried together. A group that fails is halved, and the larger groups go first. */
function largestThatHolds(workspace: Workspace, path: string, candidates: readonly Candidate[]): Plan[] {
  const known = new Map<string, CheckReport[]>();
  const accepted: Candidate[] = [];
  const groups = [candidates];
  let best: Plan | undefined;
  let fault: string | undefined;
  for (const [trial, group] of groups.entries()) {
    if (trial === MAX_ANNOTATION_TRIALS) break;
    const plan = planFor(workspace, path, [...accepted, ...group]);
    const own = plan && faultOf(workspace, plan, known);
    fault ??= own;
    if (own === undefined) {
      accepted.push(...group);
      best = plan;
    } else if (group.length > 1) groups.push(group.slice(0, group.length >> 1), group.slice(group.length >> 1));
  }
  return best ? [best] : fault ? refuse(fault) : [];
}

/** In written order, which annotating does not change. */
function functionsOf({ file }: View): FunctionBinding[] {
  const bindings = bodyScopesOf(file).flatMap((scope) => functionOfScope(scope) ?? []);
  return bindings.sort((left, right) => left.node.start - right.node.start);
}

function bareParameters({ checker }: View, binding: FunctionBinding): ast.Parameter[] {
  const skipped = hasReceiver(definitionOf(checker, binding)) ? 1 : 0;
  return binding.node.parameters.slice(skipped).filter(({ annotation }) => !annotation);
}

function lacksAnnotations(view: View, binding: FunctionBinding): boolean {
  return (
    !view.file.isStub &&
    !binding.node.hasTypeComments &&
    (!binding.node.returns || bareParameters(view, binding).length > 0)
  );
}

/** A function to annotate. It holds no nodes. */
interface Candidate {
  /** Among `functionsOf`. */
  readonly index: number;
  /** Matches the other files that may use it. A nested function has none. */
  readonly users: RegExp | undefined;
  readonly parameters: readonly {
    readonly edit: TextEdit;
    readonly imports: WantedImport[];
    readonly typeOnlyImports: WantedImport[];
  }[];
}

function candidateFor(view: View, binding: FunctionBinding): Candidate {
  const { node, scope } = binding;
  const passed = passedTypes(view, binding);
  const parameters = bareParameters(view, binding).flatMap((parameter) => {
    const { name, defaultValue } = parameter;
    const writer = writerAt(view, annotationScopeOf(node, scope), name.end);
    const text = writeType(writer, passed.get(parameter));
    if (!text) return [];
    const equals =
      /^[ \t]*=[ \t]*/.exec(view.file.source.text.slice(name.end, defaultValue?.start ?? name.end))?.[0] ?? "";
    const edit = replacement({ start: name.end, end: name.end + equals.length }, `: ${text}${equals && " = "}`);
    return { edit, imports: writer.imports, typeOnlyImports: writer.typeOnlyImports };
  });
  const isConstructor = scope.node.kind === "ClassDef" && node.name.text === "__init__";
  const calledName = isConstructor ? scope.node.name.text : node.name.text;
  const users = scope.kind === "function" ? undefined : mentionOf(calledName);
  return { index: functionsOf(view).indexOf(binding), users, parameters };
}

/** Absent when there is nothing to write. */
function planFor(workspace: Workspace, path: string, candidates: readonly Candidate[]): Plan | undefined {
  const view = viewOf(workspace, path);
  if (!view) return undefined;
  const draft = new Draft(workspace);
  const parameters = candidates.flatMap((each) => each.parameters);
  const imports = importEdits({
    ...topWriter(view),
    imports: parameters.flatMap((each) => each.imports),
    typeOnlyImports: parameters.flatMap((each) => each.typeOnlyImports),
  });
  draft.edit(path, [...imports, ...parameters.map(({ edit }) => edit)]);
  draft.revise([path], (revised) => {
    const writer = topWriter(revised);
    const functions = functionsOf(revised).filter((_, i) => candidates.some(({ index }) => index === i));
    const edits = functions.flatMap((binding) => annotateReturn(writer, binding));
    return [...importEdits(writer), ...edits];
  });
  const plan = draft.toPlan();
  const readers = searchablePaths(workspace).filter((each) =>
    candidates.some(({ users }) => users?.test(workspace.textOf(each) ?? "")),
  );
  return plan.changes.length > 0 ? { ...plan, readers } : undefined;
}

/** Its imports go above every function. */
function topWriter(view: View): Writer {
  return writerAt(view, view.file.scope, functionsOf(view)[0]?.node.start ?? Infinity);
}

function annotateReturn(writer: Writer, binding: FunctionBinding): TextEdit[] {
  const { node, scope } = binding;
  const offset = node.returns ? undefined : endOfParameters(writer, node);
  if (offset === undefined) return [];
  const text = writeType(
    { ...writer, scope: annotationScopeOf(node, scope), offset },
    returnedType(writer.analysis, binding),
  );
  return text ? [insertion(offset, ` -> ${text}`)] : [];
}

/** For a function with no return annotation. */
export function endOfParameters({ analysis: { file } }: Writer, node: ast.FunctionDef): number | undefined {
  const tail = /\)\s*:$/.exec(file.source.text.slice(node.name.end, node.headerEnd));
  return tail ? node.name.end + tail.index + 1 : undefined;
}
